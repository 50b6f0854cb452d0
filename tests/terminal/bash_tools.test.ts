// Real tools, each set up by the line that its own documentation gives.
import { expect } from "expect";
import { ROOT, Sandbox } from "../support/sandbox.ts";
import { promptTest, User } from "./user.ts";

promptTest("Python's venv", async (user, box) => {
  await user.terminal.enter("source venv/bin/activate");
  await user.terminal.waitFor(/\n\(venv\) gsh%$/);
  await user.terminal.enter('command -v python; deactivate; echo "[$VIRTUAL_ENV]"');
  await user.terminal.waitFor(`${box.home}/venv/bin/python\n[]\ngsh%`);
}, { prepare: (box) => box.run(["python3", "-m", "venv", "--without-pip", "venv"]) });

promptTest("direnv and zoxide", async (user, box) => {
  expect(await user.run("direnv allow project; cd project")).toMatch(/export \+WHERE/);
  expect(await user.run("echo $WHERE; cd")).toMatch(/^inside\n.*unloading/);
  expect(await user.run('echo "[$WHERE]"; z proj; pwd')).toContain(`[]\n${box.home}/project\n`);
}, {
  prepare: (box) => box.write("project/.envrc", "export WHERE=inside\n"),
  rc: 'eval "$(direnv hook bash)"\neval "$(zoxide init bash)"',
});

promptTest("fzf's keys, which are commands and macros", async (user, box) => {
  const choose = async (key, text, shown) => {
    await user.terminal.keys(key);
    await user.terminal.waitFor(/\d+\/\d+/);
    await user.terminal.type(text);
    await user.terminal.waitFor(/ 1\/\d+/);
    await user.terminal.keys("Enter");
    await user.terminal.waitFor(shown);
  };
  await user.terminal.type("wc -c ");
  await choose("C-t", "needle", /gsh% wc -c (\.\/)?sub\/needle$/);
  expect(await user.press("Enter")).toMatch(/2 (\.\/)?sub\/needle$/);
  await user.run("true");
  await choose("C-r", "wc", /true\ngsh% wc -c \S+$/);
  await user.press("C-c");
  await choose("M-c", "sub$", /cd -- \S*sub\ngsh%$/);
  expect(await user.run("pwd")).toBe(`${box.home}/sub`);
}, {
  prepare: (box) => ["sub/needle", "other/hay"].map((name) => box.write(name, "x\n")),
  rc: "source /usr/share/doc/fzf/examples/key-bindings.bash",
});

promptTest("Debian's .bashrc, with .bash_aliases", async (user) => {
  await user.terminal.enter("source ~/.bashrc");
  await user.terminal.waitFor(/\n\w+@[^:]+:~[#$]$/);
  await user.terminal.enter("count 4; type count");
  await user.terminal.waitFor("4\ncount is a bash alias");
  await user.terminal.type("tar --vers\t");
  await user.terminal.waitFor(/tar --version$/);
}, {
  prepare(box) {
    box.write(".bashrc", Deno.readFileSync("/etc/skel/.bashrc"));
    box.write(".bash_aliases", "alias count='true && echo'\n");
  },
});

promptTest("a completion from a process substitution", async (user) => {
  await user.expectLine("gsh baz unin", ["Tab"], "gsh baz uninstall |");
  expect(await user.run("complete -p gsh")).toMatch(/^complete .* gsh$/);
}, { rc: "source <(gsh completions bash)" });

Deno.test("ssh-agent", async () => {
  using box = new Sandbox();
  const { stdout } = await box.code(`eval "$(ssh-agent -s)"; ssh-add -l; eval $(ssh-agent -k)
    printenv SSH_AUTH_SOCK`);
  expect(stdout).toMatch(/^Agent pid \d+\nThe agent has no identities.\nAgent pid \d+ killed\n$/);
});

/** scripts/test puts it there, if micromamba is installed. Debian 12 has none. */
const STARSHIP = `${ROOT}/dist/tools/bin/starship`;
const hasStarship = await Deno.stat(STARSHIP).then(() => true, () => false);

Deno.test("starship, with the status and the duration", { ignore: !hasStarship }, async () => {
  using box = new Sandbox();
  box.write(
    ".config/starship.toml",
    `format = "$status$cmd_duration star> "
    status = { disabled = false, format = "[$int]($style)" }
    cmd_duration = { min_time = 900, format = " [$duration]($style)" }`,
  );
  await using user = await User.start(box);
  await user.terminal.enter(`eval "$(${STARSHIP} init bash)"`);
  await user.terminal.waitFor(/star>$/);
  await user.terminal.enter("sleep 1; sh -c 'exit 7'");
  await user.terminal.waitFor(/\n7 \d+s star>$/);
});
