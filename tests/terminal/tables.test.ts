import { expect } from "expect";
import { GSH, Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/tmux.ts";
import { promptTest } from "./user.ts";

const PEOPLE = JSON.stringify([
  { name: "日本語", size: 1200, tags: ["a", "b"] },
  { name: "line\nbreak\x1b[2J", size: 3.5, note: "a remark that is far too long to fit" },
]);

const WITH_DATA = {
  rc: '$rows = JSON.Decode(File.Load("data"))',
  prepare: (box) => box.write("data", PEOPLE),
};

promptTest("?? shows an array of collections as a table that fits", async (user) => {
  expect((await user.run("?? $rows")).split("\n")).toEqual([
    "name                size  tags    note",
    "──────────────────  ────  ──────  ──────────────────────────",
    "日本語              1200  [a, b]",
    "line\\nbreak\\x1b[2J   3.5          a remark that is far too …",
  ]);
  await user.terminal.resize(19, 40);
  expect((await user.run("?? $rows")).split("\n")).toEqual([
    "name           size",
    "─────────────  ────",
    "日本語         1200",
    "line\\nbreak\\…   3.5",
    "2 more columns: ta…",
  ]);
}, { ...WITH_DATA, columns: 60 });

promptTest("off the terminal, and for other values, ?? gives lines", async (user, box) => {
  const first = "[name: 日本語, size: 1200, tags: [a, b]]";
  expect(await user.run("?? $rows | head -1")).toBe(first);
  expect(await user.run('Print Split($(?? $rows), "\\n")[0]')).toBe(first);
  await user.run(
    'Dim f As File = Open "out" For Create :; Output To f :; ?? $rows :; Output To Default :; Close f',
  );
  expect(box.read("out").split("\n")[0]).toBe(first);
  expect(await user.run('?? [["a": 1], 2]')).toBe("[a: 1]\n2");
}, WITH_DATA);

promptTest("listings line up and fit", async (user) => {
  expect(await user.run("lvars 'x*'")).toBe(
    "$xa     String   日本日本日本…\n$xlong  Integer  1",
  );
  expect(await user.run("lsubs 'x*'")).toBe("xa  xb  xc");
  expect(await user.run("lsubs 'x*' | cat")).toBe("xa\nxb\nxc");
}, {
  columns: 30,
  rc: `$xa = "${"日本".repeat(5)}"\n$xlong = 1\nSub xa()\nEnd\nSub xb()\nEnd\nSub xc()\nEnd`,
});

Deno.test("the first start greets in three lines, and the second in none", async () => {
  using box = new Sandbox();
  box.write(".bash_history", "ls\n");
  for (const lines of [3, 0]) {
    await using terminal = await Terminal.start(box, [GSH], { columns: 80 });
    expect((await terminal.waitFor(/ >$/)).split("\n")).toHaveLength(lines + 1);
  }
});
