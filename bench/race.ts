import benny from "benny";

/** A short run on small inputs, which checks that the benchmarks work. Its figures mean little. */
export const quick = process.argv.includes("--quick");
export const ROUNDS = quick ? 1 : 3;
export const TOLERANCE = 1e-9;
/** A pass over the sentences that takes fewer seconds than this is sampled by benny, which makes a dozen of them. */
export const SHORT = 0.02;
/** A pass that takes more seconds than this is timed only once. */
export const LONG = 2;

/** One way to answer a question about a sentence. */
export interface Contestant<Result = unknown> {
  readonly name: string;
  /** Contestants with the same question must give the same answers. */
  readonly question: string;
  /** The work that is timed. */
  parse(tokens: string[]): Result | Promise<Result>;
  /** The answer in a result. This is not timed. */
  read(result: Result): number | readonly number[];
  /** The time that a result took, for a peer that is faster than the pipe to it and so times itself. */
  secondsOf?(result: Result): number;
  /** The relative error allowed in its answers. Default: {@link TOLERANCE}. */
  readonly tolerance?: number;
}

type Sentences = readonly string[][];

async function pass(contestant: Contestant, sentences: Sentences, keep?: (result: unknown) => void): Promise<number> {
  let elapsed = 0;
  for (const tokens of sentences) {
    const begun = performance.now();
    const result = await contestant.parse(tokens);
    elapsed += contestant.secondsOf?.(result) ?? (performance.now() - begun) / 1000;
    keep?.(result);
  }
  return elapsed;
}

async function sample(contestant: Contestant, sentences: Sentences): Promise<number> {
  const options = { delay: 0, minSamples: 3, minTime: SHORT / 2, maxTime: SHORT };
  const { results } = await benny.suite(
    contestant.question,
    benny.add(contestant.name, () => pass(contestant, sentences), options),
  );
  return results[0].details.median;
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

const close = (a: number, b: number, tolerance: number) =>
  a === b || Math.abs(a - b) <= tolerance * Math.max(1, Math.min(Math.abs(a), Math.abs(b)));

/** Makes one pass with each contestant, and throws unless they agree. Returns the seconds that each took. */
async function check(contestants: readonly Contestant[], sentences: Sentences): Promise<number[]> {
  const references = new Map<string, { name: string; answers: number[] }>();
  const seconds: number[] = [];
  for (const contestant of contestants) {
    const { name, question, tolerance = TOLERANCE } = contestant;
    // A few tokens first, so that no work that is put off until the first parse gets timed.
    if (sentences[0].length > 0) await contestant.parse(sentences[0].slice(0, 6));
    const results: (number | readonly number[])[] = [];
    seconds.push(await pass(contestant, sentences, (result) => results.push(contestant.read(result))));
    const answers = results.flat();
    if (!references.has(question)) references.set(question, { name, answers });
    const reference = references.get(question)!;
    for (let i = 0; i < Math.max(answers.length, reference.answers.length); i++)
      if (!close(answers[i], reference.answers[i], tolerance))
        throw new Error(
          `${name} gives ${answers[i]} for ${question} where ${reference.name} gives ${reference.answers[i]}`,
        );
  }
  return seconds;
}

/** Checks that the contestants agree, then times them turn about. Returns each one's seconds a sentence, by name. */
export async function race(
  contestants: readonly Contestant[],
  sentences: Sentences,
  rounds = ROUNDS,
): Promise<Map<string, number>> {
  const first = await check(contestants, sentences);
  const turns = first.map((seconds) => (seconds > LONG ? [seconds] : []));
  for (let round = 0; round < rounds; round++)
    for (const [i, contestant] of contestants.entries())
      if (first[i] <= LONG)
        turns[i].push(await (first[i] < SHORT && !contestant.secondsOf ? sample : pass)(contestant, sentences));
  return new Map(contestants.map(({ name }, i) => [name, median(turns[i]) / sentences.length]));
}
