// gsh as the login shell at the far end of git and rsync.
import { expect } from "expect";
import { Sandbox } from "../support/sandbox.ts";

/** Does what sshd does: gives the words after the host, joined by blanks, to the shell's -c. */
const SSH = '#!/bin/sh\nshift\ncd && exec gsh -c "$*"\n';

function remoteBox() {
  const box = new Sandbox();
  box.write("ssh", SSH, 0o755);
  // Neither protocol survives a stray byte, on the first run or from a talkative start-up file.
  box.write(".gshrc", 'Print "welcome"\necho again\ncat\n');
  return box;
}

async function bash(box, script) {
  const env = { GIT_SSH: box.path("ssh"), GIT_SSH_VARIANT: "simple", RSYNC_RSH: box.path("ssh") };
  const { status, stdout, stderr } = await box.run(["bash", "-ec", script], { env, seconds: 120 });
  expect({ status, stderr: status ? stderr : "" }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

Deno.test("git pushes and clones through gsh", async () => {
  using box = remoteBox();
  const stdout = await bash(
    box,
    `repo="it's a repo!.git"
    git init -q --bare -b main "$repo"
    git init -q -b main first
    head -c 2000000 /dev/urandom > first/blob
    git -C first add blob
    git -C first -c user.name=n -c user.email=n@example.org commit -q -m sent
    git -C first push -q "far:$repo" main
    git clone -q "far:~/$repo" second
    cmp first/blob second/blob
    git -C second log --format=%s`,
  );
  expect(stdout).toBe("sent\n");
});

Deno.test("rsync sends and fetches through gsh", async () => {
  using box = remoteBox();
  const stdout = await bash(
    box,
    `mkdir -p tree/deep back
    head -c 2000000 /dev/urandom > tree/deep/blob
    touch tree/a.txt 'tree/b c.txt' tree/$'\\xff'
    rsync -az --delete --exclude='*.o' tree/ 'far:copy (of) $it/'
    diff -r tree 'copy (of) $it'
    rsync -a 'far:~/tree/*.txt' back/
    ls back`,
  );
  expect(stdout).toBe("a.txt\nb c.txt\n");
});
