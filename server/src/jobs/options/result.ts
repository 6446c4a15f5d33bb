import { z } from "zod";
import { option } from "./declare.js";

export const resultOptions = {
  meshOrder: option(z.number().int().min(1).max(10).optional(), {
    value: "Q",
    help: "The order of the written elements",
    otherwise: "the input's",
  }),
  transfer: option(z.enum(["interpolate", "conservative"]).default("interpolate"), {
    help: "How fields are carried over: by their values at the new nodes, or by a projection that keeps their integrals",
  }),
};
