import { z } from "zod";
import { option } from "./declare.js";
import { outputOptions } from "./output.js";

const mesherOptions = {
  mesher: option(z.enum(["auto", "builtin", "gmsh"]).default("auto"), {
    help: "What meshes a .geo file; auto prefers Gmsh when it is there",
  }),
  gmsh: option(z.string().optional(), { value: "PROGRAM", help: "The Gmsh program", otherwise: "gmsh on the PATH" }),
};

export const geometryOptions = {
  ...mesherOptions,
  shape: option(z.string().optional(), { value: "FILE.geo", help: "The true geometry of the mesh" }),
};

/** Those of `anisomesh mesh`. */
export const meshOptions = {
  ...mesherOptions,
  meshOrder: option(z.number().int().min(1).max(10).optional(), {
    value: "Q",
    help: "The order of the written elements",
    otherwise: "the script's Mesh.ElementOrder",
  }),
  ...outputOptions,
};

export const meshSchema = z.strictObject(meshOptions);

export type MeshOptions = z.input<typeof meshSchema>;
export type MesherSettings = Pick<z.output<typeof meshSchema>, "mesher" | "gmsh" | "meshOrder">;
