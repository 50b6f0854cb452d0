import { expect } from "expect";
import { BazBox, DATA, indexText } from "./fixtures.ts";

const SAYS = (word) => ({ "functions/say": `echo ${word}` });

/** The path in a message about a kept copy. */
function keptIn(output) {
  return /a copy is kept in (.*)/.exec(output)[1];
}

Deno.test("install asks once, on stdin if there is no terminal, and lays a plugin out as baz does", async () => {
  using box = new BazBox();
  const source = box.plugin("a", { "hooks/pre-install": "touch ~/ran" });
  box.plugin("b");
  for (const stdin of ["", "n\n", "yep\n"]) {
    const { status, stderr } = await box.baz(["install", "local", "a"], { stdin });
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /description: All about a\n.*hooks: +pre-install\nInstall a\? \[y\/N\] no\n.*cancelled/s,
    );
  }
  expect([box.exists("ran"), box.names(`${DATA}/plugins`), box.exists(`${DATA}/loader.sh`)])
    .toEqual([false, [], false]);

  expect((await box.baz(["install", "local", "./a/", "b"], { stdin: "y\n" })).status).toBe(0);
  expect(box.names(`${DATA}/plugins`)).toEqual(["a", "b"]);
  expect(box.names(`${DATA}/plugins/a`)).toEqual(["baz.env", "method", "origin", "plugin"]);
  expect(box.read(`${DATA}/plugins/a/method`)).toBe("local\n");
  expect(box.read(`${DATA}/plugins/a/origin`)).toBe(`${source}\n`);
  expect(box.exists(`${DATA}/loader.sh`)).toBe(true);

  expect((await box.baz(["uninstall", "a"], { stdin: "no\n" })).status).toBe(1);
  expect(await box.baz(["uninstall", "a"], { stdin: "Y\n" })).toMatchObject({
    status: 0,
    stdout: "Uninstalled a\n",
  });
  expect(box.names(`${DATA}/plugins`)).toEqual(["b"]);
});

Deno.test("nothing in an index runs, and a name or a folder that would escape is refused", async () => {
  using box = new BazBox();
  box.write(
    "sly/baz.env",
    indexText("sly", 1, 'touch ~/ran\nBAZP_AUTHOR="$(touch ~/ran)"\nEXTRA=1\nPATH="$PATH:x"'),
  );
  box.write("sly/plugin/runners/1", 'echo "$BAZP_AUTHOR $EXTRA"; ls -d /');
  Deno.symlinkSync(box.write("precious", "mine"), box.path("sly/method"));
  expect(await box.ok("info", "local", "sly")).toContain("author:      $(touch ~/ran)");
  expect(await box.install("sly")).toContain("line 9: only assignments count");
  expect(await box.loaded("")).toBe("$(touch ~/ran) 1\n/\n");
  expect([box.exists("ran"), box.read("precious")]).toEqual([false, "mine"]);

  const refusals = {
    "BAZP_NAME=../out": "BAZP_NAME '../out' cannot name a folder",
    "BAZP_NAME=..": "BAZP_NAME '..' cannot name a folder",
    "BAZP_NAME=$'a\\e[2J'": "BAZP_NAME 'a\\x1b[2J' cannot name a folder",
    "BAZP_SRC=../sly": "BAZP_SRC '../sly' leaves the plugin's folder",
    "BAZP_SRC=/etc": "BAZP_SRC '/etc' leaves the plugin's folder",
    "BAZP_SRC=link": "BAZP_SRC 'link' leaves the plugin's folder",
    "BAZP_VER= BAZP_AUTHOR=''": "it does not set BAZP_VER, BAZP_AUTHOR",
  };
  const folders = Object.keys(refusals).map((line, i) => {
    box.write(`bad${i}/baz.env`, indexText("bad", 1, line));
    Deno.symlinkSync(box.home, box.path(`bad${i}/link`));
    return `bad${i}`;
  });
  box.write("spaced/baz.env", indexText("My Plugin!"));
  const { status, stderr } = await box.baz([
    "install",
    "local",
    "-y",
    ...folders,
    "missing",
    "sly",
    "spaced",
  ]);
  expect(status).toBe(1);
  Object.values(refusals).forEach((message, i) =>
    expect(stderr).toContain(`gsh: bad${i}/baz.env: ${message}`)
  );
  expect(stderr).toContain(
    "gsh: there is no folder missing\ngsh: plugin 'sly' is already installed\n",
  );
  expect(box.names(`${DATA}/plugins`)).toEqual(["MyPlugin", "sly"]);
  expect((await box.baz(["uninstall", "-y", "sly", "../plugins"])).stderr).toContain(
    "'../plugins' is not installed",
  );
  await box.ok("uninstall", "-y", "My Plugin!");
  expect(box.names(`${DATA}/plugins`)).toEqual(["sly"]);
});

