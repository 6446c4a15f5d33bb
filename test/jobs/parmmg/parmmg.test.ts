import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { test } from "node:test";
import { adapt } from "../../../server/src/jobs/adapt.js";
import { loadMesh, saveMesh } from "../../../server/src/jobs/files.js";
import { collectParMmg, prepareParMmg } from "../../../server/src/jobs/parmmg/batch.js";
import { scratchFolder } from "../../formats/samples.js";
import { scenarioOf } from "../../soak/scenario.js";
import { assertSound } from "../../soak/trial.js";
import { asMesh, grid } from "../../support/grids.js";
import { MSH_4 } from "../../support/mshText.js";

/** Two materials and a wire in curved quadratic elements, far from the origin; a wire and a probe in straight ones. */
const SEEDS = [39, 44];
const target = { function: ["x^2 + 3 * y^2 + 9 * z^2"], threads: 1 };

function cube(dim = 3, n = 3) {
  const folder = scratchFolder();
  saveMesh(join(folder, "a.msh"), asMesh(grid(dim, n)), MSH_4);
  return { folder, input: join(folder, "a.msh"), job: join(folder, "the job's folder") };
}

/** As an engine that changes nothing would. */
function echo(job: string) {
  copyFileSync(join(job, "in.meshb"), join(job, "out.meshb"));
  copyFileSync(join(job, "in.solb"), join(job, "out.sol"));
}

test("what is handed over and taken back keeps every group and field", async () => {
  for (const seed of SEEDS) {
    const folder = scratchFolder();
    const scenario = await scenarioOf(seed, folder);
    const job = join(folder, "job");
    await prepareParMmg(scenario.input, job, { ...scenario.options, passes: 1 });
    echo(job);
    await assertSound(scenario, (await collectParMmg(scenario.input, job)).output);
  }
});

test(
  "the script runs the launcher in the job's folder, with each word whole",
  { skip: process.platform === "win32" },
  async () => {
    const { input, job } = cube();
    const launcher = `"${process.execPath}" -p "[process.cwd(), ...process.argv.slice(1, 5)].join('|')" "a $b"`;
    const { script } = await prepareParMmg(input, job, { ...target, launcher });
    assert.match(
      execFileSync("sh", [script], { encoding: "utf8" }),
      /the job's folder\|a \$b\|parmmg_O3\|-in\|in\.meshb\n$/,
    );
  },
);

test("a job is collected only when it is done, sound, and of this input", async () => {
  const { input, job } = cube();
  await assert.rejects(collectParMmg(input, job), /anisomesh\.json: cannot be read/);
  await prepareParMmg(input, job, target);
  await assert.rejects(collectParMmg(input, job), /no out\.meshb yet/);
  echo(job);
  await assert.rejects(collectParMmg(cube(3, 4).input, job), /prepared from another mesh/);

  const { mesh, format } = loadMesh(join(job, "out.meshb"));
  const isLost = (block: (typeof mesh.blocks)[0]) => block === mesh.blocks.find(({ type }) => type.dim === 2);
  saveMesh(join(job, "out.meshb"), { ...mesh, blocks: mesh.blocks.filter((block) => !isLost(block)) }, format);
  await assert.rejects(collectParMmg(input, job), /did not keep every surface/);
  const sizes = [{ index: 0, time: 0, values: mesh.nodeTags }];
  saveMesh(
    join(job, "out.sol"),
    { ...mesh, fields: [{ kind: "node", name: "h", components: 1, steps: sizes }] },
    format,
  );
  await assert.rejects(collectParMmg(input, job), /did not use the metric/);
});

test("a missing or failing engine is named, and nothing is written", async () => {
  const { folder, input } = cube();
  const run = (launcher: string, path = input) => adapt(path, { ...target, engine: "parmmg", launcher });
  await assert.rejects(run("no-such-launcher -n 2"), /no-such-launcher was not found/);
  await assert.rejects(run(`"${process.execPath}" -p "'all is well'"`), /wrote no out\.meshb[^]*all is well/);
  await assert.rejects(run(`"${process.execPath}" -e "process.exit(9)"`), /ended with status 9[^]*Its files are in/);
  await assert.rejects(run("mpiexec", cube(2).input), /only tetrahedra/);
  assert.equal(existsSync(join(folder, "a.adapted.msh")), false);
});

test(
  "the launcher and ParMmg are found by paths from the current folder",
  { skip: process.platform === "win32" },
  async () => {
    const { folder, input, job } = cube();
    const [launcher, parmmg] = ['exec "$@"', "cp in.meshb out.meshb; cp in.solb out.sol"].map((line, k) => {
      writeFileSync(join(folder, `program${k}`), `#!/bin/sh\n${line}\n`, { mode: 0o755 });
      return relative(".", join(folder, `program${k}`));
    });
    const { script } = await prepareParMmg(input, join(job, "a/b/c"), { ...target, launcher: `"${launcher}"`, parmmg });
    execFileSync("sh", [script]);
    assert.ok(existsSync(join(job, "a/b/c/out.meshb")), "the script made no result");
  },
);

test("a launcher that cannot be read leaves no folder", async () => {
  const { input, job } = cube();
  await assert.rejects(prepareParMmg(input, job, { ...target, launcher: "mpiexec '-n" }), /quote is not closed/);
  assert.equal(existsSync(job), false);
});

test("without the memory for the repair, the result is sound and says what is left undone", async (context) => {
  const folder = scratchFolder();
  const scenario = await scenarioOf(SEEDS[1], folder);
  const job = join(folder, "job");
  await prepareParMmg(scenario.input, job, { ...scenario.options, passes: 1 });
  echo(job);
  context.mock.method(process, "constrainedMemory", () => 1);
  const { output, warnings } = await collectParMmg(scenario.input, job);
  context.mock.restoreAll();
  assert.match(warnings.join("\n"), /not the memory to repair them\n.*keep the input's elements/);
  await assertSound(scenario, output);
});

const skip = spawnSync("parmmg_O3", ["-h"], { env: onLoopback() }).error ? "parmmg_O3 is not on the PATH" : false;

test(
  "ParMmg on two ranks gives a valid mesh with every group, and its worst elements are repaired",
  { skip },
  async () => {
    Object.assign(process.env, onLoopback());
    const folder = scratchFolder();
    const scenario = await scenarioOf(SEEDS[0], folder);
    const options = { ...target, engine: "parmmg", launcher: "mpiexec -n 2", elements: 4000, passes: 1 } as const;
    const { output, after } = await adapt(scenario.input, options);
    await assertSound({ ...scenario, options }, output);
    assert.ok(Math.abs(after.elements / 4000 - 1) < 0.05, `${after.elements} elements`);
    assert.ok(after.worstQuality > 0.1, `the worst quality is ${after.worstQuality}`);
    assert.deepEqual(readdirSync(folder).sort(), ["in.adapted.msh", "in.msh"]);
  },
);

/** Open MPI's settings for one machine, with any number of cores and any user. */
function onLoopback() {
  return {
    ...process.env,
    OMPI_MCA_btl: "self,vader",
    OMPI_MCA_oob_tcp_if_include: "lo",
    OMPI_MCA_rmaps_base_oversubscribe: "1",
    OMPI_ALLOW_RUN_AS_ROOT: "1",
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  };
}
