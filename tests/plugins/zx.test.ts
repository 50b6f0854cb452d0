import { join } from "node:path";
import { expect } from "expect";
import { ROOT } from "../support/sandbox.ts";
import { PluginBox } from "./support.ts";

Deno.test("a zx script in TypeScript has zx's globals, its arguments and its input", async () => {
  using box = new PluginBox();
  box.write("deno.json", "not JSON");
  box.write("lib/twice.ts", "export const twice = (n: number): number => 2 * n;");
  box.write(
    "job.ts",
    `#!/usr/bin/env zx
    import "zx/globals";
    import { $ as imported } from "zx";
    import { basename } from "path";
    import { twice } from "./lib/twice.ts";
    enum Level { Low, High }
    const words: string[] = (await stdin()).trim().split(" ");
    echo(await $\`printf '%s,' \${words}\`, twice(argv.n), argv._[0], Level[1]);
    console.log(imported === $, require("zx").$ === $, basename(__filename), process.argv.slice(2));
    setTimeout(() => { console.log(YAML.stringify(Deno.args.length).trim()); process.exitCode = 5; }, 20);`,
  );
  expect(await box.gsh(["run", "job.ts", "--n=21", "é x"], { stdin: "a;b $c" })).toMatchObject({
    stdout: `a;b,$c, 42 é x High\ntrue true job.ts [ "--n=21", "é x" ]\n2\n`,
    stderr: "",
    status: 5,
  });
});

Deno.test("a failing script gives status 1, its place and no stack", async () => {
  using box = new PluginBox();
  const scripts = {
    "command.mjs": ["\nawait $`exit 4`;", "a command failed with status 4 (at ~/command.mjs:2:"],
    "throws.js": ['throw new Error("boom");', "boom (at ~/throws.js:1:"],
    "late.js": ['setTimeout(() => Promise.reject(new Error("late")));', "late (at ~/late.js:1:"],
    "syntax.ts": ["let x: = 3;", "(at ~/syntax.ts:1:8)"],
    "needs.mjs": ['import "left-pad";', "cannot import"],
  };
  for (const [name, [code, message]] of Object.entries(scripts)) {
    box.write(name, code);
    const { status, stderr } = await box.gsh(["run", name]);
    expect(stderr.replaceAll(box.home, "~")).toContain(message);
    expect([status, stderr.split("\n").length]).toEqual([1, 2]);
  }
  expect((await box.gsh(["run", "missing.ts"])).status).toBe(127);
});

Deno.test("the gsh tag keeps any value as data, in commands, strings and expressions", async () => {
  using box = new PluginBox();
  box.write(
    "tag.mjs",
    `import assert from "node:assert";
    import { gsh } from "gsh";
    const values = ["", "a b", "'\\"\\\\", "$(touch x) #{1} {y} *", "1\\nPrint 2 :; -c", "é"];
    const many = [...values, ...values];
    assert.equal(await gsh\`printf '[%s]' \${many}\`.text(), many.map((v) => "[" + v + "]").join(""));
    for (const v of values.slice(2, 5)) {
      const text = await gsh\`Print \${v} & "<\${v}>\\t"; \${-2} * 3
        printf %s "\${v}" pre\${v}post\`.text();
      assert.equal(text, v + "<" + v + ">\\t-6\\n" + v + "pre" + v + "post");
    }
    assert.equal(await gsh\`echo \${$\`echo inner\`}\`.text(), "inner\\n");
    assert.throws(() => gsh\`echo '\${"x"}'\`, /single quotes/);
    console.log("checked");`,
  );
  expect(await box.succeed(["run", "tag.mjs"])).toBe("checked\n");
});

const SOURCES = ["mod.ts", "lib/plugins/api.ts"];

for (const source of SOURCES) {
  const text = Deno.readTextFileSync(join(ROOT, source));
  for (const { 1: example, index } of text.matchAll(/^ \* ```ts\n([^]*?)^ \* ```$/gm)) {
    const line = text.slice(0, index).split("\n").length;
    Deno.test(`${source}:${line}: the example runs`, async () => {
      using box = new PluginBox();
      const code = example.replace(/^ \* ?/gm, "");
      if (!code.includes("XYZPlugin")) {
        return void await box.succeed(["run", box.write("a.ts", code)]);
      }
      box.write("vars/plugins/misc/shout/main.ts", code);
      expect(await box.lines("gsh plugin enable :misc:shout; :misc:shout:shout a")).toEqual(["A!"]);
    });
  }
}

Deno.test("every export of mod.ts has JSDoc", () => {
  for (const source of [...SOURCES, "lib/api/baz.ts"]) {
    const text = Deno.readTextFileSync(join(ROOT, source));
    expect(text.match(/(?<!\*\/\n)^export (?!\*|(type )?\{|const BAZ).*/gm)).toBeNull();
  }
});

Deno.test("importing mod.ts from a Deno program does nothing, and its tag works there", async () => {
  using box = new PluginBox();
  const program = box.write(
    "../program.ts",
    `const { gsh } = await import(${JSON.stringify(join(ROOT, "mod.ts"))});
    console.log([...Deno.readDirSync(".")].length, await gsh\`Print 6 * 7\`.text());`,
  );
  const deno = [Deno.execPath(), "run", "-A", "--config", join(ROOT, "deno.json"), program];
  expect(await box.run(deno)).toMatchObject({ stdout: "0 42\n\n", stderr: "", status: 0 });
});

Deno.test("a script imports as Node and TypeScript would let it", async () => {
  using box = new PluginBox();
  box.write("node_modules/old/index.js", "module.exports = (s) => `<${s}>`; module.exports.n = 1;");
  box.write("node_modules/new/package.json", '{ "type": "module", "exports": "./main.js" }');
  box.write("node_modules/new/main.js", 'import old from "old"; export default old("new");');
  box.write("lib/index.ts", "export const k: number = 2;");
  box.write(
    "main.ts",
    `import old, { n } from "old";
    import made from "new";
    import { k } from "./lib";
    import { k as same } from "./lib/index.js";
    if (import.meta.main) echo(old("a" as string), n, made, k + same, typeof require("gsh").gsh);`,
  );
  expect(await box.succeed(["run", "--", "main.ts"])).toBe("<a> 1 <new> 4 function\n");
});

Deno.test("a #! line that names zx makes a zx script of any file", async () => {
  using box = new PluginBox();
  box.write("job", "\ufeff#!/usr/bin/env zx\r\necho(await $`echo ${argv._}`);\n");
  expect(await box.succeed(["run", "job", "word"])).toBe("word\n");
});
