import { createParser, expectedCounts, inside, logInside, parseGrammar, type Grammar } from "semichart";
import type { Peer } from "../peers/process.js";
import { startPeer } from "../peers/python.js";
import { quick, race, type Contestant } from "../race.js";
import { milliseconds, table, times, type Block } from "../report/markdown.js";
import * as synthetic from "../workloads/synthetic.js";
import { describe } from "../workloads/workload.js";

const [NONTERMINALS, PRETERMINALS] = [30, 60];
/** Every so many rules' counts are compared, so that sending them from Python costs next to nothing. */
const STRIDE = 997;
/** The race is close and its turns are short, so it has more of them than the others. */
const ROUNDS = quick ? 1 : 15;
const [INSIDE, COUNTS] = ["inside", "expected counts"];

function ours(grammar: Grammar, simd: boolean): Contestant[] {
  const [plain, logs] = [inside, logInside].map((semiring) => createParser(grammar, semiring, { simd }));
  const label = simd ? "semichart" : "semichart, `simd: false`";
  return [
    { name: `${INSIDE}: ${label}`, question: INSIDE, parse: (tokens) => plain.value(tokens), read: Math.log },
    {
      name: `${COUNTS}: ${label}`,
      question: COUNTS,
      parse: (tokens) => expectedCounts(logs, [tokens]).rules,
      read: (counts: Float64Array) => [...counts.filter((_, rule) => rule % STRIDE === 0)],
    },
  ];
}

const theirs = (torch: Peer, type: "float32" | "float64"): Contestant[] =>
  [INSIDE, COUNTS].map((question) => ({
    name: `${question}: PyTorch, ${type}`,
    question,
    parse: (tokens) =>
      torch.ask({ type, counts: question === COUNTS, words: tokens.map((word) => Number(word.slice(1))) }),
    read: (answer: number | number[]) => answer,
    tolerance: type === "float32" ? 1e-5 : undefined,
  }));

/** The shape of grammar that neural parsers use: SIMD against our scalar loops, and against PyTorch if it is there. */
export async function* dense(): AsyncGenerator<Block> {
  const workload = synthetic.dense(NONTERMINALS, PRETERMINALS, quick ? [12] : [40, 40, 40]);
  const grammar = parseGrammar(workload.grammar);
  const weights = grammar.rules.map((rule) => rule.weight);
  const setup = { nonterminals: NONTERMINALS, preterminals: PRETERMINALS, weights, stride: STRIDE };
  const torch = await startPeer("torch_inside.py", setup);
  const peers = torch ? [...theirs(torch, "float64"), ...theirs(torch, "float32")] : [];
  const contestants = [...ours(grammar, true), ...ours(grammar, false), ...peers];
  const seconds = await race(contestants, workload.sentences, ROUNDS);
  torch?.stop();
  const rows = [INSIDE, COUNTS].flatMap((question) =>
    contestants
      .filter((contestant) => contestant.question === question)
      .map(({ name }, _, [first]) => [
        name,
        milliseconds(seconds.get(name)!),
        times(seconds.get(name)! / seconds.get(first.name)!),
      ]),
  );
  yield `${describe(workload)}; the median of ${ROUNDS} turns. ${torch ? `${torch.title}, on one thread.` : "PyTorch is not installed."}`;
  if (torch)
    yield {
      work: "Inside, a dense grammar with every rule",
      peer: "PyTorch in float64",
      ratio: seconds.get(`${INSIDE}: PyTorch, float64`)! / seconds.get(`${INSIDE}: semichart`)!,
    };
  yield table(["", "ms a sentence", "Time ÷ semichart's"], rows);
}
