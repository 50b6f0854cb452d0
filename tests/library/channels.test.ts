import { expect } from "expect";
import fc from "fast-check";
import { fromBuffer } from "../../lib/os/bytes.ts";
import { readValue, writeValue } from "../../lib/library/objects/serialization.ts";
import { open, openString } from "../../lib/library/files/open.ts";
import { GbError } from "../../lib/runtime/errors.ts";
import { OpenMode } from "../../lib/syntax/modes.ts";
import { Sandbox } from "../support/sandbox.ts";

const SETTINGS = { seed: 3, numRuns: 300 };

const bytes = (maxLength) => fc.uint8Array({ maxLength, size: "max" }).map(fromBuffer);

const step = fc.oneof(
  fc.record({ write: bytes(1500) }),
  fc.record({ read: fc.nat(1500) }),
  fc.record({ seek: fc.nat(100) }),
  fc.constant({ line: true }),
  fc.constant({ suspend: true }),
);

Deno.test("a buffered file behaves as a plain string with a position", () => {
  using box = new Sandbox();
  const property = fc.property(fc.array(step, { maxLength: 60, size: "max" }), (steps) => {
    const file = open(box.path("file"), OpenMode.read | OpenMode.create);
    let [text, at] = ["", 0];
    for (const { write, read, seek, line, suspend } of steps) {
      if (write !== undefined) {
        file.write(write);
        text = text.slice(0, at) + write + text.slice(at += write.length);
      } else if (read !== undefined) {
        expect(file.channel.readUpTo(read)).toBe(text.slice(at, at + read));
        at = Math.min(at + read, text.length);
      } else if (line) {
        const [expected] = text.slice(at).split("\n", 1);
        expect(file.ReadLine()).toBe(expected);
        at = Math.min(at + expected.length + 1, text.length);
      } else if (suspend) file.channel.suspend();
      else file.channel.seek(at = Math.floor(text.length * seek / 100));
    }
    expect(file.channel.tell()).toBe(at);
    file.Close();
    expect(fromBuffer(Deno.readFileSync(box.path("file")))).toBe(text);
  });
  fc.assert(property, SETTINGS);
});

Deno.test("values come back as they were written, in either byte order", () => {
  const typed = (type, values) => values.map((value) => [type, value]);
  const value = fc.oneof(
    typed("Short", fc.integer({ min: -32768, max: 32767 })),
    typed("Integer", fc.integer()),
    typed("Long", fc.bigInt({ min: 2n ** 54n, max: 2n ** 63n - 1n })),
    typed("Float", fc.double()),
    typed("Date", fc.integer({ min: 0, max: 4e14 })),
    typed("String", bytes(300)),
    typed("Variant", fc.oneof(fc.boolean(), fc.integer(), bytes(9), fc.constant(null))),
  );
  const property = fc.property(fc.array(value), fc.nat(1), (values, order) => {
    const stream = openString("", OpenMode.write);
    stream.ByteOrder = order;
    for (const [type, value] of values) writeValue(stream, type, value);
    stream.channel.seek(0);
    expect(values.map(([type]) => [type, readValue(stream, type)])).toEqual(values);
    expect(stream.Eof).toBe(true);
  });
  fc.assert(property, SETTINGS);
});

Deno.test("damaged binary data gives a value or one of Gambas's errors", () => {
  const piece = fc.oneof(bytes(2), fc.constantFrom(..."AaCcOo@\x01\x04\x09\x0c\x0f\x10\xff"));
  const property = fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
    try {
      readValue(openString(pieces.join(""), OpenMode.read), "Variant");
    } catch (error) {
      expect(error).toBeInstanceOf(GbError);
    }
  });
  fc.assert(property, { ...SETTINGS, numRuns: 5000 });
});
