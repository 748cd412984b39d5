import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import * as L from "../../index.js";
import { Run } from "../src/kernel/run.js";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

/** Runs some code, and gives weak references to the memories that it parsed in. A spy would hold them strongly. */
function memoriesOf(work) {
  const memories: WeakRef<object>[] = [];
  const { run } = Run.prototype;
  Run.prototype.run = function (code, from, to) {
    memories.push(new WeakRef(code), ...this.valuations.map(({ evaluator }) => new WeakRef(evaluator.values)));
    run.call(this, code, from, to);
  };
  const answer = work();
  Run.prototype.run = run;
  return { answer, memories };
}

async function anyIsAlive(memories) {
  await setImmediate();
  collectGarbage();
  return memories.some((memory) => memory.deref());
}

test.each([
  ["chart", (chart) => chart.get("S", 0, 4)],
  ["graph", (graph) => graph.value(graph.root)],
  ["outside", (outside) => outside.get("S", 0, 4) * outside.value],
])("a released parser's memory is freed, although its %s is still in use", async (pass, read) => {
  const parser = L.createParser(L.parseGrammar("S -> S S | 'a'"), L.counting);
  const { answer, memories } = memoriesOf(() => parser[pass]([..."aaaa"]));
  expect(await anyIsAlive(memories)).toBe(true);
  parser.release();
  expect(await anyIsAlive(memories)).toBe(false);
  expect(read(answer)).toBe(5n);
});
