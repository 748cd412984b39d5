import { Ahead, Flag, Pair } from "../planner/layout.js";
import { collect, listOf, type Lists } from "./lists.js";
import type { Structure } from "./structure.js";
import type { Tables } from "./tables.js";

/** What the tokens that can come next say about a position, laid out for the planner: see {@link Ahead}. */
export type Lookahead = Int32Array;

/** A token as the grammar sees it. */
export interface Word {
  /** The terminals that match it: none if it is unknown. */
  readonly terminals: readonly number[];
  /** The symbols that can read it. */
  readonly tags: readonly number[];
  /** That of a position where it is the only token that can come next. */
  readonly lookahead: Lookahead;
}

const CACHE_BYTES = 2 ** 26;
/** Words have many sets of tags, but few tags. So a small set's lookahead is the union of its tags' own. */
const FEW_TAGS = 16;

const vocabularies = new WeakMap<Tables, Vocabulary>();

export function vocabularyOf(tables: Tables): Vocabulary {
  if (!vocabularies.has(tables)) vocabularies.set(tables, new Vocabulary(tables.structure, tables.firstPair));
  return vocabularies.get(tables)!;
}

/** Looks up tokens and their lookaheads, and remembers them. */
export class Vocabulary {
  /** Rules nothing out. */
  readonly anything: Lookahead;
  /** That of a position from which the input cannot go on. */
  readonly nothing: Lookahead;
  private readonly words = new Map<string, Word>();
  private readonly lookaheads = new Map<string, Lookahead>();
  private cachedBytes = 0;
  private stepParents: Lists | undefined = undefined;

  constructor(
    private readonly structure: Structure,
    private readonly firstPair: Int32Array,
  ) {
    this.anything = this.layOut(this.noFlags().fill(Flag.mayBegin | Flag.mayEnd));
    this.nothing = this.layOut(this.noFlags());
  }

  word(token: string): Word {
    let word = this.words.get(token);
    if (word) return word;
    const { lexicon, productions } = this.structure;
    const terminals = this.terminalsOf(token);
    const readers = terminals.flatMap((terminal) => [...listOf(lexicon, terminal)]);
    const tags = [...new Set(readers.map((production) => productions.parent[production]))];
    word = { terminals, tags, lookahead: this.lookahead(tags, -1) };
    this.charge(200 + 2 * token.length + 8 * tags.length);
    this.words.set(token, word);
    return word;
  }

  /** The lookahead where the next token has one of these tags, or where the input may end after `goal` (or -1). */
  lookahead(tags: readonly number[], goal: number): Lookahead {
    const isUnion = tags.length > 1 && tags.length <= FEW_TAGS;
    return this.cached(`${goal} ${tags.join()}`, () =>
      isUnion ? this.unite(tags, goal) : this.search(tags, goal, this.structure.firstParents),
    );
  }

  /** The lookahead where the next token is the last. A symbol can then begin only if it can derive that token alone. */
  lookaheadToLast(tags: readonly number[]): Lookahead {
    return this.cached(`last ${tags.join()}`, () => {
      const { size, steps, classOf } = this.structure;
      this.stepParents ??= collect(size, (add) => steps.forEach(({ child, parent }) => add(child, parent)));
      const flags = this.search(tags, -1, this.stepParents);
      // Prediction asks whether a class can begin, by the symbol that names it.
      classOf.forEach((name, symbol) => (flags[name] |= flags[symbol] & Flag.mayBegin));
      return flags;
    });
  }

  private cached(key: string, findFlags: () => Uint8Array): Lookahead {
    let lookahead = this.lookaheads.get(key);
    if (lookahead) return lookahead;
    lookahead = this.layOut(findFlags());
    this.charge(lookahead.byteLength + key.length);
    this.lookaheads.set(key, lookahead);
    return lookahead;
  }

  private terminalsOf(token: string): number[] {
    const { terminals } = this.structure;
    const terminal = terminals.get(token) ?? terminals.get(token.normalize());
    return terminal === undefined ? [] : [terminal];
  }

  private charge(bytes: number): void {
    if ((this.cachedBytes += bytes) <= CACHE_BYTES) return;
    this.cachedBytes = bytes;
    this.words.clear();
    this.lookaheads.clear();
  }

  private noFlags(): Uint8Array {
    return new Uint8Array((this.structure.size + 3) & ~3);
  }

  /** A symbol can begin if it is one of the tags, or one of the `parents` of a symbol that can. */
  private search(tags: readonly number[], goal: number, parents: Lists): Uint8Array {
    const { leftSiblings, lastChildren } = this.structure;
    const flags = this.noFlags();
    const beginners = spread(flags, Flag.mayBegin, tags, parents);
    const enders = goal < 0 ? [] : [goal];
    const { first, items } = leftSiblings;
    for (const right of beginners) for (let i = first[right]; i < first[right + 1]; i++) enders.push(items[i]);
    spread(flags, Flag.mayEnd, enders, lastChildren);
    return flags;
  }

  private unite(tags: readonly number[], goal: number): Uint8Array {
    const flags = this.noFlags();
    const fours = new Int32Array(flags.buffer);
    for (const tag of tags) {
      const part = this.lookahead([tag], goal);
      for (let i = 0; i < fours.length; i++) fours[i] |= part[Ahead.flags + i];
    }
    return flags;
  }

  private layOut(flags: Uint8Array): Lookahead {
    const { structure, firstPair } = this;
    let count = 0;
    for (let right = 0; right < structure.active; right++)
      count += (flags[right] & Flag.mayBegin) * (firstPair[right + 1] - firstPair[right]);
    let next = Ahead.flags + flags.length / 4;
    const lookahead = new Int32Array(next + count);
    lookahead[Ahead.pairCount] = count;
    lookahead.set(new Int32Array(flags.buffer), Ahead.flags);
    for (let right = 0; right < structure.active; right++)
      if (flags[right] & Flag.mayBegin)
        for (let pair = firstPair[right]; pair < firstPair[right + 1]; pair++) lookahead[next++] = pair * Pair.size;
    return lookahead;
  }
}

/** Sets a flag on some symbols and on all that they lead to, and returns those. */
function spread(flags: Uint8Array, flag: number, symbols: readonly number[], { first, items }: Lists): number[] {
  const reached: number[] = [];
  const reach = (list: ArrayLike<number>, from: number, to: number) => {
    for (let i = from; i < to; i++) {
      if (flags[list[i]] & flag) continue;
      flags[list[i]] |= flag;
      reached.push(list[i]);
    }
  };
  reach(symbols, 0, symbols.length);
  for (const symbol of reached) reach(items, first[symbol], first[symbol + 1]);
  return reached;
}
