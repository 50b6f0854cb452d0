import { expect } from "expect";
import fc from "fast-check";
import { LIMITS, valueToText } from "../../lib/context/codec.ts";
import { Database } from "../../lib/context/database.ts";
import { formatOf, migrate, MIGRATIONS } from "../../lib/context/format.ts";
import { Boxed, boxFloat } from "../../lib/runtime/types.ts";
import { arrayOf } from "../../lib/library/arrays/array.ts";
import { Sandbox } from "../support/sandbox.ts";
import { CONTEXT, openContext, valueOf } from "./support.ts";

const bytes = fc.string({
  unit: fc.integer({ min: 0, max: 255 }).map((n) => String.fromCharCode(n)),
  maxLength: 150,
  size: "max",
});
const boxed = (type, values) => values.map((value) => new Boxed(type, value));
const scalar = fc.oneof(
  fc.constant(null),
  fc.boolean(),
  fc.integer(),
  fc.double().map(boxFloat),
  bytes,
  boxed("Byte", fc.nat(255)),
  boxed("Short", fc.integer({ min: -32768, max: 32767 })),
  boxed("Single", fc.float()),
  boxed("Long", fc.oneof(fc.maxSafeInteger(), fc.bigInt({ min: 2n ** 54n, max: 2n ** 63n - 1n }))),
  boxed("Date", fc.integer({ min: 0, max: 2 ** 48 })),
);
const value = fc.oneof(scalar, fc.array(scalar).map((items) => arrayOf("Variant", items)));

Deno.test("two shells agree with a plain Map after any sequence of changes", () => {
  using box = new Sandbox();
  using one = openContext(box);
  using other = openContext(box);
  const contexts = [one, other];
  const names = ["a", "b"];
  const variables = contexts.map((context) => names.map((name) => context.variables.named(name)));
  const model = [null, null];
  const step = fc.record({
    shell: fc.nat(1),
    name: fc.nat(1),
    action: fc.constantFrom("set", "set", "add", "append", "append", "append", "settle", "clear"),
    value,
    text: bytes,
    reads: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 30 }), (steps) => {
      for (const { shell, name, action, value, text, reads } of steps) {
        const variable = variables[shell][name];
        if (action === "set") variable.set(model[name] = value);
        if (action === "add" && variable.tryAdd(3)) model[name] += 3;
        if (action === "append") {
          expect(variable.tryAppend(text)).toBe(typeof model[name] === "string");
          if (typeof model[name] === "string") model[name] += text;
          else variable.set(model[name] = text);
        }
        if (action === "settle") contexts[shell].variables.settle();
        if (action === "clear") {
          contexts[shell].variables.clear((key) => key === "a"), model[0] = null;
        }
        for (const each of reads ? variables : []) {
          const seen = valueOf(each[name]);
          expect(valueToText(seen)).toBe(valueToText(model[name]));
          if (seen instanceof Boxed) expect(seen).toEqual(model[name]);
        }
      }
    }),
    { seed: 5, numRuns: 200 },
  );
});

Deno.test("appending writes each byte to the database once", () => {
  using box = new Sandbox();
  using context = openContext(box);
  const log = context.variables.named("log");
  log.set("#".repeat(1 << 20));
  log.tryAppend("y".repeat(100));
  const wal = () => Deno.statSync(box.path(`${CONTEXT}/context.db-wal`)).size;
  const before = wal();
  for (let i = 0; i < 200; i++) log.tryAppend("0123456789");
  expect(wal() - before).toBeLessThan(1 << 19);
  expect(log.read()).toBe("#".repeat(1 << 20) + "y".repeat(100) + "0123456789".repeat(200));
});

Deno.test("a value past the limit is refused, and the old one stays", () => {
  using box = new Sandbox();
  using context = openContext(box);
  const variable = context.variables.named("big");
  variable.set("kept");
  expect(() => variable.set("x".repeat(LIMITS.bytes + 1))).toThrow("at most 256 MiB");
  expect(() => variable.tryAppend("x".repeat(LIMITS.bytes))).toThrow("at most 256 MiB");
  expect(variable.read()).toBe("kept");
});

