import type { Bench } from "./harness.ts";

const READ_LINES = `Public Sub Main()
  Dim f As File = Open Args[1] For Input
  Dim row As String
  Dim rows, bytes As Integer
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

const FILTER = `Sub Sevens()
  Dim row As String
  While Not Eof()
    Line Input row
    If row Ends "7" Then Print row
  Wend
End
seq 1000000 | Sevens | wc -l
`;

const BASH_FILTER =
  'seq 1000000 | while IFS= read -r row; do [[ $row == *7 ]] && echo "$row"; done | wc -l';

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
      target: { faster: 1.5 },
    });
  }
  const printer = bench.write("print.gsh", PRINT_LINES);
  const counted = (program: string) => ["sh", "-c", '"$0" "$1" | wc -l', program, printer];
  await bench.compare({
    name: "print 3,000,000 lines to a pipe",
    gsh: counted(bench.gsh),
    peer: { name: "gbs3", argv: counted("gbs3") },
    output: "3000000\n",
    target: { faster: 1 },
  });
  await bench.compare({
    name: "filter 1,000,000 lines in a sub",
    gsh: [bench.gsh, bench.write("filter.gsh", FILTER)],
    peer: { name: "bash", argv: ["bash", "-c", BASH_FILTER] },
    output: "100000\n",
    target: { faster: 10 },
  });
}
