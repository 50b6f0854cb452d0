import type { Bench } from "./harness.ts";

const SUB = `
Sub Sevens()
  Dim row As String
  While Not Eof()
    Line Input row
    If InStr(row, "7") Then Print row
  Wend
End
`;
const WHILE_READ = `while IFS= read -r row; do [[ $row != *7* ]] || echo "$row"; done`;

const TWO_SUBS = `
Sub Produce(n As Integer)
  Print n
End
Sub Consume()
  Dim row As String
  Line Input row
  Print "got "; row
End
`;
const TWO_FUNCTIONS = `produce() { echo "$1"; }; consume() { read -r row; echo "got $row"; }; `;

/** How much more memory ten times the input may take. */
const FLAT = 1.25;

export default async function (bench: Bench): Promise<void> {
  const gsh = (code: string) => [bench.gsh, bench.write("bench.gsh", code)];
  const bash = (code: string) => ({ name: "bash", argv: ["bash", "-c", code] });

  await bench.compare({
    name: "1,000 external commands",
    gsh: gsh("For i As Integer = 1 To 1000\n  /bin/true {i}\nNext"),
    peer: bash("for ((i = 1; i <= 1000; i++)); do /bin/true $i; done"),
    target: { within: 1 },
  });

  const pipeline = "head -c 2G /dev/zero | cat | wc -c";
  await bench.compare({
    name: "2 GB through cat",
    gsh: gsh(pipeline),
    peer: bash(pipeline),
    output: `${2 ** 31}\n`,
    target: { within: 1.15 },
    runs: 5,
  });

  await bench.compare({
    name: "a pipeline of two subs, 100 times",
    gsh: gsh(`${TWO_SUBS}For i As Integer = 1 To 100\n  Produce {i} | Consume\nNext`),
    peer: bash(`${TWO_FUNCTIONS}for ((i = 1; i <= 100; i++)); do produce $i | consume; done`),
    target: { within: 2 },
  });

  const lines = Array.from({ length: 50_000 }, (_, i) => `echo line ${i}\n`).join("");
  const script = bench.write("echoes", lines);
  await bench.compare({
    name: "a script of 50,000 echo lines",
    gsh: [bench.gsh, script],
    peer: { name: "bash", argv: ["bash", script] },
    target: { within: 8 },
  });

  await bench.compare({
    name: "a sub filters a million lines",
    gsh: gsh(`${SUB}seq 1000000 | Sevens | wc -l`),
    peer: bash(`seq 1000000 | ${WHILE_READ} | wc -l`),
    target: { faster: 10 },
  });

  if (!bench.has("/usr/bin/time")) return;
  const held = await bench.peakMemory([bench.gsh, script]);
  bench.report({ name: "memory for 50,000 echo lines", value: held, unit: "MB", atMost: 200 });
  const flows: Record<string, (scale: number) => string> = {
    "|>": (scale) => `head -c ${200 * scale}M /dev/zero |> wc -c |> wc -l`,
    "a sub": (scale) => `${SUB}seq ${2_000_000 * scale} | Sevens | wc -l`,
  };
  for (const [name, code] of Object.entries(flows)) {
    const small = await bench.peakMemory(gsh(code(1)));
    const large = await bench.peakMemory(gsh(code(10)));
    bench.report(
      {
        name: `memory through ${name}, ten times the input`,
        value: large / small,
        unit: "× as much",
        atMost: FLAT,
      },
      `${small.toFixed(0)} MB, then ${large.toFixed(0)} MB`,
    );
  }
}
