import { vocabularyOf, type Lookahead, type Vocabulary } from "../compile/lookahead.js";
import { tablesOf } from "../compile/tables.js";
import type { Values } from "../evaluators/storage.js";
import { unfit } from "../kernel/encodings.js";
import { notANumber, withoutNaN } from "../kernel/not-a-number.js";
import { mayRegroup } from "../kernel/pass.js";
import { Run } from "../kernel/run.js";
import { contextsAreExact, Extremes } from "../kernel/scaling.js";
import type { Job, Valuation } from "../kernel/valuation.js";
import type { Workspace } from "../kernel/workspace.js";
import { Field, Table } from "../planner/layout.js";
import { prefixAfter, workOutContexts } from "./prefix.js";

/** Some tokens, as the last one and those before it. Forks share what they have in common. */
export interface Prefix<T> {
  readonly length: number;
  readonly token: string;
  readonly before: Prefix<T> | undefined;
  /** The prefix weight, once it is known. */
  weight?: { readonly value: T };
  /** What waits at the position before the last token, if that was taken out of memory to make room for a fork. */
  saved?: Saved;
}

interface Saved {
  readonly session: object;
  readonly rows: Int32Array;
  readonly values: Values;
  readonly predicted: readonly number[];
  readonly contexts: number;
  readonly exponent: number;
}

/**
 * The kernel, a token at a time. A column is finished only once the token after it is known, so it is filtered as in a
 * whole sentence. A question about the last position works that column out for the purpose, and then takes it back.
 */
export class Session<T> {
  private readonly run: Run;
  private readonly valuation: Valuation<T>;
  private readonly vocabulary: Vocabulary;
  /** The prefix in memory, as one entry for each position that has rows: the prefix that ends with the token after it. */
  private readonly path: Prefix<T>[] = [];
  /** For each of those positions and the next, its first row and its first cell. */
  private readonly levels: number[];
  /** What saved positions are marked with. It is not the session itself, so that they do not keep that alive. */
  private readonly mark = {};
  /** In a scaled encoding, the sizes of all the contexts so far. */
  private readonly contextSizes = new Extremes();

  constructor(
    workspace: Workspace,
    job: Job<T>,
    readonly capacity: number,
    readonly hasContexts: boolean,
  ) {
    const { structure } = job.weights;
    const jobs = [job as Job<unknown>];
    const evaluators = workspace.evaluatorsFor([jobs[0].encoding]);
    this.run = new Run(workspace, tablesOf(structure, false), jobs, evaluators, {
      capacity,
      keep: "nothing",
      shortcuts: mayRegroup(jobs[0]),
    });
    this.valuation = this.run.valuations[0] as Valuation<T>;
    this.vocabulary = vocabularyOf(this.run.geometry.tables);
    this.levels = [this.run.planner.ints[Field.nextRow], this.run.cellCount];
  }

  /** Brings a prefix into memory. With `isShared`, what it displaces is saved, since a fork may come back to it. */
  moveTo(prefix: Prefix<T>, isShared: boolean): void {
    const { path } = this;
    const missing: Prefix<T>[] = [];
    let common = prefix;
    for (; common.before && path[common.length - 1] !== common; common = common.before) missing.push(common);
    while (path.length > common.length) {
      const displaced = path.at(-1)!;
      if (isShared && displaced.saved?.session !== this.mark) displaced.saved = this.save(path.length - 1);
      this.takeBack(path.length - 1);
    }
    for (const next of missing.reverse()) {
      const position = next.length - 1;
      if (next.saved?.session === this.mark) this.restore(position, next.saved);
      else {
        const { terminals, lookahead } = this.vocabulary.word(next.token);
        this.file(next.before!, lookahead);
        if (this.hasContexts)
          next.weight = prefixAfter(this.run, this.valuation, position, terminals) ?? { value: this.zero };
      }
      path.push(next);
      this.levels.push(this.run.planner.ints[Field.nextRow], this.run.cellCount);
    }
  }

