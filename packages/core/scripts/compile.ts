import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const root = fileURLToPath(new URL("..", import.meta.url));

/** In the order of the constants in `assembly/arithmetic.ts`. */
const ARITHMETICS = ["sum-product", "max-product", "max-plus", "modular", "padded-sum", "padded-max"];
const FLAGS = [
  "-O3 --shrinkLevel 1 --enable simd",
  "--runtime stub --noAssert --lowMemoryLimit 0 --use abort= --importMemory --noExportMemory",
].flatMap((flags) => flags.split(" "));

/** These run for every cell of the chart. With a small grammar, calling them would cost as much as their loops do. */
const FOR_EACH_CELL = ["finishItems", "takeSteps", "combine", "listCompleted", "complete", "addFullWords"];
/** These run for every mask of a finished column. A call in their loops would push their variables out of the registers. */
const FOR_EACH_MASK = ["measureAndClear", "widenRange"];
/** And these run for every line of a dense block. */
const FOR_EACH_LINE = ["addRun", "addFourRuns"];
const INLINED = [...FOR_EACH_CELL, ...FOR_EACH_MASK, ...FOR_EACH_LINE];

/**
 * Asks for those to be inlined, and for every function that has no loop. The other loops have the registers to
 * themselves. AssemblyScript's own way to ask is not valid TypeScript.
 */
const withInlining = (source: string) =>
  source.replace(/^(?:export )?function (\w+)[^]*?^\}/gm, (text, name: string) =>
    /\b(for|while) \(/.test(text) && !INLINED.includes(name) ? text : `@inline ${text}`,
  );

function readSource(file: string): string | null {
  if (!file.endsWith(".ts")) return null;
  const path = file.replace(".js.ts", ".ts").replace("src/planner/memory.ts", "assembly/memory.ts");
  const source = readFileSync(join(root, path), "utf8");
  return withInlining(source.replace(/\.js";$/gm, '";').replace(/\btype int(,?\s*\})/g, "int$1"));
}

async function compile(entry: string, ...flags: string[]): Promise<string> {
  let binary = "";
  const { error, stderr } = await asc.main([entry, "--outFile", "module.wasm", ...FLAGS, ...flags], {
    readFile: readSource,
    writeFile: (_, contents) => void (binary = Buffer.from(contents).toString("base64")),
    listFiles: () => [],
  });
  if (error) throw new Error(`${entry}: ${stderr.toString()}`, { cause: error });
  return binary;
}

/** The planner, and the vector evaluator for each arithmetic, as WebAssembly modules in base 64. */
export async function compileAll(): Promise<Record<string, string>> {
  const modules: Record<string, string> = { planner: await compile("src/planner/index.ts") };
  for (const [kind, name] of ARITHMETICS.entries())
    modules[name] = await compile("assembly/evaluator.ts", "--use", `KIND=${kind}`);
  return modules;
}
