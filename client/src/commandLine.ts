import type { OptionGroup, Options } from "../../server/src/protocol/index.js";

/** The command that does, in the file's folder, what these options do in the editor. */
export function commandLine(
  file: string,
  options: Options,
  groups: OptionGroup[],
  platform = process.platform,
): string {
  const flags = groups
    .flatMap((group) => group.options)
    .filter(({ key, fallback }) => options[key] !== undefined && options[key] !== fallback)
    .flatMap(({ key, flag, kind }) => {
      if (kind === "switch") return [options[key] ? flag : flag.replace("--", "--no-")];
      return [options[key]].flat().flatMap((value) => [flag, String(value)]);
    });
  const words = ["anisomesh", "adapt", file.startsWith("-") ? `./${file}` : file, ...flags];
  return words.map((word) => quoted(word, platform)).join(" ");
}

/** For a POSIX shell, or on Windows for PowerShell, which also takes curly quotes for quotes. */
function quoted(word: string, platform: string): string {
  if (/^[\w./:=+-]+$/.test(word)) return word;
  return `'${platform === "win32" ? word.replace(/['‘-‛]/g, "$&$&") : word.replaceAll("'", "'\\''")}'`;
}