Deno.test("settings come from both files, and the environment wins", async () => {
  using box = new BazBox();
  box.write(".config/baz/preload.env", "\ufeffexport BAZP_NO_LOG=true\r\nexport FOR_HOOKS=yes\r\n");
  box.write(
    ".config/baz/config.env",
    "export BAZP_NO_ASKINST=true\nBAZP_NO_ASKCHECK=true\n" +
      "export BLACKLIST_BAZP_NAME=(.*-unstable$ '^[[:digit:]]+$')\nBLACKLIST_BAZP_VER='^0'\n",
  );
  box.plugin("good", { "hooks/pre-install": "echo $FOR_HOOKS" });
  for (const name of ["x-unstable", "42", "other"]) box.plugin(name);
  box.plugin("young", {}, "0.1");
  const { status, stdout, stderr } = await box.baz([
    "install",
    "local",
    "x-unstable",
    "42",
    "young",
    "good",
  ]);
  expect([status, stdout]).toEqual([1, "yes\n"]);
  expect(stderr.match(/blacklisted by .*/g)).toEqual([
    "blacklisted by '.*-unstable$' in BLACKLIST_BAZP_NAME",
    "blacklisted by '^[[:digit:]]+$' in BLACKLIST_BAZP_NAME",
    "blacklisted by '^0' in BLACKLIST_BAZP_VER",
  ]);

  const env = { BAZP_NO_ASKINST: "false", BAZP_NO_LOG: "false", BLACKLIST_BAZP_NAME: "" };
  const asked = await box.baz(["install", "local", "42"], { env, stdin: "y\n" });
  expect(asked.stderr).toBe("42 1, from 42\nInstall 42? [y/N] yes\n");
  expect(asked.stdout).toContain("Installed 42 1");

  box.plugin("good", {}, "0.9");
  expect((await box.baz(["update", "good"])).stderr).toContain("BAZP_VER '0.9' is blacklisted");
  const broken = await box.baz(["install", "local", "other"], {
    env: { BLACKLIST_BAZP_NAME: "(" },
  });
  expect(broken.stderr).toContain("'(' in BLACKLIST_BAZP_NAME is not a regular expression");
  box.write(".config/baz/config.env", "A=1\nB=(");
  expect((await box.baz(["install", "local", "-y", "other"])).stderr).toMatch(
    /config.env: line \d/,
  );
  expect(box.names(`${DATA}/plugins`)).toEqual(["42", "good"]);
});

Deno.test("a local plugin is updated when its version differs, stays disabled, and rolls back", async () => {
  using box = new BazBox();
  await box.install(box.plugin("p", { ...SAYS("one"), "aliases/gone": "x" }));
  box.plugin("p", SAYS("two"));
  Deno.removeSync(box.path("p/plugin/aliases/gone"));
  expect(await box.ok("update")).toBe("p 1 is up to date\n");
  box.plugin("p", {}, 2);
  await box.ok("disable", "p");
  expect(await box.ok("update")).toBe("Updated p from 1 to 2\n");
  expect(await box.ok("list")).toBe("p [DISABLED]  2  local  All about p\n");
  expect(await box.loaded("type -t say")).toBe("");
  await box.ok("enable", "p");
  expect(await box.loaded("say; alias")).toBe("two\n");

  expect(await box.ok("rollback", "p")).toBe("Rolled p back from 2 to 1\n");
  expect(await box.loaded("say; alias")).toBe("one\nalias gone='x'\n");
  expect((await box.baz(["rollback", "p"])).stderr).toBe("gsh: p has no update to roll back\n");
  expect(await box.ok("uninstall", "-y", "p")).toBe("Uninstalled p\n");
});

