import { workerData, type MessagePort } from "node:worker_threads";
import { LEAST_ERROR } from "../../estimate/errorObjective.js";
import { RECOVER_TERMS } from "../../estimate/recovery.js";
import { CLOSED_FORM_SHAPES, LEAST_ERROR_SHAPES, LOG_SIMPLEX_SHAPES } from "../../estimate/shapes.js";
import { METRIC_FIT } from "../../remesh/goal.js";
import type { Task } from "../../support/crew.js";
import { takeParts, type Assignment } from "./messages.js";

const TASKS: Task<never, unknown>[] = [
  METRIC_FIT,
  LEAST_ERROR,
  RECOVER_TERMS,
  LOG_SIMPLEX_SHAPES,
  CLOSED_FORM_SHAPES,
  LEAST_ERROR_SHAPES,
];

const port: MessagePort = workerData;
port.on("message", (assignment: Assignment) => {
  const task = TASKS.find(({ name }) => name === assignment.task);
  if (task) takeParts(task, assignment, (outcome) => port.postMessage(outcome));
});
