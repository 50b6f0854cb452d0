// What a shell must never get wrong, at sizes well past any pipe's buffer.
import { Buffer } from "node:buffer";
import { expect } from "expect";
import { GSH, Sandbox } from "../support/sandbox.ts";

const SUBS = `
Sub Pass()
  Dim row As String
  While Not Eof()
    Line Input row
    Print row
  Wend
End
Sub Rows(count As Integer)
  For n As Integer = 1 To count
    Print n
  Next
End
Sub Nested()
  Print Len($(seq 100000 | Pass | cat))
  cat > /dev/null
End
Sub Tally(chunk As String)
  $bytes += Len(chunk)
End
`;

/** The size of `seq 200000`. */
const SIZE = 1288895;

const LARGE = {
  "a sub between two programs": ["seq 200000 | Pass | wc -c", SIZE],
  "subs at every stage": ["Rows 200000 | Pass | Pass | wc -c", SIZE],
  "a large here-string": ['wc -c <<< {String$(5000000, "x")}', 5000001],
  "a here-string that is never read": ['echo 1 <<< {String$(5000000, "x")}', 1],
  "a here-string through a sub": ["seq 200000 > $v\nPass <<< $v | wc -c", SIZE + 1],
  "both outputs captured apart": [
    "sh -c 'seq 200000 >&2; seq 200000; seq 200000 >&2' > $o 2> $e\nPrint Len($o) + Len($e)",
    3 * SIZE,
  ],
  "a program's error output captured while a sub runs": [
    "sh -c 'seq 200000 >&2; seq 200000' 2> $e | Pass > $o\nPrint Len($o) + Len($e)",
    2 * SIZE,
  ],
  "a sub with several targets": ["Rows 200000 > a > $v > b\ncat a b <<< x | wc -c", 2 * SIZE],
  "branches that end in the shell": [
    "seq 200000 |> cat > $a |> tac > $b |> true\nPrint Len($a) + Len($b)",
    2 * SIZE,
  ],
  "a sub as the hub and as a branch": ["Rows 200000 |> Pass | wc -c |> head -1 > /dev/null", SIZE],
  "sources that wait their turn": ["Pass |< seq 200000 |< Rows 200000 | wc -c", 2 * SIZE],
  "a sub as the target": ["$bytes = 0\nRows 200000 | cat > Tally\nPrint $bytes", SIZE],
  "a stage that captures pipelines of its own": ["seq 200000 | Nested | cat", 588894],
};

for (const [name, [code, expected]] of Object.entries(LARGE)) {
  Deno.test(`no deadlock: ${name}`, async () => {
    using box = new Sandbox();
    const { stdout, stderr, status } = await box.code(SUBS + code);
    expect({ stdout, stderr, status }).toEqual({ stdout: `${expected}\n`, stderr: "", status: 0 });
  });
}

Deno.test("every byte value survives variables, branches and here-strings", async () => {
  using box = new Sandbox();
  const data = Uint8Array.from({ length: 300_000 }, (_, i) => (i * 7 + (i >> 8)) & 255);
  box.write("in", data);
  const { bytes } = await box.code("cat in |> cat > $v |> true\nhead -c -1 <<< $v");
  expect(Buffer.compare(bytes, data)).toBe(0);
});

Deno.test("children get bash's signals, descriptors, limits and environment", async () => {
  using box = new Sandbox();
  const probe = "grep -E '^Sig(Blk|Ign)' /proc/self/status; ls /proc/self/fd; " +
    "grep 'open files' /proc/self/limits; env | grep -vE '^(_|SHLVL|PWD)=' | sort";
  const caller = ["bash", "-c", 'ulimit -Sn 777; trap "" HUP; "$@" 6< /dev/null', "bash"];
  const expected = await box.run([...caller, "bash", "-c", probe]);
  const seen = await box.run([...caller, GSH, "-c", `$opened = 1\n${probe}`]);
  expect(expected.stdout).toContain("777");
  // The test runner leaves libc's own two signals ignored, and bash passes that on.
  expect(seen.stdout).toBe(expected.stdout.replace("0000000180000001", "0000000000000001"));
});

Deno.test("10,000 pipelines leave no descriptor and no zombie", async () => {
  using box = new Sandbox();
  const { stdout, stderr } = await box.code(
    `Dim text As String
    Sub Sink(chunk As String)
    End
    Sub Census()
      Print Dir("/proc/self/fd").Count; ":"; File.Load("/proc/thread-self/children")
    End
    For round As Integer = 0 To 1000
      If round = 1 Then Census
      echo a | cat > text
      echo a |> ./missing 2> text |> ./missing 2> /dev/null
      ./missing 2> text |< true |< ./missing 2> /dev/null
      text = $(echo <<< a)
      echo a > Sink > /dev/null
      cat 2> /dev/null < missing | Sink a
      ./missing 2> text
      (cd /; exec 5> /dev/null)
      umask | Sink a 3> /dev/null
      true & wait
    Next
    Census`,
    { seconds: 300 },
  );
  expect(stderr).toBe("");
  expect(stdout).toMatch(/^(\d+):\n\1:\n$/);
});

for (const [signal, status] of [["TERM", 143], ["INT", 130], ["HUP", 129]]) {
  Deno.test(`SIG${signal} ends a script and the command that it waits for`, async () => {
    using box = new Sandbox();
    // The shell sleeps only once it waits for its command.
    box.write(
      "child",
      `until grep -q ') S ' /proc/$PPID/stat; do :; done; sleep 0.2
       trap 'echo told; exit' ${signal}; kill -${signal} $PPID; while :; do sleep 0.05; done`,
    );
    const caller = ["sh", "-c", '"$@" 2>&1; echo $? > status', "sh"];
    const { stdout } = await box.run([...caller, GSH, "-c", "sh child; echo never"]);
    expect(stdout).toContain("told\n");
    expect(stdout).not.toContain("never");
    expect(box.read("status")).toBe(`${status}\n`);
  });
}
