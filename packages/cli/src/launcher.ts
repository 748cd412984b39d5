#!/usr/bin/env node
// The installed command. Node takes longer to load the ES modules of bin.ts than to do a small parse, so `parse` is also
// built as one CommonJS file. Other commands are handed to the full build. So is a run that may load a user's semiring:
// that module can import the library, and must then get the same classes as the command.
import { fileURLToPath } from "node:url";
import { runWithCodeCache } from "./code-cache.js";

const args = process.argv.slice(2);
const selfContained = args[0] === "parse" && !args.some((arg) => /\.[cm]?[jt]s\b/.test(arg));

if (selfContained) {
  const saveCode = runWithCodeCache(fileURLToPath(new URL("./parse.cjs", import.meta.url)));
  // Only a run that has parsed has compiled the code that is worth keeping.
  const mayKeep = !process.env.NODE_DISABLE_COMPILE_CACHE && !args.some((arg) => arg === "--help" || arg === "-h");
  if (saveCode && mayKeep) process.once("exit", (code) => code === 0 && saveCode());
} else void import(new URL("./bin.js", import.meta.url).href);
