// What is deleted leaves no trace in the files, and its room is used again.
import { expect } from "expect";
import { Sandbox } from "../support/sandbox.ts";
import { CONTEXT, openContext, OpenShell, output, sh } from "./support.ts";

const filesWith = (box, text) => sh(box, `grep -rla ${text} . || :`);
const cellBytes = (box) => Deno.statSync(box.path(`${CONTEXT}/cells.v1`)).size;

Deno.test("a deleted value is in no file, while shells stay open", async () => {
  using box = new Sandbox();
  await using open = new OpenShell(box);
  for (const deletion of ["vardel token", "$token = Null", 'sharedmem.Remove("token")']) {
    for (
      const value of [
        '"SECRET"',
        'String(5000, "SECRET")',
        '["key": "SECRET"]',
        '"a" :; $token &= "SECRET"',
      ]
    ) {
      await open.type(`$token = ${value}`);
      expect(await filesWith(box, "SECRET")).not.toBe("");
      await output(box, deletion);
      expect(await filesWith(box, "SECRET")).toBe("");
    }
  }
});

Deno.test("no stale copy of a row stays behind when SQLite has moved it between pages", async () => {
  using box = new Sandbox();
  await output(
    box,
    `Randomize 1
    For round As Integer = 1 To 3
      For i As Integer = 1 To 300
        sharedmem["v" & i] = String(Rand(1, 60), If(i Mod 3, "public", "SECRET"))
      Next
    Next
    For i As Integer = 3 To 300 Step 3 :; sharedmem.Remove("v" & i) :; Next`,
  );
  expect(await filesWith(box, "SECRET")).toBe("");
});

Deno.test("vardel says when backups hold a variable, and --forget clears those and no more", async () => {
  using box = new Sandbox();
  await box.code(
    '$token = String(50, "SECRET") :; $other = 1 :; dbsave :; $token &= "x" :; dbsave :; savevars',
  );
  expect((await box.code("vardel token")).stderr)
    .toBe(
      "vardel: 2 backups still hold $token; to clear it there too, run: vardel --forget token\n",
    );
  await output(box, "vardel --forget token");
  expect(await filesWith(box, "SECRET")).toBe("");
  expect((await box.code("$other = 2 :; dbload :; Print IsNull($token);; $other")).stdout).toBe(
    "True 1\n",
  );
  expect((await box.code("vardel --forget token")).stderr).toContain("$token is not set");
});

Deno.test("automatic backups stay within their room, but for the newest", () => {
  using box = new Sandbox();
  using context = openContext(box);
  const take = (reason, megabytes) => {
    const path = context.backups.take(reason);
    Deno.truncateSync(path, megabytes << 20);
    context.backups.prune(reason);
    return path;
  };
  const kept = () => context.backups.list().map(({ path }) => path).reverse();
  const [chosen, update] = [take("dbsave", 500), take("update", 1)];
  const [, second, third] = [take("daily", 40), take("clearvars", 40), take("daily", 40)];
  expect(kept()).toEqual([chosen, update, second, third]);
  const huge = take("daily", 500);
  expect(kept()).toEqual([chosen, update, huge]);
});

const COME_AND_GO = `For i As Integer = 1 To 300
  sharedmem["job" & $$ & i] = 0 :; sharedmem["job" & $$ & i] += 1 :; sharedmem.Remove("job" & $$ & i)
Next`;

Deno.test("new names take the cells of deleted ones", async () => {
  using box = new Sandbox();
  await output(box, COME_AND_GO);
  await output(box, COME_AND_GO);
  expect(cellBytes(box)).toBe(4096);
});

Deno.test("a cell is not given away under a pointer, or while its row hides a saved file", async () => {
  using box = new Sandbox();
  await using open = new OpenShell(box);
  await open.type(
    '$saved = 1 :; savevars :; $n = 1 :; $at = sharedmem._varptr("n") :; vardel n saved',
  );
  const fill = (prefix) => `For i As Integer = 1 To 70 :; sharedmem["${prefix}" & i] = 5 :; Next`;
  await output(box, fill("theirs"));
  expect(await open.type(`${fill("ours")}\n$n = 9 :; Print Integer@($at);; IsNull($saved)`))
    .toEqual(["9 True"]);
});

Deno.test("a shell that knew a variable does not follow its cell to another name", () => {
  using box = new Sandbox();
  using reader = openContext(box);
  using writer = openContext(box);
  const known = reader.variables.named("old");
  writer.variables.named("old").set(5);
  expect(known.read()).toBe(5);
  writer.variables.named("old").set(null);
  for (let i = 0; i < 31; i++) writer.variables.named(`new${i}`).set(5);
  expect(cellBytes(box)).toBe(4096);
  expect([known.tryAdd(1), known.read()]).toEqual([false, null]);
  expect(writer.variables.list(0).map(({ contents }) => contents)).toEqual(Array(31).fill(5));
});
