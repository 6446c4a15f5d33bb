import assert from "node:assert/strict";

export function assertNear(actual: number, expected: number, share: number, what = ""): void {
  assert.ok(
    Math.abs(actual - expected) <= share * Math.abs(expected),
    `${what} ${actual} is not within ${share} of ${expected}`,
  );
}
