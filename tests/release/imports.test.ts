import { dirname, join, relative } from "node:path";
import { expect } from "expect";
import { filesUnder, ROOT } from "../../packaging/tools.ts";

const LIB = join(ROOT, "lib");

/** From the top. mod.ts and each folder of lib/ import only from their own layer and those below. */
const LAYERS = [
  ["cli"],
  ["mod.ts"],
  ["api", "terminal", "bootstrap"],
  ["shell"],
  ["builtins"],
  ["help", "profile", "plugins", "baz"],
  ["linking", "variables", "sources", "bash"],
  ["compiler", "exec", "context"],
  ["library"],
  ["runtime"],
  ["syntax"],
  ["os"],
  ["version.ts"],
];

/** A listing of more files than this no longer fits a screen. */
const MOST_FILES = 32;

const sources = () => filesUnder(LIB).filter((file) => file.endsWith(".ts"));

/** For each file, all that it imports: types and Workers too. */
function importGraph() {
  return new Map(["../mod.ts", ...sources()].map((file) => {
    const source = Deno.readTextFileSync(join(LIB, file));
    const paths = [...source.matchAll(/(?:from |import ?\(?|new URL\()"(\.\.?\/[^"]+\.ts)"/g)];
    return [file, paths.map(([, path]) => relative(LIB, join(LIB, dirname(file), path)))];
  }));
}

const edgesOf = (graph) => [...graph].flatMap(([from, all]) => all.map((to) => [from, to]));
const topOf = (path) => path.replace("../", "").split("/")[0];
const layerOf = (path) => LAYERS.findIndex((layer) => layer.includes(topOf(path)));
const describe = ([from, to]) => `${from} imports ${to}`;

/** The edges that lie on a circle. */
function circling(edges) {
  const next = Map.groupBy(edges, ([from]) => from);
  const reached = new Map();
  const reachedFrom = (start) => {
    const seen = new Set([start]);
    for (const node of seen) for (const [, to] of next.get(node) ?? []) seen.add(to);
    return reached.set(start, seen).get(start);
  };
  return edges.filter(([from, to]) => (reached.get(to) ?? reachedFrom(to)).has(from));
}

Deno.test("every folder of lib/ has its layer", () => {
  const folders = [...Deno.readDirSync(LIB)].map(({ name }) => name);
  expect([...folders, "mod.ts"].sort()).toEqual(LAYERS.flat().sort());
});

Deno.test("no folder of lib/ imports from a layer above its own", () => {
  const edges = edgesOf(importGraph());
  expect(edges.length).toBeGreaterThan(1000);
  expect(edges.filter(([from, to]) => layerOf(to) < layerOf(from)).map(describe)).toEqual([]);
});

Deno.test("no import circle crosses a folder", () => {
  const crossing = circling(edgesOf(importGraph()))
    .filter(([from, to]) => dirname(from) !== dirname(to));
  expect(crossing.map(describe)).toEqual([]);
});

Deno.test("folders that stand side by side import one way, at every depth", () => {
  const between = edgesOf(importGraph()).flatMap((edge) => {
    const [from, to] = edge.map((path) => dirname(path).split("/"));
    const depth = from.findIndex((name, i) => name !== to[i]);
    if (depth === -1 || depth === to.length) return [];
    return [[from, to].map((names) => names.slice(0, depth + 1).join("/"))];
  });
  expect(between.length).toBeGreaterThan(1000);
  expect([...new Set(circling(between).map(describe))]).toEqual([]);
});

Deno.test("every folder of lib/ can be read in one listing", () => {
  const large = [...Map.groupBy(sources(), dirname)].filter(([, all]) => all.length > MOST_FILES);
  expect(large.map(([folder]) => folder)).toEqual([]);
});

Deno.test("the folders of tests/ are named as those of lib/", () => {
  const names = [...LAYERS.flat(), "docs", "release", "support"];
  const folders = [...Deno.readDirSync(join(ROOT, "tests"))].map(({ name }) => name);
  expect(folders.filter((name) => !names.includes(name))).toEqual([]);
});

// packaging/code_cache.ts hands exports from one file of the bundle to another by value.
Deno.test("no module exports a variable that can change", () => {
  const exportsLet = (file) => /^export (let|var) /m.test(Deno.readTextFileSync(join(LIB, file)));
  expect(sources().filter(exportsLet)).toEqual([]);
});
