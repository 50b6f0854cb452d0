import { expect } from "expect";
import { PluginBox } from "./support.ts";

const GREET = `this.public.hello = (who) => (this.conf.word ?? "hello") + " " + who;
  this.public_data.languages = ["en", "fr"];`;

Deno.test("methods and data are reached in every spelling from gsh", async () => {
  using box = new PluginBox();
  await box.add(":misc:greet", GREET);
  expect(
    await box.lines(`Dim p As Object = pm.load(":misc:greet")
      Print p.hello("a")
      Print p.public["hello"]("b")
      Print p.HELLO("c")
      Dim f As Object = pm.from_load(":misc:greet", "hello")
      Print f("d")
      Print p["languages"][0]; p.public_data["languages"][1]
      Print pm.from_load_data(":misc:greet", "languages").Count
      Print p.public.Keys.Join(); p.public_data.Exist("languages"); p.VERSION
      :misc:greet:hello e`),
  ).toEqual(["hello a", "hello b", "hello c", "hello d", "enfr", "2", "helloTrue1", "hello e"]);
});

Deno.test("a plugin reaches another in every spelling, with or without await", async () => {
  using box = new PluginBox();
  await box.add(":misc:greet", GREET);
  await box.add(":vfs:slow", `await new Promise((r) => setTimeout(r)); this.public.n = () => 7;`);
  await box.add(
    ":core:user",
    `const { pm } = this.xyz;
    const p = pm.load(":misc:greet");
    this.public.all = async () => [
      p.hello("a"), p.public["hello"]("b"), pm.from_load(":misc:greet", "hello")("c"),
      p["languages"][0], p.public_data["languages"][1],
      pm.from_load_data(":misc:greet", "languages").length,
      (await pm.load([":vfs", "slow"].join(":"))).n(),
      p === await pm.load(":misc:greet"), p === await pm.reload(":misc:greet"), typeof p.prepare,
    ].join();`,
    { main: "main.js" },
  );
  expect(await box.lines(":core:user:all"))
    .toEqual(["hello a,hello b,hello c,en,fr,2,7,true,false,undefined"]);
});

Deno.test("a plugin is prepared once, at its first use", async () => {
  using box = new PluginBox();
  await box.add(":misc:count", `console.log("prepared"); let n = 0; this.public.next = () => ++n;`);
  expect(await box.lines(`Print "start"\n:misc:count:next\n? pm.load(":misc:count").next()`))
    .toEqual(["start", "prepared", "1", "2"]);
});

Deno.test("reload sees the edited main file and its imports, and spares other plugins", async () => {
  using box = new PluginBox();
  const folder = "vars/plugins/misc/edit";
  box.write(`${folder}/lib/deep.ts`, `export const word: string = "old";`);
  box.write(`${folder}/near.ts`, `export * from "./lib/deep.ts";`);
  const head = `import { word } from "./near.ts";`;
  await box.add(":misc:edit", `this.public.get = () => word + " old";`, { head });
  await box.add(":misc:count", "let n = 0; this.public.next = () => ++n;");
  expect(
    await box.lines(`:misc:edit:get; :misc:count:next
      sed -i s/old/new/ ${folder}/main.ts ${folder}/lib/deep.ts
      :misc:edit:get
      Print pm.reload(":misc:edit").get()
      :misc:count:next`),
  ).toEqual(["old old", "1", "old old", "new new", "2"]);
});

