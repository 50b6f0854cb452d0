// Lays out the program that both kinds of executable hold.
import { cpSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, join, relative } from "node:path";
import * as esbuild from "esbuild";
import { digest, filesUnder, ROOT, writeFile } from "./tools.ts";

/** As deep as lib/os, where `programFolder` expects to be. */
const BUNDLE = "lib/bundle";

export const MAIN_MODULE = `${BUNDLE}/cli.mjs`;

/** Writes the program into an empty folder, with a key that changes with its content. */
export async function writeProgram(folder: string, moreEntries: string[] = []): Promise<void> {
  await bundle(join(folder, BUNDLE), ["cli.ts", ...moreEntries]);
  cpSync(join(ROOT, "plugins"), join(folder, "plugins"), { recursive: true });
  // zx loads its own parts at run time, so it ships as it is.
  for (const part of ["package.json", "LICENSE", "build"]) {
    const path = join("node_modules/zx", part);
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  }
  const files = filesUnder(folder);
  const key = digest(files.flatMap((name) => [name, Deno.readFileSync(join(folder, name))]));
  Deno.writeTextFileSync(join(folder, "key"), key);
}

/** The program's JavaScript files. */
export function modulesOf(folder: string): string[] {
  return filesUnder(join(folder, BUNDLE)).map((name) => `${BUNDLE}/${name}`);
}

const OPTIONS = {
  absWorkingDir: ROOT,
  // With .js, a package.json above the cache could say that these are CommonJS.
  outExtension: { ".js": ".mjs" },
  bundle: true,
  format: "esm",
  platform: "node",
  minify: true,
  alias: { gsh: "./mod.ts" },
  logLevel: "warning",
  write: false,
} as const satisfies esbuild.BuildOptions;

async function bundle(outdir: string, entries: string[]): Promise<void> {
  const named = (ending: string) =>
    filesUnder(join(ROOT, "lib")).filter((name) => name.endsWith(ending)).map((name) =>
      `./lib/${name}`
    );
  const build = (paths: string[], splitting: boolean, core?: Set<string>) =>
    esbuild.build({
      ...OPTIONS,
      entryPoints: paths.map((path) => ({ in: path, out: basename(path, ".ts") })),
      outdir,
      splitting,
      metafile: true,
      plugins: [...core ? [keepTogether(core)] : [], fileNames, lateBuiltins],
    });
  try {
    const { metafile } = await build(["cli.ts"], true);
    const builds = [
      await build([...entries, ...named(".component.ts")], true, staticImports(metafile, "cli.ts")),
      await build(named(".worker.ts"), false),
    ];
    for (const { path, text } of builds.flatMap(({ outputFiles }) => outputFiles)) {
      writeFile(path, hideLazyImports(text));
    }
  } finally {
    await esbuild.stop();
  }
}

/** The files that are loaded with `file`, before it runs. */
function staticImports(
  graph: esbuild.Metafile,
  file: string,
  found = new Set<string>(),
): Set<string> {
  for (const { path, kind, external } of graph.inputs[file].imports) {
    if (kind !== "import-statement" || external || found.has(path)) continue;
    staticImports(graph, path, found.add(path));
  }
  return found;
}

/** At every start, Deno would read each file that it can see in an `import()`. */
function hideLazyImports(code: string): string {
  return code.replace(/\bimport\(("\.\/[\w.-]+\.mjs")\)/g, "import(String($1))");
}

/**
 * Each file costs start-up time, and esbuild makes one for each set of modes that share some code.
 * So whatever is imported late is made to import all of `core`, which then becomes one file.
 */
function keepTogether(core: Set<string>): esbuild.Plugin {
  const importCore = [...core].map((path) => `import ${JSON.stringify(join(ROOT, path))};`);
  return {
    name: "keep together",
    setup(build) {
      build.onResolve({ filter: /^/ }, ({ kind, path, resolveDir }) => {
        const isComponent = kind === "entry-point" && path.endsWith(".component.ts");
        if (!(kind === "dynamic-import" || isComponent) || isBuiltin(path)) return undefined;
        const file = path.startsWith(".") ? `./${relative(ROOT, join(resolveDir, path))}` : path;
        return { path: file, namespace: "late" };
      });
      build.onLoad({ filter: /^/, namespace: "late" }, ({ path }) => ({
        contents: [...importCore, `export * from ${JSON.stringify(path)};`].join("\n"),
        resolveDir: ROOT,
      }));
    },
  };
}

/** Workers and Gambas components are found by name at run time, and lie beside the core. */
const fileNames: esbuild.Plugin = {
  name: "file names",
  setup(build) {
    build.onLoad({ filter: /\.ts$/, namespace: "file" }, async ({ path, with: attributes }) => {
      const source = await Deno.readTextFile(path);
      if (attributes.type === "text") return { contents: source, loader: "text" };
      const contents = source.replace(
        /"\.\/[\w/]*?(\w+\.(?:worker|component))\.ts"/g,
        '"./$1.mjs"',
      );
      return { contents, loader: "ts" };
    });
  },
};

/** All that commander uses of `node:events`. */
const EVENTS = `export class EventEmitter {
  #listeners = [];
  #of(name) { return this.#listeners.filter((entry) => entry[0] === name); }
  on(name, listener) { return this.#listeners.push([name, listener]), this; }
  emit(name, ...args) { for (const entry of this.#of(name)) entry[1].apply(this, args); }
  listenerCount(name) { return this.#of(name).length; }
}`;

/**
 * commander requires `node:child_process`, `node:fs` and others that gsh never has it use, and they
 * take nearly as long to load as Deno takes to start. So each is loaded when a member is read.
 */
const lateBuiltins: esbuild.Plugin = {
  name: "late builtins",
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ importer, path }) => {
      return importer.includes("/commander/") ? { path, namespace: "builtin" } : undefined;
    });
    build.onLoad({ filter: /^/, namespace: "builtin" }, ({ path }) => ({
      contents: path === "node:events" ? EVENTS : `module.exports = new Proxy({}, {
        get: (_, name) => globalThis.process.getBuiltinModule("${path}")[name],
      });`,
    }));
  },
};
