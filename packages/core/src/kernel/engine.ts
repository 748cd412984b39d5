import type { Structure } from "../compile/structure.js";
import { equalUpToRounding } from "../rounding.js";
import { CycleError, SemiringError } from "../errors.js";
import type { Grammar } from "../grammar.js";
import { resolveSemiring } from "../resolve.js";
import type { Semiring } from "../semiring.js";
import { precise } from "../equations/precise.js";
import { countByResidues } from "./counts.js";
import { encodingsOf, type Encoding } from "./encodings.js";
import { pass } from "./pass.js";
import type { JobResult, Question, Result, Strategy } from "./question.js";
import type { Job } from "./valuation.js";
import { Weights } from "./weights.js";
import type { Workspace } from "./workspace.js";

const prepared = new WeakMap<object, { members: unknown[]; encodings: readonly Encoding<unknown>[] }>();

/** Parsers of one semiring share its encodings, and with them an evaluator that V8 has already optimised. */
function encodingsFor<T>(given: Semiring<T>, semiring: Semiring<T>): readonly Encoding<T>[] {
  const members = [
    given.zero,
    given.one,
    given.plus,
    given.times,
    given.addProduct,
    semiring.arithmetic,
    semiring.unboxed,
    semiring.scaled,
  ];
  if (!prepared.get(given)?.members.every((member, i) => Object.is(member, members[i])))
    prepared.set(given, { members, encodings: encodingsOf(semiring, precise(semiring).round) as Encoding<unknown>[] });
  return prepared.get(given)!.encodings as Encoding<T>[];
}

/** A grammar's weights in one semiring, and the ways to evaluate them. */
export class Engine<T> {
  readonly weights: Weights<T>;
  readonly encodings: readonly Encoding<T>[];
  private readonly parts: readonly Engine<unknown>[] | undefined;

  /** For a part of a product, `partOf` gives its part of one of the caller's values. */
  constructor(
    grammar: Grammar,
    structure: Structure,
    given: Semiring<T>,
    ruleValues: ArrayLike<T>,
    private readonly partOf: Job<T>["partOf"] = undefined,
  ) {
    const semiring = resolveSemiring(given);
    this.weights = new Weights(grammar, structure, semiring, ruleValues);
    this.encodings = encodingsFor(given, semiring);
    const { parts } = semiring;
    const split = parts && Array.from(ruleValues, (value) => parts.split(value));
    this.parts = parts?.semirings.map((part, i) => {
      const pick = (whole: unknown) => parts.split(partOf ? partOf(whole) : (whole as T))[i];
      return new Engine(
        grammar,
        structure,
        part,
        split!.map((values) => values[i]),
        pick,
      );
    });
  }

  /** Answers a question with the fastest evaluators that its values fit. `alone` is as for {@link pass}. */
  answer(workspace: Workspace, question: Question, alone = !this.parts): Result<T> {
    const follow = (strategy: Strategy<Result<T>>) =>
      followed(strategy, (jobs) => pass(workspace, question, jobs, alone));
    try {
      return follow(this.strategy(question, workspace));
    } catch (error) {
      // A part on its own may multiply its zero by an infinity. The whole's own operations know better, or name the part.
      if (!this.parts || !(error instanceof SemiringError) || error instanceof CycleError) throw error;
      return follow(this.eachEncoding(question));
    }
  }

  /** Answers a question in the first part, and finds only the input's value in the others, all over one plan. */
  answerFirstPart(workspace: Workspace, question: Question) {
    const [{ weights }] = this.parts!;
    const valueOnly = { ...question, extent: "value" } as const;
    const results = followed(
      together(this.parts!.map((part, i) => part.strategy(i === 0 ? question : valueOnly, workspace))),
      (jobs) =>
        pass(workspace, jobs[0].weights === weights ? { ...question, approximate: true } : valueOnly, jobs, true),
    );
    return { weights, result: results[0], whole: this.join(results).value };
  }

  jobIn(encoding: Encoding<T>): Job<unknown> {
    return { weights: this.weights, encoding, partOf: this.partOf } as Job<unknown>;
  }

  private *strategy(question: Question, workspace: Workspace): Strategy<Result<T>> {
    if (this.parts) return this.join(yield* together(this.parts.map((part) => part.strategy(question, workspace))));
    if (this.weights.semiring.arithmetic !== "counts" || question.extent !== "value")
      return yield* this.eachEncoding(question);
    const count = yield* countByResidues(
      (encoding) => this.jobIn(encoding as Encoding<T>),
      question,
      workspace.settings,
    );
    return (count as Result<T> | undefined) ?? (yield* this.eachEncoding(question, 1));
  }

  private *eachEncoding(question: Question, first = 0): Strategy<Result<T>> {
    for (const encoding of this.encodings.slice(first)) {
      if (encoding.presenceOnly && question.extent === "outside") continue;
      const [result] = yield [this.jobIn(encoding)];
      if (!result) continue;
      if (!result.doubt) return result as Result<T>;
      const { padded, exponents } = result.doubt;
      const [check] = yield [{ ...this.jobIn(padded as Encoding<T>), exponents }];
      if (check?.held.every((held, i) => equalUpToRounding(Number(held), Number(result.held[i]))))
        return result as Result<T>;
    }
    throw new SemiringError("the semiring's values fit no evaluator");
  }

  /** The values of a product, from those of its parts. */
  private join(results: readonly Result<unknown>[]): Result<T> {
    const { zero, parts } = this.weights.semiring;
    const semirings = this.parts!.map((part) => part.weights.semiring);
    const joined = (read: (result: Result<unknown>) => unknown) => {
      const values = results.map((result, i) => semirings[i].round(read(result)));
      return values.every((value, i) => value === semirings[i].zero) ? zero : parts!.join(values);
    };
    const [{ plan, outsides }] = results;
    return {
      plan,
      mayCancel: results.every((result) => result.mayCancel),
      value: joined((result) => result.value),
      inside: (...item) => joined((result) => result.inside(...item)),
      outsides: outsides && {
        item: (...item) => joined((result) => result.outsides!.item(...item)),
        production: (production) => joined((result) => result.outsides!.production(production)),
        empty: (...place) => joined((result) => result.outsides!.empty(...place)),
        readers: outsides.readers,
      },
    };
  }
}

function followed<R>(strategy: Strategy<R>, run: (jobs: Job<unknown>[]) => (JobResult<unknown> | undefined)[]): R {
  let round = strategy.next();
  while (!round.done) round = strategy.next(run(round.value));
  return round.value;
}

/** Follows several strategies at once. */
function* together<R>(strategies: readonly Strategy<R>[]): Strategy<R[]> {
  let rounds = strategies.map((strategy) => strategy.next());
  while (rounds.some((round) => !round.done)) {
    const results = yield rounds.flatMap((round) => (round.done ? [] : round.value));
    rounds = rounds.map((round, i) => (round.done ? round : strategies[i].next(results.splice(0, round.value.length))));
  }
  return rounds.map((round) => round.value as R);
}
