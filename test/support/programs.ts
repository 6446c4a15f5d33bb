import { spawnSync } from "node:child_process";

/** Options for a test that runs an outside program: skipped with the reason where it is missing, but never in CI. */
export function needs(name: string, command: string, ...args: string[]): { skip: string | false } {
  const found = spawnSync(command, args, { stdio: "ignore" }).status === 0;
  return { skip: found || process.env.CI ? false : `${name} is not installed` };
}

export const needsGmsh = () => needs("Gmsh", "gmsh", "--version");

/** Debian's interpreter, which is the one that sees python3-gmsh and python3-meshio. */
export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
export const needsPython = (module: string) => needs(`python3-${module}`, PYTHON, "-c", `import ${module}`);
