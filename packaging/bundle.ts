// Lays out the program that both kinds of executable hold.
import { cpSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import * as esbuild from "esbuild";
import { digest, filesUnder, ROOT } from "./tools.ts";

/** As deep as lib/os, where `programFolder` expects to be. */
const BUNDLE = "lib/bundle";

export const MAIN_MODULE = `${BUNDLE}/cli.mjs`;

/** Writes the program into an empty folder, with a key that changes with its content. */
export async function writeProgram(folder: string, moreEntries: string[] = []): Promise<void> {
  await bundle(join(folder, BUNDLE), ["cli.ts", ...moreEntries]);
  cpSync(join(ROOT, "plugins"), join(folder, "plugins"), { recursive: true });
  for (const part of ["package.json", "LICENSE", "build"]) {
    const path = join("node_modules/zx", part);
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  }
  const files = filesUnder(folder);
  const key = digest(files.flatMap((name) => [name, Deno.readFileSync(join(folder, name))]));
  Deno.writeTextFileSync(join(folder, "key"), key);
}

/** The files of the bundle that a Worker starts from. */
export function workerModules(folder: string): string[] {
  return filesUnder(folder).filter((name) => name.endsWith(".worker.mjs"));
}

async function bundle(outdir: string, entries: string[]): Promise<void> {
  const workers = filesUnder(join(ROOT, "lib")).filter((name) => name.endsWith(".worker.ts"));
  try {
    await esbuild.build({
      absWorkingDir: ROOT,
      entryPoints: [...entries, ...workers.map((name) => `lib/${name}`)]
        .map((path) => ({ in: path, out: basename(path, ".ts") })),
      outdir,
      // With .js, a package.json above the cache could say that these are CommonJS.
      outExtension: { ".js": ".mjs" },
      bundle: true,
      splitting: true,
      format: "esm",
      platform: "node",
      minifyWhitespace: true,
      minifySyntax: true,
      // Bundled CommonJS, such as commander, requires Node's own modules.
      banner: { js: "var require=(name)=>process.getBuiltinModule(name);" },
      alias: { gsh: "./mod.ts" },
      plugins: [workerNames, zxFromDisk],
      logLevel: "warning",
    });
  } finally {
    await esbuild.stop();
  }
}

const workerNames: esbuild.Plugin = {
  name: "worker names",
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, async ({ path, with: attributes }) => {
      const source = await Deno.readTextFile(path);
      if (attributes.type === "text") return { contents: source, loader: "text" };
      return { contents: source.replaceAll('.worker.ts"', '.worker.mjs"'), loader: "ts" };
    });
  },
};

/** zx loads its own parts at run time, so it ships as it is. */
const zxFromDisk: esbuild.Plugin = {
  name: "zx from disk",
  setup(build) {
    build.onResolve({ filter: /^zx$/ }, () => ({ path: "zx", namespace: "zx" }));
    build.onLoad({ filter: /^/, namespace: "zx" }, () => ({
      contents: `import { createRequire } from "node:module";
        export const { ${Object.keys(createRequire(import.meta.url)("zx"))} } =
          createRequire(import.meta.url)("zx");`,
    }));
  },
};
