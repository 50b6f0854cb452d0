import { expect } from "expect";
import { GSH, Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/tmux.ts";

const RC = '$prompt = "gsh% "\n$gshgreeted = True\n';

Deno.test("a login reads the first of its profiles, and then ~/.gshrc", async () => {
  using box = new Sandbox();
  box.write(
    ".profile",
    "export WHICH=profile; [[ $- == *i* || $PS1 ]] && echo interactive; f() { echo f; }",
  );
  box.write(".gshrc", 'export WHICH="$WHICH+rc"');
  const which = async (...flags) => (await box.gsh([...flags, "-c", "echo $WHICH; f"])).stdout;
  expect(await which("-l")).toBe("profile+rc\nf\n");
  expect(await which()).toBe("+rc\n");
  expect(await which("-l", "--noprofile")).toBe("+rc\n");
  box.write(".bash_profile", "export WHICH=bash");
  expect(await which("-l")).toBe("bash+rc\n");
});

const TROUBLES = [
  ["has a syntax error", "fi", "set"],
  ["exits", "exit 3", ""],
  ["fails under set -e", "set -e; false", ""],
  ["says exec gsh", `exec ${GSH}`, "set"],
  ["says exec gsh -l, under a test", `[ -t 0 ] && exec ${GSH} -l`, "set"],
  ["starts a login gsh", `${GSH} -l -c true`, "set"],
  ["empties PATH", "PATH=", "set"],
  ["hangs", "echo hanging; sleep 1000", ""],
];

for (const [trouble, line, kept] of TROUBLES) {
  Deno.test(`a profile that ${trouble} still ends at one prompt`, async () => {
    using box = new Sandbox();
    box.write(".profile", `before=set\n${line}\n`);
    box.write(".gshrc", RC);
    await using terminal = await Terminal.start(box, [GSH, "-l"]);
    if (trouble === "hangs") {
      await terminal.waitFor("hanging");
      await terminal.keys("C-c");
    }
    await terminal.waitFor(/gsh%$/);
    await terminal.enter('echo "[$before]"; exit 7');
    expect(await terminal.status()).toBe(7);
    expect(await terminal.screen()).toContain(`\n[${kept}]`);
  });
}

/** Gives root this home and gsh as its shell, in a mount namespace that ends with the command. */
function asAccount(box, ...argv) {
  const passwd = Deno.readTextFileSync("/etc/passwd")
    .replace(/^root:.*/, `root:x:0:0::${box.home}:${GSH}`);
  box.write("passwd", passwd);
  box.write("profile.d/site.sh", "export SITE=site\n");
  box.write(".profile", "export OWN=own; echo from profile\n");
  box.write(".gshrc", RC);
  const script = `mount --bind passwd /etc/passwd && mount --bind profile.d /etc/profile.d &&
    mount -t tmpfs none /run && mkdir /run/sshd && exec "$@"`;
  return ["unshare", "--mount", "sh", "-c", script, "sh", ...argv];
}

const ignore = !new Deno.Command("unshare", { args: ["--mount", "true"] }).outputSync().success;

async function expectLogin(box, argv) {
  await using terminal = await Terminal.start(box, argv);
  await terminal.waitFor(/from profile\n[^]*gsh%$/);
  await terminal.enter("echo $SITE-$OWN; exit");
  await terminal.waitFor("site-own");
  await terminal.status();
}

Deno.test("su - is a login, and su is not", { ignore }, async () => {
  using box = new Sandbox();
  await expectLogin(box, asAccount(box, "su", "-"));
  const through = async (...args) =>
    (await box.run(asAccount(box, "su", ...args, "-c", 'echo "[$SITE]"'))).stdout;
  expect(await through("-", "root")).toBe("from profile\n[site]\n");
  expect(await through("root")).toBe("[]\n");
});

Deno.test("ssh is a login, and its commands and copies are quiet", { ignore }, async () => {
  using box = new Sandbox();
  await box.run([
    "sh",
    "-c",
    'for key in host user; do ssh-keygen -q -t ed25519 -N "" -f $key; done',
  ]);
  const server = box.write(
    "sshd_config",
    `HostKey ${box.home}/host\nAuthorizedKeysFile ${box.home}/user.pub\nStrictModes no
    UsePAM no\nPrintLastLog no\nLogLevel QUIET\nSubsystem sftp /usr/lib/openssh/sftp-server\n`,
  );
  // The real sshd, which speaks on its standard input and so needs no port.
  const client = box.write(
    "ssh_config",
    `ProxyCommand /usr/sbin/sshd -i -f ${server}\nIdentityFile ${box.home}/user
    StrictHostKeyChecking no\nUserKnownHostsFile /dev/null\nLogLevel ERROR\n`,
  );
  await expectLogin(box, asAccount(box, "ssh", "-F", client, "localhost"));
  const copies = `ssh -F ${client} localhost 'echo "[$SITE]"' &&
    scp -F ${client} user.pub localhost:a && scp -O -F ${client} user.pub localhost:b &&
    rsync -e 'ssh -F ${client}' user.pub localhost:c && cmp a b && cmp b c`;
  expect(await box.run(asAccount(box, "sh", "-c", copies)))
    .toMatchObject({ status: 0, stdout: "[]\n", stderr: "" });
});
