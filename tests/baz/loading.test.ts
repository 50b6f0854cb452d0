// Loading again, taking over from baz, and telling the user what is wrong.
import { expect } from "expect";
import { GSH } from "../support/sandbox.ts";
import { BazBox, DATA } from "./fixtures.ts";

Deno.test("aliases keep the meaning that baz's compiled loader gave them", async () => {
  using box = new BazBox();
  const aliases = { "aliases/first": `awk '{print \\$1}'\n`, "aliases/plain": 'echo "$X"\n' };
  box.plugin("old", aliases);
  await box.sh(`mkdir -p ${DATA}/plugins; cd ${DATA}; cp -r ~/old plugins; touch loader.sh load
    echo local > plugins/old/method; echo ~/old > plugins/old/origin`);
  await box.install(box.plugin("new", { "aliases/literal": "echo \\$X" }));
  const check = async () =>
    expect(await box.loaded("echo a b | first; X=late; plain; literal")).toBe("a\nlate\n$X\n");
  await check();
  box.plugin("old", aliases, 2);
  await box.ok("update");
  await box.ok("unsetup", "-y");
  await box.ok("setup");
  await check();
  expect(await box.ok("check", "new")).toContain("literal: its backslashes stay");
});

Deno.test("a runner can use aliases in a bash that is not interactive", async () => {
  using box = new BazBox();
  box.place("p", { "aliases/hi": "echo hi", "runners/1": "hi there" });
  await box.ok("setup");
  const before = "shopt -u expand_aliases";
  expect(await box.loaded("shopt -p expand_aliases", { before })).toBe(`hi there\n${before}\n`);
});

Deno.test("loading again, here or in a child, adds only what is new", async () => {
  using box = new BazBox();
  box.place("a", {
    "environments/MANPATH": "/man:$MANPATH",
    "commands/tool": "",
    "runners/1": 'PATH=/front:$PATH:/back; PROMPT_COMMAND="one; $PROMPT_COMMAND"',
  });
  box.place("b", { "runners/1": "PROMPT_COMMAND+=$'\\nif two; then :; fi'" });
  await box.ok("setup");
  const show = "declare -p PATH MANPATH PROMPT_COMMAND";
  const again = `. ~/${DATA}/loader.sh`;
  for (const before of ["", "export PROMPT_COMMAND=mine", "PROMPT_COMMAND=(mine 'too; two')"]) {
    const once = await box.loaded(show, { before });
    expect(once).toMatch(/one; .*if two/s);
    expect(await box.loaded(`${again}; baz_loader; ${show}`, { before })).toBe(once);
    if (before.includes("(")) continue;
    expect(await box.loaded(`bash -c '${again}; ${show}'`, { before })).toBe(once);
  }
  box.plugin("c", { "runners/1": "PROMPT_COMMAND+=(on)" });
  const add =
    `cp -r c ${DATA}/plugins; baz_loader; baz_loader; printf '<%s>' "\${PROMPT_COMMAND[@]}"`;
  expect(await box.loaded(add)).toBe("<one; \nif two; then :; fi><on>");
});

Deno.test("the loader leaves the directory and OLDPWD alone, and works from one that is gone", async () => {
  using box = new BazBox();
  box.place("p", { "runners/1": "echo ${PWD##*/} ${OLDPWD##*/}" });
  await box.ok("setup");
  const before = "mkdir -p real; ln -sfn real link; cd /usr; cd ~/link";
  expect(await box.loaded("", { before })).toBe("link usr\n");
  expect((await box.load("pwd", { before: "cd /usr; cd ~/real; rmdir ~/real" })).stdout)
    .toBe(`real usr\n${box.path("real")}\n`);
});

Deno.test("a stale loader that cannot be rewritten says so in an interactive bash", async () => {
  using box = new BazBox();
  const root = box.place("p", { "aliases/a": "echo old" });
  await box.ok("setup");
  const { mtime } = Deno.statSync(box.loader);
  box.write(
    `${DATA}/loader.sh`,
    box.read(`${DATA}/loader.sh`).replaceAll(Deno.realPathSync(GSH), "/gone"),
  );
  Deno.utimeSync(box.loader, mtime, new Date(+mtime + 1000));
  const warnings = async () => (await box.load("", { flags: ["-i"] })).stderr.match(/baz: .*/g);
  expect(await warnings()).toBeNull();
  await box.sh("touch -d tomorrow plugin/aliases/a", { cwd: root });
  expect(await warnings()).toEqual([
    "baz: the loader is out of date: /gone is gone; run: gsh baz upgrade",
  ]);
});

Deno.test("doctor names runners that complain, fail or end the shell, and goes on", async () => {
  using box = new BazBox();
  box.place("a", { "runners/1": "[[ $- == *i* ]] || return; no-such-program; :" });
  box.place("b", { "runners/1": "exit" });
  box.place("c", { "runners/1": "return 3" });
  box.place("sound", { "runners/1": "[[ $- == *i* ]] || return; bind '\"\\C-t\": abort'" });
  const report = await box.ok("doctor");
  expect(report.match(/^ {2}\w+: .*/gm)).toEqual([
    expect.stringMatching(/^ {2}a: .*no-such-program: command not found$/),
    expect.stringMatching(/^ {2}b: it ends the shell/),
    expect.stringMatching(/^ {2}c: .*c\/plugin\/runners\/1: it ends with status 3$/),
  ]);
  expect(report).toMatch(/sound +[\d.]+ ms/);
});

Deno.test("a new installation follows the XDG variables, and loads in a bash without them", async () => {
  using box = new BazBox();
  const env = { XDG_DATA_HOME: box.path("my $data"), XDG_CONFIG_HOME: box.path("conf") };
  box.plugin("p", { "aliases/a": "echo one" });
  await box.sh("baz setup --bashrc && baz install -y p && gsh expose lenv", { env });
  await box.sh(`echo 'echo two' > 'my $data/baz/plugins/p/plugin/aliases/a'`);
  expect((await box.run(["bash", "-ic", "a; type -t lenv"])).stdout).toBe("two\nfunction\n");
  expect(box.names("")).toEqual([".bashrc", ".gitconfig", "conf", "my $data", "p", "vars"]);
  await box.sh("baz unsetup -y", { env });
  expect(box.read(".bashrc")).toBe("");
});

Deno.test("an installation in baz's own place stays in use under the XDG variables", async () => {
  using box = new BazBox();
  await box.ok("setup");
  box.write(".config/baz/config.env", "BAZP_NO_ASKINST=true");
  const env = { XDG_DATA_HOME: box.path("data"), XDG_CONFIG_HOME: box.path("conf") };
  await box.sh(`baz install ${box.plugin("p")}`, { env });
  expect([box.names(`${DATA}/plugins`), box.exists("data"), box.exists("conf")])
    .toEqual([["p"], false, false]);
});
