import { expect } from "expect";
import { PluginBox, pluginSource } from "./support.ts";

const ROOT = "vars/plugins/misc/greet";
const GIT = "git -c user.name=Tester -c user.email=tester@example.org";

class InstallBox extends PluginBox {
  source(word, { path = ":misc:greet", attributes } = {}) {
    this.write("hub/someone/repo/word.ts", `export default "${word}";`);
    const head = 'import word from "./word.ts";';
    const main = pluginSource(path, "this.public.say = () => word;", { head, attributes });
    this.write("hub/someone/repo/main.ts", main);
    return this.path("hub/someone/repo");
  }

  async push(word, then = "") {
    const script = `git init -q && git add -A && ${GIT} commit -qm ${word} ${then}`;
    expect((await this.run(["sh", "-c", script], { cwd: this.source(word) })).status).toBe(0);
  }

  plugin(...args) {
    return this.succeed(["plugin", ...args]);
  }

  say() {
    return this.plugin("call", ":misc:greet:say");
  }

  async refusal(...args) {
    const { status, stderr } = await this.gsh(["plugin", ...args]);
    expect(status).toBe(1);
    return stderr;
  }
}

Deno.test("a plugin from git is installed, pinned, updated, rolled back and uninstalled", async () => {
  using box = new InstallBox();
  box.write(".gitconfig", `[url "${box.path("hub")}/"]\ninsteadOf = https://github.com/\n`);
  await box.push("one", "&& git tag v1");
  await box.push("two");
  expect(await box.plugin("install", "someone/repo#v1")).toMatch(
    /^Installed :misc:greet 1 \(\w{7}\)\n$/,
  );
  expect(await box.plugin("update")).toContain("is up to date");
  expect(await box.say()).toBe("one\n");
  await box.plugin("update", ":misc:greet#");
  await box.push("three", "--amend");
  expect(await box.refusal("update")).toContain("update --force :misc:greet");
  await box.plugin("update", "--force");
  expect(await box.say()).toBe("three\n");
  await box.plugin("rollback", ":misc:greet");
  expect(await box.say()).toBe("two\n");
  expect(await box.plugin("uninstall", ":misc:greet")).toBe("Uninstalled :misc:greet\n");
  expect(await box.plugin("list")).not.toContain("greet");
});

Deno.test("a copy is updated when its source changes, and edits by hand are kept", async () => {
  using box = new InstallBox();
  await box.plugin("install", box.source("one"));
  expect(await box.refusal("install", box.source("one"))).toContain("is already installed");
  box.write(`${ROOT}/word.ts`, 'export default "mine";');
  expect(await box.plugin("update")).toContain("is up to date");
  box.source("two");
  const { stderr } = await box.gsh(["plugin", "update"]);
  expect(Deno.readTextFileSync(`${/kept in (.*)/.exec(stderr)[1]}/word.ts`)).toContain("mine");
  expect(await box.say()).toBe("two\n");
  box.source("three", { path: ":misc:other" });
  expect(await box.refusal("update")).toContain("its source is now :misc:other");
  expect(await box.say()).toBe("two\n");
});

Deno.test("a folder that is no plugin is refused, and nothing of it runs", async () => {
  using box = new InstallBox();
  const refusals = [
    [{ NAME: "../../out" }, "a name has letters"],
    [{ NAMESPACE: "sys" }, "only the shell makes :sys: plugins"],
    [{ NAME: undefined }, "must set NAME and NAMESPACE"],
    [{ MIN_XYZ_VERSION: "99" }, "its MIN_XYZ_VERSION is 99"],
  ];
  for (const [attributes, message] of refusals) {
    expect(await box.refusal("install", box.source("x", { attributes }))).toContain(message);
  }
  expect(await box.refusal("install", "hub")).toBe("gsh: there is no main.ts or main.js in hub\n");
  expect(await box.refusal("uninstall", ":misc:none")).toContain(":misc:none is not installed");
  expect([...Deno.readDirSync(box.home)].map(({ name }) => name)).not.toContain("out");
});

Deno.test("an update that is killed at each rename in turn is undone by the next command", async () => {
  using box = new InstallBox();
  await box.plugin("install", box.source("one"));
  box.source("two");
  for (const count of [1, 2, 3]) {
    const inject = `inject=?rename,?renameat:signal=KILL:when=${count}`;
    const killed = await box.run([
      "strace",
      "-o",
      "/dev/null",
      "-e",
      inject,
      "gsh",
      "plugin",
      "update",
    ]);
    expect(killed.status).not.toBe(0);
  }
  expect(await box.plugin("update")).toMatch(/^Updated/);
  expect(await box.say()).toBe("two\n");
});

Deno.test("plugin call gives a method's output and status, with or without a second process", async () => {
  using box = new InstallBox();
  const methods = `Object.assign(this.public, {
    exit() { console.log("bye"); process.exit(7); },
    flood() { for (;;) process.stdout.write("y\\n"); },
    late() { setInterval(() => {}, 10); return this.xyz.pm.load(":sys:vars").exists("none"); },
    parent: () => Deno.readTextFileSync("/proc/" + Deno.ppid + "/comm"),
  });`;
  await box.add(":misc:here", methods);
  await box.add(":misc:apart", methods, { head: "/* It names :sys:run. */" });
  for (const [name, parent] of [["here", /^bash$/], ["apart", /^(?!bash)/]]) {
    const script = `m() { gsh plugin call :misc:${name}:$1; }
      m parent; m exit; echo $?; m flood | head -1; echo \${PIPESTATUS[0]}; m late; echo $?`;
    const [first, ...rest] = (await box.run(["bash", "-c", script])).stdout.trim().split("\n");
    expect([first, ...rest]).toEqual([
      expect.stringMatching(parent),
      "bye",
      "7",
      "y",
      "141",
      "False",
      "1",
    ]);
  }
});
