// Usage: node scripts/build.js [TARGET...] [--outdir FOLDER]
import { execFile } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs, promisify } from "node:util";
import { build } from "esbuild";

const root = resolve(import.meta.dirname, "..");
const { values, positionals } = parseArgs({
  options: { outdir: { type: "string" } },
  allowPositionals: true,
});
const outdir = resolve(values.outdir ?? join(root, "dist"));
const highs = join(root, "node_modules/highs/build");

/** Zod's messages in fifty languages would be loaded at every start. English is imported on its own. */
const withoutLocales = {
  name: "without-locales",
  setup: (bundler) => bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents: "export {}" })),
};

const NODE = {
  platform: "node",
  format: "cjs",
  target: "node20",
  // The ES module of highs reads import.meta.url, which a CommonJS bundle lacks.
  alias: { highs: join(highs, "highs.js") },
  define: { "import.meta.dirname": "__dirname", "import.meta.filename": "__filename" },
  plugins: [withoutLocales],
};
/** The protocol's library is a bundle of its own, which the extension need not even parse until it is wanted. */
const lateClient = {
  name: "late-client",
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/languageClient\.js$/ }, () => ({ path: "./languageClient.cjs", external: true })),
};
const EXTENSION = {
  ...NODE,
  external: ["vscode"],
  minify: true,
  plugins: [lateClient],
  supported: { "dynamic-import": false },
};
const BROWSER = {
  platform: "browser",
  format: "iife",
  target: "chrome130",
  minify: true,
  loader: { ".ttf": "file" },
  assetNames: "[name]",
};

const bundle = (entry, file, settings) => () =>
  build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: join(outdir, file),
    bundle: true,
    metafile: true,
    ...settings,
  });

function declareTypes() {
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const args = [tsc, "--project", join(root, "server/tsconfig.types.json"), "--outDir", join(outdir, "types")];
  return promisify(execFile)(process.execPath, args);
}

/** The bundles hold other people's code, whose licences must travel with it. */
function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (file) => readFileSync(resolve(root, folder, file), "utf8");
    const { name, version, license } = JSON.parse(read("package.json"));
    const files = readdirSync(resolve(root, folder)).filter((file) => /^licen[cs]e/i.test(file));
    return [`${name} ${version} (${license})`, ...files.map(read)].join("\n\n");
  });
  writeFileSync(join(outdir, "LICENSES.txt"), notices.join(`\n${"-".repeat(80)}\n`));
}

const TARGETS = {
  cli: bundle("server/src/cli/main.ts", "cli.cjs", { ...NODE, banner: { js: "#!/usr/bin/env node" } }),
  thread: bundle("server/src/jobs/threads/main.ts", "thread.cjs", NODE),
  worker: bundle("server/src/jobs/workers/main.ts", "worker.cjs", NODE),
  server: bundle("server/src/lsp/main.ts", "server.cjs", NODE),
  library: bundle("server/src/index.ts", "library.cjs", NODE),
  types: declareTypes,
  extension: bundle("client/src/extension.ts", "extension.cjs", EXTENSION),
  languageClient: bundle("client/src/languageClient.ts", "languageClient.cjs", EXTENSION),
  preview: bundle("client/preview/main.ts", "preview.js", BROWSER),
};

const names = positionals.length ? positionals : Object.keys(TARGETS);
const unknown = names.find((name) => !(name in TARGETS));
if (unknown) throw new Error(`${unknown} is no target; there are ${Object.keys(TARGETS).join(", ")}`);

mkdirSync(outdir, { recursive: true });
if (!existsSync(join(outdir, "highs.wasm"))) copyFileSync(join(highs, "highs.wasm"), join(outdir, "highs.wasm"));
const results = await Promise.all(names.map((name) => TARGETS[name]()));
if (!positionals.length) writeLicences(results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {})));
