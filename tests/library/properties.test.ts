import { expect } from "expect";
import fc from "fast-check";
import { fromText, lowerCase } from "../../lib/os/bytes.ts";
import { arrayOf, splitToArray } from "../../lib/library/arrays/array.ts";
import { calendarDay, dayNumber } from "../../lib/runtime/values/calendar.ts";
import { Collection } from "../../lib/library/collections/collection.ts";
import { CompareMode, compareStrings } from "../../lib/library/comparing/compare.ts";
import { dateFromUnix, dateToString, parseDate } from "../../lib/runtime/values/dates.ts";
import { like } from "../../lib/library/text/like.ts";
import {
  fixedDigits,
  formatFloat,
  magnitude,
  parseFloat,
  parseLong,
  roundDecimal,
  splitAtPoint,
} from "../../lib/runtime/values/numbers.ts";
import * as quoting from "../../lib/library/text/quoting.ts";
import { itemComparison } from "../../lib/library/comparing/sorting.ts";
import { join, split } from "../../lib/library/text/split.ts";
import { charactersOf, codeAt, encodeCode } from "../../lib/library/text/utf8.ts";
import { lineOf, property, textOf } from "./properties.ts";

const bytes = fc.uint8Array().map((codes) => String.fromCharCode(...codes));

property("each encoding of any bytes can be undone", bytes, (text) => {
  expect(quoting.unquote(quoting.quote(text))).toBe(text);
  expect(quoting.decodeUrl(quoting.encodeUrl(text))).toBe(text);
  expect(quoting.decodeBase64(btoa(text))).toBe(text);
});

property(
  "Split undoes Join",
  fc.array(textOf('ab,"()$&'), { minLength: 2, maxLength: 100, size: "max" }),
  fc.constantFrom('"', "()", "\\,"),
  (items, escape) => {
    expect(split(join(items, ",", escape), ",", escape)).toEqual(items);
    expect(split(items.join(";"), ";")).toEqual(items);
  },
);

property(
  "Like agrees with a regular expression",
  textOf("abA"),
  textOf("ab*?"),
  (text, pattern) => {
    const expression = new RegExp(`^${pattern.replaceAll("*", ".*").replaceAll("?", ".")}$`, "i");
    expect(like(text, pattern)).toBe(expression.test(text));
  },
);

property(
  "natural order is the order of the numbers",
  fc.integer({ min: 1 }),
  fc.integer({ min: 1 }),
  (a, b) => {
    expect(compareStrings(`v${a}.x`, `v${b}.x`, CompareMode.Natural)).toBe(Math.sign(a - b));
  },
);

property(
  "a printed Float reads back within its last digit",
  fc.double({ min: 1e-300, max: 1e300, noNaN: true }),
  (value) => {
    const lastDigit = value > 1e-4 && value < 1 ? 1e-15 : value * 1e-14;
    expect(Math.abs(parseFloat(formatFloat(value)) - value)).toBeLessThan(lastDigit);
  },
);

Deno.test("the smallest and largest Floats print", () => {
  expect(formatFloat(Number.MAX_VALUE)).toBe("1.79769313486232E+308");
  expect(formatFloat(Number.MIN_VALUE)).toBe("4.94065645841247E-324");
});

property("a Long reads back exactly", fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), (value) => {
  const expected = Number.isSafeInteger(Number(value)) ? Number(value) : value;
  expect(parseLong(String(value))).toBe(expected);
});

property(
  "CDate undoes CStr",
  fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true }),
  (moment) => {
    const date = dateFromUnix(moment.getTime());
    expect(parseDate(dateToString(date))).toBe(date);
  },
);

property("UTF-8 agrees with the platform's", fc.string({ unit: "binary" }), (text) => {
  const encoded = fromText(text);
  const characters = charactersOf(encoded);
  const codes = [...text].map((character) => character.codePointAt(0));
  expect(codes.map(encodeCode).join("")).toBe(encoded);
  expect(codes.map((_, i) => codeAt(encoded, characters.offsetOf(i)))).toEqual(codes);
  expect(characters.count).toBe(codes.length);
});

const edits = fc.array(fc.tuple(fc.nat(4), fc.nat(40), fc.nat(200)), { size: "large" });

property("an array acts as a list", fc.constantFrom("Integer", "Long"), edits, (type, steps) => {
  const array = arrayOf(type, []);
  const model = [];
  for (const [action, place, value] of steps) {
    if (action === 0) {
      array.Add(value, place);
      model.splice(place, 0, value);
    } else if (action === 1 && place < model.length) {
      expect(array.Extract(place).items()).toEqual(model.splice(place, 1));
    } else if (action === 2) {
      array.Resize(place);
      model.splice(0, Infinity, ...Array.from({ length: place }, (_, i) => model[i] ?? 0));
    } else if (action === 3 && model.length < 100) {
      array.Insert(array, place);
      model.splice(place, 0, ...model);
    } else {
      array.Sort(CompareMode.Descent);
      model.sort((a, b) => b - a);
    }
  }
  expect([...array]).toEqual(model);
});

