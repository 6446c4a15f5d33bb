import { workerData, type MessagePort } from "node:worker_threads";
import { LEAST_ERROR } from "../../estimate/errorObjective.js";
import { METRIC_FIT } from "../../remesh/goal.js";
import type { Task } from "../../support/crew.js";
import { takeParts, type Assignment } from "./messages.js";

const TASKS: Task<never, unknown>[] = [METRIC_FIT, LEAST_ERROR];

const port: MessagePort = workerData;
port.on("message", (assignment: Assignment) => {
  const task = TASKS.find(({ name }) => name === assignment.task);
  if (task) takeParts(task, assignment, (outcome) => port.postMessage(outcome));
});