Deno.test("update, rollback and uninstall keep a copy of what was edited by hand", async () => {
  using box = new BazBox();
  await box.install(box.plugin("p", SAYS("one")));
  box.plugin("p", SAYS("two"), 2);
  for (const action of [["update"], ["rollback", "p"], ["uninstall", "-y", "p"]]) {
    box.write(`${DATA}/plugins/p/plugin/functions/say`, `echo before ${action[0]}`);
    const kept = keptIn(await box.ok(...action));
    expect(Deno.readTextFileSync(`${kept}/plugin/functions/say`)).toBe(`echo before ${action[0]}`);
  }
  expect(box.names(`${DATA}/gsh/kept`)).toHaveLength(3);
});

Deno.test("a git plugin follows its source, with submodules and with what its hooks built", async () => {
  using box = new BazBox();
  await box.publish("inner", { "data": "inner one\n" });
  const url = await box.publish("p", {
    ...SAYS("one"),
    "hooks/pre-install": "echo built > built; touch junk",
    "hooks/pre-update": "echo saved > saved; rm junk",
  });
  await box.sh("git submodule -q add ../inner inner && git commit -qm inner", { cwd: url });
  expect(await box.ok("info", "git", url)).toContain("version:     1");
  await box.ok("install", "git", "-y", `file://${url}`);
  const files = `say; cd ~/${DATA}/plugins/p; cat method built inner/plugin/data`;
  expect(await box.loaded(files)).toBe("one\ngit\nbuilt\ninner one\n");

  await box.publish("p", SAYS("same version"));
  expect(await box.ok("update")).toBe("p 1 is up to date\n");
  await box.publish("inner", { "data": "inner two\n" });
  await box.publish("p", SAYS("two"), 2);
  await box.sh("git branch -m renamed", { cwd: url });
  expect(await box.ok("update")).toBe("Running the hook pre-update of p\nUpdated p from 1 to 2\n");
  expect(await box.loaded(`${files} saved`)).toBe("two\ngit\nbuilt\ninner two\nsaved\n");
  expect(box.exists(`${DATA}/plugins/p/junk`)).toBe(false);
  await box.ok("rollback", "p/");
  expect(await box.loaded(`${files} junk`)).toBe("one\ngit\nbuilt\ninner one\n");
});

Deno.test("URL#REF pins a plugin, and update NAME#REF moves the pin", async () => {
  using box = new BazBox();
  const url = await box.publish("p", SAYS("one"));
  const commit = (await box.sh("git tag v1; git branch stable; git rev-parse HEAD", { cwd: url }))
    .trim();
  await box.publish("p", SAYS("two"), 2);
  expect((await box.baz(["install", "git", "-y", `${url}#v9`])).stderr).toContain(
    "no branch, tag or commit 'v9'",
  );
  await box.ok("install", "git", "-y", `${url}#v1`);
  expect(await box.ok("update")).toBe("p 1 is up to date\n");
  expect(JSON.parse(await box.ok("list", "--json"))).toEqual([{
    name: "p",
    version: "1",
    enabled: true,
    method: "git",
    origin: url,
    pin: "v1",
    commit,
    description: "All about p",
    author: "A Tester",
    license: "MIT",
    path: box.path(`${DATA}/plugins/p`),
  }]);
  await box.ok("update", "p#stable");
  await box.sh("git branch -f stable main", { cwd: url });
  await box.publish("p", SAYS("three"), 3);
  expect(await box.ok("update")).toBe("Updated p from 1 to 2\n");
  expect(await box.ok("update", `p#${commit}`)).toBe("Updated p from 2 to 1\n");
  expect(await box.ok("update", "p#")).toBe("Updated p from 1 to 3\n");
  expect(await box.loaded("say")).toBe("three\n");
});

