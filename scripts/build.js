// Usage: node scripts/build.js [TARGET...] [--outdir FOLDER]
import { copyFileSync, existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { build } from "esbuild";

const root = resolve(import.meta.dirname, "..");
const { values, positionals } = parseArgs({ options: { outdir: { type: "string" } }, allowPositionals: true });
const outdir = resolve(values.outdir ?? join(root, "dist"));
const highs = join(root, "node_modules/highs/build");

// The ES module of highs reads import.meta.url, which a CommonJS bundle lacks.
const node = { platform: "node", format: "cjs", target: "node20", alias: { highs: join(highs, "highs.js") } };
const TARGETS = {
  cli: { ...node, entry: "server/src/cli/main.ts", file: "cli.cjs", banner: { js: "#!/usr/bin/env node" } },
};

mkdirSync(outdir, { recursive: true });
if (!existsSync(join(outdir, "highs.wasm"))) copyFileSync(join(highs, "highs.wasm"), join(outdir, "highs.wasm"));
await Promise.all(
  (positionals.length ? positionals : Object.keys(TARGETS)).map((name) => {
    const { entry, file, ...settings } = TARGETS[name];
    return build({ ...settings, entryPoints: [join(root, entry)], outfile: join(outdir, file), bundle: true });
  }),
);