Deno.test("each fault names the plugin and the cause, and the shell goes on", async () => {
  using box = new PluginBox();
  const faults = {
    anonymous: [{ attributes: { AUTHOR: undefined } }, "it does not define AUTHOR"],
    misnamed: [{ attributes: { NAME: "other" } }, "NAME is 'other', but its folder is 'misnamed'"],
    misplaced: [{ attributes: { NAMESPACE: "ui" } }, "NAMESPACE is 'ui', but its folder is 'misc'"],
    future: [{ attributes: { MIN_XYZ_VERSION: "0.100" } }, "MIN_XYZ_VERSION is 0.100"],
    vague: [{ attributes: { MIN_XYZ_VERSION: "soon" } }, "'soon', is not a version"],
    throwing: [{ prepare: `throw new Error("no luck")` }, "prepare() failed: no luck"],
    rejecting: [{ prepare: `await Promise.reject(new Error("late"))` }, "prepare() failed: late"],
    garbled: [{ head: "let x: = 1;" }, "garbled/main.ts:1:"],
    needy: [{ head: `import "./gone.ts";` }, "cannot import"],
    circular: [{ prepare: `this.xyz.pm.load(":misc:circular")` }, "not yet prepared"],
    muddled: [{ prepare: "this.public.size = 3" }, "public.size is not a function"],
  };
  for (const [name, [options]] of Object.entries(faults)) {
    box.install(`:misc:${name}`, options.prepare ?? "", options);
  }
  const paths = Object.keys(faults).map((name) => `:misc:${name}`);
  await box.succeed(["plugin", "enable", ...paths]);
  const { stdout, stderr } = await box.gsh([], {
    stdin: paths.map((path) => `pm.load("${path}")\n`).join("") + `Print "alive"\n`,
  });
  expect(stdout).toBe("alive\n");
  for (const [name, [, cause]] of Object.entries(faults)) {
    const line = stderr.split("\n").find((line) => line.includes(`plugin :misc:${name}: `));
    expect(line).toContain(cause);
  }
  expect(stderr).not.toMatch(/file:\/\/|^\s+at /m);
});

Deno.test("an old enough minimum version and static attributes are accepted", async () => {
  using box = new PluginBox();
  const attributes = { MIN_XYZ_VERSION: "0.0.99", NAME: undefined };
  await box.add(":misc:greet", GREET, { attributes, members: `static NAME = "greet";` });
  expect(await box.lines(`plugin_conf(":misc:greet", ["word": "hi"])\n:misc:greet:hello you`))
    .toEqual(["hi you"]);
});

Deno.test("no code of a disabled plugin runs, and disabling takes effect at once", async () => {
  using box = new PluginBox();
  box.install(":misc:greet", GREET, { head: `console.log("imported");` });
  await box.add(":misc:user", `this.public.go = () => this.xyz.pm.load(":misc:greet").hello("x");`);
  const { stdout, stderr } = await box.code(`gsh plugin list | grep greet | tr -s " "
    gsh plugin info :misc:greet | grep -c Ada
    :misc:user:go
    gsh plugin enable :misc:greet; :misc:greet:hello a
    gsh plugin disable :misc:greet; :misc:greet:hello b; :misc:user:go`);
  expect(stdout).toBe(":misc:greet disabled The greet plugin\n1\nimported\nhello a\n");
  expect(stderr.match(/plugin :misc:greet is not enabled/g)).toHaveLength(3);
});

Deno.test("a user's plugin hides one that ships with gsh", async () => {
  using box = new PluginBox({ homeName: "a home #1 100%?" });
  await box.add(":ui:prompt", `this.public.render = () => "mine";`);
  expect(await box.lines(":ui:prompt:render")).toEqual(["mine"]);
});

Deno.test("a file with a BOM and CRLF loads", async () => {
  using box = new PluginBox();
  await box.add(":misc:greet", GREET);
  const file = "vars/plugins/misc/greet/main.ts";
  box.write(file, `\ufeff${box.read(file).replaceAll("\n", "\r\n")}`);
  expect(await box.lines(":misc:greet:hello you")).toEqual(["hello you"]);
});

