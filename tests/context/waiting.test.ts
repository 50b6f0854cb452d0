// Shells that wait for each other.
import { join } from "node:path";
import { expect } from "expect";
import { ROOT, Sandbox } from "../support/sandbox.ts";
import { CONTEXT, OpenShell, output, RESTORES, sh } from "./support.ts";

Deno.test("the example's two shells hand work to each other", async () => {
  using box = new Sandbox();
  const example = (name) => join(ROOT, "examples/handoff", name);
  await sh(box, "seq 3 > three; seq 40 > 'a b'");
  await using worker = new OpenShell(box, [example("worker.gsh")]);
  expect(await box.run([example("submit.gsh"), "three", "a b", "missing", "three"])).toMatchObject({
    status: 0,
    stdout: "three: 3\na b: 40\nmissing: unreadable\nthree: 3\n",
  });
  await output(box, "$stop = True");
  expect(await worker.end()).toEqual({ status: 0, stderr: "" });
});

Deno.test("two shells that take turns by Inc and varwait never miss one", async () => {
  using box = new Sandbox();
  await output(box, "$turn = 0");
  const player = (parity) =>
    output(
      box,
      `For i As Integer = 1 To 150
        While $turn Mod 2 <> ${parity} :; varwait turn 50 || Quit 9 :; Wend
        Inc $turn
      Next`,
    );
  await Promise.all([player(0), player(1)]);
  expect(await output(box, "Print $turn")).toBe("300\n");
});

const WAIT =
  'Sub n_changed(value As Variant) :; Print "got "; value :; End\nsharedmem.NotifyChange("n", Null, -1)\necho ready';

Deno.test("a waiting shell is not woken while others count or set other variables", async () => {
  using box = new Sandbox();
  await using other = new OpenShell(box);
  await other.type('$count = 0 :; Inc $count :; $text = ""');
  await using waiter = new OpenShell(box, ["-c", WAIT]);
  expect(await waiter.line()).toBe("ready");
  const status = () => Deno.readTextFileSync(`/proc/${waiter.child.pid}/status`);
  const sleeps = () => Number(/^voluntary_ctxt_switches:\s*(\d+)/m.exec(status())[1]);
  const before = sleeps();
  await other.type(
    "For i As Integer = 1 To 500 :; Inc $count :; $text = CStr(i) :; Sleep 0.001 :; Next",
  );
  expect(sleeps() - before).toBeLessThan(8);
  await other.type("$n = 1");
  expect(await waiter.line()).toBe("got 1");
});

Deno.test("a waiting shell follows its context when that is restored, moved or deleted", async () => {
  using box = new Sandbox();
  await output(box, "$n = 1");
  await sh(box, RESTORES["cp -a"].save);
  await using waiter = new OpenShell(box, ["-c", WAIT]);
  expect(await waiter.line()).toBe("ready");
  for (
    const [accident, value] of [[RESTORES["cp -a"].restore, "1"], ["mv .local old", ""], [
      `rm -r ${CONTEXT}`,
      "",
    ]]
  ) {
    await output(box, "$n = 2");
    expect(await waiter.line()).toBe("got 2");
    await sh(box, accident);
    expect(await waiter.line()).toBe(`got ${value}`);
  }
});

for (const file of ["context.db", "context.db-wal", "context.db-shm", "cells.v1"]) {
  Deno.test(`a waiting shell lets a removal finish that begins with ${file}`, async () => {
    using box = new Sandbox();
    await output(box, "$n = 1");
    await using waiter = new OpenShell(box, ["-c", WAIT]);
    expect(await waiter.line()).toBe("ready");
    const left = await sh(box, `cd ${CONTEXT}; rm ${file}; sleep 0.05; ls; rm -r "$PWD"`);
    expect(left.split("\n")).not.toContain(file);
    expect(await waiter.line()).toBe("got ");
  });
}
