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

export default async function (bench: Bench): Promise<void> {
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
