/** A list of numbers for each key, stored flat: key `k` has `items[first[k]]` up to `items[first[k + 1]]`. */
export interface Lists {
  readonly first: Int32Array;
  readonly items: Int32Array;
}

/** Collects what `fill` adds into a list for each of so many keys, in the order added. `fill` is run twice. */
export function collect(keys: number, fill: (add: (key: number, item: number) => void) => void): Lists {
  const first = new Int32Array(keys + 1);
  fill((key) => void first[key + 1]++);
  for (let key = 0; key < keys; key++) first[key + 1] += first[key];
  const items = new Int32Array(first[keys]);
  const next = first.slice();
  fill((key, item) => void (items[next[key]++] = item));
  return { first, items };
}

/** Sorts numbers by a key below `keys`, and keeps their order within a key. One whose key is negative is left out. */
export function groupBy(keys: number, numbers: ArrayLike<number>, keyOf: ArrayLike<number>): Lists {
  const first = new Int32Array(keys + 1);
  for (let i = 0; i < numbers.length; i++) if (keyOf[numbers[i]] >= 0) first[keyOf[numbers[i]] + 1]++;
  for (let key = 0; key < keys; key++) first[key + 1] += first[key];
  const items = new Int32Array(first[keys]);
  const next = first.slice();
  for (let i = 0; i < numbers.length; i++) if (keyOf[numbers[i]] >= 0) items[next[keyOf[numbers[i]]]++] = numbers[i];
  return { first, items };
}

export const listOf = ({ first, items }: Lists, key: number): Int32Array => items.subarray(first[key], first[key + 1]);

/** The same lists of numbers below `bound`, with each number only once in a list. */
export function withoutRepeats({ first, items }: Lists, bound: number): Lists {
  const lastKey = new Int32Array(bound).fill(-1);
  const kept = { first: new Int32Array(first.length), items: new Int32Array(items.length) };
  let count = 0;
  for (let key = 0; key + 1 < first.length; kept.first[++key] = count)
    for (let i = first[key]; i < first[key + 1]; i++) {
      if (lastKey[items[i]] !== key) kept.items[count++] = items[i];
      lastKey[items[i]] = key;
    }
  return { first: kept.first, items: kept.items.slice(0, count) };
}

/** The numbers below `count` that pass a test. */
export function numbersWhere(count: number, test: (number: number) => boolean = () => true): Int32Array {
  const numbers = new Int32Array(count);
  let found = 0;
  for (let number = 0; number < count; number++) if (test(number)) numbers[found++] = number;
  return numbers.subarray(0, found);
}

/**
 * The table's entry for each of some numbers; a negative number stays as it is. It is several times as fast as a typed
 * array's `map`, whose callback V8 does not inline.
 */
export function lookUp(table: Int32Array, numbers: Int32Array): Int32Array {
  const entries = new Int32Array(numbers.length);
  for (let i = 0; i < numbers.length; i++) entries[i] = numbers[i] < 0 ? numbers[i] : table[numbers[i]];
  return entries;
}

/** The numbers that pass a test. It is faster than a typed array's `filter`. */
export const keepWhere = (numbers: Int32Array, test: (number: number) => boolean): Int32Array =>
  lookUp(
    numbers,
    numbersWhere(numbers.length, (i) => test(numbers[i])),
  );

export const emptyLists = <Item = number>(keys: number): Item[][] => Array.from({ length: keys }, () => []);

/** Gives each distinct key the next number from 0. */
export function intern<Key>(numbers: Map<Key, number>, key: Key): number {
  let number = numbers.get(key);
  if (number === undefined) numbers.set(key, (number = numbers.size));
  return number;
}

/** Records end to end, from an array for each field. */
export function interleave(fields: readonly Int32Array[]): Int32Array {
  const records = new Int32Array(fields.length * fields[0].length);
  for (const [place, field] of fields.entries())
    for (let i = 0; i < field.length; i++) records[i * fields.length + place] = field[i];
  return records;
}

export function concatenate(parts: readonly ArrayLike<number>[]): Int32Array {
  const whole = new Int32Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((offset: number, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}
