// A script that a signal ends leaves no file and no process behind.
import { expect } from "expect";
import { GSH, Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/tmux.ts";

/** Notes its own id and its child's, and never ends by itself. */
const CHILD = "sleep 100 & echo $$ $! >> ids; echo > $1; wait";

const CALLER = `"$0" script.gsh & script=$!
  until test -s ready; do sleep 0.02; done
  kill -$1 $script; wait $script 2> /dev/null; echo "status $?"
  for id in $(cat ids 2> /dev/null); do grep -sq ') [^Z]' /proc/$id/stat && echo "left $id"; done
  ls "$TMPDIR" | grep gsh-`;

async function signalled(script, signal = "TERM") {
  using box = new Sandbox();
  box.write("child", CHILD);
  box.write("script.gsh", script);
  const { stdout, stderr } = await box.run(["bash", "-c", CALLER, GSH, signal], { seconds: 30 });
  return stdout + stderr;
}

const TEMP = 'File.Save(Temp(), "x")\n';
const READY = 'File.Save("ready", "x")\n';
const STARTED = 'While Not Exist("up") :; Sleep 0.01 :; Wend\n';

const SCRIPTS = {
  "a loop": `${TEMP}${READY}Do\nLoop`,
  "Sleep": `${TEMP}${READY}Sleep 100`,
  "a command": `${TEMP}sh child ready`,
  "a command and nothing else": "sh child ready",
  "$(…)": `${TEMP}Print $(sh child ready)`,
  "wait": "sh child ready &\nwait",
  "a loop beside a job": `sh child up &\n${STARTED}${READY}Do\nLoop`,
  "a sub that reads a program": `Sub Spin()\n${STARTED}${READY}Do\nLoop\nEnd\nsh child up | Spin`,
  "Exec … Wait": 'Exec ["sh", "child", "ready"] Wait',
  "the event loop": `Shell "sh child up"\n${STARTED}${READY}`,
  "a sub in the background": `Sub Work()\n${TEMP}sh child ready\nEnd\nWork &\nwait`,
};

for (const [where, script] of Object.entries(SCRIPTS)) {
  Deno.test(`SIGTERM in ${where}`, async () =>
    expect(await signalled(script)).toBe("status 143\n"));
}

Deno.test("a hang-up runs the trap for the end, and then cleans up", async () => {
  const script = `trap 'echo "bye $?"' EXIT\n${TEMP}sh child up &\n${STARTED}sh child ready`;
  expect(await signalled(script, "HUP")).toBe("bye 129\nstatus 129\n");
});

Deno.test("a trap that exits ends the script from within $(…), and its jobs", async () => {
  const script =
    `trap 'echo told; exit 9' TERM\nsh child up &\n${STARTED}x=$(sh child ready)\necho no`;
  expect(await signalled(script)).toBe("told\nstatus 9\n");
});

Deno.test("a trap that does not exit lets a loop or a wait go on", async () => {
  const loop = `Dim told As Boolean\nSub Tell()\ntold = True\nEnd\ntrap Tell USR1\n${READY}`;
  expect(await signalled(`${loop}Repeat\nUntil told`, "USR1")).toBe("status 0\n");
  const wait =
    "trap 'echo told' USR1\n(sleep 0.3; echo > ready; exec sleep 100) &\nwait; echo $?; kill $!";
  expect(await signalled(wait, "USR1")).toBe("told\n138\nstatus 0\n");
});

Deno.test("a disowned job outlasts the script", async () => {
  const seen = await signalled(
    `sh -c 'echo $$ > ids; echo > up; exec sleep 3' > /dev/null 2>&1 & disown\n${STARTED}${READY}Sleep 100`,
  );
  expect(seen).toMatch(/^status 143\nleft \d+\n$/);
});

Deno.test("read at a terminal prompts, hides, takes one key, and survives Ctrl-C", async () => {
  using box = new Sandbox();
  box.write(".gshrc", `$prompt = "\\"ready> \\""\n`);
  await using terminal = await Terminal.start(box, [GSH]);
  await terminal.waitFor(/ready>$/);
  await terminal.enter(`read -sp 'pin: ' pin; read -n 1 -p 'sure? ' key; echo " \${#pin}$key"`);
  await terminal.waitFor(/\npin:$/);
  await terminal.enter("4711");
  await terminal.waitFor(/\npin: sure\?$/);
  await terminal.keys("y");
  await terminal.waitFor(/\npin: sure\? y 4y\nready>$/);
  await terminal.enter("read -sp 'again: '");
  await terminal.waitFor(/\nagain:$/);
  await terminal.keys("C-c");
  await terminal.waitFor(/again:[^]*ready>$/);
  await terminal.enter("stty -a | grep -o ' echo '");
  await terminal.waitFor(/\n echo\s*\nready>$/);
});

Deno.test("a program that leaves the terminal non-blocking harms neither the shell nor the next", async () => {
  using box = new Sandbox();
  box.write(".gshrc", `$prompt = "\\"ready> \\""\n`);
  await using terminal = await Terminal.start(box, [GSH]);
  await terminal.waitFor(/ready>$/);
  await terminal.enter(
    "dd iflag=nonblock count=0 status=none; echo $((6 * 7)); sed 's/^/got-/; q'",
  );
  await terminal.waitFor(/\n42/);
  await terminal.enter("line");
  await terminal.waitFor(/got-line\nready>$/);
});
