import { z } from "zod";
import { option } from "./declare.js";

export const resultOptions = {
  meshOrder: option(z.number().int().min(1).max(10).optional(), {
    value: "Q",
    help: "The order of the written elements",
    otherwise: "the input's",
  }),
  transfer: option(z.enum(["interpolate"]).default("interpolate"), { help: "How fields are carried over" }),
};
