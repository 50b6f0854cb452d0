import { expect } from "expect";
import { cursorAt, endsWith, styledScreen } from "./styles.ts";
import { promptTest } from "./user.ts";

/** Each line as it must show. What is typed is the same without the roles. */
const LINES = [
  `command<ls> -l string<"a >variable<$HOME>string<"> string<'x'> | unknown<nosuch> comment<# note>`,
  `keyword<For> name<i> keyword<As> name<Integer> = number<1> keyword<To> name<Len>(string<"ab">)`,
  `keyword<Print> number<1> keyword<And> variable<$x>; command<echo> 1 And comment<' note>`,
  `command<mkdir> to`,
  `keyword<mkdir> string<"a"> & variable<$b>`,
  `command<ll> a && LANG=C command<sort> b; command<time> command<hist>`,
  `command<echo> string<"open >variable<$(>unknown<dat> 日本`,
  `variable<$x> = $(command<date> +%s) & string<"open>`,
  `keyword<Sub> name<f>() :; command<f> 1 :; command<mine> :; keyword<End>`,
  `keyword<If> name<x> error<Than>`,
  `command<./tool> && unknown<./notes> && command<folder> && variable<$EDITOR>`,
  `command<.hidden>`,
];

const typed = (line) => line.replace(/\w+<([^>]*)>/g, "$1");

promptTest("a line shows how it will be read", async (user) => {
  for (const line of LINES) {
    await user.terminal.type(typed(line));
    await endsWith(user.terminal, `gsh% ${line}`);
    await user.press("C-c");
  }
}, {
  rc: "Sub mine()\nEnd",
  prepare(box) {
    box.write("tool", "", 0o755);
    for (const name of ["notes", "folder/a", ".hidden/a"]) box.write(name, "");
  },
});

promptTest("the earlier lines of a block count", async ({ terminal }) => {
  await terminal.enter("For ls As Integer = 1 To 2");
  await terminal.type("ls += 1");
  await endsWith(terminal, ">   name<ls> += number<1>");
  await terminal.keys("Enter");
  await terminal.enter("cat <<END");
  await terminal.type("Print $x");
  await endsWith(terminal, "> string<Print >variable<$x>");
  await terminal.keys("Enter");
  await terminal.enter("END");
  await terminal.enter("Next");
  await terminal.waitFor(/\ngsh%$/);
  expect(await styledScreen(terminal)).toContain("\n> keyword<Next>\n");
});

promptTest("colours follow each edit, and stay right after Enter", async (user) => {
  const { terminal } = user;
  await terminal.type("ech one");
  await endsWith(terminal, "gsh% unknown<ech> one");
  await terminal.keys("C-a", "Right", "Right", "Right", "o");
  await endsWith(terminal, "gsh% command<echo> one");
  await cursorAt(terminal, 9);
  await user.press("C-c");
  await terminal.type("tru");
  await endsWith(terminal, "gsh% unknown<tru>");
  await terminal.type("e\n");
  await endsWith(terminal, "gsh% command<true>\ngsh%");
});

promptTest("wide characters, wrapped rows and a resize keep text and cursor", async (user) => {
  const { terminal } = user;
  // The first wide character does not fit the last column, and the line then fills its row.
  const text = `${"x".repeat(8)}${"日".repeat(9)}e\u0301`;
  await terminal.type(`echo '${text}'`);
  await endsWith(terminal, `string<${"日".repeat(9)}e\u0301'>`.slice(7));
  await cursorAt(terminal, 0);
  await terminal.keys("C-a", "x");
  await cursorAt(terminal, 6);
  await terminal.resize(50, 20);
  await endsWith(terminal, `gsh% unknown<xecho> string<'${text}'>`);
  await terminal.keys("BSpace");
  await endsWith(terminal, `gsh% command<echo> string<'${text}'>`);
  await cursorAt(terminal, 5);
  expect(await user.press("Enter")).toBe(`gsh% echo '${text}'\n${text}`);
}, { columns: 20 });

