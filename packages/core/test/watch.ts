import { vi } from "vitest";
import { Run } from "../src/kernel/run.js";
import { Instruction } from "../src/planner/layout.js";

/** Runs some code and returns its result. `visit` sees each instruction that goes to the evaluators meanwhile. */
export function watchInstructions<R>(action: () => R, visit: (code: Int32Array, at: number, run: Run) => void): R {
  const original = Run.prototype.run;
  const spy = vi.spyOn(Run.prototype, "run").mockImplementation(function (this: Run, code, from, to) {
    for (let at = from; at < to; at += Instruction.size) visit(code, at, this);
    original.call(this, code, from, to);
  });
  try {
    return action();
  } finally {
    spy.mockRestore();
  }
}
