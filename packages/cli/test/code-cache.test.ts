import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { runWithCodeCache } from "../src/code-cache.js";

let folder, script, cache;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "semichart-cache-"));
  [script, cache] = ["script.cjs", "script.cjs.cache"].map((name) => join(folder, name));
});
afterEach(() => rmSync(folder, { recursive: true }));

/** Runs a script that writes down a text. Returns what it wrote, and whether it had to be compiled. */
function run(text) {
  writeFileSync(script, `#!/usr/bin/env node\nrequire("node:fs").writeFileSync(__dirname + "/said", "${text}");`);
  const save = runWithCodeCache(script);
  save?.();
  return [readFileSync(join(folder, "said"), "utf8"), save ? "compiled" : "cached"];
}

test("the second run is from the cache, and no other file is left", () => {
  expect([run("ε"), run("ε")].flat()).toEqual(["ε", "compiled", "ε", "cached"]);
  expect(readdirSync(folder).sort()).toEqual(["said", "script.cjs", "script.cjs.cache"]);
});

test("a script that has changed is compiled again, even if its length is the same", () => {
  expect([run("one"), run("two"), run("two")].flat()).toEqual(["one", "compiled", "two", "compiled", "two", "cached"]);
});

test("a cache from another version of Node is replaced", () => {
  run("one");
  const other = process.version.replace(/\d/g, "0");
  writeFileSync(cache, readFileSync(cache, "latin1").replace(process.version, other), "latin1");
  expect([run("one"), run("one")].flat()).toEqual(["one", "compiled", "one", "cached"]);
});

test("a cache that can be neither read nor written is no error", () => {
  mkdirSync(cache);
  expect([run("one"), run("one")].flat()).toEqual(["one", "compiled", "one", "compiled"]);
});
