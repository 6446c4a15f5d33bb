import { z } from "zod";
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
  method: option(z.enum(["auto", "log-simplex"]).default("auto"), { help: "The model of the error" }),
  hmin: option(size(), { value: "H", help: "The shortest edge", otherwise: "scaled to the mesh" }),
  hmax: option(size(), { value: "H", help: "The longest edge", otherwise: "scaled to the mesh" }),
  maxAnisotropy: option(z.number().min(1).optional(), { value: "R", help: "The largest ratio of sizes at one point" }),
  gradation: option(z.union([z.number().gt(1), z.literal("off")]).optional(), {
    value: "R|off",
    help: "The largest ratio of the sizes of neighbouring edges",
  }),
};
