import { expect } from "expect";
import { promptTest } from "./user.ts";

promptTest("Ctrl-Z, jobs, bg, fg and the notice of a finished job", async (user) => {
  await user.terminal.enter("sleep 100");
  await user.foreground("sleep");
  expect(await user.press("C-z")).toMatch(/\[1\]\+ +Stopped +sleep 100/);
  await user.run("bg");
  expect(await user.run("jobs")).toMatch(/\[1\]\+ +Running +sleep 100/);
  await user.terminal.enter("fg");
  await user.foreground("sleep");
  await user.press("C-c");
  expect(await user.run("jobs")).toBe("");
  await user.run("sh -c 'until [ -e go ]; do sleep 0.01; done' &");
  await user.run("touch go");
  await user.terminal.waitFor(async (screen) =>
    /Done +sh -c/.test(screen) || !await user.press("Enter")
  );
});

promptTest("the shell outlives SIGTERM and SIGQUIT", async (user) => {
  await user.run("kill $$; kill -QUIT $$; Sleep 0.2");
  expect(await user.run("echo alive")).toBe("alive");
});

promptTest("the first exit only warns of a stopped job", async (user) => {
  await user.terminal.enter("sleep 100");
  await user.foreground("sleep");
  await user.press("C-z");
  expect(await user.run("exit")).toMatch(/stopped jobs/);
  await user.terminal.enter("exit 5");
  expect(await user.terminal.status()).toBe(5);
});

promptTest("Ctrl-C ends whatever runs, and keeps everything", async (user) => {
  await user.run("Sub spin() :; Error 6 * 7 :; Do :; Loop :; End");
  await user.run(
    "Sub drain() :; Dim s As String :; Error 6 * 7 :; Do :; Line Input s :; Loop :; End",
  );
  await user.run("$kept = 5");
  for (
    const line of [
      "spin",
      "Try spin()",
      "? 6 * 7 :; Sleep 100",
      "yes | drain",
      "drain",
      "spin | cat",
      "For i As Integer = 1 To 99 :; sh -c 'echo $((6*7)); exec sleep 100' :; Next",
    ]
  ) {
    await user.begin(line, "42");
    await user.press("C-c");
    expect([line, await user.run("? $?;; $kept")]).toEqual([line, "130 5"]);
  }
});

for (
  const [line, sign] of [["less /etc/passwd", "root:"], ["top", "%CPU"], [
    "vim.tiny -u NONE",
    /^~$/m,
  ]]
) {
  const [program] = line.split(" ");
  promptTest(`${program} works, and the terminal is sane after it is killed`, async (user, box) => {
    const modes = await user.run("stty -g");
    await user.terminal.enter(`sh -c 'echo $$ > pid; exec "$@"' sh ${line}`);
    await user.foreground(program);
    await user.terminal.waitFor(sign);
    const pid = Number(box.read("pid"));
    expect(pid).toBeGreaterThan(1);
    Deno.kill(pid, "SIGKILL");
    await user.terminal.waitFor("Killed");
    await user.terminal.enter("clear; stty -g > modes; echo ready$?");
    await user.terminal.waitFor("ready0");
    expect(box.read("modes").trim()).toBe(modes);
    expect(await user.terminal.fact("cursor_flag")).toBe("1");
    expect(await user.terminal.fact("keypad_cursor_flag")).toBe("0");
  }, { columns: 200 });
}

promptTest("long help is paged", async (user) => {
  await user.terminal.enter("help");
  await user.terminal.waitFor(/Topics:[^]*\n:$/);
  await user.terminal.keys("q");
  await user.terminal.waitFor(/gsh% help\ngsh%$/);
  expect(await user.run("help wend")).toMatch(/^While CONDITION/);
});

const ONEXIT = { rc: 'Sub onexit() :; File.Save("left", "cleanly") :; End' };

for (
  const [moment, line] of [["at the prompt", ""], ["in a loop", "Do :; Loop"], [
    "in a command",
    "sleep 100",
  ]]
) {
  promptTest(`a hang-up ${moment} runs onexit and ends the shell`, async (user, box) => {
    if (line) await user.begin(`? 6 * 7 :; ${line}`, "42");
    else await user.begin("If True Then", ">");
    Deno.kill(Number(await user.terminal.fact("pane_pid")), "SIGHUP");
    expect(await user.terminal.status()).toBe(129);
    expect(box.read("left")).toBe("cleanly");
  }, ONEXIT);
}

promptTest("closing the terminal runs onexit, and not the unfinished line", async (user, box) => {
  await user.terminal.type("touch unfinished");
  await user.terminal.waitFor("unfinished");
  await user[Symbol.asyncDispose]();
  expect(box.read("left")).toBe("cleanly");
  expect(() => box.read("unfinished")).toThrow(Deno.errors.NotFound);
}, ONEXIT);