property(
  "a Collection acts as a Map, even while a loop changes it",
  fc.array(fc.tuple(fc.nat(2), textOf("aAb@`", 3).filter(Boolean)), { size: "medium" }),
  fc.boolean(),
  (steps, ignoreCase) => {
    const collection = new Collection(ignoreCase ? CompareMode.IgnoreCase : CompareMode.Binary);
    const model = new Map();
    const [loop, modelLoop] = [collection[Symbol.iterator](), model.values()];
    for (const [value, [action, key]] of steps.entries()) {
      const folded = ignoreCase ? lowerCase(key) : key;
      expect(collection._get(key)).toBe(model.get(folded) ?? null);
      collection._put(action === 0 ? null : value, key);
      if (action === 0) model.delete(folded);
      else model.set(folded, value);
      if (value % 5 === 4) expect(loop.next().value).toBe(modelLoop.next().value);
    }
    expect([...collection]).toEqual([...model.values()]);
    expect(collection.Count).toBe(model.size);
  },
);

property("the calendar agrees with JavaScript's", fc.integer({ min: -3e6, max: 3e6 }), (number) => {
  const date = new Date(number * 86_400_000);
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  expect(calendarDay(number)).toEqual({ year, month, day });
  expect(dayNumber(year, month, day)).toBe(number);
});

property(
  "a long list of strings sorts as comparisons would sort it",
  fc.array(textOf("aAbB_1 \0\xff", 5), { minLength: 100, maxLength: 600, size: "max" }),
  fc.constantFrom("", "a long shared start/"),
  fc.constantFrom(0, 1, 2, 3, 8, 9, 16, 17, 25),
  (ends, start, mode) => {
    const items = ends.map((end) => start + end);
    const expected = items.toSorted(itemComparison("String", mode));
    expect(arrayOf("String", items).Sort(mode).items().join()).toBe(expected.join());
  },
);

property("a decimal is read as the nearest Float", fc.nat(), fc.nat(99999), (whole, fraction) => {
  expect(parseFloat(`${whole}.${fraction}`)).toBe(Number(`${whole}.${fraction}`));
});

property(
  "the quick way to fixed decimals agrees with the general one",
  fc.nat(),
  fc.constantFrom(1, 7, 8, 1000, 1e5, 1e9, 1e14),
  fc.nat(8),
  (units, divisor, decimals) => {
    const size = units / divisor;
    expect(fixedDigits(size, decimals)).toEqual(splitAtPoint(roundDecimal(size, decimals, false)));
  },
);

property(
  "the magnitude of a number is that of its logarithm",
  fc.integer({ min: -3, max: 17 }),
  fc.oneof(fc.integer({ min: -40, max: 40 }), fc.integer({ min: -1e15, max: 1e15 })),
  (power, steps) => {
    const size = Number(`1e${power}`) * (1 + steps * Number.EPSILON);
    expect(magnitude(size)).toBe(Math.trunc(Math.log10(size)) | 0);
  },
);

property(
  "a date is read the same with a blank before it",
  fc.array(fc.oneof(fc.nat(13), fc.nat(62)), { minLength: 7, maxLength: 7 }),
  fc.constantFrom(10, 19),
  (numbers, length) => {
    const [month, day, century, year, hour, minute, second] = numbers
      .map((number) => String(number).padStart(2, "0"));
    const text = `${month}/${day}/${century}${year} ${hour}:${minute}:${second}`.slice(0, length);
    expect(parseDate(text, 3_600_000)).toBe(parseDate(` ${text}`, 3_600_000));
  },
);

property(
  "the fields of a line are those of a plain split, in whatever order they are used",
  fc.tuple(textOf('ab ,"\xff', 20), fc.constantFrom(0, 0, 4075, 4090)),
  fc.tuple(fc.constantFrom("", " ", ", ", "\xff"), fc.constantFrom("", '"'), fc.boolean()),
  fc.tuple(fc.boolean(), fc.nat(), fc.boolean()),
  ([end, margin], options, [isRead, number, changes]) => {
    const text = "x".repeat(margin) + end;
    const expected = split(text, ...options);
    const fields = splitToArray(isRead ? lineOf(text, "a, b") : text, ...options);
    splitToArray("another, line");
    if (expected.length > 0) {
      const place = number % expected.length;
      if (changes) fields._put(expected[place] = "new", place);
      expect(fields._get(place)).toBe(expected[place]);
    }
    expect(fields.items()).toEqual(expected);
  },
);
