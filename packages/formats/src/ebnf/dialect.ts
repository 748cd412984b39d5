// EBNF has no one standard. What differs between its dialects is decided here, once for the whole text.
import type { Escapes } from "../escapes.js";
import { ANGLED, angledName } from "../nltk/production.js";
import { composed } from "../source.js";

/** What separates a rule's name from its definition. */
export const DEFINER = String.raw`::=|:=|-{1,2}>|[→⟶⇒]|=`;
/** A name without brackets. A hyphen belongs to it only between other characters. */
export const NAME = String.raw`[\p{L}\p{N}_][\p{L}\p{N}\p{M}_$]*(?:-+[\p{L}\p{N}_][\p{L}\p{N}\p{M}_$]*)*`;
/** ISO's names may have several words. */
export const SPACED_NAME = `${NAME}(?: +${NAME}){0,20}`;

/** The beginning of a rule. */
const headPattern = () =>
  new RegExp(
    String.raw`^[ \t]*(?:\[\d+\w?\][ \t]+)?(${ANGLED}|(?=[^\n]{0,200}?(?:[=>→⟶⇒]|$))${SPACED_NAME}'{0,3})\s{0,200}(${DEFINER})`,
    "gmu",
  );
/** A literal, a comment or a pair of square brackets, roughly: enough to see what stands outside them. */
const ISLAND =
  /"(?:[^"\\\n]|\\.){0,500}"|(?<![\p{L}\p{N}'])'(?:[^'\\\n]|\\.){0,500}'|\[(?:[^\]\\\n]|\\.){0,500}\]|#(?!x[\dA-F]).*/gu;

/** What a whole text shows about how it is to be read. */
export interface Dialect {
  /** The nonterminals that have rules. */
  readonly names: ReadonlySet<string>;
  /** What the first rule has between its name and its definition. */
  readonly definer: string;
  /** Whether it is llama.cpp's GBNF, which has a rule `root ::=`. */
  readonly gbnf: boolean;
  /** Whether every rule's name is in angle brackets. */
  readonly angled: boolean;
  /** Whether some name has spaces, and no brackets round it. */
  readonly spacedNames: boolean;
  /** Whether there is a quoted literal or a range of characters. */
  readonly quotes: boolean;
  /** Whether `[x]` means an optional x, as for Wirth and ISO, rather than a character class. */
  readonly optionals: boolean;
  /** Whether a number in square brackets is a weight rather than a class of digits. */
  readonly weights: boolean;
  readonly escapes: Escapes;
  /** The text outside literals, comments and square brackets. */
  readonly skeleton: string;
  /** What each pair of square brackets holds. */
  readonly bracketed: readonly string[];
}

/** Whether the inside of square brackets can only be a class: it is negated, or has a range such as `a-z`. */
export const isPlainlyClass = (inside: string, names: ReadonlySet<string>): boolean =>
  !names.has(inside.trim()) &&
  /^\^|^\\|^(?:[^\s"'<-]-[^\s"'>-]|[_.+ ])+-?$|a-[fz]|A-[FZ]|[01]-9|#x\w/u.test(inside) &&
  inside.trim() !== "";

export const nameOf = (text: string): string =>
  text[0] === "<" ? angledName(text) : composed(text.replace(/ +/g, " "));

export function dialectOf(text: string): Dialect {
  const heads = [...text.matchAll(headPattern())];
  const names = new Set(heads.map(([, name]) => nameOf(name)));
  const definer = heads[0]?.[2] ?? "";
  const gbnf = definer === "::=" && heads.some(([, name]) => name === "root");
  const islands = text.match(ISLAND) ?? [];
  const bracketed = islands.filter((island) => island[0] === "[").map((island) => island.slice(1, -1));
  const skeleton = text.replace(ISLAND, (island) => (island[0] === "#" ? "" : island[0] === "[" ? "[]" : '""'));
  const holdsName = (inside: string) =>
    inside.split(/[\s,|()[{}*+?]+/).some((field) => field.length > 1 && names.has(nameOf(field))) ||
    names.has(inside.trim());
  const holdsLiteral = (inside: string) => /^\s*("[^"]+"|'[^']+')(?:\s*[|,\s]\s*\S.*)?\s*$/.test(inside);
  const w3c = !gbnf && /#x[\dA-F]/.test(skeleton + bracketed.join());
  const hasClass = bracketed.some((inside) => isPlainlyClass(inside, names));
  const isWirth = definer === "=" || /\{\s*[^\d\s,]|\{\s*,\s*[^\d\s]/.test(skeleton);
  return {
    names,
    definer,
    gbnf,
    angled: heads.length > 0 && heads.every(([, name]) => name[0] === "<"),
    spacedNames: definer === "=" && heads.some(([, name]) => name[0] !== "<" && name.includes(" ")),
    quotes: skeleton.includes('""') || hasClass || w3c || bracketed.some(holdsLiteral),
    optionals:
      !w3c &&
      (bracketed.some((inside) => holdsName(inside) && !(gbnf && inside.length === 1)) ||
        (!gbnf && (isWirth || (!hasClass && bracketed.some(holdsLiteral))))),
    weights:
      /[>→⟶⇒]/.test(definer) || bracketed.some((inside) => /^\s*(?:\d+[./]\d+(?:e-?\d+)?|\de-\d+)\s*$/.test(inside)),
    escapes: w3c ? "w3c" : "backslash",
    skeleton,
    bracketed,
  };
}
