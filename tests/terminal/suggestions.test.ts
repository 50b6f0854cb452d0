import { expect } from "expect";
import { cursorAt, endsWith } from "./styles.ts";
import { promptTest } from "./user.ts";

const NO_COLOURS = { rc: "$highlight = False" };

/** Types text, and waits for what is suggested after it. */
async function expectOffer({ terminal }, text, rest) {
  await terminal.type(text);
  await endsWith(terminal, `${text}suggestion<${rest}>`);
}

promptTest("Right and End take a suggestion, and Alt-F a word", async (user) => {
  await user.run("echo one 日本 two");
  for (const key of ["Right", "End", "C-e", "C-f"]) {
    await expectOffer(user, "ec", "ho one 日本 two");
    await cursorAt(user.terminal, 7);
    expect(await user.press(key, "Enter")).toBe("gsh% echo one 日本 two\none 日本 two");
  }
  await expectOffer(user, "echo o", "ne 日本 two");
  await user.terminal.keys("M-f");
  await endsWith(user.terminal, "gsh% echo onesuggestion< 日本 two>");
  await user.terminal.keys("M-f");
  await endsWith(user.terminal, "gsh% echo one 日本suggestion< two>");
  expect(await user.press("Enter")).toBe("gsh% echo one 日本\none 日本");
}, NO_COLOURS);

promptTest("a suggestion that is not taken neither runs nor stays", async (user) => {
  const rest = ` ${"long".repeat(15)}`;
  await user.run(`echo a${rest}`);
  await expectOffer(user, "echo a", rest);
  await user.terminal.keys("Enter");
  await endsWith(user.terminal, "\ngsh% echo a\na\ngsh%");
  await expectOffer(user, "echo a ", rest.slice(1));
  await user.terminal.keys("C-c");
  await endsWith(user.terminal, "\ngsh% echo a ^C\ngsh%");
  await expectOffer(user, "echo a l", rest.slice(2));
  await user.terminal.keys("Left");
  await endsWith(user.terminal, "\ngsh% echo a l");
  await user.terminal.keys("Right");
  await endsWith(user.terminal, `\ngsh% echo a lsuggestion<${rest.slice(2)}>`);
  await user.terminal.resize(20, 20);
  await user.terminal.type("o");
  await endsWith(user.terminal, `\ngsh% echo a losuggestion<${rest.slice(3)}>`);
  await user.terminal.keys("Enter");
  await endsWith(user.terminal, "\ngsh% echo a lo\na lo\ngsh%");
}, { ...NO_COLOURS, columns: 30 });

promptTest("a macro or the end of a search takes no suggestion", async (user) => {
  await user.run("echo other");
  await user.run("echo a b");
  await expectOffer(user, "echo a", " b");
  await user.terminal.keys("C-r", "o", "t");
  await user.terminal.waitFor("`ot': echo other");
  await user.expectLine("", ["C-e", "C-e"], "echo other|");
  await expectOffer(user, "echo a", " b");
  expect(await user.press("C-t")).toBe("gsh% echo a | wc -w\n1");
}, { ...NO_COLOURS, prepare: (box) => box.write(".inputrc", '"\\C-t": "\\C-e | wc -w\\n"\n') });

promptTest("entries that succeeded come first, and then those of this folder", async (user) => {
  for (const line of ["mkdir a b", "cd a", "ls -d .", "cd ../b", "ls -a", "ls -d nothing"]) {
    await user.run(line);
  }
  for (const [folder, rest] of [["b", "a"], ["a", "d ."], ["", "a"]]) {
    await user.run(`cd ~/${folder}`);
    await expectOffer(user, "ls -", rest);
    await user.press("C-c");
  }
  await expectOffer(user, "ls -d n", "othing");
}, NO_COLOURS);

promptTest("vi mode and keys of one's own take suggestions", async (user) => {
  await user.run("echo one two");
  await expectOffer(user, "echo o", "ne two");
  await user.terminal.keys("C-o");
  await endsWith(user.terminal, "gsh% echo onesuggestion< two>");
  await user.terminal.keys("Escape");
  await endsWith(user.terminal, "gsh% echo one");
  await user.terminal.keys("l", "$", "a");
  await endsWith(user.terminal, "gsh% echo onesuggestion< two>");
  expect(await user.press("Right", "Enter")).toBe("gsh% echo one two\none two");
}, { rc: `${NO_COLOURS.rc}\nbind 'set editing-mode vi'\nbind '\\C-o' forward-word` });

promptTest("an old entry of a long history is found, and shown harmlessly", async (user) => {
  await user.run("hist --import");
  await expectOffer(user, "ancient", " one");
  await user.press("C-c");
  await expectOffer(user, "evil", " ");
  await user.press("C-c");
  await expectOffer(user, "huge", "x".repeat(188));
  await user.terminal.waitFor(async () => await user.terminal.fact("cursor_y") === "0");
}, {
  ...NO_COLOURS,
  columns: 40,
  rows: 5,
  prepare(box) {
    const filling = Array.from({ length: 9000 }, (_, i) => `echo ${i}`);
    const lines = ["ancient one", "evil \x1b[2Jx", `huge${"x".repeat(999)}`, ...filling];
    box.write(".bash_history", lines.join("\n"));
  },
});
