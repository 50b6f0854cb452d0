import { expect } from "expect";
import { Sandbox } from "../support/sandbox.ts";
import { promptTest } from "./user.ts";

async function install(box, name, files) {
  const index = { NAME: name, LICENSE: "MIT", VER: "1", AUTHOR: "a", SRC: "src", METHOD: "local" };
  const fields = Object.entries({ ...index, SOURCE: ".", DESCRIPTION: "A test" });
  box.write(
    `${name}/baz.env`,
    fields.map(([key, value]) => `export BAZP_${key}='${value}'\n`).join(""),
  );
  for (const [path, text] of Object.entries(files)) box.write(`${name}/src/${path}`, text);
  expect(await box.gsh(["baz", "install", "--yes", "local", name])).toMatchObject({ status: 0 });
}

async function prepare(box) {
  await install(box, "kit", {
    "environments/KIT": '$HOME/"$(echo made)"\n',
    "environments/PROMPT_COMMAND": "hooked=yes",
    "commands/kit-tool": "#!/bin/sh\necho tool $#\n",
    "aliases/up": "cd ..",
    "aliases/ll": 'for word in "${KIT##*/}"; do\n  echo "$word"\ndone\n',
    "aliases/mine": "echo from plugin",
    "aliases/wrap": "wrap -x",
    "functions/wrap": 'printf "[%s]" "$@"; echo',
    "functions/go-to": 'mkdir -p "$1" && cd "$1" && export WENT="$1" && unset KIT; return 3',
    "functions/loud": 'tr a-z A-Z; helper "$KIT"',
    "functions/la": "echo mine; sleep $1",
    "functions/_kit": 'COMPREPLY=($(compgen -W "alpha beta" -- "$2"))',
    "completions/kit-tool": "_kit\n",
    "runners/setup": 'echo from runner; shopt -s autocd; helper() { echo "helped $1"; }',
    "runners/short": "alias hi='echo \"$KIT\" | wc -l'; alias uname='echo shadowed'",
    "keybinds/all.rl": '"\\C-t": "all"\n',
    "keybinds/bindings/emacs-ctlx": '"q": "ctlx"\n',
  });
  await install(box, "off", { "aliases/never": "echo never" });
  await box.gsh(["baz", "disable", "off"]);
}

promptTest(
  "baz plugins bring variables, commands, aliases, keys and completions",
  async (user, box) => {
    expect(await user.terminal.screen()).not.toMatch(/runner/);
    expect(await user.run("echo $KIT $hooked")).toBe(`${box.home}/"made" yes`);
    expect(await user.run("kit-tool a b")).toBe("tool 2");
    expect(await user.run("ll")).toBe('"made"');
    expect(await user.run("mine")).toBe("from rc");
    expect(await user.run("never")).toMatch(/not found/);
    expect(await user.run("cd kit; up; pwd")).toBe(box.home);
    await user.expectLine("", ["C-t", "C-x", "q"], "allctlx|");
    await user.expectLine("kit-tool be", ["Tab"], "kit-tool beta |");
    await user.expectLine("go-t", ["Tab"], "go-to |");
    expect((await box.code("alias")).stdout).toContain("ll = 'ls -alF'");
  },
  { prepare, rc: "alias mine='echo from rc'" },
);

for (const [kind, text] of [["plain variables", "${HOME}/$A"], ["a command", "$(echo $A)"]]) {
  Deno.test(`environments with ${kind} come out as they do in bash`, async () => {
    using box = new Sandbox();
    await install(box, "one", { "environments/A": " 'a' $BAZP_NAME \n", "commands/x": "" });
    await install(box, "two", {
      "environments/B": text,
      "environments/PATH": "$PATH:/more",
      "commands/y": "",
    });
    const show = "printenv A B PATH BAZP_NAME BAZ_LOADER_VERSION";
    const load = "BAZ_LOADER_ENABLED=true; source ~/.local/share/baz/loader.sh";
    const { stdout: expected } = await box.run(["bash", "-c", `${load}; ${show}`]);
    expect(expected).toMatch(/^'a' one\n.*'a' one\n.*two.*one.*:\/more\n/);
    // A shell within a shell must not put the commands on PATH again.
    await box.run(["bash", "-c", `${load}; PATH=\${PATH%:*} gsh -i`], {
      stdin: `${show} > shown\n`,
    });
    expect(box.read("shown")).toBe(expected);
  });
}

