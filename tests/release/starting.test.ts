// Accidents around the executable's files, none of which may keep a user from a shell.
import { existsSync } from "node:fs";
import { expect } from "expect";
import { splitSingleFile } from "../../lib/os/single_file.ts";
import { OpenShell } from "../context/support.ts";
import { GSH, ROOT, Sandbox } from "../support/sandbox.ts";

const isSingleFile = splitSingleFile(Deno.readFileSync(GSH)) !== undefined;
const canMount = new Deno.Command("unshare", { args: ["-rm", "true"] }).outputSync().success;
const WORKS = { status: 0, stdout: "2\n", stderr: "" };

/** A test with a cache of its own. */
function test(title, body, { ignore = false } = {}) {
  Deno.test(title, { ignore: ignore || !isSingleFile }, async () => {
    using box = new Sandbox();
    delete box.env.XDG_CACHE_HOME;
    const env = { ROOT, GSH_BIN: GSH };
    await body(box, (script, options) => box.run(["bash", "-c", script], { env, ...options }));
  });
}

Deno.test("no ~/.npmrc is read, and children still get HOME and npm's settings", async () => {
  using box = new Sandbox();
  const env = { NPM_CONFIG_REGISTRY: "::", npm_config_min_release_age: "soon" };
  box.write(
    "script.ts",
    "echo(os.homedir() === process.env.HOME, process.env.NPM_CONFIG_REGISTRY)",
  );
  for (const make of ["printf 'registry=::\\377\\n[' >.npmrc", "mkdir .npmrc", "mkfifo .npmrc"]) {
    const script = `rm -rf .npmrc; ${make}; gsh -c 'echo $HOME'; gsh run script.ts`;
    expect(await box.run(["bash", "-c", script], { env }))
      .toMatchObject({ status: 0, stdout: `${box.home}\ntrue ::\n`, stderr: "" });
  }
});

Deno.test("printing to a closed standard output fails", async () => {
  using box = new Sandbox();
  const run = await box.run(["bash", "-c", "gsh -c 'Print 1' >&-"]);
  expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining("Bad file descriptor") });
});

test("the runtime is Deno as it comes, and so loads at a random address", async (_, bash) => {
  const run = await bash(`gsh -v >/dev/null; cmp .cache/gsh/runtime-*/gsh "${Deno.execPath()}"`);
  expect(run).toMatchObject({ status: 0, stdout: "" });
});

test("whatever happens to the cached code, gsh starts", async (_, bash) => {
  for (
    const damage of [
      ":",
      // SQLite finds nothing wrong here, and V8 would run it.
      `sqlite3 *.deno/v8_code_cache_v2 "UPDATE codecache SET data =
        CAST(substr(data, 1, 64) || randomblob(length(data) - 64) AS BLOB)" >/dev/null`,
      'for name in *.deno; do rm -r "$name"; echo junk >"$name"; done',
      'for name in *.deno/*_v2; do rm "$name"; mkdir "$name"; done',
    ]
  ) {
    const run = await bash(`gsh -v >/dev/null; (cd .cache/gsh; ${damage}) && gsh -c 'Print 1 + 1'`);
    expect({ damage, ...run }).toMatchObject({ damage, ...WORKS });
  }
});

const NEEDS_FILES = `Sub One() :; Print 1 :; End
One | One
$n = 1 :; vardel n
help vardel | grep -c Unsets`;

test("an open shell gets its files again when the cache is removed", async (box) => {
  await using shell = new OpenShell(box);
  for (const gone of ["nothing", ".cache", ".cache/gsh/runtime-*"]) {
    expect(await shell.type(`sh -c 'rm -rf ${gone}'\n${NEEDS_FILES}`)).toEqual(["1", "1"]);
  }
});

const NO_ROOM = `for folder in "$HOME/.cache" /var/tmp "$HOME/tmp"; do
  mkdir -p "$folder"; mount -t tmpfs -o size=16k none "$folder"; cat /dev/zero >"$folder/filler"
done 2>/dev/null; export TMPDIR=$HOME/tmp`;

const withoutRoom = (box, script, options) =>
  box.run(["unshare", "-rm", "bash", "-c", `${NO_ROOM}\n${script}`], options);

test("an installation runs in place, and an open shell outlasts its removal", async (box, bash) => {
  await bash('"$ROOT/scripts/install" --prefix prefix; ln -sf "$PWD/prefix/bin/gsh" ../bin/gsh');
  if (canMount) expect(await withoutRoom(box, "gsh -c 'Print 1 + 1'")).toMatchObject(WORKS);
  expect(await bash("prefix/bin/gsh -c 'Print 1 + 1'")).toMatchObject(WORKS);
  expect((await bash("ls .cache/gsh")).stdout).toMatch(/^lock\nprogram-\w+\.deno\n$/);

  // An upgrade removes the files of the version that is running.
  await using shell = new OpenShell(box, [], {}, box.path("prefix/bin/gsh"));
  expect(await shell.type(`cp prefix/bin/gsh alone\nrm -r prefix\n${NEEDS_FILES}`)).toEqual([
    "1",
    "1",
  ]);
  expect(await bash("./alone -c 'Print 1'"))
    .toMatchObject({ status: 126, stderr: expect.stringContaining("install it again") });
});

test("without room, a terminal and sshd get bash, and a script does not", async (box) => {
  const typed = "echo in bash $((6 * 7)) $LC_ALL\nexit\n";
  const atTerminal = (command) =>
    withoutRoom(box, `script -qec '${command}' /dev/null`, { stdin: typed });
  const { stdout } = await atTerminal("gsh -l");
  expect(stdout).toMatch(/No space left on device[^]*starting bash instead[^]*in bash 42 C.UTF-8/);

  box.write("job.gsh", "echo ran\n");
  for (const command of ["gsh job.gsh", "gsh -c ls", "gsh <job.gsh"]) {
    const run = await atTerminal(command);
    expect([run.status, run.stdout.includes("bash instead")]).toEqual([126, false]);
  }

  // Only its name tells that a process is sshd.
  const sshd = (shell) =>
    `cp /bin/bash sshd; SSH_CONNECTION=x SHELL=${shell} ./sshd -c '"$0" -c "echo \\$0"; :' ${GSH}`;
  expect((await withoutRoom(box, sshd(GSH))).stdout).toBe("/bin/bash\n");
  expect((await withoutRoom(box, sshd("/bin/sh"))).stdout).toBe("");
}, { ignore: !canMount });

Deno.test(
  "a limit on addresses that V8 cannot meet is named",
  { ignore: !isSingleFile },
  async () => {
    using box = new Sandbox();
    const run = await box.run([
      "bash",
      "-c",
      "gsh -v >/dev/null; ulimit -c 0 -v 500000; gsh -c 'Print 1'",
    ]);
    expect(run).toMatchObject({ status: 126, stderr: expect.stringMatching(/^gsh: .*ulimit -v/) });
  },
);

test("a home folder that is missing is not made", async (box) => {
  const env = { HOME: box.path("missing") };
  expect(await box.gsh(["--version"], { env })).toMatchObject({ status: 0, stderr: "" });
  expect(existsSync(env.HOME)).toBe(false);
});
