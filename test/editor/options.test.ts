import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { it } from "node:test";
import { commandLine } from "../../client/src/commandLine.js";
import { describeOptions } from "../../server/src/jobs/options/describe.js";
import { adaptSchema } from "../../server/src/jobs/options/index.js";
import { needs } from "../support/programs.js";

const groups = [{ heading: "", exclusive: false, options: describeOptions(adaptSchema.shape) }];

it("the settings and the manual are those of the options' declarations", () => {
  const script = join(import.meta.dirname, "../../scripts/generate.ts");
  assert.doesNotThrow(() => execFileSync(process.execPath, ["--import", "tsx", script, "--check"], { stdio: "pipe" }));
});

it("a copied command line leaves out defaults", () => {
  const options = { field: ["u", "p"], elements: 500, boundary: "smooth", presentSizes: true, maxAnisotropy: 20 };
  assert.equal(
    commandLine("a.msh", options, groups),
    "anisomesh adapt a.msh --field u --field p --present-sizes --elements 500 --max-anisotropy 20",
  );
});

it("a shell reads each word of a copied command line as it was meant", needs("A POSIX shell", "sh", "-c", ":"), () => {
  const field = ["$(x)", "it's", "a b", "*", "`y`"];
  const line = commandLine("-é 1.msh", { field }, groups, "linux").replace("anisomesh", "printf '%s\\n'");
  const words = execFileSync("sh", ["-c", line], { encoding: "utf8" }).trimEnd().split("\n");
  assert.deepEqual(words, ["adapt", "./-é 1.msh", ...field.flatMap((name) => ["--field", name])]);
});
