import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bin } from "../../package.json";
import { quick, race, type Contestant } from "../race.js";
import { digits, milliseconds, table, times, type Block } from "../report/markdown.js";
import { gum } from "../workloads/real.js";
import { sparse } from "../workloads/synthetic.js";
import { describe } from "../workloads/workload.js";

/** Reading extra certificates would pad every start of Node, and so flatter our ratio to it. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** A whole process. Those with the same question must print the same bytes. */
const nodeRun = (name: string, question: string, args: string[]): Contestant<Buffer> => ({
  name,
  question,
  parse: () => execFileSync(process.execPath, args, { env, maxBuffer: 2 ** 30, stdio: "pipe" }),
  read: (output) => [...createHash("sha256").update(output).digest()],
});

async function* startUp(): AsyncGenerator<Block> {
  const toy = [bin.semichart, "parse", "bench/workloads/toy.pcfg", "she saw stars with binoculars"];
  const contestants = [
    nodeRun("`node -e 0`", "nothing", ["-e", "0"]),
    nodeRun("`semichart parse`", "a toy parse", toy),
  ];
  const seconds = await race(contestants, Array(quick ? 3 : 10).fill([]));
  const rows = [...seconds].map(([name, time], _, [[, bare]]) => [name, milliseconds(time), times(time / bare)]);
  yield "A toy grammar and one sentence in the four default semirings, as a whole process. The first run has saved its compiled code.";
  yield table(["", "ms", "Time ÷ Node's"], rows);
}

async function* jobs(folder: string): AsyncGenerator<Block> {
  const [corpus = sparse(2000, Array(quick ? 4 : 400).fill(25))] = gum("v2h2", quick ? 100 : 1);
  const workload = {
    ...corpus,
    sentences: Array(quick ? 1 : 6)
      .fill(corpus.sentences)
      .flat() as string[][],
  };
  const [grammar, input] = ["grammar.pcfg", "input.txt"].map((file) => join(folder, file));
  writeFileSync(grammar, workload.grammar);
  writeFileSync(input, workload.sentences.map((tokens) => tokens.join(" ")).join("\n"));
  const args = [bin.semichart, "parse", grammar, "--input", input, "--semiring", "inside,viterbi", "--json", "--jobs"];
  const seconds = await race(
    ["1", "2"].map((count) => nodeRun(`\`--jobs ${count}\``, "the corpus", [...args, count])),
    [[]],
  );
  const rows = [...seconds].map(([name, time], _, [[, alone]]) => [name, digits(time), times(alone / time)]);
  yield `${describe(workload)}; \`--semiring inside,viterbi\`, as a whole process.`;
  yield table(["", "Seconds", "Speed ÷ one job's"], rows);
}

export async function* command(): AsyncGenerator<Block> {
  yield* startUp();
  const folder = mkdtempSync(join(tmpdir(), "semichart-bench-"));
  try {
    yield* jobs(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
