import { expect } from "expect";
import { endsWith } from "./styles.ts";
import { promptTest } from "./user.ts";

const sub = (heading, ...lines) => `Sub ${heading}\n${lines.join("\n")}\nEnd\n`;

promptTest("hooks run round each block, and leave $? alone", async (user) => {
  expect(await user.run("sleep 0.2; false")).toBe(
    "command sleep 0.2; false\ndone sleep 0.2; false 1 True\nprompt 1",
  );
  expect(await user.run("? $?")).toMatch(/^command \? \$\?\n1\ndone \? \$\? 0 /);
  expect(await user.run("")).toMatch(/^prompt \d$/);
}, {
  rc: sub("onprompt()", 'Print "prompt "; $?', "true") +
    sub("oncommand(Text As String)", "echo command {Text}") +
    sub(
      "ondone(Text As String, Status As Integer, Seconds As Float)",
      'Print "done";; Text;; Status;; Seconds >= 0.2',
    ),
});

promptTest("onchdir hears of the shell's own folder, at once", async (user) => {
  await user.run("mkdir -p a/b");
  expect(await user.run("cd a; echo next; cd .; (cd b); echo $(cd b)")).toBe("in a\nnext\n");
  expect(await user.run("visit")).toBe("");
  expect(await user.run("descend; echo next")).toBe("next\nin b");
}, {
  rc: sub("onchdir(Folder As String)", 'Print "in "; File.Name(Folder)') +
    sub("visit()", "cd b", "cd ..") + sub("descend()", "cd b"),
});

promptTest("onnotfound stands in for the message", async (user) => {
  expect(await user.run("nosuch a 'b c'; echo $?")).toBe("nosuch: a,b c\n127");
  expect(await user.run("fine; echo $?")).toBe("fine:\n0");
  expect(await user.run("./nosuch")).toMatch(/No such file/);
  expect(await user.run("nosuch a | tr a-z A-Z; true | fine; echo $?"))
    .toBe("NOSUCH: A\nfine:\n127");
  await user.run("Sub onnotfound(Name As String) :; alsomissing :; End");
  expect(await user.run("nosuch 1")).toMatch(/alsomissing: command not found/);
}, {
  rc: sub(
    "onnotfound(Name As String, Args As String[]) As Boolean",
    'Print Name; ": "; Args.Join()',
    'Return Name = "fine"',
  ),
});

const FAILURES = {
  "Print 1 / 0": "Division by zero",
  "Print (": "Expected",
  "exit": "a hook cannot end the shell",
  "nosuch": "command not found",
  "onprompt()": "Stack overflow",
};

promptTest("a hook that fails is reported once, until it changes", async (user, box) => {
  for (const [body, message] of Object.entries(FAILURES)) {
    box.write("vars/subs/onprompt", sub("onprompt()", body));
    expect(await user.run("true")).toContain(message);
    expect(await user.run("echo still here")).toBe("still here");
  }
});

promptTest("the block runs although its hooks fail", async (user) => {
  expect((await user.run("nosuch")).match(/has failed|command not found/g)).toHaveLength(4);
  expect(await user.run("nosuch; echo $?")).toMatch(/^gsh: nosuch: command not found.*\n127$/);
}, {
  rc: ["oncommand()", "ondone(a As Date, b As Date, c As Date, d As Date)", "onnotfound()"]
    .map((heading) => sub(heading, "Print 1 / 0")).join(""),
});

promptTest("Ctrl-C in oncommand drops the block, and the next goes without it", async (user) => {
  await user.begin("touch dropped", "waiting");
  await user.press("C-c");
  expect(await user.run("ls dropped")).toMatch(/No such file/);
}, { rc: sub("oncommand()", "echo waiting", "Do", "Loop") });

promptTest("a folder's name alone changes to it", async (user, box) => {
  await user.run("mkdir -p 'a b'/.hidden/public/uname/-x");
  for (const line of ["a\\ b", ".hidden", "public"]) expect(await user.run(line)).toBe("");
  expect(await user.run("uname")).toBe("Linux");
  expect(await user.run("uname/ && pwd")).toBe(box.path("a b/.hidden/public/uname"));
  expect(await user.run("-x; ../..; ..; pwd")).toBe(box.path("a b/.hidden"));
  expect(await user.run("~; pwd")).toBe(box.home);
  expect(await user.run("vars extra")).toMatch(/command not found/);
  await user.run("Sub go() :; vars :; End");
  expect(await user.run("go")).toMatch(/command not found/);
  await user.run("export CDPATH=/nowhere:~/vars");
  await user.run("mkdir vars/far");
  expect(await user.run("far")).toBe(box.path("vars/far"));
  expect((await box.code("vars")).status).toBe(127);
});

promptTest("a notification is served amid a line, which then goes on", async (user, box) => {
  await user.run("echo half typed");
  await user.run('sharedmem.NotifyChange("n", New Watcher, -1)');
  await user.terminal.type("echo half");
  for (const value of [5, 6]) {
    await endsWith(user.terminal, "\ngsh% command<echo> halfsuggestion< typed>");
    await box.code(`$n = ${value}`);
    await user.terminal.waitFor(`got ${value}\ngsh% echo half`);
  }
  await user.press("Enter");
  expect(await user.terminal.screen()).toMatch(/-1\)\ngot 5\ngot 6\ngsh% echo half\nhalf\ngsh%$/);
}, {
  rc: `Class Watcher\nPublic ${sub("n_changed(v As Variant)", 'Print "got "; v')}End Class`,
});
