import { expect } from "expect";
import fc from "fast-check";
import { lowerCase } from "../../lib/os/bytes.ts";
import { replace } from "../../lib/library/strings/replace.ts";
import * as strings from "../../lib/library/strings/strings.ts";
import * as long from "../../lib/library/text/long_text.ts";
import { joinRopes, leaf, sliceRope } from "../../lib/library/text/rope.ts";
import { property, textOf } from "./properties.ts";

/** Each changes a text as gsh does, and its model plainly. */
const CHANGES = [
  (text, model, _, more, appender) => [appender.append(text, more), model + more],
  (text, model, at) => [long.cut(text, at >> 3, Infinity), model.slice(at >> 3)],
  (text, model) => [strings.left(text, -1), model.slice(0, -1)],
  (text, model, at, more) => [
    strings.replaceMiddle(text, more, at + 1, 2),
    model.slice(0, at) + more + model.slice(at + 2),
  ],
  (text, model, _, more) => [long.textOf(long.joinPieces(more, long.pieceOf(text))), more + model],
  (text, model) => [replace(text, "ab", "ba"), model.split("ab").join("ba")],
];

const step = fc.record({
  which: fc.nat(1),
  change: fc.oneof(fc.constant(CHANGES[0]), fc.constantFrom(...CHANGES)),
  place: fc.noBias(fc.nat()),
  word: textOf("abc", 4),
  times: fc.constantFrom(1, 1, 100, 1000, 5000),
});

property(
  "long texts read the same while they are being changed",
  fc.array(step, { maxLength: 30, size: "max" }),
  (steps) => {
    const variables = [0, 1].map(() => ({ text: "", model: "", appender: new long.Appender() }));
    for (const { which, change, place, word, times } of steps) {
      const variable = variables[which];
      const more = `${word.repeat(times)}<${place % 9}>`;
      const where = place % (variable.model.length + 1);
      const [text, model] = change(variable.text, variable.model, where, more, variable.appender);
      Object.assign(variable, { text, model });
      const sought = `${word}<`;
      for (const at of [place % (model.length + 1), Math.max(model.length - place % 9, 0)]) {
        expect(long.peek(text, at, at + 70)).toBe(model.slice(at, at + 70));
        expect(strings.codeAt(text, at + 1)).toBe(model.charCodeAt(at) || 0);
        expect(long.search(text, sought, at, false)).toBe(model.indexOf(sought, at));
        expect(long.search(text, sought, at, true)).toBe(model.lastIndexOf(sought, at));
      }
    }
    for (const { text, model } of variables) expect(text === model).toBe(true);
  },
);

property(
  "Replace agrees with a plain search, however many and wherever the matches are",
  fc.tuple(textOf("aA$.\xe9\xc9", 6), fc.constantFrom(1, 40, 12_000), fc.nat(3)),
  textOf("aA$.\xe9", 2).filter(Boolean),
  textOf("a$&1", 3),
  fc.nat(1),
  ([unit, times, shift], sought, replacement, mode) => {
    const text = "-".repeat(shift) + unit.repeat(times);
    const fold = mode ? lowerCase : String;
    let at = -sought.length;
    const kept = fold(text).split(fold(sought))
      .map(({ length }) => text.slice(at += sought.length, at += length));
    expect(replace(text, sought, replacement, mode) === kept.join(replacement)).toBe(true);
  },
);

Deno.test("a rope stays shallow wherever it is changed", () => {
  let rope = leaf("");
  for (let i = 0; i < 6000; i++) {
    const { length } = rope.text;
    const at = [0, length, length >> 1, i * 7919 % (length + 1)][i / 1500 | 0];
    const start = joinRopes(sliceRope(rope, 0, at), leaf("x".repeat(i % 2 ? 1 : 300)));
    rope = joinRopes(start, sliceRope(rope, at, length));
  }
  expect(rope.text.length).toBe(3000 * 301);
  expect(rope.height).toBeLessThan(20);
});
