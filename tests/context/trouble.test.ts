import { createHash } from "node:crypto";
import { expect } from "expect";
import { Database } from "../../lib/context/database.ts";
import { Sandbox } from "../support/sandbox.ts";
import { CONTEXT, OpenShell, output } from "./support.ts";

const DATABASE = `${CONTEXT}/context.db`;

/** Some containers allow no mounts of one's own. */
const cannotMount = !new Deno.Command("sh", {
  args: ["-c", "unshare -rm mount -t tmpfs none /mnt"],
}).outputSync().success;

/** Runs a script where it may mount things, and gives all that it prints. */
async function withMounts(box, script) {
  const { stdout } = await box.run(["unshare", "-rm", "sh", "-c", `exec 2>&1\n${script}`]);
  return stdout.replaceAll(box.home, "~");
}

const SMALL_DISK = 'mount -t tmpfs -o size=1m none "$HOME"; cd "$HOME"';
const FILL = "cat /dev/zero > filler 2> /dev/null";
const READ_ONLY = 'mount --bind "$HOME" "$HOME"; mount -o remount,bind,ro "$HOME"';
const refused = (cause) => `cannot write the context ~/${CONTEXT}: ${cause}`;

for (
  const [trouble, prepare, spoil, cause] of [
    ["a full disk", SMALL_DISK, FILL, "No space left on device"],
    ["a read-only HOME", "", READ_ONLY, "Read-only file system"],
  ]
) {
  Deno.test(
    `with ${trouble}, a write fails clearly and all else works`,
    { ignore: cannotMount },
    async () => {
      using box = new Sandbox();
      const seen = await withMounts(
        box,
        `${prepare}
      gsh -c '$text = "kept" :; $n = 1 :; Inc $n :; Sub hi() :; Print "hi" :; End'
      ${spoil}
      gsh -c '$text = "lost"'; echo "status $?"
      gsh -c 'Print $text;; $n :; hi :; echo ran | tr a-z A-Z :; ifor(1, 2, Print i)'`,
      );
      expect(seen).toContain(refused(cause));
      expect(seen).toMatch(/status 1\nkept 2\nhi\nRAN\n1\n2\n$/);
    },
  );

  Deno.test(
    `a first start with ${trouble} still runs commands`,
    { ignore: cannotMount },
    async () => {
      using box = new Sandbox();
      const seen = await withMounts(
        box,
        `${prepare}
      ${spoil}
      gsh -c 'echo ran :; Print IsNull($n) :; ifor(1, 1, Print i)'
      gsh -s -c '$n = 5 :; Print $n'
      gsh -c 'Sub hi() :; Print "hi" :; End :; hi' 2> /dev/null
      gsh -c '$n = 1'`,
      );
      expect(seen).toMatch(/^ran\nTrue\n1\n5\nhi\n/);
      expect(seen).toContain(refused(cause));
    },
  );
}

Deno.test("a shell whose disk fills up keeps the old value, and writes again once there is room", {
  ignore: cannotMount,
}, async () => {
  using box = new Sandbox();
  box.write(
    "../script.gsh",
    `$text = "old"
    ${FILL}
    Try $text = String(300000, "x")
    Print Error.Text
    Print $text
    rm filler
    $text = String(300000, "x")
    Print Len($text)`,
  );
  expect(await withMounts(box, `${SMALL_DISK}; gsh ../script.gsh`))
    .toBe(`${refused("No space left on device")}\nold\n300000\n`);
});

const DAMAGES = {
  "overwritten": (data) => data.fill(88),
  "cut short": (data) => data.slice(0, 5000),
  "emptied": (data) => data.slice(0, 0),
  "torn in the middle": (data) => data.fill(255, 4096),
};

for (const [name, damage] of Object.entries(DAMAGES)) {
  Deno.test(`a database that was ${name} is set aside, and the advice brings the backup back`, async () => {
    using box = new Sandbox({ homeName: "my home" });
    await box.code('$n = 1 :; Inc $n :; $text = "a" :; $text &= "b" :; dbsave');
    const damaged = damage(Deno.readFileSync(box.path(DATABASE)));
    box.write(DATABASE, damaged);

    const { status, stdout, stderr } = await box.code("Print IsNull($n) :; echo ran");
    expect({ status, stdout }).toEqual({ status: 0, stdout: "True\nran\n" });
    const [, aside, advice] = /is kept in (.*)\n.*run: (.*)\n$/.exec(stderr);
    expect(Deno.readFileSync(`${aside}/context.db`)).toEqual(damaged);
    expect((await box.code(advice)).status).toBe(0);
    expect(await output(box, "Print $n;; $text")).toBe("2 ab\n");
  });
}

Deno.test("an open shell follows when another sets the database aside", async () => {
  using box = new Sandbox();
  await output(box, "$n = 1");
  await using open = new OpenShell(box);
  expect(await open.type("Inc $n :; Print $n")).toEqual(["2"]);
  box.write(DATABASE, Deno.readFileSync(box.path(DATABASE)).fill(88));
  expect((await box.code("$other = 50 :; $n = 10")).stderr).toContain("damaged");
  expect(await open.type("Inc $n :; Print $n;; $other")).toEqual(["11 50"]);
});

