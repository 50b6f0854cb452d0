import { expect } from "expect";
import fc from "fast-check";
import { fromText, toText } from "../../lib/os/bytes.ts";
import { decodeJson, encodeJson, JSON_CLASS } from "../../lib/library/json/json.ts";
import { unbox } from "../../lib/runtime/types.ts";
import { lineOf, property, textOf } from "./properties.ts";

const number = fc.double({ min: 1e-300, max: 1e300, noNaN: true })
  .filter((value) => !Number.isInteger(value) || value >= 1e21);

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.constantFrom(null, "", true, false), fc.integer(), number),
    fc.string({ unit: "binary" }),
    fc.array(tie("json")),
    fc.dictionary(fc.string(), tie("json"), { noNullPrototype: true }),
  ),
}));

property("JSON agrees with the platform's", json, fc.constantFrom(0, 2), (value, indent) => {
  const decoded = decodeJson(fromText(JSON.stringify(value, null, indent)));
  expect(JSON.parse(toText(encodeJson(decoded, indent)))).toEqual(value);
});

const key = fc.constantFrom('"a"', '"b"', '"ab"', '"\\u0061"', '"a\\""', '"c"');
const { record } = fc.letrec((tie) => ({
  record: fc.array(fc.tuple(key, tie("value")), { maxLength: 5 })
    .map((members) => `{${members.map((member) => member.join(":"))}}`),
  value: fc.oneof({ maxDepth: 2 }, fc.constantFrom("1", "2", "null", '""'), tie("record")),
}));

property("no record depends on the keys of those before it", fc.array(record), (texts) => {
  const dropNulls = (_, value) => value === null || value === "" ? undefined : value;
  for (const text of texts) {
    expect(encodeJson(decodeJson(text))).toBe(JSON.stringify(JSON.parse(text)));
    const decoded = JSON_CLASS.statics.Decode(text);
    expect(JSON.parse(encodeJson(decoded))).toEqual(JSON.parse(text, dropNulls));
    expect(new Set(decoded.Keys).size).toBe(decoded.Count);
  }
});

function outcome(text) {
  try {
    return encodeJson(decodeJson(text));
  } catch ({ message, hint }) {
    return `${message}, ${hint}`;
  }
}

property(
  "a line of JSON, even a broken one, is read without its neighbours",
  textOf([...'{}[]:,"\\1.e- ', '"a"', '{"a', "true", "nul"]),
  fc.constantFrom('"', "1", "]", "}", "l"),
  (text, neighbour) => {
    const alone = outcome(text);
    expect(outcome(lineOf(text, neighbour))).toBe(alone);
  },
);

property(
  "a number in JSON is the nearest Float",
  fc.stringMatching(/^-?[1-9]\d{0,13}(\.\d{1,9})?$/),
  (text) => {
    expect(unbox(decodeJson(`[${text}]`).First)).toBe(Number(text));
  },
);