promptTest("a paste and a recalled block are coloured line by line", async (user) => {
  const lines = ["keyword<Do>", "        command<echo> a", "keyword<Done>"];
  await user.paste("Do\n\techo a\nDone");
  await endsWith(user.terminal, `gsh% ${lines.join("\n")}`);
  expect(await user.press("Enter")).toMatch(/Done\na$/);
  await user.terminal.keys("Up", "Left");
  await endsWith(user.terminal, `\na\ngsh% ${lines.join("\n")}`);
  await cursorAt(user.terminal, 3);
});

promptTest("a line taller than the screen is left as readline draws it", async (user) => {
  const text = "0123456789".repeat(20);
  await user.paste(`echo ${text}`);
  await user.terminal.type(" | wc -c");
  await user.terminal.waitFor(`gsh% echo ${text} | wc -c`);
  await user.terminal.keys("Enter");
  await user.terminal.waitFor(`gsh% echo ${text} | wc -c\n201\n`);
}, { columns: 20, rows: 6 });

promptTest("vi mode, its signs and a prompt of two rows", async (user) => {
  const { terminal } = user;
  await user.run('$prompt = "above\\n\\e[1mgsh%\\e[0m "');
  await terminal.type(`cat "${"a".repeat(40)}"`);
  await terminal.keys("Escape", "0", "x");
  await endsWith(terminal, `above\n(cmd)keyword<gsh%> unknown<at> string<"${"a".repeat(40)}">`);
  await cursorAt(terminal, 10);
  await terminal.keys("i", "c");
  await endsWith(terminal, `above\nkeyword<gsh%> command<cat> string<"${"a".repeat(40)}">`);
  await cursorAt(terminal, 6);
}, {
  columns: 45,
  prepare: (box) =>
    box.write(
      ".inputrc",
      'set editing-mode vi\nset show-mode-in-prompt on\nset vi-ins-mode-string "\\1\\e[m\\2"\n',
    ),
});

promptTest("a search shows what it has matched", async (user) => {
  await user.run("echo needle");
  await user.terminal.keys("C-r", "e", "d");
  await endsWith(user.terminal, "`ed': command<echo> neselection<ed>le");
});

promptTest(
  "highlighting runs nothing, and reads no file that the line names",
  async (user, box) => {
    await user.run("mkfifo fifo");
    for (const line of ['Include "fifo"', "trapped $(touch ran) {trapped()} < trapped"]) {
      await user.expectLine(line, ["Space"], `${line} |`);
    }
    expect(await user.run("ls")).not.toContain("ran");
    await user.run("trapped");
    expect(box.read("ran")).toBe("");
  },
  {
    prepare: (box) =>
      box.write("vars/subs/trapped", "Private x As String = $(touch ran)\nSub trapped()\nEnd\n"),
  },
);

const SWITCHES = {
  "$highlight and $suggest": { rc: '$highlight = False\n$suggest = "off"' },
  "NO_COLOR": { env: { NO_COLOR: "1" } },
  "a dumb terminal": { env: { TERM: "dumb" } },
};
for (const [name, options] of Object.entries(SWITCHES)) {
  promptTest(`${name} can switch colours and suggestions off`, async (user) => {
    await user.run("echo one");
    await user.terminal.type("echo");
    await user.terminal.waitFor(/\ngsh% echo$/);
    await user.press("Right", "Enter");
    expect(await styledScreen(user.terminal)).toMatch(/gsh% echo one\none\ngsh% echo\n\ngsh%$/);
  }, options);
}

promptTest("nothing is drawn on a terminal that does not echo", async ({ terminal }) => {
  await terminal.enter("stty -echo");
  await terminal.waitFor(/echo\ngsh%$/);
  await terminal.enter("echo secret | wc -c");
  expect(await terminal.waitFor("7\n")).not.toContain("secret");
});
