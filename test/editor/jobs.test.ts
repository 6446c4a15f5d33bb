import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, before, describe, it } from "node:test";
import { CancellationTokenSource, LSPErrorCodes } from "vscode-languageserver";
import { saveMesh } from "../../server/src/jobs/files.js";
import { JOB_REQUEST, PROGRESS_NOTIFICATION } from "../../server/src/protocol/index.js";
import { asMesh, grid } from "../support/grids.js";
import { LanguageClient } from "../support/languageClient.js";
import { MEDIT, mshText, nodeData, textOf } from "../support/mshText.js";
import { needs } from "../support/programs.js";
import { square } from "../support/scripts.js";

const SQUARE = textOf(asMesh(grid(2, 4)));
const LONG = { function: ["tanh(50*(x-y))"], elements: 2_000_000, threads: 1 };

describe("the editor's jobs, over the protocol", () => {
  let client: LanguageClient;
  let folders = 0;
  before(async () => void (client = await new LanguageClient("ipc").start()));
  after(() => client.stop());

  function file(name: string, text: string): string {
    const path = join(client.folder, String(folders++), name);
    mkdirSync(dirname(path));
    writeFileSync(path, text);
    return path;
  }

  const run = (name: string, source: object, args: unknown[], cancel = new CancellationTokenSource()): Promise<any> =>
    client.connection.sendRequest(
      JOB_REQUEST,
      { id: 1, name, args: [{ trusted: true, ...source }, ...args] },
      cancel.token,
    );

  const remeshing = () =>
    new Promise<void>((begun) =>
      client.connection.onNotification(PROGRESS_NOTIFICATION, ({ stage }) => void (stage === "remeshing" && begun())),
    );

  it("send a scene as typed arrays", async () => {
    const scene = await run("scene", { path: file("a.msh", SQUARE) }, [{}]);
    assert.ok(scene.points instanceof Float64Array);
    assert.equal(scene.batches[0].nodes.length, 3 * 32);
  });

  it("leave no file when cancelled", async () => {
    const [path, cancel] = [file("a.msh", SQUARE), new CancellationTokenSource()];
    void remeshing().then(() => cancel.cancel());
    await assert.rejects(run("adapt", { path }, [LONG, `${path}.out.msh`], cancel), {
      code: LSPErrorCodes.RequestCancelled,
    });
    assert.deepEqual(readdirSync(dirname(path)), ["a.msh"]);
  });

  it("tell of a worker that dies, and go on", needs("pgrep", "pgrep", "-V"), async () => {
    const path = file("a.msh", SQUARE);
    void remeshing().then(() => {
      const workers = execFileSync("pgrep", ["-P", String(client.server.pid)], { encoding: "utf8" });
      for (const pid of workers.trim().split("\n")) process.kill(Number(pid), "SIGKILL");
    });
    await assert.rejects(run("adapt", { path }, [LONG, `${path}.out.msh`]), /worker process died/);
    const { report } = await run("adapt", { path }, [{ elements: 100, threads: 1 }, `${path}.out.msh`]);
    assert.ok(Math.abs(report.after.elements - 100) <= 5);
  });

  it("give the place of bad input", async () => {
    const path = file("a.msh", mshText("0 0, 1 0, 0 1", "2: 1 2 4"));
    const error = await run("adapt", { path }, [{}, `${path}.out.msh`]).catch((failure) => failure);
    assert.deepEqual([error.data.place.file, error.data.place.line], [path, 12]);
  });

  it("refuse to pass over the unsaved edits of an included file or a solution", async () => {
    const path = file("a.geo", 'Include "part.geo";');
    const [part, solution] = ["part.geo", "u.msh"].map((name) => join(dirname(path), name));
    writeFileSync(part, square(0.5));
    const mesh = (...unsaved: string[]) =>
      run("meshGeometry", { path, unsaved }, [{ mesher: "builtin" }, `${path}.msh`]);
    await assert.rejects(mesh(part), /part\.geo: save it first/);
    await mesh(path, solution);
    await assert.rejects(
      run("adapt", { path, unsaved: [solution] }, [{ solution: "u.msh" }, `${path}.out.msh`]),
      /u\.msh: save it first/,
    );
    assert.deepEqual((await run("scene", { path }, [{}])).included, [part]);
  });

  it("draw and check a script with the unsaved text of what it includes", async () => {
    const path = file("a.geo", 'Include "part.geo";');
    const part = join(dirname(path), "part.geo");
    writeFileSync(part, "Point(1) = {0, 0, h};");
    const source = { path, scripts: { [part]: square(0.5) } };
    assert.equal((await run("checkQuality", { path }, [{}]))[0].file, part);
    assert.deepEqual(await run("checkQuality", source, [{}]), []);
    assert.equal((await run("scene", source, [{}])).labels.length, 9);
  });

  it("run a program only in a trusted workspace", needs("A POSIX shell", "sh", "-c", ":"), async () => {
    const path = file("a.geo", 'SetFactory("OpenCASCADE");\nDisk(1) = {0, 0, 0, 1};\n');
    const gmsh = join(dirname(path), "gmsh.sh");
    writeFileSync(gmsh, '#!/bin/sh\ntouch "$0.ran"\nexit 1\n', { mode: 0o755 });
    const mesh = (trusted: boolean, mesher: string) =>
      run("meshGeometry", { path, trusted }, [{ gmsh, mesher }, `${path}.msh`]);
    await run("scene", { path }, [{ options: { gmsh, mesher: "gmsh" }, estimate: true }]);
    assert.equal((await mesh(false, "auto")).mesher, "builtin");
    await assert.rejects(mesh(false, "gmsh"), /trusted workspace/);
    assert.ok(!existsSync(`${gmsh}.ran`));
    await assert.rejects(mesh(true, "gmsh"));
    assert.ok(existsSync(`${gmsh}.ran`));
  });

  it("offer the fields of a solution that is named from the mesh's folder", async () => {
    const triangle = mshText("0 0, 1 0, 0 1", "2: 1 2 3");
    const path = file("a.msh", triangle + nodeData("p", ["1", "2", "3"]));
    writeFileSync(join(dirname(path), "u.msh"), triangle + nodeData("u", ["1 0 0", "2 0 0", "3 0 0"]));
    const targets = await run("listTargets", { path }, [{ solution: "u.msh" }]);
    assert.deepEqual(
      targets.map(({ name }: any) => name),
      ["All fields", "p", "u"],
    );
  });

  it("offer the .sol beside a Medit mesh as a metric or as a field, and draw it", async () => {
    const [path, mesh] = [file("a.mesh", ""), asMesh(grid(2, 2))];
    const steps = [{ index: 0, time: 0, values: new Float64Array(9).fill(0.5) }];
    saveMesh(path, { ...mesh, fields: [{ kind: "node", name: "h", components: 1, steps }] }, MEDIT);
    const targets = await run("listTargets", { path }, [{}]);
    assert.deepEqual(
      targets.map(({ options }: any) => Object.keys(options)[0]),
      ["metric", "solution"],
    );
    assert.equal((await run("scene", { path }, [{}])).fields.length, 1);
    renameSync(path.replace(/mesh$/, "sol"), path.replace(/mesh$/, "SOL"));
    assert.equal((await run("listTargets", { path }, [{}])).length, 2);
  });
});