  /** The value of the prefix in memory as a whole sentence. */
  value(prefix: Prefix<T>): T {
    const { run, valuation } = this;
    const { goal, empty, semiring } = valuation.job.weights;
    if (goal < 0) return this.zero;
    if (prefix.length === 0) return semiring.round(empty[goal]);
    this.fill(prefix, this.vocabulary.lookahead([], goal));
    const cell = run.planner.call.copyItem(goal, 0);
    this.release();
    const value = cell < 0 ? this.zero : semiring.round(valuation.decode(cell, valuation.exponentAt(prefix.length)));
    this.takeBack(prefix.length, false);
    return withoutNaN(value, this.zero);
  }

  /** Each token that can follow the prefix in memory, with its prefix weight. */
  next(prefix: Prefix<T>): Map<string, T> {
    this.file(prefix, this.vocabulary.anything);
    const next = new Map<string, T>();
    this.valuation.job.weights.structure.tokens.forEach((token, terminal) => {
      const found = prefixAfter(this.run, this.valuation, prefix.length, [terminal]);
      if (found) next.set(token, withoutNaN(found.value, this.zero));
    });
    this.takeBack(prefix.length);
    return next;
  }

  private get zero(): T {
    return this.valuation.job.weights.semiring.zero;
  }

  private fill({ length, token }: Prefix<T>, lookahead: Lookahead): void {
    const arcs = length > 0 ? [{ start: length - 1, terminals: this.vocabulary.word(token).terminals }] : [];
    this.run.fill(length, arcs, 0, arcs.length, lookahead);
  }

  private file(prefix: Prefix<T>, lookahead: Lookahead): void {
    this.fill(prefix, lookahead);
    this.run.planner.fileRows(this.valuation.job.weights.goal);
    this.release();
    if (!this.hasContexts) return;
    const { valuation, contextSizes } = this;
    workOutContexts(this.run, valuation, contextSizes);
    if (valuation.job.encoding.log2 && !contextsAreExact(contextSizes, valuation.itemSizes, valuation.inputs)) unfit();
  }

  private release(): void {
    this.run.release();
    this.run.planner.flush();
    if (!this.valuation.isExact) unfit();
    if (this.valuation.itemSizes.greatest === Infinity) notANumber();
  }

  /** Forgets all that was made at a position, which is the last one that has anything. */
  private takeBack(position: number, hasPredictions = true): void {
    const { ints } = this.run.planner;
    this.path.length = position;
    this.levels.length = 2 * position + 2;
    ints[Field.nextRow] = this.levels[2 * position];
    ints[Field.nextCell] = this.valuation.ready = this.levels[2 * position + 1];
    const predicted = this.predictedAt(position);
    for (let i = 0; hasPredictions && i < ints[Field.symbols]; i++) ints[predicted + i] &= ~(1 << position);
  }

  private predictedAt(position: number): number {
    const { ints } = this.run.planner;
    return ints[Table.predicted] + (position >> 5) * ints[Field.symbols];
  }

  private save(position: number): Saved {
    const { ints } = this.run.planner;
    const [firstRow, firstCell, stopRow, stopCell] = this.levels.slice(2 * position);
    const predicted: number[] = [];
    for (let i = 0, masks = this.predictedAt(position); i < ints[Field.symbols]; i++)
      if (ints[masks + i] & (1 << position)) predicted.push(i);
    const values = this.valuation.evaluator.copy([firstCell, stopCell]);
    return {
      session: this.mark,
      rows: ints.slice(firstRow, stopRow),
      values,
      predicted,
      contexts: ints[ints[Table.contexts] + position],
      exponent: this.valuation.exponentAt(position),
    };
  }

  /** Rows and cells are handed out in order, so after the same prefix they go back where they were. */
  private restore(position: number, { rows, values, predicted, contexts, exponent }: Saved): void {
    const { run, valuation } = this;
    const { ints } = run.planner;
    ints[ints[Table.waiting] + position] = ints[Field.nextRow];
    ints[ints[Table.contexts] + position] = contexts;
    valuation.exponents[position] = exponent;
    ints.set(rows, ints[Field.nextRow]);
    ints[Field.nextRow] += rows.length;
    for (const predictionClass of predicted) ints[this.predictedAt(position) + predictionClass] |= 1 << position;
    valuation.evaluator.paste(run.cellCount, values);
    valuation.ready = ints[Field.nextCell] += values.length / (valuation.evaluator.algebra.storage.width || 1);
  }
}
