import type { Bench } from "./harness.ts";

const READ_LINES = `Public Sub Main()
  Dim f As File
  Dim row As String
  Dim rows, bytes As Integer
  f = Open Args[1] For Input
  While Not Eof(f)
    Line Input #f, row
    Inc rows
    bytes += Len(row)
  Wend
  Print rows;; bytes
End
`;

const PRINT_LINES = `Public Sub Main()
  For i As Integer = 1 To 3000000
    Print "line "; i
  Next
End
`;

/** 100 MB of lines of 50 bytes. */
function log(word: string): string {
  const size = new TextEncoder().encode(word).length;
  return `${word}${"x".repeat(49 - size)}\n`.repeat(2_000_000);
}

const TOTAL_BY_KEY = `Dim totals As New Collection
Dim requests As File = Open Args[1] For Input
totals.Default = 0
For Each row As String In requests.Lines
  Dim fields As String[] = Split(row, " ")
  totals[fields[0]] += CInt(fields[4])
Next
Print totals.Count;; totals["10.0.1.1"]
`;

const TOTAL_BY_KEY_IN_PYTHON = `import sys
totals = {}
for row in open(sys.argv[1]):
    fields = row.split(" ")
    totals[fields[0]] = totals.get(fields[0], 0) + int(fields[4])
print(len(totals), totals["10.0.1.1"])
`;

const TOTAL_BY_KEY_IN_AWK = '{ totals[$1] += $5 } END { print length(totals), totals["10.0.1.1"] }';

const TOTAL_OF_JSON = `Dim total As Long
Dim records As File = Open Args[1] For Input
For Each row As String In records.Lines
  total += fromjson(row)["bytes"]
Next
Print total
`;

const TOTAL_OF_JSON_IN_PYTHON = `import json, sys
print(sum(json.loads(row)["bytes"] for row in open(sys.argv[1])))
`;

/** `line` is given numbers that look random. */
function lines(count: number, line: (number: number) => string): string {
  return Array.from({ length: count }, (_, i) => `${line(Math.imul(i, 0x9e3779b1) >>> 1)}\n`).join(
    "",
  );
}

async function totalFields(bench: Bench): Promise<void> {
  const requests = bench.write(
    "access.log",
    lines(1_000_000, (n) => `10.0.${n % 251}.${n % 7} GET /page/${n % 1000} 200 ${n % 4096}`),
  );
  const records = bench.write(
    "records.jsonl",
    lines(
      300_000,
      (id) =>
        JSON.stringify({
          id,
          user: `user${id % 1000}`,
          ok: id % 3 > 0,
          bytes: id % 4096,
          tags: ["a", "b"],
        }),
    ),
  );
  const rows = [
    [
      "total a million log lines",
      TOTAL_BY_KEY,
      requests,
      ["python3", "-c", TOTAL_BY_KEY_IN_PYTHON],
      1.5,
    ],
    ["the same, against awk", TOTAL_BY_KEY, requests, ["mawk", TOTAL_BY_KEY_IN_AWK], 1],
    ["total 300,000 lines of JSON", TOTAL_OF_JSON, records, [
      "python3",
      "-c",
      TOTAL_OF_JSON_IN_PYTHON,
    ], 1.5],
  ] as const;
  for (const [name, program, input, peer, faster] of rows) {
    if (!bench.has(peer[0])) continue;
    await bench.compare({
      name,
      gsh: [bench.gsh, bench.write("total.gsh", program), input],
      peer: { name: peer[0], argv: [...peer, input] },
      target: { faster },
    });
  }
}

export default async function (bench: Bench): Promise<void> {
  await totalFields(bench);
  const reader = bench.write("read.gsh", READ_LINES);
  for (const [kind, word] of [["ASCII", "cafe"], ["UTF-8", "café"]]) {
    const path = bench.write("log.txt", log(word));
    await bench.compare({
      name: `read 100 MB of ${kind} by lines`,
      gsh: [bench.gsh, reader, path],
      peer: { name: "gbs3", argv: ["gbs3", reader, path] },
      output: "2000000 98000000\n",
      target: { faster: 0.9 },
    });
  }
  const printer = bench.write("print.gsh", PRINT_LINES);
  const counted = (program: string) => ["sh", "-c", '"$0" "$1" | wc -l', program, printer];
  await bench.compare({
    name: "print 3,000,000 lines to a pipe",
    gsh: counted(bench.gsh),
    peer: { name: "gbs3", argv: counted("gbs3") },
    output: "3000000\n",
  });
}
