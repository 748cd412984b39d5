import { InputError } from "./errors.js";
import type { CodePointRange, GrammarSymbol, Rule, Terminal } from "./rule.js";

const LAST_CODE_POINT = 0x10ffff;
/** Halves of UTF-16 pairs, which are not characters. */
const SURROGATES: CodePointRange = [0xd800, 0xdfff];

/** The class of the characters in some ranges, which may overlap, or with `negated` of all other characters. */
export function characterClass(ranges: readonly CodePointRange[], { negated = false } = {}): Required<Terminal> {
  const isCodePoint = (point: number) => Number.isInteger(point) && point >= 0 && point <= LAST_CODE_POINT;
  const isRange = (range: CodePointRange) =>
    Array.isArray(range) && range.length === 2 && range.every(isCodePoint) && range[0] <= range[1];
  if (!Array.isArray(ranges) || !ranges.every(isRange))
    throw new InputError("a character class needs ranges [first, last] of code points, with first ≤ last");
  const inside = outside([...(negated ? ranges : outside(ranges)), SURROGATES]);
  const others = outside([...inside, SURROGATES]);
  const isOpen = inside.at(-1)?.[1] === LAST_CODE_POINT && others.length > 0;
  return { terminal: isOpen ? `[^${spell(others)}]` : `[${spell(inside)}]`, ranges: inside };
}

/** The code points that are in none of the ranges, in order. */
function outside(ranges: readonly CodePointRange[]): CodePointRange[] {
  const gaps: CodePointRange[] = [];
  let next = 0;
  for (const [first, last] of [...ranges].sort((a, b) => a[0] - b[0])) {
    if (first > next) gaps.push([next, first - 1]);
    next = Math.max(next, last + 1);
  }
  return next > LAST_CODE_POINT ? gaps : [...gaps, [next, LAST_CODE_POINT]];
}

/** Ranges as GBNF writes them. All but letters, digits and plain ASCII punctuation is escaped. */
function spell(ranges: readonly CodePointRange[]): string {
  const one = (point: number) => {
    const character = String.fromCodePoint(point);
    if ("[]\\^-".includes(character)) return "\\" + character;
    if (/[!-~\p{L}\p{N}]/u.test(character)) return character;
    const [letter, digits] = point <= 0xff ? ["x", 2] : point <= 0xffff ? ["u", 4] : ["U", 8];
    return "\\" + letter + point.toString(16).toUpperCase().padStart(digits, "0");
  };
  return ranges.map(([first, last]) => (first === last ? one(first) : `${one(first)}-${one(last)}`)).join("");
}

/** Whether a terminal matches a token. Composed and decomposed accents are the same, and a class sees them composed. */
export function matchesToken({ terminal, ranges }: Terminal, token: string): boolean {
  const composed = token.normalize();
  if (!ranges) return terminal.normalize() === composed;
  const character = [composed, token].find((form) => /^.$/su.test(form));
  const point = character?.codePointAt(0) ?? -1;
  return ranges.some(([first, last]) => first <= point && point <= last);
}

/** Whether a symbol is a character class. */
export const isCharacterClass = (symbol: GrammarSymbol): symbol is Required<Terminal> =>
  typeof symbol !== "string" && symbol.ranges !== undefined;

/** Whether a right side has a character class. On a frozen array, this loop is several times faster than `some`. */
export function hasCharacterClass(symbols: readonly GrammarSymbol[]): boolean {
  for (let i = 0; i < symbols.length; i++) if (isCharacterClass(symbols[i])) return true;
  return false;
}

/** How many plain rules a rule stands for: one for each character of its class, or else 1. */
export function ruleMultiplicity({ rhs }: Pick<Rule, "rhs">): number {
  return rhs.find(isCharacterClass)?.ranges.reduce((size, [first, last]) => size + last - first + 1, 0) ?? 1;
}
