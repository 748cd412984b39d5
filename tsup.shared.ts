import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Options } from "tsup";

export const root = fileURLToPath(new URL(".", import.meta.url));

type Plugin = NonNullable<Options["esbuildPlugins"]>[number];

/** `require` cannot load these before Node 20.19, so they are bundled. */
const ESM_ONLY = ["d3-hierarchy", "get-east-asian-width"];

/** Makes a plugin that writes the licence of every third-party package in the bundles that use the plugin. */
function noticesIn(outDir: string): Plugin {
  const bundled = new Set<string>();
  return {
    name: "notices",
    setup(build) {
      build.onEnd(({ metafile }) => {
        for (const path of Object.keys(metafile?.inputs ?? {})) bundled.add(path);
        const folders = new Set([...bundled].flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
        const texts = [...folders].sort().map((folder) => {
          const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
          if (!file) throw new Error(`${folder} is bundled, but has no licence file`);
          return `# ${folder.split("node_modules/").at(-1)}\n\n${readFileSync(join(folder, file), "utf8")}`;
        });
        if (texts.length === 0) return;
        mkdirSync(outDir, { recursive: true });
        writeFileSync(join(outDir, "THIRD-PARTY-LICENSES.md"), texts.join("\n"));
      });
    },
  };
}

const notices = noticesIn("dist");

const cli = (file: string) => join(root, "packages/cli/src", file);

/** The command finds its worker and the playground beside whichever of its chunks is running. */
const COMMAND = { bin: cli("bin.ts"), worker: cli("worker.ts") };

/** Keeps all commands but one out of a bundle. */
const onlyCommand = (name: string): Plugin => ({
  name: "only-command",
  setup: (build) =>
    build.onResolve({ filter: /^\.\/commands\// }, ({ path }) =>
      path.endsWith(`/${name}.js`) ? undefined : { path, external: true },
    ),
});

/** The installed command. It runs parse.cjs for `parse`, and bin.js for the other commands. */
const LAUNCHER: Options = {
  entry: { semichart: cli("launcher.ts") },
  format: "cjs",
  splitting: false,
  minify: true,
  shims: true,
};

/** `parse` as one file, for a quick start. */
const PARSE: Options = {
  ...LAUNCHER,
  entry: { parse: cli("bin.ts") },
  noExternal: [...ESM_ONLY, /^@semichart\//, "commander"],
  esbuildPlugins: [onlyCommand("parse"), notices],
  // It is run from cached bytecode, in which `import()` does not work.
  esbuildOptions: (options) => void (options.supported = { "dynamic-import": false }),
};

const PYTHON_BUNDLE = join(root, "packages/python/src/semichart/_bundle");

/** `semichart serve` and all that it needs, as one file in the Python package. */
const PYTHON: Options = {
  entry: { semichart: cli("bin.ts") },
  outDir: PYTHON_BUNDLE,
  format: "cjs",
  splitting: false,
  minify: true,
  shims: true,
  noExternal: [/^[^.]/],
  esbuildPlugins: [onlyCommand("serve"), noticesIn(PYTHON_BUNDLE)],
  esbuildOptions: (options) => void (options.alias = { "tsx/esm/api": cli("serve/without-tsx.ts") }),
  onSuccess: async () => copyFileSync(join(root, "LICENSE"), join(root, "packages/python/LICENSE")),
};

async function buildPlayground(): Promise<void> {
  const { build } = await import("vite");
  await build({
    root: join(root, "packages/playground"),
    logLevel: "warn",
    build: {
      outDir: resolve("dist/playground"),
      emptyOutDir: true,
      rolldownOptions: { checks: { pluginTimings: false } },
    },
  });
}

interface Contents {
  /** The entry that users import, built as ESM, CJS and (unless tsup is given `--no-dts`) types. */
  readonly library?: string;
  /** Whether to build the `semichart` command. Its bin.js shares chunks, so classes, with the library. */
  readonly command?: boolean;
  /** Whether to build the bundle that the Python package holds. */
  readonly python?: boolean;
}

/**
 * Configures the builds of the package in the current folder. Its `dependencies` stay imports; all else is bundled.
 *
 * The kernel is instantiated from its own source text, so no step may put a call to a helper inside a function. That
 * rules out `keepNames`, targets before ES2022, and splitting in CJS (tsup then rewrites `??` and `?.` as calls).
 */
export const builds =
  ({ library, command, python }: Contents) =>
  (flags: Options): Options[] => {
    rmSync("dist", { recursive: true, force: true });
    const index = library ? { index: library } : undefined;
    const wanted: Options[] = [
      {
        entry: { ...index, ...(command && COMMAND) },
        format: "esm",
        splitting: true,
        esbuildPlugins: [notices],
        onSuccess: command ? buildPlayground : undefined,
      },
    ];
    if (command) wanted.push(LAUNCHER, PARSE);
    if (python) wanted.push(PYTHON);
    if (index) wanted.push({ entry: index, format: "cjs", splitting: false });
    if (index && flags.dts !== false) wanted.push({ entry: index, format: ["esm", "cjs"], dts: { only: true } });
    const tsconfig = join(root, "tsconfig.json");
    return wanted.map((own) => ({
      target: "node20",
      tsconfig,
      noExternal: ESM_ONLY,
      removeNodeProtocol: false,
      ...own,
    }));
  };
