/*
 * Compiling the command takes longer than a small parse does. So V8's bytecode is kept in a file beside the script, as
 * Python keeps `.pyc` files. Node 20 has no such cache of its own.
 */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { openFile } from "./atomic-file.js";

/**
 * Runs a CommonJS script that has no `import()`. If there was no bytecode for it, this returns a function that saves
 * what has been compiled by the time it is called.
 */
export function runWithCodeCache(file: string): (() => void) | undefined {
  const source = readFileSync(file);
  const cacheFile = `${file}.cache`;
  // V8 would take the bytecode of any script of the same length, so the cache begins with Node's version and the source.
  const origin = Buffer.concat([Buffer.from(`${process.version} ${process.arch} ${source.length}\n`), source]);
  const cache = ifPossible(() => readFileSync(cacheFile));
  const cachedData = cache?.subarray(0, origin.length).equals(origin) ? cache.subarray(origin.length) : undefined;

  const body = source.toString().replace(/^#!/, "//");
  const script = new Script(`(function (require, __filename, __dirname) {${body}\n})`, { filename: file, cachedData });
  script.runInThisContext()(createRequire(file), file, dirname(file));
  if (cachedData && !script.cachedDataRejected) return undefined;
  return () => ifPossible(() => save(cacheFile, origin, script));
}

function save(cacheFile: string, origin: Buffer, script: Script): void {
  const sink = openFile(cacheFile);
  try {
    void sink.write(Buffer.concat([origin, script.createCachedData()]));
    sink.commit();
  } finally {
    sink.close();
  }
}

/** The cache only saves time, so it is no error if it cannot be read or written. */
function ifPossible<R>(action: () => R): R | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
