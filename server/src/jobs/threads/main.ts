import { workerData, type MessagePort } from "node:worker_threads";
import { CELL_ERRORS } from "../../estimate/cellError.js";
import { LEAST_ERROR } from "../../estimate/errorObjective.js";
import { RECOVER_TERMS } from "../../estimate/recovery.js";
import { CLOSED_FORM_SHAPES, LEAST_ERROR_SHAPES, LOG_SIMPLEX_SHAPES } from "../../estimate/shapes.js";
import { ERROR_MOMENTS } from "../../field/errorMoments.js";
import { VALUES_ON_SIMPLICES } from "../../field/transferElements.js";
import { VALUES_AT_NODES } from "../../field/transferNodes.js";
import { METRIC_FIT } from "../../remesh/goal.js";
import { FIND_ZONES } from "../../remesh/zoning.js";
import type { Task } from "../../support/crew.js";
import { FIGURES } from "../figures.js";
import { takeParts, type Assignment } from "./messages.js";

const TASKS: Task<never, unknown>[] = [
  METRIC_FIT,
  LEAST_ERROR,
  FIND_ZONES,
  RECOVER_TERMS,
  LOG_SIMPLEX_SHAPES,
  CLOSED_FORM_SHAPES,
  LEAST_ERROR_SHAPES,
  CELL_ERRORS,
  VALUES_AT_NODES,
  VALUES_ON_SIMPLICES,
  ERROR_MOMENTS,
  FIGURES,
];

const port: MessagePort = workerData;
port.on("message", (assignment: Assignment) => {
  const task = TASKS.find(({ name }) => name === assignment.task);
  if (task) takeParts(task, assignment, (outcome) => port.postMessage({ ...outcome, id: assignment.id }));
});
