import { join } from "node:path";
import { expect } from "expect";
import { ROOT } from "../support/sandbox.ts";
import { Terminal } from "../support/tmux.ts";
import { BazBox, DATA } from "./fixtures.ts";

const EXAMPLES = ["marks", "recall"].map((name) => join(ROOT, "examples/baz", name));

/** An interactive bash with the example plugins, whose prompt counts its commands. */
async function startBash(box, mode) {
  box.write(".bashrc", `set -o ${mode}\nPS1='[\\#] '\nsource ${ROOT}/completions/gsh.bash\n`);
  await box.ok("setup", "--bashrc");
  await box.install(...EXAMPLES);
  const terminal = await Terminal.start(box, ["bash"]);
  await terminal.waitFor("[1]");
  return terminal;
}

Deno.test("the example plugins have no faults, and use every folder", async () => {
  using box = new BazBox();
  expect(await box.ok("check", ...EXAMPLES)).toBe(
    EXAMPLES.map((path) => `${path}: no faults\n`).join(""),
  );
  const folders = EXAMPLES.flatMap((path) => [...Deno.readDirSync(`${path}/plugin`)]);
  expect(new Set(folders.map(({ name }) => name)).size).toBe(8);
});

const SEARCH_KEYS = { emacs: ["Up"], vi: ["Escape", "K"] };

for (const [mode, searchKeys] of Object.entries(SEARCH_KEYS)) {
  Deno.test(`a real bash in ${mode} mode has the plugins' words, Tab and keys`, async () => {
    using box = new BazBox();
    box.write("projects/garden/seeds", "");
    await using bash = await startBash(box, mode);
    await bash.enter("cd projects/garden; mark; cd /; marks; echo $HISTCONTROL $HISTSIZE");
    await bash.waitFor(/garden +\S+projects\/garden\nignoreboth 50000\n\[2\]$/);

    await bash.type("j ga\t");
    await bash.waitFor("[2] j garden");
    await bash.enter("; ls");
    await bash.waitFor(/seeds\n\[3\]$/);

    await bash.type("cd");
    await bash.keys(...searchKeys);
    await bash.waitFor("[3] cd projects/garden; mark");
    await bash.keys("C-c");
    await bash.waitFor(/\n\[3\]$/);

    await bash.keys("C-x", "j");
    await bash.waitFor(/\[3\] jump$/);
    await bash.keys("C-u");
    await bash.type("baz disab\trec\t");
    await bash.waitFor("[3] baz disable recall");
  });
}

Deno.test("on a terminal, cloning shows progress and the question takes a key", async () => {
  using box = new BazBox();
  const url = await box.publish("p");
  box.write(
    "slow/git",
    `#!/bin/sh\nuntil [ -e ~/go ]; do sleep 0.02; done\nexec /usr/bin/git "$@"\n`,
    0o755,
  );
  const env = { PATH: `${box.path("slow")}:${box.env.PATH}` };
  for (const [key, status, installed] of [["C-c", 130, []], ["Enter", 1, []], ["y", 0, ["p"]]]) {
    await using terminal = await Terminal.start(box, ["baz", "install", "git", url], { env });
    if (!box.exists("go")) await terminal.waitFor(`Cloning ${url}`);
    box.write("go", "");
    await terminal.waitFor("Install p?");
    await terminal.keys(key);
    expect([await terminal.status(), box.names(`${DATA}/plugins`)]).toEqual([status, installed]);
  }
});
