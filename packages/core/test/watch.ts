import { vi } from "vitest";
import { Run } from "../src/kernel/run.js";
import { Instruction, Operation } from "../src/planner/layout.js";

/** Runs some code and returns its result. `visit` sees each instruction that goes to the evaluators meanwhile. */
export function watchInstructions<R>(action: () => R, visit: (code: Int32Array, at: number, run: Run) => void): R {
  function visitAll(code: Int32Array, from: number, to: number, run: Run) {
    for (let at = from; at < to; at += Instruction.size)
      if (code[at + Instruction.operation] !== Operation.repeat) visit(code, at, run);
      else visitAll(code, code[at + Instruction.source], code[at + Instruction.target], run);
  }
  const original = Run.prototype.run;
  const spy = vi.spyOn(Run.prototype, "run").mockImplementation(function (this: Run, code, from, to) {
    visitAll(code, from, to, this);
    original.call(this, code, from, to);
  });
  try {
    return action();
  } finally {
    spy.mockRestore();
  }
}
