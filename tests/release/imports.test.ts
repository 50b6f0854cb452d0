import { dirname, join, relative } from "node:path";
import { expect } from "expect";
import { filesUnder, ROOT } from "../../packaging/tools.ts";

/** From the top. mod.ts and each folder of lib/ import only from their own layer and those below. */
const LAYERS = [
  ["cli"],
  ["mod.ts"],
  ["terminal", "bootstrap"],
  ["shell", "baz", "plugins"],
  ["exec", "compiler", "context", "bash"],
  ["runtime", "syntax"],
  ["os"],
  ["version.ts"],
];

const sources = () => filesUnder(join(ROOT, "lib")).filter((file) => file.endsWith(".ts"));

/** Every import between two folders of lib/, those of types and of Workers too. */
function importsBetweenFolders() {
  const lib = join(ROOT, "lib");
  const folderOf = (path) => path.replace("../", "").split("/")[0];
  return ["../mod.ts", ...sources()].flatMap((file) => {
    const source = Deno.readTextFileSync(join(lib, file));
    return [...source.matchAll(/(?:from |import ?\(?|new URL\()"(\.\.?\/[^"]+)"/g)]
      .map(([, path]) => relative(lib, join(lib, dirname(file), path)))
      .map((target) => ({ file, target, from: folderOf(file), to: folderOf(target) }))
      .filter(({ from, to }) => from !== to);
  });
}

const layerOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));
const describe = ({ file, target }) => `${file} imports ${target}`;

Deno.test("every folder of lib/ has its layer", () => {
  const folders = [...Deno.readDirSync(join(ROOT, "lib"))].map(({ name }) => name);
  expect([...folders, "mod.ts"].sort()).toEqual(LAYERS.flat().sort());
});

Deno.test("no folder of lib/ imports from a layer above its own", () => {
  const imports = importsBetweenFolders();
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(({ from, to }) => layerOf(to) < layerOf(from)).map(describe)).toEqual([]);
});

Deno.test("the folders of one layer form no circle", () => {
  const imports = importsBetweenFolders().filter(({ from, to }) => layerOf(from) === layerOf(to));
  const reaches = (start, goal, seen = []) =>
    start === goal ||
    imports.some(({ from, to }) =>
      from === start && !seen.includes(to) && reaches(to, goal, [...seen, start])
    );
  expect(imports.filter(({ from, to }) => reaches(to, from)).map(describe)).toEqual([]);
});

// packaging/code_cache.ts hands exports from one file of the bundle to another by value.
Deno.test("no module exports a variable that can change", () => {
  const exportsLet = (file) =>
    /^export (let|var) /m.test(Deno.readTextFileSync(join(ROOT, "lib", file)));
  expect(sources().filter(exportsLet)).toEqual([]);
});
