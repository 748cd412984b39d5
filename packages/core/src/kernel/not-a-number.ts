/* A semiring's own operations can give NaN, from 0 times Infinity, say. That is refused, and never given as an answer. */
import { SemiringError } from "../errors.js";

export function notANumber(): never {
  throw new SemiringError("the semiring's plus or times gave NaN");
}

/** The value, unless it holds NaN. A semiring whose zero holds NaN uses it on purpose, for a mean over no parses, say. */
export function withoutNaN<T>(value: T, zero: T): T {
  return holdsNaN(value) && !holdsNaN(zero) ? notANumber() : value;
}

function holdsNaN(value: unknown): boolean {
  const isRecord = Array.isArray(value) || (value as object | undefined)?.constructor === Object;
  return (isRecord ? Object.values(value as object) : [value]).some(Number.isNaN);
}
