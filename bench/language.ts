import { type Bench, geometricMean } from "./harness.ts";

/** The mean is over these. Reading a large file by lines is in the area `io`. */
const CORE = ["calls", "floats", "sieve", "words"];

function workload(name: string, ending: string): string {
  return Deno.readTextFileSync(`${import.meta.dirname}/workloads/${name}.${ending}`);
}

async function compareWithGambas(bench: Bench, name: string, jit: boolean): Promise<number> {
  const source = workload(name, "gsh");
  const theirs = bench.write(`${name}.gbs`, jit ? `Fast\n${source}` : source);
  return await bench.compare({
    name: jit ? `${name}, against Fast` : name,
    gsh: [bench.gsh, bench.write(`${name}.gsh`, source)],
    peer: { name: "gbs3", argv: ["gbs3", theirs] },
    output: workload(name, "out"),
    target: jit ? undefined : { faster: 0.9 },
  });
}

function loop(declaration: string, step: string, size: string): (count: number) => string {
  return (count) =>
    `${declaration}\nFor i As Integer = 1 To ${count}\n${step}\nNext\nPrint ${size}`;
}

/** Programs that print their size, each with the smaller of the two sizes that are timed. */
const GROWING: Record<string, [program: (size: number) => string, size: number]> = {
  "append to a string": [loop("Dim s As String", 's &= "x"', "Len(s)"), 2_000_000],
  "append to a string and read its end": [
    loop("Dim s As String", 'If Right(s) <> "y" Then s &= "x"', "Len(s)"),
    2_000_000,
  ],
  "append to an array": [loop("Dim a As New Integer[]", "a.Add(i)", "a.Count"), 2_000_000],
  "compile a script": [
    (lines) => `Dim n As Integer\n${'If Len("a") > 0 Then Inc n\n'.repeat(lines)}Print n`,
    5000,
  ],
};

export default async function (bench: Bench): Promise<void> {
  for (const [name, [program, size]] of Object.entries(GROWING)) {
    const sized = (count: number) => ({
      argv: [bench.gsh, bench.write(`size-${count}.gsh`, program(count))],
      output: `${count}\n`,
    });
    await bench.compare({
      name: `${name}, ten times over`,
      gsh: sized(size * 10),
      peer: { name: "once", ...sized(size) },
      target: { within: 11 },
    });
  }
  if (!bench.has("gbs3")) return;
  for (const jit of [false, true]) {
    const ratios: number[] = [];
    for (const name of CORE) ratios.push(await compareWithGambas(bench, name, jit));
    bench.report({
      name: `geometric mean of the four${jit ? ", against Fast" : ""}`,
      value: geometricMean(ratios),
      unit: "× as fast",
      atLeast: jit ? 1 : 3.5,
    });
    await compareWithGambas(bench, "objects", jit);
  }
}
