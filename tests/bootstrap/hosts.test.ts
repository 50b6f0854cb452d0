// `--host`, against an sshd on loopback that has its own keys, and a home folder for each key.
import { expect } from "expect";
import { Account } from "./account.ts";

function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** `hosts` gives each name the command that stands for its login shell. */
async function serve(box, hosts) {
  const [folder, port] = [box.path("ssh"), freePort()];
  const keygen = (name) => `ssh-keygen -q -t ed25519 -N '' -f ${name}`;
  await box.bash(
    `mkdir ssh; cd ssh; ${["own", "denied", ...Object.keys(hosts)].map(keygen).join(";")}`,
  );
  const keys = Object.entries(hosts).map(([name, { path, shell = "sh" }]) => {
    box.write(`${name}/.keep`, "");
    const login = box.write(
      `ssh/${name}.login`,
      `cd ${box.path(name)}; case $SSH_ORIGINAL_COMMAND in git*) ;; *) echo welcome; esac
      exec env -i HOME=$PWD TMPDIR=${box.path("tmp")} \
        XDG_CACHE_HOME=${box.env.XDG_CACHE_HOME} PATH=${path} ${shell} -c "$SSH_ORIGINAL_COMMAND"`,
    );
    return `command="sh ${login}" ${box.read(`ssh/${name}.pub`)}`;
  });
  Deno.mkdirSync(box.path("tmp"));
  box.write("ssh/keys", keys.join(""));
  box.write("ssh/known", `[127.0.0.1]:${port} ${box.read("ssh/own.pub")}`);
  box.write(
    "ssh/config",
    `HostName 127.0.0.1\nPort ${port}\nIdentityFile ${folder}/%n\nIdentitiesOnly yes
    IdentityAgent none\nUserKnownHostsFile ${folder}/known\nGlobalKnownHostsFile /dev/null`,
  );
  box.write("../bin/ssh", `#!/bin/sh\nexec /usr/bin/ssh -F ${folder}/config "$@"\n`, 0o755);
  box.write(
    "ssh/sshd_config",
    `ListenAddress 127.0.0.1:${port}\nHostKey ${folder}/own\nAuthorizedKeysFile ${folder}/keys
    PidFile none\nStrictModes no\nUsePAM no\nAuthenticationMethods publickey\nPermitUserRC no
    SetEnv HOME=${folder}`,
  );
  // As root, sshd needs the folder that its service would have made.
  if (Deno.uid() === 0) Deno.mkdirSync("/run/sshd", { recursive: true });
  const args = ["-D", "-E", `${folder}/log`, "-f", `${folder}/sshd_config`];
  const sshd = new Deno.Command("/usr/sbin/sshd", { args, stdin: "null" }).spawn();
  const server = {
    async [Symbol.asyncDispose]() {
      sshd.kill();
      await sshd.status;
    },
  };
  await box.bash("until grep -qs listening ssh/log; do sleep 0.05; done").catch(async (error) => {
    await server[Symbol.asyncDispose]();
    throw error;
  });
  return server;
}

Deno.test("several hosts are set up, gsh goes where it is missing, and a failure stops no other", async () => {
  using box = new Account();
  await using _sshd = await serve(box, {
    bare: { path: "/usr/bin:/bin" },
    ready: { path: box.env.PATH, shell: "gsh" },
  });
  box.write("it's $dots/gsh.toml", '[links]\n"~/a" = "a"\n"~/b" = { from = "b", template = true }');
  box.write("it's $dots/a", "a");
  box.write("it's $dots/b", "{{home}}");

  const dry = await box.apply("it's $dots", "--dry-run", "--host", "bare");
  expect(dry).toMatch(/bare: gsh will be installed[^]*bare: +link +~\/a /);
  expect(await box.bash("ls -A bare")).toBe(".keep");

  const run = await box.bootstrap("--yes", "--host", "bare", "denied", "ready", "it's $dots");
  expect(run.stdout).toMatch(/\nbare +ok\ndenied +failed: .*Permission denied.*\nready +ok\n$/);
  expect(run.status).toBe(1);
  for (const host of ["bare", "ready"]) {
    expect([box.read(`${host}/a`), box.read(`${host}/b`)]).toEqual(["a", box.path(host)]);
  }
  expect(["bare/.local/bin/gsh", "ready/.local/bin/gsh", "a"].map((name) => box.has(name)))
    .toEqual([true, false, false]);
  await box.apply("it's $dots", "--check", "--host", "bare", "ready");

  await box.apply("--undo", "--host", "bare", "ready");
  expect(await box.bash("find tmp -mindepth 1; find bare ready -name a -o -name b")).toBe("");
});

Deno.test("a host changes only once agreed, and what was edited there is backed up", async () => {
  using box = new Account();
  await using _sshd = await serve(box, { far: { path: box.env.PATH } });
  box.dotfiles('[[tree]]\nfrom = "home"', { "home/a": "first\n", "home/b": "" });
  const ask = (stdin) => box.gsh(["bootstrap", "dots", "--host", "far"], { stdin });
  expect(await ask("n\n")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("far: Plan"),
  });
  expect((await box.bootstrap("dots", "--check", "--host", "far")).status).toBe(1);
  expect(await box.bash("ls -A far")).toBe(".keep");
  expect((await ask("y\n")).status).toBe(0);

  await box.bash("echo there >far/a; echo second >dots/home/a; rm dots/home/b");
  const output = await box.apply("dots", "--prune", "--host", "far");
  const [, backup] = /edited here, and moves to ~\/(\S+)\)[^]*-there\n/.exec(output);
  expect([box.read("far/a"), box.read(`far/${backup}`)]).toEqual(["second\n", "there\n"]);
  expect(await box.bash("ls far far/.local/share/gsh/dotfiles/dots/home | grep -c '^b$'; true"))
    .toBe("0");
});

Deno.test("a host clones a git URL itself", async () => {
  using box = new Account();
  await using _sshd = await serve(box, { far: { path: box.env.PATH } });
  box.dotfiles('[links]\n"~/a" = "a"', { a: "cloned" });
  await box.commit("dots");
  await box.apply("--host", "far", `far:${box.path("dots")}`);
  expect([box.read("far/a"), box.has("far/.local/share/gsh/dotfiles/dots/.git")]).toEqual([
    "cloned",
    true,
  ]);
});

Deno.test("pins that a copy of the dotfiles gains hold until the original's lock changes", async () => {
  using box = new Account();
  box.bazPlugin("upstream", "tool", "1");
  await box.commit("upstream");
  box.dotfiles(`[[baz]]\ngit = "${box.path("upstream")}"`, { "gsh.lock": "version = 1\n" });
  await box.apply("--copy", "dots");
  await box.bash("rm -rf upstream");
  expect(await box.apply("--copy", "dots")).toContain("Nothing to do");
  expect(box.read("dots/gsh.lock")).toBe("version = 1\n");
});
