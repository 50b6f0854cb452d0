import { expect } from "expect";
import { GSH, Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/tmux.ts";

/** Says that it has started, and then copies the keyboard with a mark before each line. */
const ECHOER = "#!/bin/sh\necho started-$1 >&2\nexec sed -u s/^/got-/\n";

async function startShell(box) {
  box.write("echoer", ECHOER, 0o755);
  box.write(".gshrc", `$prompt = "\\"ready> \\""\n`);
  const terminal = await Terminal.start(box, [GSH]);
  await atPrompt(terminal);
  return terminal;
}

function atPrompt(terminal) {
  return terminal.waitFor(/ready>$/);
}

let asked = 0;

/** Runs a line at the prompt and gives what it prints. */
async function ask(terminal, line) {
  await atPrompt(terminal);
  const mark = `# ${++asked}`;
  await terminal.enter(`${line} ${mark}`);
  const pattern = new RegExp(`${mark}\\n([^]*?)\\n?ready>$`);
  return pattern.exec(await terminal.waitFor(pattern))[1];
}

async function begin(terminal, line, sign) {
  await atPrompt(terminal);
  await terminal.enter(line);
  await terminal.waitFor(sign);
}

Deno.test("Ctrl-Z stops a pipeline with subs and branches, and fg goes on with it", async () => {
  using box = new Sandbox();
  await using terminal = await startShell(box);
  await ask(terminal, "Sub pass() :; cat :; End :; true");
  await begin(terminal, "./echoer 1 |> pass |> cat > copy; touch rest", "started-1");
  await terminal.enter("one");
  await terminal.waitFor("got-one");
  await terminal.keys("C-z");
  await terminal.waitFor(/\[1\]\+ +Stopped +\.\/echoer 1/);
  expect(await ask(terminal, "echo $?; test -e rest || echo held")).toBe("148\nheld");
  await begin(terminal, "fg", /fg\n\.\/echoer 1/);
  await terminal.enter("two");
  await terminal.waitFor("got-two");
  await terminal.keys("C-d");
  expect(await ask(terminal, "cat copy; jobs")).toBe("got-one\ngot-two");
});

Deno.test("a job that is stopped inside a group belongs to the shell", async () => {
  using box = new Sandbox();
  await using terminal = await startShell(box);
  await begin(terminal, "(cd /; ~/echoer 1)", "started-1");
  await terminal.keys("C-z");
  expect(await ask(terminal, "jobs")).toMatch(/^\[1\]\+ +Stopped +~\/echoer 1$/);
});

Deno.test("bg goes on with a job, and its end is noticed", async () => {
  using box = new Sandbox();
  await using terminal = await startShell(box);
  await begin(terminal, "mkfifo p; sh -c 'echo up-$0; cat p; exit 3' 1", "up-1");
  await terminal.keys("C-z");
  expect(await ask(terminal, "bg")).toMatch(/^\[1\]\+ sh -c .* &$/);
  expect(await ask(terminal, "jobs")).toMatch(/^\[1\]\+ +Running/);
  const line = "jobs -p > pid; true > p; tail -s 0.05 --pid=$(cat pid) -f /dev/null";
  expect(await ask(terminal, line)).toMatch(/^\[1\]\+ +Exit 3 +sh -c/);
  expect(await ask(terminal, "jobs")).toBe("");
});

Deno.test("Ctrl-C ends the whole line, wherever the shell waits", async () => {
  using box = new Sandbox();
  await using terminal = await startShell(box);
  await ask(terminal, "Sub pass() :; cat :; End :; mkfifo p");
  const lines = [
    "./echoer N",
    "./echoer N | pass | pass",
    "./echoer N > $v",
    "echo $(./echoer N | pass)",
    "For i As Integer = 1 To 9 :; ./echoer N :; Next :; true",
    "printf 'started-%s\\n' N; cat < p",
    "sleep 30 & printf 'started-%s\\n' N; wait",
  ];
  for (const [i, line] of lines.entries()) {
    await begin(terminal, `${line.replace(/\bN\b/, i)}; touch rest`, `started-${i}`);
    await terminal.keys("C-c");
    expect(await ask(terminal, "echo $?; test -e rest || echo held")).toBe("130\nheld");
  }
});

Deno.test("a killed program leaves the terminal as it was, and stty changes it", async () => {
  using box = new Sandbox();
  await using terminal = await startShell(box);
  const modes = await ask(terminal, "stty -g");
  expect(await ask(terminal, "sh -c 'stty raw -echo; kill -9 $$'")).toBe("Killed");
  expect(await ask(terminal, "stty -g")).toBe(modes);
  await ask(terminal, "stty -ixon");
  expect(await ask(terminal, "stty -a")).toContain("-ixon");
});

Deno.test("programs of an interactive shell get default signals", async () => {
  using box = new Sandbox();
  await using terminal = await startShell(box);
  const masks = await ask(terminal, "grep -E '^Sig(Blk|Ign)' /proc/self/status");
  expect(masks).toMatch(/^SigBlk:\s+0+\nSigIgn:\s+0+$/);
});

Deno.test("a hang-up reaches background jobs, but not disowned ones", async () => {
  using box = new Sandbox();
  const job = (name) =>
    `sh -c 'trap "touch ${name}.hup; exit" HUP; touch ${name}; ` +
    `until test -e a.hup; do sleep 0.05; done; sleep 0.2; touch ${name}.end' &`;
  {
    await using terminal = await startShell(box);
    await ask(terminal, `${job("a")} ${job("b")} disown`);
    await ask(terminal, "sh -c 'until test -e a -a -e b; do sleep 0.05; done'");
  }
  const { stdout } = await box.run(["sh", "-c", "until ls b.*; do sleep 0.05; done"]);
  expect(stdout).toBe("b.end\n");
});

Deno.test("a script leaves Ctrl-C to a program that handles it", async () => {
  using box = new Sandbox();
  box.write("tough", "trap 'exit 0' INT; sleep 0.2; echo waiting; while :; do sleep 0.05; done");
  const code = "sh tough; sh -c 'sleep 0.2; echo second; exec sleep 60'; echo never";
  await using terminal = await Terminal.start(box, [GSH, "-c", code]);
  await terminal.waitFor("waiting");
  await terminal.keys("C-c");
  await terminal.waitFor("second");
  await terminal.keys("C-c");
  expect(await terminal.status()).toBe(130);
  expect(await terminal.screen()).not.toContain("never");
});

Deno.test("an interactive shell outlives SIGTERM and SIGQUIT", async () => {
  using box = new Sandbox();
  await using terminal = await startShell(box);
  await begin(terminal, "./echoer 1 > $v", "started-1");
  await terminal.keys("C-c");
  expect(await ask(terminal, "kill $$; kill -QUIT $$; sleep 0.2; echo alive")).toBe("alive");
});
