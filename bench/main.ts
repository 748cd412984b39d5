import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem, type } from "node:os";
import { Argument, program } from "commander";
import { format, resolveConfig } from "prettier";
import { LONG, quick, ROUNDS, SHORT, TOLERANCE } from "./race.js";
import { milliseconds, replaceHeadline, replaceSection, type Block } from "./report/markdown.js";
import { SUITES } from "./suites/index.js";

const PAGE = "docs/performance.md";

const METHOD = `- Each suite runs the built bundle in a process of its own, on one thread unless it says otherwise.
- A first pass over the sentences warms each contestant up. Those that answer the same question must agree, to a relative
  ${TOLERANCE} (less for float32), or the suite fails.
- The contestants then take turns, and the figure is the median of ${ROUNDS} unless a table says otherwise. In a turn, benny
  samples a pass that is shorter than ${milliseconds(SHORT)} ms; a longer one is timed once. Where the first pass took over ${LONG} s, its time is the figure.
- Times leave out reading and compiling the grammar, except those of whole processes. The C program times itself.
- Memory is the peak resident size of a fresh process that reads the grammar and parses.
- An exponent is the k that best fits size^k over the three largest sizes. A dash marks a size that was not run, because
  the one before was slow.`;

const hardware = `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}, Node ${process.versions.node}`;

const asMarkdown = async (text: string) => format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE });

async function runSuite(name: string): Promise<Block[]> {
  const blocks: Block[] = [];
  // Its standard output is only benny's chatter.
  const child = fork(new URL("run-suite.js", import.meta.url), quick ? [name, "--quick"] : [name], {
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  child.on("message", (block) => blocks.push(block as Block));
  const [code] = await once(child, "close");
  if (code !== 0) process.exitCode = 1;
  return code === 0 ? blocks : [];
}

async function writeSection(name: string, blocks: readonly Block[]): Promise<void> {
  mkdirSync("docs/plots", { recursive: true });
  const parts = blocks.flatMap((block) => {
    if (typeof block === "string") return block;
    if (!("svg" in block)) return [];
    writeFileSync(`docs/plots/${block.file}`, block.svg);
    return block.leads ? [] : `![${block.title}](plots/${block.file})`;
  });
  parts.push(`_\`npm run bench -- ${name}${quick ? " --quick" : ""}\` on ${hardware}._`);
  const page = replaceSection(readFileSync(PAGE, "utf8"), name, parts.join("\n\n"));
  writeFileSync(PAGE, await asMarkdown(replaceSection(page, "method", METHOD)));
  const headlines = blocks.filter((block) => typeof block !== "string" && "ratio" in block);
  for (const file of [PAGE, "README.md"])
    writeFileSync(file, await asMarkdown(headlines.reduce(replaceHeadline, readFileSync(file, "utf8"))));
}

program
  .name("npm run bench --")
  .description("Benchmark the built bundle. Set SEMICHART_DATA to include the real grammars.")
  .addArgument(new Argument("[suites...]", "default: all").choices(Object.keys(SUITES)))
  .option("--quick", "small inputs and one round, to check that the suites work")
  .option("--write", `put the tables and plots in ${PAGE}, and the headlines in the README`)
  .parse();

console.log(hardware);
for (const name of program.args.length > 0 ? program.args : Object.keys(SUITES)) {
  console.log(`\n## ${name}\n`);
  const begun = performance.now();
  const blocks = await runSuite(name);
  console.log(await asMarkdown(blocks.filter((block) => typeof block === "string").join("\n\n")));
  console.log(`(${blocks.length > 0 ? "took" : "FAILED after"} ${Math.round((performance.now() - begun) / 1000)} s)`);
  if (program.opts().write && blocks.length > 0) await writeSection(name, blocks);
}
