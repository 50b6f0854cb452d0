import { expect } from "expect";
import fc from "fast-check";
import { Database } from "../../lib/context/database.ts";
import { Sandbox } from "../support/sandbox.ts";
import { CONTEXT, openContext, OpenShell, output, valueOf } from "./support.ts";

const times = (count, make) => Promise.all(Array.from({ length: count }, (_, i) => make(i)));
const delay = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Code that waits until `count` shells have come this far. */
const meet = (count) => `Inc $met\nWhile $met < ${count}\nSleep 0.005\nWend\n`;

Deno.test("eight shells count and append at once, from the first start on, and lose nothing", async () => {
  using box = new Sandbox();
  const work = (i) => `${meet(8)}For i As Integer = 1 To 100000\nInc $n\n$text &= "${i}"\nNext`;
  await times(8, (i) => output(box, work(i), { seconds: 240 }));
  const [count, text] = (await output(box, "Print $n\nPrint $text")).split("\n");
  expect(count).toBe("800000");
  expect(text).toHaveLength(800_000);
  for (let i = 0; i < 8; i++) expect(text.split(String(i))).toHaveLength(100_001);
});

Deno.test("every kind of update is atomic, also while a number changes its type", async () => {
  using box = new Sandbox();
  await output(box, '$list = New Integer[]\n$table = ["hits": 0]\n$mixed = 0');
  const work = (i) =>
    `${meet(4)}For i As Integer = 1 To 300
    $list.Add(i)
    $table["hits"] += 1
    $half += 0.5
    $down -= i
    ${i === 0 ? "$mixed *= If(i < 150, 1, 1.0)" : "For j As Integer = 1 To 100\nInc $mixed\nNext"}
  Next`;
  await times(4, (i) => output(box, work(i)));
  expect(await output(box, 'Print $list.Count;; $table["hits"];; $half;; $down;; $mixed'))
    .toBe("1200 1200 600 -180600 90000\n");
});

Deno.test("a profile from the dotfiles runs once, however many shells start together", async () => {
  using box = new Sandbox();
  box.write("vars/profile.gsh", "Inc $runs\n");
  await times(8, () => output(box, "Inc $starts"));
  expect(await output(box, "Print $runs;; $starts")).toBe("1 8\n");
});

/** Each round makes one write of every kind, and then says so. */
const writer = (k) =>
  `For n As Integer = CInt($done${k}) + 1 To 1000000
  Inc $total
  $log${k} &= Format(n, "000000") & ","
  $row${k} = [CStr(n), String(20000, Chr(65 + n Mod 26))]
  $turn = If(n Mod 2, CVariant(n), CVariant(String(3000, "t")))
  $done${k} = n
  Print n
  Flush
Next`;

