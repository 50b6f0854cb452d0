import { expect } from "expect";
import { promptTest } from "./user.ts";

for (const [editor, env] of [["readline", {}], ["plain editor", { GSH_READLINE: "none" }]]) {
  promptTest(`${editor}: edits, recalls and completes lines`, async (user, box) => {
    await user.terminal.type("echo 日本語é");
    await user.terminal.keys("Left", "Left", "BSpace", "C-a", "Right", "Right", "Right", "Right");
    await user.terminal.type(" x");
    expect(await user.terminal.waitFor("echo x 日語é")).toBeTruthy();
    await user.terminal.keys("C-e");
    await user.terminal.waitFor(async () => await user.terminal.fact("cursor_x") === "17");
    expect(await user.press("Enter")).toBe("gsh% echo x 日語é\nx 日語é");

    await user.block("For i As Integer = 1 To 2", "Print i * 11", "Next");
    expect(await user.press("Up", "Enter")).toMatch(/\n11\n22$/);
    await user.expectLine("", ["Up", "Up"], "echo x 日語é|");

    box.write("two words.txt", "");
    await user.expectLine("cat tw", ["Tab"], "cat two\\ words.txt |");
    expect(await user.run("? $?")).toBe("130");
    await user.terminal.keys("C-d");
    expect(await user.terminal.status()).toBe(0);
  }, { env });

  promptTest(`${editor}: a title, colours and upper rows take no room`, async (user, box) => {
    for (const name of ["pa", "pb"]) box.write(name, "");
    await user.run('$prompt = "\\e]0;a: b\\x07above\\n\\e[1m\\e]0;c: d\\x07gsh% \\e[0m"');
    await user.terminal.type("true > p end");
    await user.terminal.keys("Left", "Left", "Left", "Left", "Tab", "Tab", "a");
    await user.terminal.waitFor(/\npa +pb\n(above\n)?gsh% true > pa end$/);
    await user.terminal.keys("C-c");
    await user.terminal.waitFor(/\ngsh% true > pa end\^C\nabove\ngsh%$/);
    expect(await user.terminal.fact("pane_title")).toBe("c: d");
  }, { env });

  promptTest(`${editor}: leaves typed-ahead input to the command`, async (user) => {
    await user.untilPrompt(() => user.terminal.type("head -1 > got\nfor head\n"));
    expect(await user.run("wc -w < got")).toBe("2");
  }, { env });
}

promptTest("~/.inputrc chooses vi mode and binds keys for gsh", async (user) => {
  await user.expectLine("echo one two", ["Escape", "b", "D", "a"], "echo one |");
  await user.expectLine("", ["C-t"], "macro|");
}, {
  prepare: (box) =>
    box.write(".inputrc", 'set editing-mode vi\n$if gsh\n"\\C-t": "macro"\n$endif\n'),
});

promptTest("Ctrl-X Ctrl-E runs the line as the editor leaves it", async (user) => {
  await user.terminal.type("echo old");
  expect(await user.press("C-x", "C-e")).toBe("gsh% echo new\nnew");
  await user.run('$editor = "false"');
  await user.expectLine("kept", ["C-x", "C-e"], "kept|");
}, {
  rc: '$editor = "sed -i s/old/new/"',
  // Readline would free the space bar if it did not know this command of bash's.
  prepare: (box) => box.write(".inputrc", "Space: magic-space\n"),
});

promptTest("without readline, a dumb terminal edits the line itself", async (user) => {
  await user.terminal.type("echo abx");
  expect(await user.press("BSpace", "c", "Enter")).toMatch(/\nabc$/);
  await user.terminal.keys("C-d");
  expect(await user.terminal.status()).toBe(0);
}, { env: { GSH_READLINE: "none", TERM: "dumb" } });

promptTest("Ctrl-R finds an entry, and Ctrl-C leaves the search", async (user) => {
  await user.run("echo needle");
  await user.run("echo hay");
  expect(await user.press("C-r", "n", "e", "e", "Enter")).toMatch(/\nneedle$/);
  await user.terminal.keys("C-r", "h", "a");
  await user.terminal.waitFor("`ha': echo hay");
  await user.press("C-c");
  expect(await user.run("echo after")).toBe("after");
});

promptTest("a line is laid out anew when the window changes", async (user) => {
  const cursorAt = (column) =>
    user.terminal.waitFor(async () => await user.terminal.fact("cursor_x") === column);
  await user.terminal.type(`echo ${"x".repeat(40)}`);
  await cursorAt("50");
  await user.terminal.resize(30, 20);
  await cursorAt("20");
  await user.terminal.keys("C-a");
  await cursorAt("5");
  expect(await user.press("Enter")).toMatch(/\nx{40}$/);
});

promptTest("UTF-8 can be typed where the locale is not installed", async (user) => {
  await user.expectLine("echo é日本", ["BSpace"], "echo é日|");
}, { env: { LC_ALL: "", LANG: "xx_XX.UTF-8" } });

promptTest("bind calls subs and readline's functions", async (user) => {
  await user.expectLine("ls", ["M-s"], "sudo ls|");
  await user.expectLine("ab", ["C-g"], "[|ab]");
  await user.expectLine("ab", ["C-o"], "|ab");
  await user.run("bind '\\et' nosuchsub");
  await user.expectLine("kept", ["M-t"], "kept|");
  expect(await user.terminal.screen()).toMatch(/gsh: .*nosuchsub/);
  await user.run("bind -r '\\es'");
  await user.expectLine("ls", ["M-s"], "ls|");
}, {
  rc: `Sub asroot(text As String) As String
    Return "sudo " & text
  End
  Sub bracket(ByRef text As String, ByRef cursor As Integer)
    text = "[" & text & "]"
    cursor = 1
  End
  bind '\\es' asroot
  bind C-g bracket
  bind '\\C-o' beginning-of-line`,
});

promptTest("bind calls a plugin's method", async (user) => {
  await user.expectLine("quiet", ["C-g"], "QUIET|");
}, {
  rc: "bind '\\C-g' :misc:loud:shout",
  async prepare(box) {
    box.write(
      "vars/plugins/misc/loud/main.ts",
      `import { BasePlugin } from "gsh";
      export class XYZPlugin extends BasePlugin {
        NAME = "loud"; NAMESPACE = "misc"; AUTHOR = "A <a@example.org>"; VERSION = "1";
        BRIEF_DESCRIPTION = "Shouts"; FULL_DESCRIPTION = "Shouts.";
        prepare() { this.public.shout = (line) => line.toUpperCase(); }
      }`,
    );
    expect((await box.gsh(["plugin", "enable", ":misc:loud"])).stderr).toBe("");
  },
});
