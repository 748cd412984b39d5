import { spawnSync } from "node:child_process";
import { formatRule, type Grammar } from "semichart";
import type { Contestant } from "../race.js";
import { startProcess } from "./process.js";

const PROGRAM = "bench/dist/g6";
const BASES = [..."ACGU"];

/** The weights in the order in which g6.c takes them. A rule that the grammar lacks has 0. */
function weightsOf({ rules }: Grammar): number[] {
  const byText = new Map(rules.map((rule) => [formatRule({ ...rule, weight: 1, weightText: undefined }), rule.weight]));
  const pairs = (lhs: string) => BASES.flatMap((first) => BASES.map((last) => `${lhs} -> '${first}' F '${last}'`));
  const unpaired = BASES.map((base) => `L -> '${base}'`);
  return ["S -> L S", "S -> L", "F -> L S", ...unpaired, ...pairs("L"), ...pairs("F")].map(
    (text) => byText.get(text) ?? 0,
  );
}

/** Builds and starts g6.c. Gives `undefined` if there is no C compiler. */
export async function g6InC(grammar: Grammar, question: string): Promise<(Contestant & { stop(): void }) | undefined> {
  const flags = ["-O3", "-march=native", "-ffast-math", "-Wall", "-Wextra", "-Werror"];
  const built = spawnSync("cc", [...flags, "bench/peers/g6.c", "-lm", "-o", PROGRAM], { stdio: "inherit" });
  if (built.error) return undefined;
  if (built.status !== 0) throw new Error("g6.c does not compile");
  const { title, ask, stop } = (await startProcess(PROGRAM, [], weightsOf(grammar)))!;
  return {
    name: title,
    question,
    parse: (tokens) => ask(tokens.map((base) => BASES.indexOf(base))),
    read: ([logInside]: number[]) => logInside,
    secondsOf: ([, seconds]: number[]) => seconds,
    stop,
  };
}
