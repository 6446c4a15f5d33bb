import { z } from "zod";
import { option } from "./declare.js";

export const outputOptions = {
  mshVersion: option(z.enum(["2.2", "4.1"]).optional(), {
    help: "The version of a written .msh",
    otherwise: "the input's, else 4.1",
  }),
  encoding: option(z.enum(["ascii", "binary"]).optional(), {
    help: "The encoding of a written .msh or .stl",
    otherwise: "the input's, else ascii",
  }),
};

const solution = option(z.string().optional(), { value: "FILE", help: "A separate file that holds fields" });

export const convertOptions = {
  solution,
  ...outputOptions,
  renumber: option(z.boolean().default(false), {
    help: "Number the nodes and the elements from 1 through the file, as some readers need",
  }),
};

export const renderOptions = {
  compare: option(z.string().optional(), {
    value: "FILE",
    help: "A second mesh, drawn beside the first at the same scale",
  }),
  field: option(z.string().optional(), { value: "NAME", help: "A field to colour by", otherwise: "the groups" }),
  solution,
  width: option(z.number().int().min(200).max(20000).default(1200), {
    value: "PIXELS",
    help: "The width of the picture",
  }),
  azimuth: option(z.number().default(30), {
    value: "A",
    help: "In 3D, the turn of the view about the z axis, in degrees",
  }),
  elevation: option(z.number().min(-90).max(90).default(25), {
    value: "A",
    help: "In 3D, the height of the view above the xy plane, in degrees",
  }),
  cut: option(z.number().gt(0).max(1).default(1), {
    value: "SHARE",
    help: "In 3D, show only this share of the mesh along y, in whole elements",
  }),
};

export const convertSchema = z.strictObject(convertOptions);
export const renderSchema = z.strictObject(renderOptions);

export type OutputOptions = Pick<ConvertOptions, keyof typeof outputOptions>;
export type ConvertOptions = z.input<typeof convertSchema>;
export type RenderOptions = z.input<typeof renderSchema>;
