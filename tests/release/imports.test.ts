import { dirname, join, relative } from "node:path";
import { expect } from "expect";
import { filesUnder, ROOT } from "../../packaging/tools.ts";

/** From the top. A folder of lib/ imports only from its own layer and those below. */
const LAYERS = [
  ["cli"],
  ["terminal", "bootstrap"],
  ["shell", "baz", "plugins"],
  ["exec", "compiler", "context", "bash"],
  ["runtime", "syntax"],
  ["os"],
  ["version.ts"],
];

/** Every import between two folders of lib/, those of types and of Workers too. */
function importsBetweenFolders() {
  const lib = join(ROOT, "lib");
  return filesUnder(lib).filter((file) => file.endsWith(".ts")).flatMap((file) => {
    const source = Deno.readTextFileSync(join(lib, file));
    return [...source.matchAll(/(?:from |import ?\(?|new URL\()"(\.\.?\/[^"]+)"/g)]
      .map(([, path]) => relative(lib, join(lib, dirname(file), path)))
      .map((target) => ({ file, target, from: file.split("/")[0], to: target.split("/")[0] }))
      .filter(({ from, to }) => from !== to);
  });
}

const layerOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));
const describe = ({ file, target }) => `${file} imports ${target}`;

Deno.test("every folder of lib/ has its layer", () => {
  const folders = [...Deno.readDirSync(join(ROOT, "lib"))].map(({ name }) => name);
  expect(folders.sort()).toEqual(LAYERS.flat().sort());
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
