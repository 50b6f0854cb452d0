// Programs of random expressions over variables of every type, which both gsh and gbs3 can run.
import fc from "fast-check";

/** Each Float is exact in binary, because Gambas reads other literals inexactly. */
const VALUES = {
  Boolean: ["True", "False"],
  Byte: ["0", "1", "7", "128", "255"],
  Short: ["-32768", "-3", "2", "300", "32767"],
  Integer: ["-2147483647", "-70000", "-5", "0", "3", "46341", "2147483647"],
  Long: ["-9223372036854775807", "-4294967296", "6", "3037000500", "9007199254740993"],
  Single: ["-1.5", "0.25", "1024"],
  Float: ["-2.5", "0", "0.125", "3", "4294967296.5"],
  String: ['""', '"12"', '"-1.5"', '"ab"'],
};

const variables = Object.entries(VALUES).flatMap(([type, values]) =>
  values.flatMap((value, i) => [
    { name: `$${type}${i}`, type, declared: type, value },
    { name: `$any${type}${i}`, type, declared: "Variant", value: `$${type}${i}` },
  ])
);

const INTEGERS = ["Byte", "Short", "Integer", "Long"];

function leaf(types, literals) {
  const names = variables.filter(({ type }) => types.includes(type)).map(({ name }) => name);
  return fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom(...names) },
    fc.constantFrom(...literals),
  );
}

const binary = (left, operators, right = left) =>
  fc.tuple(left, fc.constantFrom(...operators), right).map((parts) => `(${parts.join(" ")})`);

const call = (names, ...args) =>
  fc.tuple(fc.constantFrom(...names), ...args).map(([name, ...list]) => `${name}(${list})`);

const kinds = fc.letrec((tie) => {
  const kind = (first, ...others) =>
    fc.oneof(
      { maxDepth: 3, depthIdentifier: "expression" },
      { weight: others.length, arbitrary: first },
      ...others,
    );
  const [integer, number, boolean, text] = ["integer", "number", "boolean", "text"].map((name) =>
    tie(name)
  );
  const any = fc.oneof(integer, number, boolean, text);
  return {
    any,
    integer: kind(
      leaf(INTEGERS, ["1", "2", "255", "256", "-7", "65536", "5000000000"]),
      binary(integer, ["+", "-", "*", "\\", "Mod"]),
      binary(integer, ["And", "Or", "Xor"]),
      binary(binary(binary(integer, ["*"]), ["+"], integer), ["Mod", "And"], integer),
      call(["-", "Not ", "Abs", "Sgn"], integer).map((code) => `(${code})`),
      call(["CByte", "CShort", "CInt", "CLong"], any),
      call(["Shl", "Shr", "Lsl", "Lsr", "Rol", "BChg"], integer, fc.nat(40)),
      call(["Min", "Max"], integer, integer),
    ),
    number: kind(
      leaf([...INTEGERS, "Single", "Float"], ["1", "0.5", "-2", "100.25"]),
      binary(number, ["+", "-", "*", "/"]),
      binary(number, ["^"], fc.constantFrom("2", "3", "-1", "0.5", "$Byte2")),
      binary(number, ["+", "*"], text),
      call(["Int", "Fix", "Abs", "CSingle", "CFloat"], number),
      call(["IIf"], boolean, number, number),
      integer,
    ),
    boolean: kind(
      leaf(["Boolean"], ["True", "False"]),
      binary(number, ["=", "<>", "<", ">="]),
      binary(text, ["=", "==", "<", ">", "Begins", "Ends"]),
      binary(any, ["=", "<>"]),
      binary(boolean, ["And", "Or", "Xor", "=", "<"]),
      call(["CBool", "IsNull"], any),
      boolean.map((code) => `(Not ${code})`),
    ),
    text: kind(
      leaf(["String"], ['"a"', '"7"', '"/"']),
      binary(text, ["&"], any),
      binary(text, ["&/"]),
      call(["CStr", "Str"], any),
      call(["Left", "Right"], text, fc.integer({ min: -2, max: 3 })),
    ),
  };
});

const negated = (code) => code.map((one) => `Not ${one}`);
const bits = fc.oneof(kinds.integer, kinds.boolean);
const mixed = binary(fc.oneof(bits, kinds.text), ["And", "Or", "Xor"]);
// Gambas 3.18 goes the wrong way on a Single of -0, and on a bare `integer And string`.
const value = fc.oneof(bits, kinds.text, call(["CFloat"], kinds.number), call(["CLong"], mixed));
const test = fc.oneof(
  value,
  { weight: 3, arbitrary: negated(value) },
  negated(negated(bits)),
  negated(bits).map((code) => `(${code})`),
  binary(fc.oneof(bits, negated(bits)), ["And", "Or", "Xor"]),
);

/** Statements that show which way a condition goes. */
const branch = fc.oneof(
  fc.oneof(
    test,
    fc.tuple(test, fc.constantFrom(" And If ", " Or If "), test).map((all) => all.join("")),
  )
    .map((code) => `If ${code} Then Show(1) Else Show(0)`),
  fc.tuple(
    test,
    fc.constantFrom(
      "If False Then\nElse If @ Then\nInc n\nEndif",
      "While @\nInc n\nBreak\nWend",
      "Do Until @\nInc n\nBreak\nLoop",
      "Do\nInc n\nIf n = 2 Then Break\nLoop While @",
      "Repeat\nInc n\nIf n = 2 Then Break\nUntil @",
    ),
  ).map(([code, form]) => `Dim n As Integer\n${form.replace("@", () => code)}\nShow(n)`),
);

/** A program that prints a line for each expression and condition: its result, or its error. */
export function randomProgram(seed, count) {
  const expressions = [
    ...fc.sample(kinds.any, { seed, numRuns: count }).map((code) => `Show(${code})`),
    ...fc.sample(branch, { seed, numRuns: count / 2 }),
  ];
  const subs = expressions.map((code, i) => `Sub E${i}()\n${code}\nEnd\n`);
  const program = [
    ...variables.map(({ name, declared }) => `Private ${name} As ${declared}`),
    "Sub Show(value As Variant)\n  Print TypeOf(value);; value\nEnd\n",
    ...subs,
    "Sub Main()",
    ...variables.map(({ name, value }) => `  ${name} = ${value}`),
    ...expressions.map((_, i) =>
      `  Try E${i}()\n  If Error Then Print "error "; Error.Code;; Error.Text`
    ),
    "End\n",
  ].join("\n");
  return { expressions, program };
}
