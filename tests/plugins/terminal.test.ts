import { expect } from "expect";
import { GSH } from "../support/sandbox.ts";
import { Terminal } from "../support/tmux.ts";
import { endsWith, LOAD, PluginBox } from "./support.ts";

const TEXT = `this.public.shout = (line, point) =>
    point === undefined ? line.toUpperCase()
      : { line: line.slice(0, point).toUpperCase() + line.slice(point), point };
  this.completers.shout = () => ["apple", "apricot", "big melon", "host:port"];`;

async function startGsh(box, rc = "") {
  box.write(".gshrc", `$prompt = "\\"gsh>\\""\n${rc}\n`);
  return await Terminal.start(box, [GSH]);
}

async function startBash(box, rc = "") {
  box.write("bashrc", `PS1='bash>'\n${rc}\n${LOAD}\n`);
  const terminal = await Terminal.start(box, ["bash", "--noprofile", "--rcfile", "bashrc"]);
  await terminal.waitFor(endsWith("bash>"));
  return terminal;
}

/** Types after the cursor has been moved, presses the key, and marks where the cursor ends up. */
async function shoutAndComplete(terminal, prompt, command) {
  await terminal.enter(`${command} ready`);
  await terminal.waitFor(new RegExp(`READY\\n${prompt}$`));
  await terminal.type(`${command} apr`);
  await terminal.keys("Tab");
  await terminal.waitFor(endsWith(`${prompt}${command} apricot`));
  await terminal.keys("C-u");
  await terminal.type("été '$x' b");
  await terminal.keys("Left", "C-g");
  await terminal.waitFor(endsWith(`${prompt}ÉTÉ '$X' b`));
  await terminal.type("_");
  await terminal.waitFor(endsWith(`${prompt}ÉTÉ '$X' _b`));
}

for (const mode of ["emacs", "vi"]) {
  Deno.test(`in bash's ${mode} mode a method is a command, completes and edits the line`, async () => {
    using box = new PluginBox();
    await box.add(":misc:text", TEXT);
    await box.succeed(["expose", ":misc:text:shout", "--key", "\\C-g"]);
    await using terminal = await startBash(box, `set -o ${mode}`);
    await shoutAndComplete(terminal, "bash>", "shout");
    await terminal.keys("End", "C-u");
    const completed = { "bi": "big\\ melon", "host:p": "host:port", "'big m": "'big melon'" };
    for (const [typed, whole] of Object.entries(completed)) {
      await terminal.type(`shout ${typed}`);
      await terminal.keys("Tab");
      await terminal.waitFor(endsWith(`bash>shout ${whole}`));
      await terminal.keys("C-u");
    }
  });
}

Deno.test("in gsh a method is a command, completes and edits the line", async () => {
  using box = new PluginBox();
  await box.add(":misc:text", TEXT);
  await using terminal = await startGsh(box, "bind '\\C-g' :misc:text:shout");
  await terminal.waitFor(endsWith("gsh>"));
  await shoutAndComplete(terminal, "gsh>", ":misc:text:shout");
  await terminal.keys("End", "C-u");
  await terminal.type(":misc:t");
  await terminal.keys("Tab");
  await terminal.waitFor(endsWith("gsh>:misc:text:shout"));
});

Deno.test("Ctrl-C ends a method that hangs, and at the prompt spares the plugins", async () => {
  using box = new PluginBox();
  await box.add(
    ":misc:hang",
    `let n = 0;
    this.public.count = () => "count " + ++n;
    this.public.spin = () => { console.log("in spin", Deno.pid); for (;;); };
    this.public.wait = () => { console.log("in wait", Deno.pid); return new Promise(() => {}); };
    this.public.read = () => { console.log("in read", Deno.pid); return stdin(); };`,
    { head: `import { stdin } from "zx";` },
  );
  await using terminal = await startGsh(box);
  for (const method of ["spin", "wait", "read"]) {
    await terminal.waitFor(endsWith("gsh>"));
    await terminal.enter(`pm.load(":misc:hang").${method}()`);
    const running = new RegExp(`in ${method} (\\d+)`);
    const [, pid] = running.exec(await terminal.waitFor(running));
    await terminal.keys("C-c");
    await terminal.waitFor(endsWith("gsh>"));
    expect(() => Deno.statSync(`/proc/${pid}`)).toThrow();
  }
  await terminal.enter(":misc:hang:count");
  await terminal.waitFor(/count 1\ngsh>$/);
  await terminal.type("dropped");
  await terminal.waitFor(endsWith("gsh>dropped"));
  await terminal.keys("C-c");
  await terminal.waitFor(endsWith("gsh>"));
  await terminal.enter(":misc:hang:count");
  await terminal.waitFor("count 2");
});

Deno.test("the git prompt and the history picker work in gsh", async () => {
  using box = new PluginBox();
  await box.succeed(["plugin", "enable", ":ui:prompt", ":ui:history"]);
  await box.succeed(["plugin", "config", ":ui:prompt", "symbol=>"]);
  await box.run(["git", "init", "-b", "trunk", "work"]);
  await using terminal = await startGsh(
    box,
    `$prompt = "pm.load(\\":ui:prompt\\").render($?)"\nbind '\\C-r' :ui:history:pick`,
  );
  await terminal.waitFor(endsWith("~ >"));
  await terminal.enter("cd work; touch first-file");
  await terminal.waitFor(endsWith("~/work (trunk ?1) >"));
  await terminal.enter("git add first-file; false");
  await terminal.waitFor(endsWith("~/work (trunk +1) [1] >"));
  await terminal.keys("C-r");
  await terminal.waitFor("history (2):");
  await terminal.type("file tou");
  await terminal.waitFor("history (1): file tou\n> cd work; touch first-file");
  await terminal.keys("Enter");
  const screen = await terminal.waitFor(
    endsWith("~/work (trunk +1) [1] > cd work; touch first-file"),
  );
  expect(screen).not.toContain("history (");
});

Deno.test("the history picker works in bash, on bash's history too", async () => {
  using box = new PluginBox();
  await box.succeed(["plugin", "enable", ":ui:history"]);
  await box.succeed(["expose", ":ui:history:pick", "--key", "C-r"]);
  box.write(".bash_history", "#1700000000\necho older\nls\necho newer\n");
  await using terminal = await startBash(box);
  await terminal.type("echo");
  await terminal.keys("C-r");
  await terminal.waitFor("> echo newer\n  echo older");
  await terminal.keys("Escape");
  await terminal.waitFor(endsWith("bash>echo"));
  await terminal.keys("C-r");
  await terminal.waitFor("history (2)");
  await terminal.keys("Down", "Enter");
  await terminal.waitFor(endsWith("bash>echo older"));
});
