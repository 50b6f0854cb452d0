import { expect } from "expect";
import { GSH, Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/tmux.ts";
import { promptTest } from "./user.ts";

const DEFAULT = /^\d+\.[^@\s]+@[^:\s]+:\/\S+ >$/m;

async function firstPrompt(env) {
  using box = new Sandbox();
  await using terminal = await Terminal.start(box, [GSH], { env });
  const screen = await terminal.waitFor(DEFAULT);
  expect(screen).toContain(`${await terminal.fact("pane_pid")}.`);
  expect(screen).toContain("Welcome to gsh");
  const coloured = (await terminal.tmux("capture-pane", "-p", "-e")).includes("\x1b[3");
  return { coloured, titled: (await terminal.fact("pane_title")).includes(`:${box.home} - gsh `) };
}

Deno.test("the default prompt has colours and a title, unless they are unwanted", async () => {
  expect(await firstPrompt({})).toEqual({ coloured: true, titled: true });
  expect(await firstPrompt({ NO_COLOR: "1" })).toEqual({ coloured: false, titled: true });
  expect(await firstPrompt({ TERM: "dumb" })).toEqual({ coloured: false, titled: false });
});

promptTest("$prompt is evaluated for each prompt, and keeps $?", async (user) => {
  await user.run('$prompt = "$? & \\" \\" & $(true) & \\"\\\\ngsh% \\""');
  expect(await user.run("false")).toBe("1");
  expect(await user.run("? $? + 10")).toBe("11\n1");
});

promptTest("a prompt that raises an error falls back with one message", async ({ terminal }) => {
  await terminal.enter('$prompt = "1 / 0"');
  await terminal.waitFor(DEFAULT);
  await terminal.enter("? 6 * 7");
  const screen = await terminal.waitFor(/^42\n.* >$/m);
  expect(screen.match(/Division by zero/g)).toHaveLength(1);
});

promptTest("text is shown as it is, but a call of nothing is an error", async ({ terminal }) => {
  for (const text of ["ready", "[work]", "R&D $", "(env) me:~"]) {
    await terminal.enter(`$prompt = "${text}"`);
    await terminal.waitFor((screen) => screen.endsWith(`\n${text}`));
  }
  await terminal.enter('$prompt = "nosuch()"');
  expect(await terminal.waitFor(DEFAULT)).toMatch(/\$prompt: Unknown.*nosuch/);
});

promptTest("escape codes take no room, with or without their markers", async ({ terminal }) => {
  await terminal.enter('$prompt = "\\x01\\e[31m\\x02ab\\e[32mcd\\e[0m% "');
  await terminal.waitFor(/\nabcd%$/);
  await terminal.type("x".repeat(50));
  await terminal.waitFor("x".repeat(50));
  await terminal.keys("C-a");
  await terminal.waitFor(async () => await terminal.fact("cursor_x") === "6");
}, { columns: 50 });

promptTest("onstart runs after ~/.gshrc, and onexit at Ctrl-D", async (user) => {
  expect(await user.terminal.screen()).toMatch(/from rc\nfrom onstart\ngsh%$/);
  await user.run("sh -c 'exit 3'");
  await user.terminal.keys("C-d");
  expect(await user.terminal.status()).toBe(3);
  expect(await user.terminal.screen()).toContain("\nfrom onexit");
}, {
  rc: "echo from rc",
  prepare(box) {
    box.write("vars/subs/onstart", "Sub onstart()\n  echo from onstart\nEnd\n");
    box.write("vars/subs/onexit", "Sub onexit()\n  echo from onexit\nEnd\n");
  },
});

promptTest("a broken onstart or onexit is reported, and that is all", async (user) => {
  expect(await user.terminal.screen()).toContain("Division by zero");
  await user.terminal.enter("exit 4");
  expect(await user.terminal.status()).toBe(4);
}, {
  prepare(box) {
    box.write("vars/subs/onstart", "Sub onstart()\n  Print 1 / 0\nEnd\n");
    box.write("vars/subs/onexit", "Sub onexit(\n");
  },
});

Deno.test("an edited profile brings the notice, and update asks", async () => {
  using box = new Sandbox();
  await box.code("true");
  box.write("vars/profile.gsh", `${box.read("vars/profile.gsh")}\nalias novel='echo applied'\n`);
  await using terminal = await Terminal.start(box, [GSH]);
  await terminal.waitFor(/Run 'update'[^]* >$/);
  await terminal.enter("update");
  await terminal.waitFor(/novel[^]*Update now/);
  await terminal.type("y");
  await terminal.waitFor(/Update now[^]* >$/);
  await terminal.enter("novel");
  await terminal.waitFor("\napplied\n");
});

Deno.test("gsh -i without a terminal prompts on error output", async () => {
  using box = new Sandbox();
  box.write(".gshrc", '$prompt = "% "\n$gshgreeted = True\n');
  const { stdout, stderr } = await box.gsh(["-i"], { stdin: "Do\n? 1\nDone\nrun\n" });
  expect(stdout).toMatch(/(^|\n)1\n1\n$/);
  expect(stderr).toBe("% >   >   % % ");
});