Deno.test("an installation that baz has left is listed, loaded, updated and uninstalled", async () => {
  using box = new BazBox();
  await box.publish("src/cloned", {
    "aliases/c": "echo cloned 1",
    "commands/tool": "#!/bin/sh\necho tool",
  });
  box.plugin("src/copied", { "aliases/l": "echo copied 1" });
  box.plugin("src/off", { "aliases/o": "echo off" });
  await box.sh(`mkdir -p ${DATA}/plugins && cd ${DATA}/plugins
git clone -q ~/src/cloned; echo git > cloned/method; chmod 700 cloned/plugin/commands/tool
for p in copied off; do cp -r ~/src/$p .; echo local > $p/method; echo ~/src/$p > $p/origin; done
: > off/disabled; echo 'echo the old loader' > ../loader.sh; touch ../load`);
  const own = "alias mine=true\n";
  const lines = `
# load baz
export BAZ_LOADER_ENABLED=true
_baz_loader="$HOME/${DATA}/loader.sh"
# shellcheck disable=SC1090
[ ! -f "$_baz_loader" ] || source "$_baz_loader"
`;
  box.write(".bashrc", own + lines);
  const inBash = async (code) => (await box.run(["bash", "-ic", code])).stdout;

  expect(await box.ok("list")).toBe(
    "cloned          1  git    All about cloned\ncopied          1  local  All about copied\n" +
      "off [DISABLED]  1  local  All about off\n",
  );
  expect(await inBash("c; l; tool; type -t o")).toBe("cloned 1\ncopied 1\ntool\n");
  expect(await box.ok("setup", "--bashrc")).toContain("already has");

  await box.publish("src/cloned", { "aliases/c": "echo cloned 2" }, 2);
  box.plugin("src/copied", { "aliases/l": "echo copied 2" }, 2);
  expect(await box.ok("update")).not.toContain("cloned may have been edited");
  expect(await inBash("c; l")).toBe("cloned 2\ncopied 2\n");
  expect(await box.ok("uninstall", "--yes", "cloned", "off")).toBe(
    "Uninstalled cloned\nUninstalled off\n",
  );
  expect(await inBash("type -t c l tool")).toBe("alias\n");

  await box.ok("unsetup", "--yes");
  expect(box.read(".bashrc")).toBe(own);
  expect([box.names(DATA), box.names(`${DATA}/plugins`)]).toEqual([["gsh", "plugins"], ["copied"]]);
});

Deno.test("edits to a clone that baz has left are kept, and a repository around it is left alone", async () => {
  using box = new BazBox();
  await box.publish("p", SAYS("one"));
  await box.sh(
    `git init -q ~; git remote add origin ~/p; echo 1 > dotfile; git add dotfile; git commit -qm 1; echo 2 > dotfile
mkdir -p ${DATA}/plugins; cd ${DATA}/plugins
git clone -q ~/p; echo git > p/method; cp -r p bare; rm -rf bare/.git
cd p; echo 'echo mine' > plugin/functions/say; git commit -qam mine`,
  );
  await box.publish("p", SAYS("two"), 2);
  const { status, stderr } = await box.baz(["update"]);
  expect(status).toBe(1);
  expect(stderr).toContain("bare: cannot fetch: the plugin's .git folder is gone");
  expect(Deno.readTextFileSync(`${keptIn(stderr)}/plugin/functions/say`)).toBe("echo mine\n");
  expect(box.read("dotfile")).toBe("2\n");
});

