import type { Equations, Term } from "../semiring.js";
import { narrow, widen, type Real } from "./precise.js";
import { fromWide, toWide, wideTimes, type Wide } from "./wide.js";

/** A product of a few numbers within this power of two of 1 is far from the limits of a double. */
const MODERATE = 250;
const MAX_SWEEPS = 100;
/** Coefficients are kept near 2 to this power or above. One of 0 would cut the cycle, and solvers need it connected. */
const LEAST_EXPONENT = -950;

/**
 * Solves a cycle of real weights of any size with a solver for doubles. Each unknown is divided by a power of two near
 * its heaviest derivation. The solution is then near 1, and a coefficient near underflow is too small to matter.
 */
export function solveRescaled(equations: Equations<Real>, solve: (equations: Equations<number>) => number[]): Real[] {
  const terms = equations.map((sum) => sum.map(monomialOf));
  const exponentOf = ({ coefficient, unknowns }: Monomial, scales: readonly number[]) =>
    unknowns.reduce((sum, { unknown }) => sum + scales[unknown], coefficient.exponent);
  const raise = (scales: number[]) => {
    let rose = false;
    terms.forEach((sum, owner) => {
      const heaviest = sum.reduce((most, term) => Math.max(most, exponentOf(term, scales)), -Infinity);
      if (heaviest > scales[owner] + 32) [scales[owner], rose] = [heaviest, true];
    });
    return rose;
  };

  const first = terms.map(() => -Infinity);
  raise(first);
  const raised = [...first];
  let sweeps = 0;
  while (sweeps < MAX_SWEEPS && raise(raised)) sweeps++;
  // Scales that never stop rising belong to a divergent cycle, which any scales will show.
  const scales = sweeps < MAX_SWEEPS ? raised : first;

  const isModerate = (exponent: number) => Math.abs(exponent) <= MODERATE;
  const isPlain = (term: Term<Real>) =>
    term.every((part) => !("value" in part) || isModerate(widen(part.value).exponent));
  if (scales.every(isModerate) && equations.every((sum) => sum.every(isPlain)))
    return solve(equations as Equations<number>);

  const scaled = terms.map((sum, owner) =>
    sum.map((term) => {
      const exponent = Math.max(LEAST_EXPONENT, exponentOf(term, scales) - scales[owner]);
      return [{ value: fromWide({ ...term.coefficient, exponent }) }, ...term.unknowns];
    }),
  );
  return solve(scaled).map((value, i) => narrow(wideTimes(toWide(value), { mantissa: 1, exponent: scales[i] })));
}

interface Monomial {
  readonly coefficient: Wide;
  readonly unknowns: readonly { readonly unknown: number }[];
}

const monomialOf = (term: Term<Real>): Monomial => ({
  coefficient: term.reduce(
    (product, part) => ("value" in part ? wideTimes(product, widen(part.value)) : product),
    toWide(1),
  ),
  unknowns: term.filter((part) => "unknown" in part),
});
