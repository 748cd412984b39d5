import type { Outside, OutsideItem, RuleSpan } from "../answers.js";
import { emptyLists, listOf } from "../compile/lists.js";
import { InputError, SemiringError } from "../errors.js";
import { checkSpan } from "../input.js";
import { derivationsOf, type Parsed } from "./graph.js";
import { emptyOutsides } from "./outside-empty.js";

/** Reads the outside values of a parse. They are precise ones, and `zero` itself where no parse reaches. */
export function outsideValues<T>(parsed: Parsed<T>) {
  const { weights, question, result } = parsed;
  const { structure } = weights;
  const { zero, plus } = weights.semiring;
  const [items, outsides] = [result.plan.items!, result.outsides!];
  const empties = emptyOutsides(parsed);
  return {
    empties,
    /** `item` is the number of an item that is not empty, or -1 for one that is. */
    at(symbol: number, start: number, end: number, item: number): T {
      if (item < 0) return start === end && empties.symbols.has(start) ? empties.symbols.get(start)![symbol] : zero;
      // An item that is carried over is counted where it came from.
      return question.spans?.innerSpan(symbol, start, end) ? zero : outsides.item(item, start, end);
    },
    ofProduction(production: number): T {
      const wide = outsides.production(production);
      if (empties.productions.size === 0 || !empties.productions.has(production)) return wide;
      return wide === zero ? empties.productions.get(production)! : plus(wide, empties.productions.get(production)!);
    },
    /** Calls `visit` for each of the user's symbols at each span where it is present, by end. */
    forEachItem(visit: (symbol: number, start: number, end: number, item: number) => void): void {
      for (let end = 0; end <= question.arcs.length; end++) {
        if (empties.symbols.has(end))
          for (const symbol of result.plan.tables.nullables)
            if (structure.labelled[symbol]) visit(symbol, end, end, -1);
        items.forEachIn(end, (symbol, start, item) => structure.labelled[symbol] && visit(symbol, start, end, item));
      }
    },
    /** The productions that may have an outside value. Of a large lexicon, that is only a few. */
    candidates: () => [structure.expansions.items, outsides.readers],
  };
}

/**
 * The outside values of a parse.
 *
 * @param presence - The same parse in booleans, where terms may cancel so that a value of `zero` does not show absence.
 */
export function outsideOf<T>(parsed: Parsed<T>, presence?: () => Parsed<boolean>): Outside<T> {
  const { weights, question, result } = parsed;
  const { structure, grammar } = weights;
  const { productions, productionOf, labels } = structure;
  const { zero, plus, times, round, arithmetic } = weights.semiring;
  const { length } = question.arcs;
  const values = outsideValues(parsed);
  const value = round(result.value);
  let present: ReturnType<typeof outsideValues<boolean>> | undefined;
  const used = () => presence && (present ??= outsideValues(presence()));

  /** Calls `visit` for each constituent that some parse uses, and returns what it makes, by start and then by end. */
  function listUsed<R>(
    visit: (symbol: number, start: number, end: number, item: number, outside: T, list: R[]) => void,
  ): R[] {
    const byStart = emptyLists<R>(length + 1);
    const isUsed = used()?.at;
    (used() ?? values).forEachItem((symbol, start, end, item) => {
      const outside = values.at(symbol, start, end, item);
      if (isUsed ? isUsed(symbol, start, end, item) : outside !== zero)
        visit(symbol, start, end, item, outside, byStart[start]);
    });
    const all = new Array<R>(byStart.reduce((sum, list) => sum + list.length, 0));
    let next = 0;
    for (const list of byStart) for (let i = 0; i < list.length; i++) all[next++] = list[i];
    return all;
  }

  function rule(index: number): T {
    const production = productionOf[index] ?? -1;
    const outside = production < 0 ? zero : values.ofProduction(production);
    return outside === zero ? zero : round(times(weights.of(production), outside));
  }

  function usedRules(): number[] {
    const isUsed = used()?.ofProduction ?? ((production: number) => values.ofProduction(production) !== zero);
    const indexes: number[] = [];
    for (const list of values.candidates())
      for (let i = 0; i < list.length; i++)
        if (productions.rule[list[i]] >= 0 && isUsed(list[i])) indexes.push(productions.rule[list[i]]);
    new Int32Array(indexes).sort().forEach((index, i) => (indexes[i] = index));
    return indexes;
  }

  return {
    value,
    rule,
    usedRules,
    get(label, start, end) {
      checkSpan(start, end, length);
      const symbol = structure.symbols.get(label);
      if (symbol === undefined) return zero;
      return round(values.at(symbol, start, end, start === end ? -1 : result.plan.items!.find(symbol, start, end)));
    },
    items: <R>(convert = (item: OutsideItem<T>) => item as R) =>
      listUsed<R>((symbol, start, end, item, outside, list) => {
        const inside = item < 0 ? weights.empty[symbol] : result.inside(item, start, end);
        list.push(convert({ label: labels[symbol]!, start, end, inside: round(inside), outside: round(outside) }));
      }),
    ruleSpans(wanted = () => true) {
      const { forEachWay } = derivationsOf(parsed);
      const isWanted = (production: number) => wanted(grammar.rules[productions.rule[production]]);
      const chosen = new Map<number, Int32Array>();
      const sums = new Map<number, T>();
      const add = (production: number, _split: number, arc: unknown, _own: T, total: T) => {
        if (!arc || isWanted(production))
          sums.set(production, sums.has(production) ? plus(sums.get(production)!, total) : total);
      };
      return listUsed<RuleSpan<T>>((symbol, start, end, _, outside, list) => {
        if (!chosen.has(symbol)) chosen.set(symbol, listOf(structure.expansions, symbol).filter(isWanted));
        forEachWay(symbol, start, end, add, chosen.get(symbol));
        for (const [production, sum] of sums)
          list.push({ index: productions.rule[production], start, end, total: round(times(outside, sum)) });
        sums.clear();
      });
    },
    addExpectedCounts(counts) {
      if (arithmetic !== "log-sum-exp")
        throw new SemiringError("addExpectedCounts needs a parser in logInside: createParser(grammar, logInside)");
      if (counts.length !== grammar.rules.length)
        throw new InputError(`got ${counts.length} counts for ${grammar.rules.length} rules`);
      if (!Number.isFinite(value)) return;
      const { addShares } = result.outsides!;
      const add = (index: number, total: T) =>
        index >= 0 && (counts[index] += Math.exp((total as number) - (value as number)));
      if (!addShares) return usedRules().forEach((index) => add(index, rule(index)));
      addShares(counts);
      for (const [production, outside] of values.empties.productions)
        add(productions.rule[production], times(weights.of(production), outside));
    },
  };
}
