import { basename, dirname, join, relative } from "node:path";
import { expect } from "expect";
import { Sandbox } from "../support/sandbox.ts";

const FOLDER = join(import.meta.dirname, "programs");

function* programs(folder) {
  for (const entry of Deno.readDirSync(folder)) {
    const path = join(folder, entry.name);
    if (entry.isDirectory) yield* programs(path);
    else if (path.endsWith(".gsh")) yield path;
  }
}

const latin1 = (bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

// Each `.out` is what gbs3 prints; `scripts/gambas-outputs` makes and compares them.
for (const path of [...programs(FOLDER)].sort()) {
  Deno.test(`as Gambas does: ${relative(FOLDER, path)}`, async () => {
    using box = new Sandbox();
    const expected = Deno.readFileSync(join(dirname(path), `${basename(path, ".gsh")}.out`));
    const { bytes, stderr, status } = await box.gsh([path], { env: { PWD: box.home } });
    expect(stderr).toBe("");
    expect(latin1(bytes)).toBe(latin1(expected));
    expect(status).toBe(0);
  });
}
