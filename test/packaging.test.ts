import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { needs } from "./support/programs.js";

const ROOT = resolve(import.meta.dirname, "..");
const EXAMPLE = "node_modules/anisomesh/examples/wake.msh";

const PROGRAM = `import { adapt, adaptInMemory, InputError, loadMesh, type AdaptReport } from "anisomesh";

const report: AdaptReport = await adapt("${EXAMPLE}", { output: "library.msh", elements: 400 });
const inMemory = await adaptInMemory(loadMesh("${EXAMPLE}").mesh, { elements: 400 });
// @ts-expect-error A boundary is smooth, exact or frozen.
const refusal = await adapt("${EXAMPLE}", { boundary: "round" }).catch((error: unknown) => error);
console.log(JSON.stringify([report.after.elements, inMemory.report.after.elements, refusal instanceof InputError]));
`;

// What `npm test` tells its scripts of this package must not reach the npm of another.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix|command)/.test(name)),
);

async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  const shell = process.platform === "win32" && program === "npm";
  const { stdout } = await promisify(execFile)(program, args, { cwd, env, shell }).catch((error) =>
    assert.fail(error.message + error.stdout),
  );
  return stdout;
}

describe("installed in an empty folder, the command and the typed library adapt a mesh", () => {
  const scratch = mkdtempSync(join(tmpdir(), "anisomesh-install-"));
  after(() => rmSync(scratch, { recursive: true, force: true }));

  async function installAndUse(name: string, source: string) {
    const project = join(scratch, name);
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), JSON.stringify({ type: "module" }));
    writeFileSync(join(project, "main.ts"), PROGRAM);
    await run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
    const printed = await run(
      project,
      "npm",
      "exec",
      "--no",
      "--",
      "anisomesh",
      "adapt",
      EXAMPLE,
      "-o",
      "command.msh",
      "--elements",
      "400",
      "--json",
    );
    const { elements } = JSON.parse(printed).after;
    assert.ok(Math.abs(elements - 400) <= 20);
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    await run(
      project,
      process.execPath,
      tsc,
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2023",
      "--skipDefaultLibCheck",
      "main.ts",
    );
    assert.deepEqual(JSON.parse(await run(project, process.execPath, "main.js")), [elements, elements, true]);
    assert.deepEqual(readFileSync(join(project, "library.msh")), readFileSync(join(project, "command.msh")));
  }

  it("from npm pack", async () => {
    // A copy without the script that would build again, while other tests use the build.
    const copy = join(scratch, "copy");
    for (const name of ["dist", "docs", "examples", ".npmignore", "LICENSE"])
      cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    writeFileSync(
      join(copy, "package.json"),
      JSON.stringify({ ...JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")), scripts: {} }),
    );
    await run(copy, "npm", "pack");
    await installAndUse(
      "packed",
      join(
        copy,
        readdirSync(copy).find((name) => name.endsWith(".tgz"))!,
      ),
    );
  });

  const needsCheckout = existsSync(join(ROOT, ".git"))
    ? needs("Git", "git", "--version")
    : { skip: "this is no Git checkout" };
  it("from a git URL", needsCheckout, () => installAndUse("cloned", `git+${pathToFileURL(ROOT)}`));
});
