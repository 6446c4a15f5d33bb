import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const wasm = createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm");
const onigLib = oniguruma.loadWASM(readFileSync(wasm)).then(() => oniguruma);

/** Each coloured piece of the text with its innermost scope, as VS Code's own tokenizer finds them. */
export async function scopesOf(grammarFile: string, text: string): Promise<[piece: string, scope: string][]> {
  const path = join(import.meta.dirname, "../../syntaxes", grammarFile);
  const raw = textmate.parseRawGrammar(readFileSync(path, "utf8"), path);
  const grammar = await new textmate.Registry({ onigLib, loadGrammar: async () => raw }).loadGrammar(raw.scopeName);
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar!.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .filter(({ scopes }) => scopes.length > 1)
      .map(({ startIndex, endIndex, scopes }): [string, string] => [line.slice(startIndex, endIndex), scopes.at(-1)!]);
  });
}
