// The expected outputs are those of zx 8.8 under Node, except for messages.
import { join } from "node:path";
import { expect } from "expect";
import { GSH } from "../support/sandbox.ts";
import { Terminal } from "../support/tmux.ts";
import { PluginBox } from "./support.ts";

class ZxBox extends PluginBox {
  constructor() {
    super();
    Deno.symlinkSync(GSH, join(this.bin, "zx"));
  }

  files(files) {
    for (const [name, text] of Object.entries(files)) this.write(name, text, 0o755);
  }

  /** All that a command line prints, with ~ for the home folder. */
  async output(line) {
    const { stdout } = await this.run(["bash", "-c", `{ ${line}\n} 2>&1`]);
    return stdout.replaceAll(this.home, "~");
  }
}

Deno.test("zx's options work on gsh run", async () => {
  using box = new ZxBox();
  box.files({
    "sub/vars": "WHO=you",
    "job": "const n: number = argv.n; echo(await $`echo $0 $WHO ${n}`.text(), $.quiet)",
    "tools/node_modules/far/index.js": "module.exports = 'far'",
    "tools/node_modules/.bin/near": "#!/bin/sh\necho near",
  });
  const runs = {
    "--cwd=sub --env vars --shell /bin/sh --prefix 'pwd;' --postfix ' z' --quiet --ext ts job --n 1":
      "~/sub\n/bin/sh you 1 z\n true\n",
    "--verbose -e 'await $`echo ${argv._}`' a": "$ echo a\na\n",
    "--eval 'echo(await stdin())' <<<in": "in\n\n",
    "--ext=.cjs - a <<<'echo(typeof module, argv._)'": "object a\n",
    "--prefer-local=tools -e 'import f from \"far\"; echo(f, await $`near`)'": "far near\n",
    "--install job; echo $?": expect.stringMatching(/^gsh: --install needs Node and npm.*\n2\n$/),
    "--quiet --verbsoe job": "gsh: unknown option '--verbsoe' (did you mean '--verbose'?)\n",
    "--repl <<<'await $`echo a`'": expect.stringMatching(/^❯ .*a\n/s),
  };
  for (const [words, output] of Object.entries(runs)) {
    expect([words, await box.output(`gsh run ${words}`)]).toEqual([words, output]);
  }
});

Deno.test("through a link named zx, a script has zx's argv, and keeps the name it was called by", async () => {
  using box = new ZxBox();
  box.files({
    "app/data.json": '{ "n": 1 }',
    "app/job.ts": `#!/usr/bin/env zx
      import { n } from "./n.mjs"; const all: string[] = process.argv.slice(2);
      echo(all, argv._, argv.x, __filename, n, require("./data.json").n)`,
    "app/n.mjs": "export const n = 2",
  });
  expect(await box.output("ln -s app/job.ts job; ./job a --x=b; gsh run job; zx -v")).toBe(
    "./job,a,--x=b a b ~/job 2 1\n  undefined ~/job 2 1\n8.8.5\n",
  );
});

Deno.test("a script can come from a URL", async () => {
  using box = new ZxBox();
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) =>
      new Response("echo(argv._ as string[])", { status: url.endsWith(".ts") ? 200 : 404 }),
  );
  const url = `http://127.0.0.1:${server.addr.port}`;
  expect(await box.output(`zx ${url}/job.ts a; zx ${url}/gone`)).toBe(
    `a\ngsh: cannot get ${url}/gone: status 404\n`,
  );
});

Deno.test("of a Markdown script, only the code blocks run, on their own lines", async () => {
  using box = new ZxBox();
  const text = `# Title\u2028echo("no")

  Indented prose.

- An item

    that goes on.
  ~~~js
  const who = "a b"; echo(1)
  ~~~

Prose
    that goes on.

    echo(2)

\`\`\`\`text
\`\`\`js
echo("no")
\`\`\`
\`\`\`\`
> ~~~js
> echo("no")
> ~~~
\`\`\`bash
printf '%s\\n' \${who} >&2
\`\`\`
\`\`\`ts title
throw new Error("last" as string)
\`\`\``;
  box.files({ "a.md": text, "b.md": `\ufeff${text.replaceAll("\n", "\r\n")}` });
  for (const file of ["a.md", "b.md"]) {
    expect(await box.output(`gsh run ${file}`)).toBe(
      `1\n2\na b\ngsh: ${file}: last (at ~/${file}:29:7)\n`,
    );
  }
});

Deno.test("CommonJS and ES modules import each other by Node's rules, and in order", async () => {
  using box = new ZxBox();
  box.files({
    "node_modules/@a/dual/package.json": JSON.stringify({
      exports: { "./*": { import: "./esm/*.mjs", require: "./cjs/*.js" } },
      imports: { "#os": { node: "os" } },
    }),
    "node_modules/@a/dual/esm/x.mjs":
      'import { EOL } from "#os"; import old from "../cjs/x.js"; export default `esm ${old.word}${EOL}`',
    "node_modules/@a/dual/cjs/x.js": 'exports.word = require("./word") + (globalThis.mark ?? "")',
    "node_modules/@a/dual/cjs/word.json": '"json"',
    "first.mjs": 'globalThis.mark = "!"',
    "own.js": "sloppy = 3; module.exports = { sloppy }",
    "main.mjs": `import "./first.mjs"; import x from "@a/dual/x"; import * as own from "./own.js";
      echo(x, require("@a/dual/x").word, own.sloppy, (await import("./own.js")).default.sloppy)`,
    "main.js": 'echo(typeof exports, require("./node_modules/@a/dual/esm/x.mjs").default)',
    "wrong.mjs": 'import { nothing } from "./own.js"',
  });
  expect(await box.output("zx main.mjs; zx main.js; zx wrong.mjs")).toMatch(
    /^esm json!\n json! 3 3\nobject esm json\n\ngsh: wrong.mjs: ~\/own.js does not export 'nothing'/,
  );
});

Deno.test("node:test runs its tests and hooks, and a failure gives status 1", async () => {
  using box = new ZxBox();
  box.write(
    "a.mjs",
    `import { beforeEach, describe, it, test } from "node:test";
    let count = 0;
    describe("suite", () => {
      beforeEach(() => count++);
      it("one", async () => { await sleep(1); if (count !== 1) throw 0; });
      it.skip("two");
    });
    test("last", () => { if (argv.fail) throw new Error("boom"); });`,
  );
  const results = (text) => text.match(/(not )?ok .*|# fail.*|boom|^\d$/gm).join(", ");
  const suite = "ok 1 - one, ok 2 - two # SKIP, ok 1 - suite";
  expect(results(await box.output("zx a.mjs; echo $?"))).toBe(`${suite}, ok 2 - last, # fail 0, 0`);
  expect(results(await box.output("zx a.mjs --fail; echo $?")))
    .toBe(`${suite}, not ok 2 - last, boom, # fail 1, 1`);
});

Deno.test("a question ends with 130 at Ctrl-C, and fails at the end of its input", async () => {
  using box = new ZxBox();
  box.write("ask.mjs", 'echo("got", await question("name? "))');
  expect(await box.output("echo me | zx ask.mjs; zx ask.mjs; echo $?")).toMatch(
    /got me\n.*the input ended before the question was answered.*\n1\n$/s,
  );
  const script = 'zx ask.mjs; echo "status $? $(stty -a | grep -o " icanon")"; read';
  await using terminal = await Terminal.start(box, ["bash", "-c", script]);
  await terminal.waitFor(/name\?/);
  await terminal.keys("C-c");
  await terminal.waitFor(/^status 130 +icanon/m);
});
