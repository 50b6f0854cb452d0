import { expect } from "expect";
import { promptTest } from "./user.ts";

promptTest("a block is indented as it is typed", async (user) => {
  const lines = ["For i As Integer = 1 To 2", "If i = 1 Then", "echo a", "Else", "echo b", "EndIf"];
  expect((await user.block(...lines, "Next")).split("\n")).toEqual([
    "gsh% For i As Integer = 1 To 2",
    ">   If i = 1 Then",
    ">     echo a",
    ">   Else",
    ">     echo b",
    ">   EndIf",
    "> Next",
    "a",
    "b",
  ]);
});

promptTest("here-documents and quotations are not indented", async (user) => {
  const shown = await user.block("Do", "cat << END", "text", "END", 'echo "a', 'b"', "Done");
  expect(shown).toMatch(/> Done\ntext\na\nb$/);
});

promptTest("blocks that hold no statements are indented too", async (user) => {
  expect(await user.block("Struct Pair", "a As Integer", "End Struct"))
    .toBe("gsh% Struct Pair\n>   a As Integer\n> End Struct");
  expect(await user.block("Select 2", "Case 1", "? 1", "Default", "? 1 +", "2", "End Select"))
    .toBe("gsh% Select 2\n> Case 1\n>   ? 1\n> Default\n>   ? 1 +\n>   2\n> End Select\n3");
});

promptTest("tabs that are typed into a here-document stay tabs", async (user, box) => {
  await user.block("cat > Makefile << END", "all:\t# target", "\techo", "END");
  expect(box.read("Makefile")).toBe("all:\t# target\n\techo\n");
});

promptTest("a typed sub keeps its indentation and the comments above it", async (user) => {
  await user.block("'' Waves.", "Sub wave()", "Print 1", "End");
  expect(await user.run("list wave")).toBe("'' Waves.\nSub wave()\n  Print 1\nEnd");
});

promptTest("a block with an error runs nothing, and stays to be edited", async (user) => {
  const shown = await user.block("Do", "echo first", "Print (1 + oops", "echo last", "Done");
  expect(shown).not.toMatch(/^(first|last)$/m);
  expect(await user.run("? $?")).toBe("2");
  expect(await user.run("edit lambda")).toBe("first\n3\nlast");
  expect(await user.run("hist 2")).toContain("Print (1 + 2)");
  expect(await user.run("edit lambda")).toBe("first\n3\nlast");
  expect(await user.run("' a remark")).toBe("");
  expect(await user.run("run")).toBe("first\n3\nlast");
  await user.run("echo other");
  expect(await user.run("run")).toBe("other");
  expect(await user.run("run lambda")).toBe("first\n3\nlast");
}, { rc: `$editor = "sed -i 's/oops/2)/'"` });

promptTest("Ctrl-C and Ctrl-D each end an open block", async (user) => {
  for (const key of ["C-c", "C-d"]) {
    await user.begin("If True Then", ">");
    await user.press(key);
    expect(await user.run("echo alive")).toBe("alive");
  }
});

promptTest("edit runs a real editor on the last block", async (user) => {
  await user.run("Print 6 * 7");
  await user.terminal.enter("edit");
  await user.terminal.waitFor("last-block.gsh");
  await user.terminal.type("A * 10\x1b:wq\r");
  await user.terminal.waitFor(/\n420\ngsh%$/);
}, { rc: '$editor = "vim.tiny -u NONE"' });

const PASTED = Array.from({ length: 100 }, (_, i) => `If True Then\n\t$sum += ${i}\nEndIf\n`).join(
  "",
);

for (const bracketed of [true, false]) {
  promptTest(`${bracketed ? "bracketed" : "plain"} paste runs block by block`, async (user) => {
    await user.paste(`$sum = 0\n${PASTED}? 1 / 0\n? "sum="; $sum\n`, { bracketed });
    if (bracketed) await user.terminal.keys("Enter");
    await user.terminal.waitFor(/\nsum=4950\ngsh%$/);
    expect(await user.run("hist 2 2")).toMatch(/^ +2 {2}If True Then\n\s+\$sum \+= 0\n +EndIf$/);
  });
}

for (const bracketed of [true, false]) {
  promptTest(
    `a long sub can be pasted ${bracketed ? "with" : "without"} brackets`,
    async (user) => {
      const lines = Array.from(
        { length: 400 },
        (_, i) => `  If True Then\n    n += ${i}\n  End If\n`,
      );
      const sub = `Sub many()\n  Dim n As Integer\n${lines.join("")}  Print "n="; n\nEnd\n`;
      await user.paste(`${sub}list many > listed; many\n`, { bracketed });
      if (bracketed) {
        await user.terminal.keys("Enter");
      }
      await user.terminal.waitFor(/\nn=79800\ngsh%$/);
      expect(user.box.read("listed")).toBe(sub);
    },
  );
}

promptTest("Ctrl-C drops the rest of a paste", async (user) => {
  await user.paste("sleep 100\n$reached = True\n");
  await user.terminal.keys("Enter");
  await user.foreground("sleep");
  await user.terminal.keys("C-c");
  await user.terminal.waitFor(/\ngsh%$/);
  expect(await user.run("? IsNull($reached)")).toBe("True");
});

promptTest("no error ends the shell", async (user) => {
  await user.run("Sub deep(n As Integer) :; deep(n + 1) :; End");
  const wrong = [
    "? 1 / 0",
    "deep 1",
    "nosuchprogram",
    "? )",
    "Close File.Out :; ? 1",
    "? Len(Space(2000000000))",
    'Extern nosuch() In "libnope" :; nosuch()',
    "Next",
    "? nothing",
    "? Integer@(0)",
    "9999!",
  ];
  for (const line of [...wrong, "exec /no/such/file", "cd /no/such/folder", "get /no/such/file"]) {
    const message = await user.run(line);
    expect(message).not.toBe("");
    expect(message).not.toMatch(/\.[jt]s:\d/);
  }
  expect(await user.run('Print "no newline";')).toBe("no newline");
});