promptTest("baz functions run in bash, and their changes come back", async (user, box) => {
  expect(await user.run(`wrap "a b" '$(echo c)' ''`)).toBe("[-x][a b][$(echo c)][]");
  await user.run("export KIT=changed");
  expect(await user.run("echo quiet | loud | cat")).toBe("QUIET\nhelped changed");
  expect(await user.run('go-to "new place"; echo $? $WENT $KIT; pwd'))
    .toBe(`3 new place\n${box.home}/new place`);
  expect(await user.run("helper me; hi; uname")).toBe("helped me\n1\nshadowed");
  await user.begin("la 100", "mine");
  expect(await user.press("C-z")).toMatch(/Stopped +la 100$/);
  Deno.removeSync(box.path(".local/share/baz/loader.sh"));
  expect((await box.gsh(["-i"], { stdin: "wrap y\n" })).stdout).toContain("[-x][y]");
  await box.gsh(["baz", "disable", "kit"]);
  expect((await box.gsh(["-i"], { stdin: "loud\n" })).stderr).toContain("loud: command not found");
}, { prepare });

/** What lines print in an interactive gsh, and whether its start has run a bash. */
async function atPrompt(box, lines, env = {}) {
  const argv = ["strace", "-f", "-s", "999", "-e", "trace=execve", "-o", "calls", "gsh", "-i"];
  const stdin = `touch started\n${lines} > shown\n`;
  await box.run(argv, { stdin, env: { XDG_CACHE_HOME: box.path("cache"), ...env } });
  const [start] = box.read("calls").split('"started"');
  return { shown: box.read("shown"), ranBash: start.includes("call.bash") };
}

const RUNNER = `[[ $- == *i* && $PS1 ]] || return
export FROM_RUNNER=$SITE/x; plain=(a b); set -o posix; alias late='echo $FROM_RUNNER'; set +o posix`;

Deno.test("what a runner sets arrives, and is cached until it could differ", async () => {
  using box = new Sandbox();
  await install(box, "kit", { "runners/setup": RUNNER });
  const show = (SITE) => atPrompt(box, "(late; echo $plain; printenv FROM_RUNNER)", { SITE });
  expect(await show("/a")).toEqual({ shown: "/a/x\na b\n/a/x\n", ranBash: true });
  expect(await show("/a")).toEqual({ shown: "/a/x\na b\n/a/x\n", ranBash: false });
  expect(await show("/b")).toEqual({ shown: "/b/x\na b\n/b/x\n", ranBash: true });
  await show("a secret");
  expect(box.read("cache/gsh/baz-state.json")).not.toContain("a secret");
  box.write(".local/share/baz/plugins/kit/src/runners/setup", `${RUNNER}; plain=($(cat note))`);
  for (const note of ["one", "two"]) {
    box.write("note", note);
    expect(await show("/b")).toEqual({ shown: `/b/x\n${note}\n/b/x\n`, ranBash: true });
  }
});

const THEMES = {
  "PS1": { "environments/PS1": "theme\\W>" },
  "a hook": { "runners/theme": "draw() { PS1='theme\\W>'; }; PROMPT_COMMAND=draw" },
};

for (const [kind, files] of Object.entries(THEMES)) {
  promptTest(`a theme that works by ${kind} yields to $prompt`, async (user) => {
    await user.terminal.enter(`eval 'PS1="(x) $PS1"; PROMPT_COMMAND="true;$PROMPT_COMMAND"'`);
    await user.terminal.waitFor(/\n\(x\) gsh%$/);
    await user.terminal.enter("vardel prompt");
    await user.terminal.waitFor(/theme~>$/);
  }, { prepare: (box) => install(box, "theme", files) });
}
