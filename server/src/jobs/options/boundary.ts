import { z } from "zod";
import { option } from "./declare.js";

export const boundaryOptions = {
  boundary: option(z.enum(["smooth", "exact", "frozen"]).default("smooth"), {
    help: "Follow the curved shape, keep the polyhedral domain exactly, or keep the boundary's elements",
  }),
  hausdorff: option(z.number().positive().optional(), {
    value: "D",
    help: "The largest distance from the shape",
    otherwise: "relative to the mesh",
  }),
  ridgeAngle: option(z.number().positive().max(180).default(45), {
    value: "A",
    help: "The turn, in degrees, from which an edge or a corner is sharp",
  }),
  edgesPerCircle: option(z.number().min(3).default(20), {
    value: "N",
    help: "With --geometry features, the edges that a full circle gets",
  }),
  layersPerGap: option(z.number().min(0).default(4), {
    value: "N",
    help: "With --geometry features, the layers of elements across a gap; 0 leaves gaps alone",
  }),
  keep: option(z.array(z.string()).default([]), {
    value: "GROUP",
    help: "A physical group to leave untouched, by name or tag",
  }),
};
