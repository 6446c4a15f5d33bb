import assert from "node:assert/strict";
import { test } from "node:test";
import { runProgram, splitCommand } from "../../server/src/external/run.js";

test("arguments reach a program as they are, and its lines and status come back", async () => {
  const lines: string[] = [];
  const code = "console.log(process.argv[1]); process.exitCode = 4";
  const result = await runProgram(process.execPath, ["-e", code, "$HOME; echo `a` *"], {
    onLine: (line) => lines.push(line),
  });
  assert.deepEqual(result, { status: 4, signal: null, output: "$HOME; echo `a` *" });
  assert.deepEqual(lines, [result.output]);
  await assert.rejects(runProgram("./no such program", []), { name: "ProgramError", message: /was not found/ });
});

test("quotes group the words of a command, and nothing else is special", () => {
  assert.deepEqual(splitCommand(`C:\\bin\\run "a b" --name='it "is"' "" $x`), [
    "C:\\bin\\run",
    "a b",
    '--name=it "is"',
    "",
    "$x",
  ]);
  assert.throws(() => splitCommand('run "a'), /quote is not closed/);
});