Deno.test("configuration keeps its types, adds up and reaches a loaded plugin", async () => {
  using box = new PluginBox();
  await box.add(
    ":misc:show",
    `this.public.own = () => JSON.stringify(this.conf);
    this.public.all = () => JSON.stringify(this.xyz.conf);`,
  );
  expect(
    await box.lines(`:misc:show:own
      plugin_conf(":misc:show", ["a": 1, "b": "é"])
      let(":misc:show", ["c": [True, False]], "plugins")
      :misc:show:own
      gsh plugin config :misc:show d=true e=1.10 'f="3"' g=x=y --unset a --unset c
      let("depth", 2.5, "mine")
      :misc:show:all
      gsh plugin config :misc:show | paste -s -d ' '
      plugin_conf(":misc:show", Null)
      :misc:show:own`),
  ).toEqual([
    "{}",
    '{"a":1,"b":"é","c":[true,false]}',
    '{"plugins":{":misc:show":{"b":"é","d":true,"e":"1.10","f":"3","g":"x=y"}},"mine":{"depth":2.5}}',
    'b=é d=true e=1.10 f="3" g=x=y',
    "{}",
  ]);
});

Deno.test("the :sys: plugins work in the calling shell", async () => {
  using box = new PluginBox();
  await box.add(
    ":misc:back",
    `const vars = this.xyz.pm.load(":sys:vars"), shell = this.xyz.pm.load(":sys:run");
    this.public.inner = async (text) => { await 0; console.log("inner " + text); };
    this.public.go = async () => {
      vars.set("n", vars.get("n") + 1);
      vars.delete("gone");
      console.log(vars.exists("gone"), await shell.evaluate("$n * 2"), await shell.call("Twice", 4));
      console.log(await shell.run("cd /; echo $1; false", "a; b"), Deno.cwd());
      console.log((await shell.capture(":misc:back:inner x")).toUpperCase());
      await shell.evaluate("1 / 0").catch((error) => console.log(error.code, error.message));
      return this.xyz.pm.load(":sys:plugins").enabled().includes(":misc:back");
    };`,
  );
  box.write(
    "main.gsh",
    `Sub Twice(n As Integer) As Integer\nReturn 2 * n\nEnd
    $n = 20\n$gone = 1\n:misc:back:go\npwd\nPrint pm.load(":sys:vars").get("n")`,
  );
  expect(await box.succeed(["main.gsh"]))
    .toBe("false 42 8\na; b\n1 /\nINNER X\n26 Division by zero\nTrue\n/\n21\n");
});

Deno.test("a new plugin works at once and passes the type check", async () => {
  using box = new PluginBox();
  await box.succeed(["plugin", "new", "fresh"]);
  expect(await box.succeed(["plugin", "call", ":misc:fresh:hello", "--you"])).toBe("hello --you\n");
  const cwd = box.path("vars/plugins/misc/fresh");
  const check = (code) => {
    box.write("vars/plugins/misc/fresh/more.ts", code);
    return box.run([Deno.execPath(), "check", "--no-remote", "main.ts", "more.ts"], { cwd });
  };
  const use = 'import { $ } from "zx"; import { gsh } from "gsh"; export const text';
  const right = await check(use + ": string = (await gsh`ls`.pipe($`cat`)).stdout;");
  expect(right.stderr).not.toContain("error");
  expect(right.status).toBe(0);
  expect((await check(use + ": number = (await $`ls`).stdout;")).stderr).toContain("TS2322");
});

Deno.test("a loaded plugin can be stored, and reaches a stage in a child shell", async () => {
  using box = new PluginBox();
  await box.add(
    ":misc:echo",
    `this.public.say = (text) => this.xyz.pm.load(":sys:vars").set("said", text) ?? text + "!";
    this.public_data.n = 3;`,
  );
  await box.lines(`$p = pm.load(":misc:echo")\n$say = pm.from_load(":misc:echo", "say")`);
  expect(
    await box.lines(`Print $p.say("a");; $p["n"];; $p.NAME;; $p.public["say"]("b");; $said
      Dim p As Object = $p, say As Object = $say
      Print p.say("c");; say("d") | cat | passOn
      Sub passOn()\ncat\nEnd`),
  ).toEqual(["a! 3 echo b! b", "c! d!"]);
});
