import { narrow, widen, type Real } from "../equations/precise.js";
import * as wide from "../equations/wide.js";
import type { Algebra } from "../evaluators/evaluator.js";
import { BOXED, holdAsDoubles, NUMBERS, unboxed, Unfit, type Storage } from "../evaluators/storage.js";
import type { Arithmetic, ScaledForm, Semiring } from "../semiring.js";

/** A way to hold a semiring's values `T` as values `V` in an evaluator. It maps `plus` and `times` to its own. */
export interface Encoding<T, V = unknown> {
  readonly algebra: Algebra<V>;
  /** The value times `2^exponent`, or else throws {@link Unfit}. The exponent is 0 unless the encoding is scaled. */
  encode(value: T, exponent: number): V;
  /** The value times `2^-exponent`. */
  decode(held: V, exponent: number): T;
  /** Present in a *scaled* encoding, whose values are real weights that `scaling.ts` keeps in range: a value's size. */
  log2?(value: T): number;
  /**
   * The same, but with a tiny amount of at least `least` added to every product; or nothing if `least` is too large.
   * If the answer is then unchanged, underflow did no harm.
   */
  padded?(least: number): Encoding<T, V> | undefined;
  /** Set if every item that is present has the value `one`. */
  readonly presenceOnly?: boolean;
  /** Set if values are exact only below this size. */
  readonly exactBelow?: number;
}

export function unfit(): never {
  throw new Unfit();
}

const same = <V>(value: V) => value;
const add = (a: number, b: number) => a + b;
const multiply = (a: number, b: number) => a * b;
const max = (a: number, b: number) => (a > b ? a : b);

/** The smaller the padding, the more answers it confirms. Each has an encoding, and with that a copy of the weights. */
const PADDINGS = [2 ** -700, 2 ** -400];

const REALS = { zero: 0, one: 1, times: multiply, weight: (value: number) => value, storage: NUMBERS };
export const SUMS: Algebra<number> = { ...REALS, plus: add, vectors: { module: "sum-product" } };
const MAXIMA: Algebra<number> = { ...REALS, plus: max, vectors: { module: "max-product" } };
export const SCORES: Algebra<number> = {
  zero: -Infinity,
  one: 0,
  plus: max,
  times: add,
  storage: NUMBERS,
  vectors: { module: "max-plus" },
};

let wideAlgebras: Record<"sum" | "max", Algebra<wide.Wide>> | undefined;

/** Floats with exponents of their own. They never underflow, and take about twice as long as doubles. */
export function wideAlgebra(plus: "sum" | "max"): Algebra<wide.Wide> {
  const shared = () => ({
    zero: wide.WIDE_ZERO,
    one: wide.toWide(1),
    times: wide.wideTimes,
    storage: unboxed(wide.WIDE_ZERO),
  });
  wideAlgebras ??= { sum: { ...shared(), plus: wide.widePlus }, max: { ...shared(), plus: wide.wideMax } };
  return wideAlgebras[plus];
}

const weightOrUnfit = (value: number) => (value >= 0 && value < Infinity ? value : unfit());
const scoreOrUnfit = (value: number) => (value === -Infinity || Math.abs(value) < 1e290 ? value : unfit());

/** Gives an encoding a padded form for each of the `PADDINGS`. */
function withPadded<T>(module: "padded-sum" | "padded-max", encoding: Encoding<T, number>): Encoding<T, number> {
  const forms = PADDINGS.map((parameter) => {
    const times = (a: number, b: number) => a * b + parameter;
    return { ...encoding, algebra: { ...encoding.algebra, times, vectors: { module, parameter } } };
  });
  return { ...encoding, padded: (least) => forms.find(({ algebra }) => algebra.vectors.parameter >= least) };
}

function reals(algebra: Algebra<number>): Encoding<Real, number> {
  const shifted = (value: Real, by: number) => ({
    mantissa: widen(value).mantissa,
    exponent: widen(value).exponent + by,
  });
  return {
    algebra,
    encode: (value, exponent) =>
      weightOrUnfit(exponent === 0 && typeof value === "number" ? value : wide.fromWide(shifted(value, exponent))),
    decode: (held, exponent) => (exponent === 0 ? held : narrow(shifted(held, -exponent))),
    log2: (value) => widen(value).exponent,
  };
}

const wideReals = (plus: "sum" | "max"): Encoding<Real, wide.Wide> => ({
  algebra: wideAlgebra(plus),
  encode: widen,
  decode: narrow,
});

/** Sums of logs run as sums of weights: a multiplication and an addition for each product, and no `log` or `exp`. */
const logs = (): Encoding<number>[] =>
  [
    withPadded<number>("padded-sum", {
      algebra: SUMS,
      encode: (log, exponent) => weightOrUnfit(Math.exp(log + exponent * Math.LN2)),
      decode: (held, exponent) => Math.log(held) - exponent * Math.LN2,
      log2: (log) => log / Math.LN2,
    }),
    {
      algebra: wideAlgebra("sum"),
      encode: (log) => (Math.abs(log) < 1e12 || Math.abs(log) === Infinity ? wide.logToWide(log) : unfit()),
      decode: wide.wideToLog,
    } satisfies Encoding<number, wide.Wide>,
  ] as Encoding<number>[];

