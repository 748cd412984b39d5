import { stronglyConnectedComponents } from "../components.js";
import type { Productions } from "./binarise.js";
import { emptyLists } from "./lists.js";

/** A production at work within one cell: a single child covers the span, and its sibling, if it has one, is empty. */
export interface Step {
  readonly production: number;
  readonly parent: number;
  readonly child: number;
  /** The empty sibling on the left, or -1. */
  readonly before: number;
  /** The empty sibling on the right, or -1. */
  readonly after: number;
}

/** Symbols that steps lead round from each to every other. They are numbered from `first` up to `last`, inclusive. */
export interface Cycle {
  readonly first: number;
  readonly last: number;
  /** The steps that stay among them. */
  readonly steps: Step[];
}

export function findSteps({ parent, left, right }: Productions, nullable: ArrayLike<number>): Step[] {
  const steps: Step[] = [];
  const add = (production: number, child: number, before: number, after: number) =>
    steps.push({ production, parent: parent[production], child, before, after });
  for (let production = 0; production < parent.length; production++) {
    const first = left[production];
    const second = right[production];
    if (first >= 0 && (second < 0 || nullable[second])) add(production, first, -1, second);
    if (second >= 0 && nullable[first]) add(production, second, first, -1);
  }
  return steps;
}

/** The symbols in groups, such that every step leads to a later group or stays in its own. */
export function stepOrder(size: number, steps: readonly Step[]): number[][] {
  const children = emptyLists(size);
  for (const { parent, child } of steps) children[parent].push(child);
  return stronglyConnectedComponents(children);
}

/** The cycles among symbols that are numbered in step order, in groups of these sizes, and each symbol's cycle or -1. */
export function findCycles(steps: readonly Step[], groupSizes: readonly number[]) {
  const groups: Cycle[] = [];
  for (const size of groupSizes) {
    const group = { first: groups.length, last: groups.length + size - 1, steps: [] };
    while (groups.length <= group.last) groups.push(group);
  }
  for (const step of steps) if (groups[step.child] === groups[step.parent]) groups[step.child].steps.push(step);
  const cycles = groups.filter((group, symbol) => group.first === symbol && group.steps.length > 0);
  const cycleOf = new Int32Array(groups.length).fill(-1);
  cycles.forEach(({ first, last }, cycle) => cycleOf.fill(cycle, first, last + 1));
  return { cycles, cycleOf };
}