Deno.test("a context from a newer gsh is refused untouched, and commands still run", async () => {
  using box = new Sandbox();
  await output(box, "$n = 1");
  Database.using(
    box.path(DATABASE),
    "mode=rw",
    (database) => database.exec("PRAGMA user_version = 99"),
  );
  const contents = () =>
    [...Deno.readDirSync(box.path(CONTEXT))].map(({ name }) => name).sort()
      .map((
        name,
      ) => [
        name,
        createHash("sha1").update(Deno.readFileSync(box.path(`${CONTEXT}/${name}`))).digest("hex"),
      ]);
  const before = contents();
  for (
    const args of [["-c", "Print $n"], ["-c", "$n = 2"], ["-c", "clearvars"], ["update", "--yes"]]
  ) {
    const { status, stderr } = await box.gsh(args);
    expect(stderr).toContain("written by a newer gsh (format 99");
    expect(status).toBe(1);
  }
  expect(await output(box, "echo ran")).toBe("ran\n");
  expect(contents()).toEqual(before);
});

Deno.test("a write waits for another program's transaction, and a read does not", async () => {
  using box = new Sandbox();
  await output(box, '$text = "before"');
  const database = Database.open(box.path(DATABASE), "mode=rw");
  database.exec("BEGIN IMMEDIATE");
  await using shell = new OpenShell(box, ["-c", 'echo $text\n$text = "after"\necho $text']);
  expect(await shell.line()).toBe("before");
  database.close();
  expect(await shell.line()).toBe("after");
});

Deno.test("a program that keeps the whole database locked delays a shell only once", async () => {
  using box = new Sandbox();
  await output(box, '$text = "kept"');
  const database = Database.open(box.path(DATABASE), "mode=rw");
  database.exec("PRAGMA locking_mode = EXCLUSIVE; BEGIN IMMEDIATE");
  const code = `${"true\n".repeat(20)}Print $text\n$text = "lost"`;
  const { status, stdout, stderr } = await box.gsh([], { stdin: code });
  database.close();
  expect({ status, stdout }).toEqual({ status: 1, stdout: "kept\n" });
  expect(stderr).toContain("database is locked");
});

Deno.test("signals do not disturb a write that waits for the lock", async () => {
  using box = new Sandbox();
  await output(box, '$text = "before"');
  using holder = Deno.openSync(box.path(`${CONTEXT}/cells.v1`));
  holder.lockSync(true);
  await using shell = new OpenShell(box, ["-c", 'echo $text\n$text = "after"\necho $text']);
  expect(await shell.line()).toBe("before");
  for (let i = 0; i < 60; i++) {
    shell.child.kill(["SIGSTOP", "SIGCONT", "SIGCHLD"][i % 3]);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
  holder.unlockSync();
  expect(await shell.line()).toBe("after");
});

Deno.test("a shell that reads the context's files like any others loses no later write", async () => {
  using box = new Sandbox();
  await using open = new OpenShell(box);
  await open.type(`$text = "first"
    For Each name As String In Dir("${CONTEXT}", "context*")
      Dim copy As String = File.Load("${CONTEXT}" &/ name)
    Next`);
  await output(box, '$other = "second"');
  await open.type('$text = "third"');
  expect(await output(box, "Print $text;; $other")).toBe("third second\n");
});

Deno.test("an open shell joins the new context after its folder is deleted", async () => {
  using box = new Sandbox();
  await using open = new OpenShell(box);
  await open.type("$n = 1\nInc $n");
  Deno.removeSync(box.path(CONTEXT), { recursive: true });
  await output(box, "$n = 10");
  await open.type("true");
  await open.type('Inc $n\n$text = "new"');
  expect(await output(box, "Print $n;; $text")).toBe("11 new\n");
});

Deno.test("a backup that is copied into place serves as the context", async () => {
  using box = new Sandbox();
  await output(box, "$n = 1 :; dbsave copy :; $n = 2");
  box.write(DATABASE, Deno.readFileSync(box.path("copy")));
  expect(await output(box, "Inc $n :; gsh -c 'Inc $n' :; Print $n")).toBe("3\n");
});

Deno.test("a database that has lost a table is set aside", async () => {
  using box = new Sandbox();
  await output(box, "$n = 1");
  Database.using(
    box.path(DATABASE),
    "mode=rw",
    (database) => database.exec("DROP TABLE variables"),
  );
  const { stdout, stderr } = await box.code("$n = 2 :; Print $n");
  expect(stderr).toContain("was damaged");
  expect(stdout).toBe("2\n");
});

Deno.test("the database shrinks when a large value is deleted", async () => {
  using box = new Sandbox();
  await output(box, '$big = String(3000000, "x")');
  await output(box, "vardel big");
  expect(Deno.statSync(box.path(DATABASE)).size).toBeLessThan(200_000);
});

Deno.test("every file is readable by its owner only, whatever the umask", async () => {
  using box = new Sandbox();
  const code =
    "$n = 1 :; Sub f() :; End :; savevars :; savesubs :; dbsave :; dbsave copy :; clearvars" +
    " :; find . -mindepth 1 -perm /077 :; ls .local/share/gsh/context";
  const { stdout } = await box.run(["sh", "-c", 'umask 0; gsh -c "$0"', code]);
  expect(stdout).toBe(
    "backups\ncells.v1\ncontext.db\ncontext.db-shm\ncontext.db-wal\nprofile.lock\n",
  );
});

Deno.test("HOME may have any bytes in its name", async () => {
  using box = new Sandbox();
  const script = `export HOME="$HOME/$(printf 'a?b#c%%41 \\377')"; mkdir "$HOME"
    gsh -c '$n = 1 :; dbsave :; $n = 2 :; dbload' 2> /dev/null; gsh -c 'Print $n'; rm -r "$HOME"`;
  expect((await box.run(["sh", "-c", script])).stdout).toBe("1\n");
});