Deno.test("setup adds its lines once, through a link, and unsetup takes only those away", async () => {
  using box = new BazBox();
  const printed = await box.ok("setup");
  expect(box.names(".config/baz")).toEqual(["config.env", "preload.env"]);
  expect(box.exists(".bashrc")).toBe(false);
  expect(await box.sh(`${printed}echo $BAZ_LOADER_VERSION`)).toBe("7.6.0\n");

  Deno.symlinkSync(box.write("dotfiles/bashrc", "A=1\n"), box.path(".bashrc"));
  await box.ok("setup", "--bashrc");
  await box.ok("setup", "--bashrc");
  expect(box.read("dotfiles/bashrc").match(/BAZ_LOADER_ENABLED/g)).toHaveLength(1);
  expect((await box.baz(["unsetup"])).status).toBe(1);
  expect(box.exists(`${DATA}/loader.sh`)).toBe(true);
  await box.ok("unsetup", "-y");
  expect([box.read("dotfiles/bashrc"), box.exists(`${DATA}/loader.sh`)]).toEqual(["A=1\n", false]);

  const mixed = `. ~/${DATA}/loader.sh; echo mine\n`;
  box.write("dotfiles/bashrc", `if true; then\n  source ~/${DATA}/loader.sh\nfi\n${mixed}`);
  expect(await box.ok("unsetup", "-y")).toContain("in a line of your own");
  expect(box.read(".bashrc")).toBe(`if true; then\n:\nfi\n${mixed}`);
});

Deno.test("new makes a plugin that works, and check finds the faults put into it", async () => {
  using box = new BazBox();
  await box.ok("new", "fresh");
  expect(await box.ok("check", "fresh")).toBe("fresh: no faults\n");
  await box.install("fresh");
  expect(await box.loaded("fresh-hello")).toBe("Hello from fresh\n");
  expect((await box.baz(["new", "fresh"])).stderr).toBe("gsh: fresh already exists\n");

  box.write("fresh/plugin/functions/bad", "touch ~/ran\nfi");
  box.write("fresh/plugin/hooks/pre-instal", "");
  box.write("fresh/plugin/hooks/post-update", "(");
  box.write("fresh/plugin/alias/x", "");
  box.write("fresh/plugin/completions/x", "_elsewhere");
  const { status, stdout } = await box.baz(["check", "fresh/"]);
  expect(status).toBe(1);
  expect(stdout.split("\n")).toEqual([
    "fresh/plugin/alias: baz does not read it (did you mean 'aliases'?)",
    expect.stringMatching(/^fresh\/plugin\/functions\/bad: line 2: syntax error/),
    "fresh/plugin/hooks/pre-instal: no hook has this name (did you mean 'pre-install'?)",
    expect.stringMatching(/^fresh\/plugin\/hooks\/post-update: line \d: syntax error/),
    "note: fresh/plugin/completions/x: the plugin does not define the function _elsewhere",
    "",
  ]);
  expect(box.exists("ran")).toBe(false);
});

Deno.test("doctor reports names that two plugins define, and what each plugin costs", async () => {
  using box = new BazBox();
  const shared = {
    "environments/V": "1",
    "environments/MANPATH": "$MANPATH:x",
    "keybinds/all.rl": '"\\C-g": abort',
  };
  box.place("a", { ...shared, "aliases/x": "1", "aliases/own": "1", "functions/own": "" });
  box.place("slow", { ...shared, "functions/x": "", "runners/1": "sleep 0.2; echo noise" });
  await box.sh("gsh expose enumerate --as x");
  const report = await box.ok("doctor");
  expect(report.match(/^ {2}\S+ +\w+ in .*/gm).map((line) => line.trim().replace(/ +/g, " ")))
    .toEqual([
      "V variable in a, variable in slow",
      "x alias in a, function in slow, function in gsh expose",
      '"\\C-g" key in a, key in slow',
    ]);
  expect(Number(/slow +([\d.]+) ms/.exec(report)[1])).toBeGreaterThanOrEqual(200);
  expect(report).not.toContain("noise");
});
