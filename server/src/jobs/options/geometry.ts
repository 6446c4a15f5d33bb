import { z } from "zod";
import { option } from "./declare.js";

export const geometryOptions = {
  mesher: option(z.enum(["auto", "builtin", "gmsh"]).default("auto"), {
    help: "What meshes a .geo file; auto prefers Gmsh when it is there",
  }),
  gmsh: option(z.string().optional(), { value: "PROGRAM", help: "The Gmsh program", otherwise: "gmsh on the PATH" }),
  shape: option(z.string().optional(), { value: "FILE.geo", help: "The true geometry of the mesh" }),
};