/** A precise sum of costs or scores is a number, or has one as its `value`. */
const sumOf = (sum: number | { value: number }) => (typeof sum === "number" ? sum : sum.value);

/** For each declared arithmetic, the encodings to try before the semiring's own operations, fastest first. */
const DECLARED: Record<Arithmetic, () => object[]> = {
  "or-and": (): Encoding<boolean, number>[] => [
    {
      algebra: { ...SCORES, vectors: undefined },
      presenceOnly: true,
      encode: (value) => (value ? 0 : unfit()),
      decode: () => true,
    },
    { algebra: SCORES, encode: (value) => (value ? 0 : -Infinity), decode: (held) => held === 0 },
  ],
  "sum-product": () => [withPadded("padded-sum", reals(SUMS)), wideReals("sum")],
  "max-product": () => [withPadded("padded-max", reals(MAXIMA)), wideReals("max")],
  "max-plus": (): Encoding<number, number>[] => [
    { algebra: SCORES, encode: (score) => scoreOrUnfit(sumOf(score)), decode: same },
  ],
  "min-plus": (): Encoding<number, number>[] => [
    { algebra: SCORES, encode: (cost) => scoreOrUnfit(0 - sumOf(cost)), decode: (held) => 0 - held },
  ],
  "log-sum-exp": logs,
  counts: (): Encoding<bigint, number>[] => [
    {
      algebra: SUMS,
      exactBelow: 2 ** 53,
      encode: (count) => (typeof count === "bigint" ? weightOrUnfit(Number(count)) : unfit()),
      decode: (held) => (held < 2 ** 53 ? BigInt(held) : unfit()),
    },
  ],
};

const declared: Partial<Record<Arithmetic, object[]>> = {};

function scaled<T, V>(form: ScaledForm<T, V>, zero: T): Encoding<T, V> {
  const { weight, logWeight } = form;
  const storage = unboxed(form.zero);
  return {
    algebra: { zero: form.zero, one: form.one, plus: form.plus, times: form.times, weight, storage },
    encode: (value, exponent) =>
      value === zero
        ? form.zero
        : (form.encode(value, weightOrUnfit(Math.exp(logWeight(value) + exponent * Math.LN2))) ?? unfit()),
    decode: (held, exponent) =>
      weight(held) === 0 ? zero : form.decode(held, Math.log(weight(held)) - exponent * Math.LN2),
    log2: (value) => logWeight(value) / Math.LN2,
  };
}

const FULL_CHECKS = 64;

/** The semiring's own values and operations. */
function own<T>(
  { zero, one, plus, times, addProduct }: Semiring<T>,
  storage: Storage<T>,
  round: (value: T) => T,
): Encoding<T, T> {
  // An unboxed value is built anew each time that it is read, but `zero` is known by its identity.
  const blank = new Float64Array(storage.width);
  const scratch = blank.slice();
  if (storage.check) {
    [zero, one].forEach(storage.check);
    holdAsDoubles([zero, one]);
    storage.store(blank, 0, zero);
  }
  const isZero = (held: T) => (storage.store(scratch, 0, held), scratch.every((number, i) => number === blank[i]));
  const chooses =
    storage.reusing && typeof zero === "object" && [plus(zero, one), plus(one, zero)].some((sum) => sum === one);
  // `store` would drop a field too many without noticing, so the first sums and products are checked in full.
  let checked = 0;
  const check = (value: T) =>
    (checked++ < FULL_CHECKS ? [value, plus(value, one), plus(value, value), times(value, value)] : [value]).forEach(
      storage.check!,
    );
  if (storage.check) check(one);
  return {
    algebra: { zero, one, plus: chooses ? storage.reusing!(plus) : plus, times, addProduct, storage },
    encode: (value) => (storage.check && check(value), round(value)),
    decode: storage.check ? (held) => (isZero(held) ? zero : held) : same,
  };
}

/** The encodings to try for a resolved semiring, fastest first. The last fits any of its values. */
export function encodingsOf<T>(semiring: Semiring<T>, round: (value: T) => T): Encoding<T>[] {
  const { zero, one, arithmetic } = semiring;
  const encodings: object[] = arithmetic ? [...(declared[arithmetic] ??= DECLARED[arithmetic]())] : [];
  if (semiring.scaled) encodings.push(scaled(semiring.scaled, zero));
  if (typeof zero === "number" && typeof one === "number")
    encodings.push(own(semiring, NUMBERS as Storage<unknown> as Storage<T>, round));
  encodings.push(own(semiring, semiring.unboxed ? unboxed(zero) : (BOXED as Storage<T>), round));
  return encodings as Encoding<T>[];
}
