import { parseGrammar } from "semichart";
import { enter } from "../contestants.js";
import { g6InC } from "../peers/g6.js";
import { quick, race } from "../race.js";
import { milliseconds, table, times, type Block } from "../report/markdown.js";
import { realRna } from "../workloads/real.js";
import * as synthetic from "../workloads/synthetic.js";
import { describe, type Workload } from "../workloads/workload.js";

const USUAL_PAIRS = ["AU", "UA", "CG", "GC", "GU", "UG"];

/** A workload of G6 without the rules for other pairs. Its columns differ, so no plan can be repeated. */
function withUsualPairs({ grammar, sentences }: Workload): Workload {
  const rules = grammar.split("\n").filter((rule) => {
    const pair = /'(.)' F '(.)'/.exec(rule);
    return !pair || USUAL_PAIRS.includes(pair[1] + pair[2]);
  });
  return { title: "The same, with only the six usual pairs", grammar: rules.join("\n"), sentences };
}

/** The generic parser against a C program that was written for this one grammar. */
export async function* rna(): AsyncGenerator<Block> {
  const real = quick ? realRna("trna", 50) : [...realRna("trna", 1), ...realRna("long", 1)];
  const rows: (string | undefined)[][] = [];
  for (const workload of [
    ...real,
    ...real.slice(-1).map(withUsualPairs),
    ...(quick ? [100] : [1500, 3000]).map((bases) => synthetic.rna([bases])),
  ]) {
    const [ours] = enter(["`logInside`"], workload);
    const theirs = await g6InC(parseGrammar(workload.grammar), ours.question);
    const [time, timeInC] = (await race(theirs ? [ours, theirs] : [ours], workload.sentences)).values();
    theirs?.stop();
    rows.push([
      describe(workload),
      milliseconds(time),
      theirs && milliseconds(timeInC),
      theirs && times(time / timeInC),
    ]);
    if (theirs && workload === real[1])
      yield { work: "Inside, an RNA of 700 bases", peer: "C, written for this one grammar", ratio: timeInC / time };
  }
  yield table(["", "semichart, ms a sentence", "C, ms a sentence", "Time ÷ C's"], rows);
}
