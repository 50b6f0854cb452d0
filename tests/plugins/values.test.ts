import { expect } from "expect";
import fc from "fast-check";
import { fromBuffer, fromText } from "../../lib/os/bytes.ts";
import { variantToWire, wireToVariant } from "../../lib/plugins/gsh_values.ts";
import { decodeText, encodeText, jsToWire, wireToJs } from "../../lib/plugins/js_values.ts";
import { PluginBox } from "./support.ts";

const SEEDED = { seed: 8, numRuns: 500 };

Deno.test("any bytes survive being JavaScript text", () => {
  const piece = fc.oneof(
    fc.uint8Array().map(fromBuffer),
    fc.string({ unit: "binary" }).map(fromText),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      expect(encodeText(decodeText(pieces.join("")))).toBe(pieces.join(""));
    }),
    SEEDED,
  );
  expect(decodeText("\xc3\xa9\xff\xf0\x9f\x92\x80")).toBe("é\udcff💀");
});

Deno.test("a value comes back from gsh as it was", () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constant(null),
      fc.boolean(),
      fc.maxSafeInteger(),
      fc.integer(),
      fc.double().filter((n) => n !== 0),
      fc.bigInt(2n ** 53n, 2n ** 63n - 1n),
      fc.string({ unit: "binary" }),
      fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true }),
      fc.uint8Array(),
      fc.array(tie("value")),
      fc.dictionary(fc.string({ minLength: 1 }), tie("value"), { noNullPrototype: true }),
    ),
  }));
  const carry = (wire) => JSON.parse(JSON.stringify(wire));
  fc.assert(
    fc.property(value, (sent) => {
      const inGsh = wireToVariant(carry(jsToWire(sent)));
      expect(wireToJs(carry(variantToWire(inGsh)))).toEqual(sent);
    }),
    SEEDED,
  );
});

Deno.test("gsh's values arrive with their types", async () => {
  using box = new PluginBox();
  await box.add(":misc:v", "this.public.show = (v) => Deno.inspect(v, { breakLength: 200 });");
  const cases = [
    ["3", "3"],
    ["2.5", "2.5"],
    ["True", "true"],
    ["Null", "null"],
    ['"né"', '"né"'],
    ["9007199254740993", "9007199254740993n"],
    ["Date(2024, 2, 29, 1, 2, 3)", "2024-02-29T01:02:03.000Z"],
    ['["a", "b"]', '[ "a", "b" ]'],
    ['["k": [1, 2]]', "{ k: [ 1, 2 ] }"],
    ['Byte[].FromString("AB")', "Uint8Array(2) [ 65, 66 ]"],
    ["grid", "[ [ 0, 0, 0 ], [ 0, 0, 5 ] ]"],
    ["spot", '{ X: 4, Label: "" }'],
  ];
  expect(
    await box.lines(`Public Struct Point\nX As Integer\nLabel As String\nEnd Struct
      Dim spot As New Point\nspot.X = 4\nDim grid As New Integer[2, 3]\ngrid[1, 2] = 5
      ${cases.map(([value]) => `Print pm.load(":misc:v").show(${value})`).join("\n")}`),
  ).toEqual(cases.map(([, shown]) => shown));
});

Deno.test("TypeScript's values arrive with their types", async () => {
  using box = new PluginBox();
  await box.add(":misc:v", "this.public.of = async (code) => eval(code);");
  const cases = [
    ["3", "TypeOf(v) = gb.Integer"],
    ["2 ** 40", "TypeOf(v) = gb.Long"],
    ["2n ** 62n + 1n", "v = 4611686018427387905"],
    ["0.5", "TypeOf(v) = gb.Float"],
    ["undefined", "IsNull(v)"],
    ["'é'", "Len(v) = 2"],
    ["new Date(0)", "Year(v) = 1970"],
    ["['a']", "v Is String[]"],
    ["[1, 2.5]", "v Is Float[]"],
    ["[1, 'a']", "v Is Variant[]"],
    ["new Set([1])", "v Is Integer[]"],
    ["new Map([[1, { a: 2 }]])", 'v["1"]["a"] = 2'],
    ["new URL('x:y')", 'v = "x:y"'],
  ];
  const checks = cases.map(([code, check]) => `v = pm.load(":misc:v").of("${code}")\n? ${check}`);
  expect(await box.lines(`Dim v As Variant\n${checks.join("\n")}`)).toEqual(
    cases.map(() => "True"),
  );

  const refused = ["() => 1", "2n ** 64n", "var a = []; a.push(a); a"];
  const tries = refused.map((code) => `Try pm.load(":misc:v").of("${code}")\nPrint Error.Text`);
  expect(await box.lines(tries.join("\n"))).toEqual([
    ":misc:v:of: a function cannot be passed to gsh",
    ":misc:v:of: 18446744073709551616 does not fit in a Long",
    ":misc:v:of: the value contains itself, or is nested more than 200 deep",
  ]);
});

Deno.test("large values and stray bytes cross both ways", async () => {
  using box = new PluginBox();
  await box.add(":misc:v", "this.public.same = (v) => v;");
  expect(
    await box.lines(`Dim s As String = String(500000, "é\\n") & Chr(255) & Chr(0)
      Print pm.load(":misc:v").same(s) = s`),
  ).toEqual(["True"]);
});

Deno.test("what a generator yields is an array, async or not", async () => {
  using box = new PluginBox();
  await box.add(
    ":misc:gen",
    `this.public.now = function* () { yield "a"; yield "b"; };
    this.public.later = async function* () { yield "c"; yield await "d"; };`,
  );
  expect(await box.lines(":misc:gen:now; :misc:gen:later")).toEqual(["a", "b", "c", "d"]);
});
