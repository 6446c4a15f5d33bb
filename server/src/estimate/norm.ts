import { InputError } from "../support/errors.js";

/** The L^power norm of the error, or of its gradient. */
export interface Norm {
  power: number;
  derivatives: 0 | 1;
}

export function parseNorm(name: string): Norm {
  const match = /^(L|W1,)(inf|\d+(?:\.\d+)?)$/i.exec(name.trim().replace(/^H1$/i, "W1,2"));
  const power = match && (/inf/i.test(match[2]) ? Infinity : Number(match[2]));
  if (!match || !power || power < 1) {
    throw new InputError(`--norm: ${name} is none of L1, L2, L<p>, Linf, H1 and W1,<p>, with p at least 1`);
  }
  return { power, derivatives: match[1].length > 1 ? 1 : 0 };
}

/** The norm over a domain, from the norms over its parts. */
export function combineErrors(errors: Float64Array, { power }: Norm): number {
  const largest = errors.reduce((most, error) => Math.max(most, error), 0);
  if (largest === 0 || power === Infinity) return largest;
  return largest * errors.reduce((sum, error) => sum + (error / largest) ** power, 0) ** (1 / power);
}
