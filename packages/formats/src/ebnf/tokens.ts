import { characterClass, type Terminal } from "@semichart/core";
import { readCharacter, readClass, readLiteral, type Fail } from "../escapes.js";
import { ANGLED } from "../nltk/production.js";
import { EPSILON } from "../nltk/words.js";
import { shown } from "../source.js";
import { isWeight } from "../weight.js";
import { DEFINER, isPlainlyClass, NAME, nameOf, SPACED_NAME, type Dialect } from "./dialect.js";

type Kind =
  | { readonly kind: "name"; readonly name: string }
  /** A literal or a class. The empty literal stands for the empty string. */
  | { readonly kind: "terminal"; readonly symbol: Terminal }
  /** `{m,n}`. `?`, `*` and `+` are marks. */
  | { readonly kind: "count"; readonly least: number; readonly most: number }
  | { readonly kind: "weight" | "definer" | "mark" };

/** A token of EBNF, with its own text and where that begins. */
export type Token = Kind & { readonly text: string; readonly offset: number };

const sticky = (pattern: string) => new RegExp(pattern, "uy");
const BLANK = sticky(String.raw`[\s\u200B]+|(?:#|//).*`);
/** Made when needed: patterns with Unicode classes take milliseconds to make, which every command would pay. */
const patternsOfTokens = () => ({
  definer: sticky(DEFINER),
  angled: sticky(ANGLED),
  name: sticky(NAME),
  spacedName: sticky(SPACED_NAME),
  primes: sticky("'{1,3}"),
  count: sticky(String.raw`\{ *(?:(\d+) *(?:(,) *(\d*) *)?|(,) *(\d+) *)\}`),
  brackets: sticky(String.raw`\[[^\]\n]{0,500}\]`),
  /** The number of a production, as the W3C's documents give it. */
  number: sticky(String.raw`(?<=^|\n[ \t]{0,20})\[\d+\w?\](?=[ \t]+${NAME}\s*::=)`),
  dots: sticky(String.raw`[ \t]*(?:\.{2,3}|…)[ \t]*(?=["'])`),
  coded: sticky(String.raw`#x[\da-fA-F]`),
});

/** Splits a text into tokens, and drops its comments. */
export function tokenize(text: string, dialect: Dialect, fail: Fail): Token[] {
  const tokens: Token[] = [];
  const { escapes, names } = dialect;
  const patterns = patternsOfTokens();
  let offset = 0;
  const at = (pattern: RegExp, from = offset) => ((pattern.lastIndex = from), pattern.exec(text));
  const add = (kind: Kind, end: number) => {
    tokens.push({ ...kind, text: text.slice(offset, end), offset });
    offset = end;
  };

  /** A quoted literal, or a range such as `"a".."z"`. */
  function addLiteral(): void {
    const { value, end } = readLiteral(text, offset, escapes, fail);
    const dots = at(patterns.dots, end);
    if (!dots) return add({ kind: "terminal", symbol: { terminal: value } }, end);
    const upper = readLiteral(text, end + dots[0].length, escapes, fail);
    const [first, last] = [value, upper.value].map((one) => (/^.$/su.test(one) ? one.codePointAt(0)! : NaN));
    if (!(first <= last)) throw fail("a range goes from one character up to another", offset);
    add({ kind: "terminal", symbol: characterClass([[first, last]]) }, upper.end);
  }

  /** A weight, a character class, or the bracket that opens an optional part. */
  function addBracket(): void {
    const whole = at(patterns.brackets)?.[0];
    const inside = whole?.slice(1, -1) ?? "";
    const isClass = isPlainlyClass(inside, names) && !(dialect.optionals && /^\s*["'<]/.test(inside));
    if (whole && dialect.weights && (isWeight(inside.trim()) || /^\d+,\d+$/.test(inside)))
      return add({ kind: "weight" }, offset + whole.length);
    if (!isClass && (dialect.optionals || !dialect.quotes) && !(dialect.gbnf && !dialect.optionals))
      return add({ kind: "mark" }, offset + 1);
    const { symbol, end } = readClass(text, offset, escapes, fail);
    add({ kind: "terminal", symbol }, end);
  }

  function addName(written: string): void {
    const primes = at(patterns.primes, offset + written.length)?.[0] ?? "";
    const whole = primes && names.has(nameOf(written + primes)) ? written + primes : written;
    const name = nameOf(whole);
    const isEmpty = EPSILON.test(whole) && !names.has(name);
    add(isEmpty ? { kind: "terminal", symbol: { terminal: "" } } : { kind: "name", name }, offset + whole.length);
  }

  while (offset < text.length) {
    const character = text[offset];
    const closer = text.startsWith("/*", offset) ? "*/" : text.startsWith("(*", offset) ? "*)" : undefined;
    let found: RegExpExecArray | null;
    if (escapes === "w3c" && at(patterns.coded)) {
      const { point, end } = readCharacter(text, offset, escapes, fail);
      add({ kind: "terminal", symbol: { terminal: String.fromCodePoint(point) } }, end);
    } else if ((found = at(BLANK) ?? at(patterns.number))) offset += found[0].length;
    else if (closer) {
      const end = text.indexOf(closer, offset + 2);
      if (end < 0) throw fail(`the comment has no closing ${closer}`, offset);
      offset = end + 2;
    } else if (character === '"' || character === "'") addLiteral();
    else if (character === "[") addBracket();
    else if ((found = at(patterns.count))) {
      const [whole, least = "0", comma, most, , onlyMost] = found;
      const bounds = { least: Number(least), most: Number(onlyMost ?? (comma ? most || Infinity : least)) };
      if (bounds.most < bounds.least) throw fail(`the repeat ${shown(whole)} has its larger number first`, offset);
      add({ kind: "count", ...bounds }, offset + whole.length);
    } else if ((found = at(patterns.definer)) && (found[0] === dialect.definer || !/^:?=$/.test(found[0])))
      add({ kind: "definer" }, offset + found[0].length);
    else if ((found = at(patterns.angled) ?? at(dialect.spacedNames ? patterns.spacedName : patterns.name)))
      addName(found[0]);
    else add({ kind: "mark" }, offset + (text.codePointAt(offset)! > 0xffff ? 2 : 1));
  }
  return tokens;
}
