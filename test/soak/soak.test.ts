import { test } from "node:test";
import { scratchFolder } from "../formats/samples.js";
import { scenarioOf } from "./scenario.js";
import { trial } from "./trial.js";

// Those above 10 have each found a fault.
for (const seed of [1, 2, 3, 4, 5, 14, 204]) {
  test(`random domain, field and options ${seed} give a valid mesh with every group`, async () => {
    await trial(await scenarioOf(seed, scratchFolder()));
  });
}
