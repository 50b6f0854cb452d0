// A writer is stopped before each of its steps in turn. An exception stands in for the kill: it
// rolls back and unlocks, as the kernel would, and nothing else runs. reliability.test.ts kills.
import { expect } from "expect";
import { valueToText } from "../../lib/context/codec.ts";
import { Boxed } from "../../lib/runtime/types.ts";
import { stringArray } from "../../lib/library/arrays/array.ts";
import { Database } from "../../lib/context/database.ts";
import { Sandbox } from "../support/sandbox.ts";
import { openContext, valueOf } from "./support.ts";

class Death extends Error {}

const STEPS = [
  ...["store", "or", "and", "compareExchange"].map((name) => [Atomics, name]),
  [Database.prototype, "run"],
];

/** Whether `action` got as far as step `fatal`, before which it died. */
function diesAt(fatal, action) {
  let step = 0;
  const originals = STEPS.map(([owner, name]) => owner[name]);
  STEPS.forEach(([owner, name], i) => {
    owner[name] = function (...args) {
      if (args[0] !== "ROLLBACK" && step++ >= fatal) throw new Death();
      return originals[i].apply(this, args);
    };
  });
  try {
    action();
    return false;
  } catch (error) {
    if (error instanceof Death) return true;
    throw error;
  } finally {
    STEPS.forEach(([owner, name], i) => owner[name] = originals[i]);
  }
}

const LONG = "x".repeat(200);

/** Ways to reach a value, with part of it in the cell alone where that can be. */
const STARTS = {
  unset: () => {},
  integer: (variable) => (variable.set(1), variable.tryAdd(4)),
  float: (variable) => (variable.set(0.5), variable.set(1.5)),
  string: (variable) => (variable.set("ab"), variable.tryAppend("cd")),
  array: (variable) => variable.set(stringArray(["a"])),
};

const CHANGES = {
  "set to an Integer": (variable) => variable.update(() => 7),
  "update to a String": (variable) => variable.update(() => "changed"),
  "set to a Long": (variable) => variable.set(new Boxed("Long", 2n ** 60n)),
  "set to a Float": (variable) => variable.set(2.25),
  "set to a String": (variable) => variable.set("new"),
  "unset": (variable) => variable.set(null),
  "append a little": (variable) => variable.tryAppend("e"),
  "append a lot": (variable) => variable.tryAppend(LONG),
  "clear all": (_, context) => context.variables.clear(() => true),
  "restore": (_, context, backup) => context.backups.restore(backup),
  "settle": (_, context) => context.variables.settle(),
};

for (const [changeName, change] of Object.entries(CHANGES)) {
  Deno.test(`a writer that dies at any step leaves the old value or the new: ${changeName}`, () => {
    using box = new Sandbox();
    using writer = openContext(box);
    using reader = openContext(box);
    const show = (variable) => valueToText(valueOf(variable));
    const open = reader.variables.named("v");
    writer.variables.named("v").set(99);
    const backup = writer.backups.take("dbsave");

    let deaths = 0;
    for (const start of Object.values(STARTS)) {
      const prepare = () => {
        const variable = writer.variables.named("v");
        variable.set(null);
        start(variable);
        return variable;
      };
      change(prepare(), writer, backup);
      const after = show(open);
      for (let step = 0, died = true; died; step++) {
        const variable = prepare();
        const before = show(open);
        died = diesAt(step, () => change(variable, writer, backup));
        deaths += Number(died);
        const seen = show(open);
        expect([before, after]).toContain(seen);
        expect(show(reader.variables.named("v"))).toBe(seen);
        // The next writer repairs the cell, and must find the same value there.
        open.update(() => valueOf(open));
        expect(show(writer.variables.named("v"))).toBe(seen);
      }
    }
    expect(deaths).toBeGreaterThan(5);
  });
}

Deno.test("a variable that a dying writer has created is seen by a shell that had found none", () => {
  using box = new Sandbox();
  using writer = openContext(box);
  using reader = openContext(box);
  writer.variables.named("first").set(1);
  for (let step = 0, died = true; died; step++) {
    const open = reader.variables.named(`v${step}`);
    expect(open.read()).toBe(null);
    died = diesAt(step, () => writer.variables.named(`v${step}`).set("made"));
    expect(open.read()).toBe(reader.variables.named(`v${step}`).read());
  }
});

// An adder reads the Integer and finds the gate open, and its swap comes at any step of a writer.
for (
  const [name, change, outcomes] of [
    ["doubles it", (n) => n * 2, [12, 11]],
    ["changes its type", (n) => n + 0.5, [6.5]],
  ]
) {
  Deno.test(`a late swap is not lost to a writer that ${name}`, () => {
    using box = new Sandbox();
    using context = openContext(box);
    const variable = context.variables.named("n");
    const { load, compareExchange } = Atomics;
    const seen = new Set();
    for (let late = 0, steps = Infinity; late <= steps; late++) {
      variable.set(5);
      const pointer = Deno.UnsafePointer.create(BigInt(variable.locate().address));
      const word = new Int32Array(Deno.UnsafePointerView.getArrayBuffer(pointer, 4));
      let hasAdded = false;
      const swap = () => hasAdded = compareExchange(word, 0, 5, 6) === 5;
      steps = 0;
      Atomics.load = (...args) => (steps++ === late && swap(), load(...args));
      try {
        variable.update(change);
      } finally {
        Atomics.load = load;
      }
      if (late === steps) swap();
      // An adder whose swap has failed starts again.
      if (!hasAdded) variable.update((n) => n + 1);
      seen.add(variable.read());
    }
    expect([...seen]).toEqual(outcomes);
  });
}
