// Each function gives a list that is empty without SEMICHART_DATA.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { Workload } from "./workload.js";

const folder = process.env.SEMICHART_DATA;
const read = (path: string, encoding: BufferEncoding = "utf8") => readFileSync(join(folder!, path), encoding);
const lines = (text: string, every = 1) =>
  text
    .trim()
    .split("\n")
    .filter((_, i) => i % every === 0);

const GUM = {
  v2h2: "The GUM treebank grammar, markovised and binarised (`gum/v2h2.pcfg`)",
  nary: "The plain GUM treebank grammar (`gum/nary.pcfg`)",
};

/** A grammar from the GUM treebank, on every so many of its test sentences. */
export function gum(name: keyof typeof GUM, every: number): Workload[] {
  if (!folder) return [];
  const sentences = lines(read("gum/sentences.txt"), every).map((line) => line.split(" "));
  return [{ title: GUM[name], grammar: read(`gum/${name}.pcfg`), sentences }];
}

/** A grammar with latent symbols. Its unit rules are closed already, so it is for best parses only. */
export function latent(every: number): Workload[] {
  if (!folder) return [];
  const grammar = gunzipSync(readFileSync(join(folder, "gum/latent.pcfg.gz"))).toString();
  const sentences = lines(read("gum/latent.txt"), every).map((line) => line.split(" "));
  return [{ title: "A GUM grammar of 291,000 rules over latent symbols (`gum/latent.pcfg.gz`)", grammar, sentences }];
}

/** The G6 grammar, on every so many of the tRNAs or of the long RNAs. */
export function realRna(name: "trna" | "long", every: number): Workload[] {
  if (!folder) return [];
  const sentences = lines(read(`rna/${name}.txt`), every).map((line) => [...line]);
  return [{ title: `G6 on \`rna/${name}.txt\``, grammar: read("rna/g6.pcfg"), sentences }];
}

export function atis(every: number): Workload[] {
  if (!folder) return [];
  const tests = lines(read("atis/atis_sentences.txt", "latin1")).filter((line) => /^\d+ :/.test(line));
  const sentences = tests.filter((_, i) => i % every === 0).map((line) => line.trim().split(/\s+/).slice(2));
  return [{ title: "The ATIS grammar (`atis/atis.cfg`)", grammar: read("atis/atis.cfg", "latin1"), sentences }];
}
