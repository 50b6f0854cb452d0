import { join } from "node:path";
import { expect } from "expect";
import { ROOT } from "../support/sandbox.ts";
import { Account, GREET_PLUGIN } from "./account.ts";

Deno.test("the example dotfile folder makes a working account", async () => {
  using box = new Account();
  await box.apply(join(ROOT, "examples/dotfiles"));
  box.write("projects/data/large", "x".repeat(100_000));
  expect(await box.loaded("mkcd projects/data && biggest 2")).toMatch(/^\d+\t\.\n\d+\t\.\/large$/);
  expect((await box.code("Print $projects")).stdout).toBe(`${box.path("projects")}\n`);
  expect((await box.gsh(["check", ".gshrc"])).status).toBe(0);
});

Deno.test("a linked plugin is enabled and exposed in one run, and --undo takes all back", async () => {
  using box = new Account();
  box.bazPlugin("dots/mine", "mine", "1");
  box.dotfiles(
    `bashrc = true
    enable = [":misc:greet"]
    expose = [":misc:greet:hello"]
    links = { "~/vars/plugins/misc/greet" = "greet" }
    baz = [{ local = "mine" }]`,
    { "greet/main.ts": GREET_PLUGIN },
  );
  await box.apply("dots");
  expect(await box.loaded("hello you; mine")).toBe("hello you\nmine 1");
  expect(await box.apply("dots")).toContain("Nothing to do");

  await box.apply("--undo");
  expect(await box.bash("gsh expose --list; gsh baz list --json")).toBe("[]");
  expect([box.has(".bashrc"), box.has("vars/plugins/misc/greet")]).toEqual([false, false]);
  expect((await box.bootstrap("-n", "dots")).stdout).toMatch(/enable +:misc:greet/);
});

Deno.test("scripts run in the dotfile folder, in order, when they are new or changed", async () => {
  using box = new Account();
  box.dotfiles('run = ["a.gsh", "b.ts", "c.sh"]', {
    "a.gsh": "echo a >> log\n",
    "b.ts": "const word: string = 'b';\nawait $`echo ${word} >> log`;\n",
    "c.sh": "echo c >> log\n",
  });
  await box.apply("dots");
  await box.apply("dots");
  box.write("dots/a.gsh", "echo again >> log\n");
  expect(await box.apply("dots")).toContain("run  a.gsh (changed)");
  expect(box.read("dots/log")).toBe("a\nb\nc\nagain\n");
});

Deno.test("a script's ending or its #! line says what runs it", async () => {
  using box = new Account();
  box.dotfiles('run = ["windows.sh", "posix", "ours"]', {
    "windows.sh": 'if true; then\r\n  echo "${0##*/}" >> ~/log\r\nfi\r\n',
    "posix": "#!/usr/bin/env sh\nfor word in posix; do echo $word >> ~/log; done\n",
    "ours": "#!/nowhere/gsh\necho {(6 * 7)} >> ~/log\n",
  });
  await box.apply("dots");
  expect(box.read("log")).toBe("windows.sh\nposix\n42\n");
});

Deno.test("a failing script stops the run, and the next run goes on from it", async () => {
  using box = new Account();
  const files = {
    "a.sh": "echo a >> log",
    "b.sh": "test -e ready || exit 7",
    "c.sh": "echo c >> log",
  };
  box.dotfiles('run = ["a.sh", "b.sh", "c.sh"]', files);
  const { status, stderr } = await box.bootstrap("--yes", "dots");
  expect(status).toBe(1);
  expect(stderr).toContain("cannot run b.sh (new): it ended with status 7");
  box.write("dots/ready", "");
  await box.apply();
  expect(box.read("dots/log")).toBe("a\nc\n");
});

Deno.test("a second bootstrap is refused while one runs", async () => {
  using box = new Account();
  box.dotfiles('run = ["a.sh"]', { "a.sh": "gsh bootstrap --yes >/dev/null 2>said; true" });
  await box.apply("dots");
  expect(box.read("dots/said")).toContain("another gsh bootstrap is running");
});

/** strace kills gsh on entering the nth of some system call, so each step's every gap is tried. */
Deno.test("a run that is killed at any change is finished by the next, and undone as one", async () => {
  let killed = 0;
  for (let nth = 1; killed === nth - 1; nth++) {
    using box = new Account();
    box.bazPlugin("dots/mine", "mine", "1");
    box.dotfiles('bashrc = true\n[links]\n"~/a" = "x"\n[[baz]]\nlocal = "mine"', { x: "theirs" });
    box.write("a", "mine");
    await box.bash("gsh --version");
    const calls = "?rename,renameat,renameat2";
    const strace = ["strace", "-o", "/dev/null", "-e", `inject=${calls}:signal=KILL:when=${nth}`];
    if ((await box.run([...strace, "gsh", "bootstrap", "--yes", "dots"])).status !== 0) killed++;

    await box.apply("dots");
    expect(await box.loaded("cat a; echo; mine")).toBe("theirs\nmine 1");
    await box.apply("--undo");
    expect([box.read("a"), box.has(".local/share/baz/plugins/mine")]).toEqual(["mine", false]);
  }
  expect(killed).toBeGreaterThan(8);
});
