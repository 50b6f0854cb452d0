import { expect } from "expect";
import { Sandbox } from "../support/sandbox.ts";
import { CONTEXT, OpenShell, output } from "./support.ts";

Deno.test("an open shell sees each change at once", async () => {
  using box = new Sandbox();
  await using open = new OpenShell(box);
  for (
    const [change, seen] of [["", ""], ["$v = 1", "1"], ['$v &= "x"', "1x"], ['$v &= "y"', "1xy"], [
      "$v = [7]",
      "7",
    ], ["vardel v", ""]]
  ) {
    await output(box, change);
    expect(await open.type("echo $v")).toEqual([seen]);
  }
});

Deno.test("a child stage shares the context after HOME has changed", async () => {
  using box = new Sandbox();
  const code = '$v = "same" :; export HOME=$HOME/other :; Print $v | cat';
  expect(await output(box, code)).toBe("same\n");
});

Deno.test("pointers lead to memory that other shells share", async () => {
  using box = new Sandbox();
  await output(box, "$turn = 0 :; $ratio = 0.5");
  const player = (first) =>
    `Dim turn As Pointer = sharedmem._varptr("turn")
    For i As Integer = ${first} To 19 Step 2
      While Integer@(turn) <> i
        Sleep 0.001
      Wend
      Float@(sharedmem._varptr("ratio")) = $ratio * 2
      Integer@(turn) = i + 1
    Next`;
  await Promise.all([output(box, player(0)), output(box, player(1))]);
  expect(await output(box, "Print $turn;; $ratio")).toBe("20 524288\n");
});

Deno.test("a restore reaches open shells, with the numbers that only the cells held", async () => {
  using box = new Sandbox();
  await using open = new OpenShell(box);
  await open.type('$n = 1\nInc $n\n$text = "a"\n$text &= "b"\nSub f() :; Print "old" :; End');
  await output(box, "dbsave saved");
  await open.type('$n += 10\n$text &= "c"\n$later = 1\nSub f() :; Print "new" :; End\nf');
  expect((await box.code("dbload saved")).status).toBe(0);
  expect(await open.type("Inc $n\nPrint $n;; $text;; IsNull($later)\nf")).toEqual([
    "3 ab True",
    "old",
  ]);
});

Deno.test("an open shell relinks what is redefined or edited, also behind other subs", async () => {
  using box = new Sandbox();
  const inner = (word) => `Sub inner() As String\nReturn "${word}"\nEnd\n`;
  const tag = (word) => `Class Tag\nPublic Text As String = "${word}"\nEnd Class\n`;
  box.write("vars/subs/outer", "Sub outer()\nDim t As New Tag\nPrint inner();; t.Text\nEnd\n");
  box.write("vars/subs/inner", inner("one"));
  box.write("vars/class/tag", tag("red"));
  await using open = new OpenShell(box);
  expect(await open.type("outer")).toEqual(["one red"]);
  box.write("vars/subs/inner", inner("two"));
  expect(await open.type("outer")).toEqual(["two red"]);
  await output(box, inner("typed") + tag("blue"));
  expect(await open.type("outer")).toEqual(["typed blue"]);
  box.write("vars/subs/inner", inner("edited"));
  expect(await open.type("outer")).toEqual(["edited blue"]);
});

Deno.test("a sub that was missing is found once its file appears", async () => {
  using box = new Sandbox();
  await using open = new OpenShell(box);
  expect(await open.type("late || echo missing")).toEqual(["missing"]);
  box.write("vars/subs/Late.gsh", 'Sub Late()\nPrint "here"\nEnd\n');
  expect(await open.type("late")).toEqual(["here"]);
});

const privateFolders = (box) =>
  [...Deno.readDirSync(box.root)].filter(({ name }) => name.startsWith("gsh-private-"));

Deno.test("a private context is shared with children only, and leaves nothing", async () => {
  using box = new Sandbox();
  const code =
    "$n = 1 :; gsh -c 'Inc $n' :; Print $n :; gsh -s -c 'Print IsNull($n)' :; ifor(1, 1, Print i)";
  expect((await box.gsh(["-s", "-c", code])).stdout).toBe("2\nTrue\n1\n");
  expect([...Deno.readDirSync(box.home)]).toEqual([]);
  expect(privateFolders(box)).toEqual([]);
});

Deno.test("the private context of a killed shell is swept away, and a live one is not", async () => {
  using box = new Sandbox();
  await using killed = new OpenShell(box, ["-s"]);
  await using live = new OpenShell(box, ["-s"]);
  await Promise.all([killed.type("$n = 1"), live.type("$n = 2")]);
  await killed.kill();
  expect(privateFolders(box)).toHaveLength(2);
  await box.gsh(["-s", "-c", "true"]);
  expect(privateFolders(box)).toHaveLength(1);
  expect(await live.type("gsh -c 'Print $n'")).toEqual(["2"]);
});

Deno.test("a start whose ~/.gshrc says nothing new leaves the database alone", async () => {
  using box = new Sandbox();
  box.write(".gshrc", 'Sub same() :; End\n$editor = "ed"\n$tabs = 4\n');
  await output(box, "$n = 1");
  const files = () => box.read(`${CONTEXT}/context.db`);
  const before = files();
  expect(await output(box, "Print $n :; true")).toBe("1\n");
  expect(files()).toEqual(before);
});
