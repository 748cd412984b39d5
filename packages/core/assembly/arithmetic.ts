/* The arithmetic of the vector evaluator, on two doubles at a time. The build makes a module for each value of `KIND`. */

// @ts-expect-error: the build defines this constant.
const kind: i32 = KIND;
const SUM_PRODUCT = 0;
const MAX_PRODUCT = 1;
const MAX_PLUS = 2;
/** Sums and products of whole numbers, modulo a number below 2^26. */
const MODULAR = 3;
/** `SUM_PRODUCT` and `MAX_PRODUCT`, with a tiny amount added to each product. They show whether underflow mattered. */
const PADDED_SUM = 4;
const PADDED_MAX = 5;

/** Byte addresses. `src/evaluators/vector.ts` has the same. */
export const RANGE: usize = 1024;
const PARAMETER: usize = 1088;
export const BLOCKS: usize = 1152;
export const CODE: usize = 2048;
export const RECORDING_STOP: usize = 2 ** 17 - 64;
const VALUES: usize = 2 ** 17;

export function address(cell: i32): usize {
  return VALUES + ((<usize>cell) << 3);
}

export function zero(): f64 {
  return kind === MAX_PLUS ? -Infinity : 0;
}

export function zeros(): v128 {
  return f64x2.splat(zero());
}

// `pmax` is one machine instruction. It differs from `max` only on NaN and -0, which never get here.
export function plus(a: v128, b: v128): v128 {
  if (kind === MAX_PRODUCT || kind === MAX_PLUS || kind === PADDED_MAX) return f64x2.pmax(a, b);
  const sum = f64x2.add(a, b);
  if (kind !== MODULAR) return sum;
  const quotient = f64x2.nearest(f64x2.mul(sum, v128.load64_splat(PARAMETER + 8)));
  return f64x2.sub(sum, f64x2.mul(quotient, v128.load64_splat(PARAMETER)));
}

/** A modular product is left for `plus` to reduce. */
export function times(a: v128, b: v128): v128 {
  if (kind === MAX_PLUS) return f64x2.add(a, b);
  const isPadded = kind === PADDED_SUM || kind === PADDED_MAX;
  return isPadded ? f64x2.add(f64x2.mul(a, b), v128.load64_splat(PARAMETER)) : f64x2.mul(a, b);
}

/** A product that can be multiplied again. */
export function product(a: v128, b: v128): v128 {
  return kind === MODULAR ? plus(zeros(), times(a, b)) : times(a, b);
}

/** Whether the items' sizes are recorded, to scale them and to tell whether they are in range. */
export function tracksRange(): bool {
  return kind === SUM_PRODUCT || kind === MAX_PRODUCT;
}

export function one(at: usize): v128 {
  return v128.load64_splat(at);
}

export function addOne(at: usize, term: v128): void {
  v128.store64_lane(at, plus(one(at), term), 0);
}

export function sumOfLanes(terms: v128): v128 {
  return plus(terms, f64x2.splat(f64x2.extract_lane(terms, 1)));
}

/** `target[i] ⊕= source[i] ⊗ factor`, for four values. */
export function addFour(target: usize, source: usize, factor: v128): void {
  v128.store(target, plus(v128.load(target), times(v128.load(source), factor)));
  v128.store(target, plus(v128.load(target, 16), times(v128.load(source, 16), factor)), 16);
}

/**
 * The reverse of `addFour`, where `around` has the target's outside values. It adds `around[i] ⊗ factor` to the source's
 * outside values. It returns the factor's share, the sum of `around[i] ⊗ source[i]`, as two partial sums.
 */
export function reverseFour(around: usize, source: usize, outside: usize, factor: v128): v128 {
  const low = v128.load(around);
  const high = v128.load(around, 16);
  v128.store(outside, plus(v128.load(outside), times(low, factor)));
  v128.store(outside, plus(v128.load(outside, 16), times(high, factor)), 16);
  return plus(times(low, v128.load(source)), times(high, v128.load(source, 16)));
}
