import { createParser, logViterbi, parseGrammar } from "semichart";
import { enter, type Name } from "../contestants.js";
import { peakMemory } from "../memory.js";
import { quick, race } from "../race.js";
import { megabytes, milliseconds, table, times, type Block } from "../report/markdown.js";
import { gum, latent } from "../workloads/real.js";
import { sparse } from "../workloads/synthetic.js";
import { describe, type Workload } from "../workloads/workload.js";

const SUMS: Name[] = [
  "indexed CKY, sum",
  "`boolean`",
  "`inside`",
  "`logInside`",
  "custom, number",
  "custom, unboxed record",
];
const MAXIMA: Name[] = ["indexed CKY, max", "`viterbi`", "`logViterbi`", "best tree"];
const HEADLINES: [work: string, name: Name][] = [
  ["Inside, a treebank grammar", "`logInside`"],
  ["The same, in your own semiring of numbers", "custom, number"],
  ["The same with a derivative, in your own semiring of records", "custom, unboxed record"],
];

function loadSeconds({ grammar }: Workload): number {
  const begun = performance.now();
  createParser(parseGrammar(grammar), logViterbi).value([]);
  return (performance.now() - begun) / 1000;
}

/** The common semirings against a conventional weighted CKY, on real grammars if there are any. */
export async function* grammars(): AsyncGenerator<Block> {
  const every = quick ? 500 : 15;
  const real = [...gum("v2h2", every), ...gum("nary", every)];
  const bestOnly = quick ? [] : latent(44);
  for (const workload of real.length > 0 ? [...real, ...bestOnly] : [sparse(2000, quick ? [8] : [10, 20, 30, 40])]) {
    const loading = loadSeconds(workload);
    const names = bestOnly.includes(workload) ? MAXIMA : [...SUMS, ...MAXIMA];
    const seconds = await race(enter(names, workload), workload.sentences);
    const rows = names.map((name) => [
      name,
      milliseconds(seconds.get(name)!),
      times(seconds.get((SUMS.includes(name) ? SUMS : MAXIMA)[0])! / seconds.get(name)!),
      name.startsWith("indexed") ? undefined : megabytes(peakMemory(name, workload)),
    ]);
    yield `${describe(workload)}. Reading and compiling the grammar takes ${milliseconds(loading)} ms.`;
    for (const [work, name] of workload === real[0] ? HEADLINES : [])
      yield { work, peer: "a conventional CKY over typed arrays", ratio: seconds.get(SUMS[0])! / seconds.get(name)! };
    yield table(["", "ms a sentence", "Speed ÷ the CKY's above it", "Peak MB"], rows);
  }
}
