import { z } from "zod";
import { METHODS } from "../../estimate/method.js";
import { option } from "./declare.js";

const names = (): z.ZodDefault<z.ZodArray<z.ZodString>> => z.array(z.string()).default([]);
const size = (): z.ZodOptional<z.ZodNumber> => z.number().positive().optional();

export const followOptions = {
  field: option(names(), {
    value: "NAME",
    help: "A view of the input or of the solution file to adapt to",
    otherwise: "every field; with none, the present sizes",
  }),
  solution: option(z.string().optional(), { value: "FILE", help: "A separate file that holds the fields" }),
  function: option(names(), { value: "EXPR", help: "A formula in x, y, z and the fields, such as norm(velocity)" }),
  metric: option(names(), {
    value: "NAME|FILE",
    help: "A view or a Medit .sol with a size or a tensor at each node, used as given unless a budget is set",
  }),
  geometry: option(z.enum(["features", "error"]).optional(), {
    help: "Take sizes from curvature and gaps, or from the distance between the elements and the curved surface",
    otherwise: "the geometry is not followed",
  }),
  presentSizes: option(z.boolean().default(false), {
    help: "Keep the present sizes and improve the shapes, whatever fields there are",
  }),
  weight: option(names(), {
    value: "NAME=W",
    help: "How much one of several fields or formulas counts, after each is divided by its range",
    otherwise: "1 for each",
  }),
  steps: option(
    z
      .string()
      .regex(/^(last|all|\d*:\d*|\d+)$/, "give last, all, or A:B")
      .default("last"),
    {
      value: "last|all|A:B",
      help: "The time steps that the mesh must serve, by their numbers in the file",
    },
  ),
};

export const budgetOptions = {
  elements: option(z.number().int().positive().optional(), {
    value: "N",
    help: "The number of elements to make",
    otherwise: "as many as the input",
  }),
  dofs: option(z.number().int().positive().optional(), {
    value: "N",
    help: "The number of degrees of freedom to make",
  }),
  factor: option(size(), { value: "F", help: "The number of elements, as a multiple of the input's" }),
  error: option(size(), { value: "E", help: "The estimated error to reach" }),
};

export const modelOptions = {
  order: option(z.number().int().min(1).max(5).optional(), {
    value: "K",
    help: "The degree of the solver's elements, 1 to 5",
    otherwise: "the field's, else the mesh's",
  }),
  norm: option(z.string().default("L2"), {
    value: "NORM",
    help: "The error to lower: L1, L2, L<p>, Linf, H1 or W1,<p>",
  }),
  method: option(z.enum(METHODS).default("auto"), { help: "The model of the error; auto gives the least" }),
  hmin: option(size(), {
    value: "H",
    help: "The shortest edge",
    otherwise: "a millionth of the diagonal; none for a given metric",
  }),
  hmax: option(size(), {
    value: "H",
    help: "The longest edge",
    otherwise: "half the diagonal; none for a given metric",
  }),
  maxAnisotropy: option(z.number().min(1).optional(), {
    value: "R",
    help: "The largest ratio of sizes at one point",
    otherwise: "10,000; none for a given metric",
  }),
  gradation: option(z.union([z.number().gt(1), z.literal("off")], "give a number above 1, or off").optional(), {
    value: "R|off",
    help: "The largest ratio of the sizes of neighbouring edges",
    otherwise: "10; off for a given metric",
  }),
  gradationSpace: option(z.enum(["metric", "physical", "exp-metric"]).default("metric"), {
    help: "How a small size spreads: keeping the cells' shape, rounding them, or ever more loosely",
  }),
};