Deno.test("cells that are lost, stale or random give way to the database", () => {
  using box = new Sandbox();
  const cells = box.path(`${CONTEXT}/cells.v1`);
  const change = (value) => {
    using context = openContext(box);
    context.variables.named("n").set(value);
    context.variables.named("n").update((old) => old + 1);
  };
  change(0.5);
  const stale = Deno.readFileSync(cells);
  change(41);
  const random = crypto.getRandomValues(new Uint8Array(4096));
  for (const contents of [stale, random, new Uint8Array(4096).fill(255), new Uint8Array(7)]) {
    Deno.writeFileSync(cells, contents);
    using context = openContext(box);
    const variable = context.variables.named("n");
    expect(valueOf(variable)).toBe(42);
    variable.update((old) => old);
    expect(variable.tryAdd(0)).toBe(true);
  }
});

Deno.test("an address outlasts growth, deletion, clearing and a restore", () => {
  using box = new Sandbox();
  using context = openContext(box);
  const variable = context.variables.named("n");
  variable.set(1);
  const view = new Deno.UnsafePointerView(
    Deno.UnsafePointer.create(BigInt(variable.locate().address)),
  );
  variable.tryAdd(1);
  const backup = context.backups.take("dbsave");
  variable.set(null);
  context.transaction(() => {
    for (let i = 0; i < 9000; i++) context.variables.named(`v${i}`).set(-1);
  });
  context.variables.clear(() => true);
  variable.set(3);
  expect(view.getInt32()).toBe(3);
  context.backups.restore(backup);
  expect(view.getInt32()).toBe(2);
});

Deno.test("history keeps the last entries, with their numbers and every byte", () => {
  using box = new Sandbox();
  using context = openContext(box);
  for (const text of ["one", "two", "t\0\xffe", "four"]) context.history.add(text, 3);
  expect(context.history.recent(9).map(({ number, text }) => [number, text]))
    .toEqual([[2, "two"], [3, "t\0\xffe"], [4, "four"]]);
  expect(context.history.after(3, 5).map(({ text }) => text)).toEqual(["four"]);
  context.history.clear();
  expect(context.history.get(4)).toBe(undefined);
});

Deno.test("a history entry that meets a held lock is written with the next", () => {
  using box = new Sandbox();
  using context = openContext(box);
  context.history.add("first", 9);
  using holder = Deno.openSync(box.path(`${CONTEXT}/cells.v1`));
  holder.lockSync(true);
  context.history.add("second", 9);
  expect(context.history.recent(9)).toHaveLength(1);
  holder.unlockSync();
  context.history.add("third", 9);
  expect(context.history.recent(9).map(({ text }) => text)).toEqual(["first", "second", "third"]);
});

Deno.test("a migration that fails leaves the format before it, and can be taken again", () => {
  const database = Database.inMemory();
  const add = (name) => (database) => database.exec(`CREATE TABLE ${name} (x)`);
  const fails = (database) => (add("half")(database), database.exec("nonsense"));
  expect(() => migrate(database, [...MIGRATIONS, add("whole"), fails])).toThrow("syntax error");
  expect(formatOf(database)).toBe(MIGRATIONS.length + 1);
  migrate(database, [...MIGRATIONS, add("whole"), add("half")]);
  expect(formatOf(database)).toBe(MIGRATIONS.length + 2);
  database.close();
});

Deno.test("only the last ten automatic backups of a kind are kept", () => {
  using box = new Sandbox();
  using context = openContext(box);
  const chosen = context.backups.take("dbsave");
  const taken = Array.from({ length: 12 }, () => context.backups.before("clearvars", () => {}));
  expect(context.backups.list().map(({ path }) => path)).toEqual([
    ...taken.slice(2).reverse(),
    chosen,
  ]);
});
