import { join } from "node:path";
import { expect } from "expect";
import { copyOnce } from "../../lib/os/embedded.ts";
import { GSH, Sandbox } from "../support/sandbox.ts";

const lines = (text) => text.split("\0").filter(Boolean).sort();

/** What `env -0` prints when `env -i VARIABLES` starts it through gsh, and when it starts it itself. */
async function environments(box, variables) {
  // As any shell does, gsh would set a PWD that is missing or wrong.
  const start = `env -i PWD="$PWD" HOME="$HOME" XDG_CACHE_HOME="$XDG_CACHE_HOME" ${variables}`;
  const through = await box.run(["bash", "-c", `${start} "$0" -c '/usr/bin/env -0'`, GSH]);
  const direct = await box.run(["bash", "-c", `${start} /usr/bin/env -0`]);
  expect(through.stderr).toBe("");
  return [through, direct].map(({ bytes }) => lines(String.fromCharCode(...bytes)));
}

for (
  const [title, variables] of Object.entries({
    "a bare environment": "",
    "what shells change": "OLDPWD=/gone SHLVL=7 _=x PS1='$ ' IFS=: OPTIND=9 RANDOM=4",
    "names that sh drops": "a.b=1 c-d=2 'BASH_FUNC_f%%=() { echo f; }'",
    "awkward values": "EMPTY= LINES=$'a\\nb\\n' BYTES=$'\\xff\\xfe' EQUALS=a=b",
    "the launcher's own names": "root=1 cache=2 deno=3 arguments=4 GSH_ENV_0=5 GSH_ENV_40=X=6",
    "a locale that is not installed": "LC_ALL=xx_XX.UTF-8",
    "options for bash": "BASH_ENV=/etc/passwd SHELLOPTS=xtrace:nounset POSIXLY_CORRECT=1",
    "Deno's settings": "DENO_DIR=/proc/none DENO_NO_PROMPT=1 NODE_ENV=production",
  })
) {
  Deno.test(`children get the caller's environment: ${title}`, async () => {
    using box = new Sandbox();
    const [through, direct] = await environments(box, variables);
    expect(through).toEqual(direct);
  });
}

Deno.test("children get the caller's limit on open files", async () => {
  using box = new Sandbox();
  const run = await box.run(["bash", "-c", `ulimit -Sn 321; gsh -c 'sh -c "ulimit -Sn"'`]);
  expect(run.stdout).toBe("321\n");
});

Deno.test("settings for Deno and Node do not reach gsh's own runtime", async () => {
  using box = new Sandbox();
  const preload = box.write("preload.cjs", 'console.log("preloaded");');
  for (const name of ["deno.json", "package.json", ".npmrc"]) box.write(name, "{ broken");
  box.write(".env", "FROM_FILE=1");
  const env = {
    DENO_V8_FLAGS: "--no-such-flag",
    DENO_COVERAGE_DIR: box.path("coverage"),
    DENO_CERT: "/no/such/file",
    NODE_OPTIONS: `--require ${preload}`,
    NODE_CHANNEL_FD: "99",
  };
  const run = await box.code('Print "["; Env["FROM_FILE"]; "]"', { env });
  expect(run).toMatchObject({ status: 0, stdout: "[]\n", stderr: "" });
});

Deno.test("arguments arrive byte for byte", async () => {
  using box = new Sandbox();
  box.write("args.gsh", 'For i As Integer = 1 To Args.Max\n  Print "<"; Args[i]; ">";\nNext\n');
  const run = await box.run(["bash", "-c", "gsh args.gsh -- '' $'\\xff' '*' --help 'a b'"]);
  expect(String.fromCharCode(...run.bytes)).toBe("<--><><\xff><*><--help><a b>");
});

Deno.test("gsh is an interpreter, by its path and through env", async () => {
  using box = new Sandbox();
  for (const interpreter of [GSH, "/usr/bin/env gsh"]) {
    const script = box.write("script", `#!${interpreter}\nPrint $1\ncat\nQuit 3\n`, 0o755);
    const run = await box.run([script, "one"], { stdin: "two\n" });
    expect(run).toMatchObject({ status: 3, stdout: "one\ntwo\n", stderr: "" });
  }
});

Deno.test("a link named baz makes gsh baz", async () => {
  using box = new Sandbox();
  Deno.symlinkSync("gsh", join(box.bin, "baz"));
  expect((await box.run(["baz", "list", "--json"])).stdout.trim()).toBe("[]");
});

Deno.test("endless recursion is an error under a small stack limit too", async () => {
  using box = new Sandbox();
  box.write(
    "deep.gsh",
    "Sub Down(n As Integer)\n  Down(n + 1)\nEnd\nTry Down(0)\nPrint Error.Text\n",
  );
  const run = await box.run(["bash", "-c", "ulimit -s 1024; gsh deep.gsh"]);
  expect(run).toMatchObject({ status: 0, stdout: "Stack overflow\n" });
});

Deno.test("gsh starts in a folder that has been removed", async () => {
  using box = new Sandbox();
  const run = await box.run([
    "bash",
    "-c",
    "mkdir gone; cd gone; rmdir ../gone; gsh -c 'readlink /proc/self/cwd'",
  ]);
  expect(run).toMatchObject({ status: 0, stdout: `${box.home}/gone (deleted)\n` });
});

Deno.test("a compiled gsh copies its plugins once, to the first cache that works", () => {
  using box = new Sandbox();
  box.write("source/subs/one", "first");
  box.write("file", "");
  const caches = [box.path("file/cache"), box.path("cache")];
  const copy = copyOnce(box.path("source"), caches, "plugins-1");
  box.write("source/subs/one", "second");
  expect(copyOnce(box.path("source"), caches, "plugins-1")).toBe(copy);
  expect(box.read("cache/plugins-1/subs/one")).toBe("first");
  expect(() => copyOnce(box.path("source"), caches.slice(0, 1), "x")).toThrow("XDG_CACHE_HOME");
});
