import { z } from "zod";
import { option } from "./declare.js";

export const curvingOptions = {
  curve: option(z.enum(["boundary", "length", "distortion", "error"]).default("boundary"), {
    help: "What bends the edges: the boundary alone or, in the plane, also their length in the metric, the triangles' distortion, or the interpolation error",
  }),
  isometric: option(z.enum(["equilateral", "right"]).optional(), {
    help: "In the plane, moves all nodes so that each triangle, seen in the metric, comes near this one",
    otherwise: "off",
  }),
  curvedMetric: option(z.boolean().default(false), {
    help: "In the plane, sizes the triangles for the error that they have once they bend with the metric",
  }),
  graphMetric: option(z.boolean().default(false), {
    help: "In the plane, follows lengths on the graph of the fields instead of their error",
  }),
  placement: option(z.enum(["free", "aligned", "orthogonal"]).default("free"), {
    help: "In the plane, puts the vertices in rows along the metric, for equilateral or for right triangles",
  }),
  trajectory: option(z.enum(["eigenvectors", "geodesics"]).default("eigenvectors"), {
    help: "The lines that the rows of --placement follow",
  }),
};
