import assert from "node:assert/strict";
import { test } from "node:test";
import { correctedAim, hasConverged } from "../../../server/src/jobs/loop/aim.js";

const ends = (errors: number[], asked?: number) =>
  hasConverged(
    errors.map((estimatedError) => ({ elements: 1, dofs: 1, estimatedError })),
    asked,
  );

test("a loop ends once its error stays or only scatters, and not while it falls or rises", () => {
  assert.deepEqual([ends([1]), ends([1, 1]), ends([9, 1, 1.05])], [false, false, true]);
  assert.deepEqual(
    [ends([9, 8, 6, 4, 3, 2]), ends([1, 2, 3, 4, 6, 8]), ends([9, 3, 1, 2, 1, 1.5])],
    [false, false, true],
  );
});

test("with --error it ends on reaching that, which the corrected aim does although each forecast is too low", () => {
  assert.deepEqual(
    [ends([1], 1), ends([9, 2, 2], 1), ends([9, 0.3], 1), ends([9, 0.9], 1)],
    [false, false, false, true],
  );
  const errors = [9];
  for (let aim = 1; !ends(errors, 1) && errors.length < 10; aim = correctedAim(aim, 1, 2 * aim)) errors.push(2 * aim);
  assert.equal(errors.length, 5);
});