Deno.test("200 kills during writes and updates lose no finished write and leave no half", async () => {
  using box = new Sandbox();
  const WRITERS = 4;
  await output(box, "$total = 0\n$done0 = 0\n$done1 = 0\n$done2 = 0\n$done3 = 0");
  const delays = fc.sample(fc.nat(40), { seed: 9, numRuns: 2000 });
  const profile = box.read("vars/profile.gsh");
  // An update may end before its kill, which then does not count.
  const kills = { writer: 0, update: 0 };
  const killSoon = async (kind, args) => {
    const shell = new OpenShell(box, args);
    const first = await shell.line();
    await delay(delays.pop());
    const rest = await shell.kill();
    if ((await shell.child.status).signal === "SIGKILL") kills[kind]++;
    return `${first}\n${rest}`;
  };

  let round = 0;
  while (kills.writer + kills.update < 200 || kills.update < 10) {
    expect(++round).toBeLessThan(400);
    box.write("vars/profile.gsh", `${profile}alias round='echo ${round}'\n`);
    const [said] = await Promise.all([
      times(WRITERS, (k) => killSoon("writer", ["-c", writer(k)])),
      killSoon("update", ["update", "--yes"]),
    ]);

    using context = openContext(box);
    const read = (name) => valueOf(context.variables.named(name));
    let finished = 0;
    for (let k = 0; k < WRITERS; k++) {
      const done = read(`done${k}`);
      finished += done;
      expect([0, 1]).toContain(done - Number(said[k].trim().split("\n").at(-1)));
      const [number, filler] = read(`row${k}`).data;
      expect([0, 1]).toContain(number - done);
      expect(filler).toBe(String.fromCharCode(65 + number % 26).repeat(20000));
      const entries = read(`log${k}`).split(",");
      expect(entries.pop()).toBe("");
      // A round that was cut short is made again, so an entry may repeat, but none may be missing.
      expect(
        entries.every((entry, i) =>
          /^\d{6}$/.test(entry) && [0, 1].includes(entry - (entries[i - 1] ?? 0))
        ),
      ).toBe(true);
      expect([0, 1]).toContain(entries.at(-1) - done);
    }
    expect(read("total")).toBeGreaterThanOrEqual(finished);
    expect(read("total")).toBeLessThanOrEqual(finished + round * WRITERS);
    expect(String(read("turn"))).toMatch(/^(\d+|t{3000})$/);
    const kept = context.settings.get("profile", "aliases").find(({ name }) => name === "round");
    expect(context.settings.get("profile", "applied").text)
      .toBe(kept ? `${profile}alias round='${kept.text}'\n` : profile);
    // It would wait, and then fail, if a dead process still held the lock.
    context.checkWritable();
  }

  for (const path of [box.path(`${CONTEXT}/context.db`), ...backupsOf(box)]) {
    expect(Database.using(path, "mode=ro", (database) => database.isSound())).toBe(true);
  }
  expect((await box.gsh(["update", "--yes"])).status).toBe(0);
  expect(await output(box, "round")).toBe(`${round}\n`);
});

function backupsOf(box) {
  using context = openContext(box);
  return context.backups.list().map(({ path }) => path);
}

const TALLY = `Class Tally
  Public Count As Integer
  Public Sub Bump()
    Inc Count
  End
  Public Sub Hang()
    Inc Count
    echo holding
    Sleep 600
  End
End Class
$tally = New Tally`;

Deno.test("methods of a stored object run one at a time", async () => {
  using box = new Sandbox();
  await output(box, TALLY);
  await times(4, () => output(box, `${meet(4)}For i As Integer = 1 To 300\n$tally.Bump()\nNext`));
  expect(await output(box, "Print $tally.Count")).toBe("1200\n");
});

Deno.test("a method that hangs holds up only its own variable, and only until it is killed", async () => {
  using box = new Sandbox();
  await output(box, TALLY);
  await using holder = new OpenShell(box, ["-c", "$tally.Hang()"]);
  expect(await holder.line()).toBe("holding");
  expect(await output(box, '$other = "free" :; Print $other;; $tally.Count')).toBe("free 0\n");
  await using waiter = new OpenShell(box, ["-c", "echo trying\n$tally.Bump()\nPrint $tally.Count"]);
  expect(await waiter.line()).toBe("trying");
  await holder.kill();
  expect(await waiter.line()).toBe("1");
});

Deno.test("a slow argument of a change holds up no other shell", async () => {
  using box = new Sandbox();
  const code = `$list = ["a"] :; $list.Add($(gsh -c '$other = "set" :; echo b'))`;
  expect(await output(box, `${code} :; Print $list.Join();; $other`)).toBe("a,b set\n");
});

Deno.test("a held write lock stops no reader and no counter", async () => {
  using box = new Sandbox();
  await output(box, '$text = "kept" :; $n = 1');
  using holder = Deno.openSync(box.path(`${CONTEXT}/cells.v1`));
  holder.lockSync(true);
  expect(await output(box, "Print $n :; Inc $n :; Print $text;; $n")).toBe("1\nkept 2\n");
});
