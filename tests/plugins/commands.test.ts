import { expect } from "expect";
import { PluginBox } from "./support.ts";

const ZX = { head: `import { $, cd, stdin } from "zx";` };

Deno.test("a method reads and writes as a stage, again and again, by every API", async () => {
  using box = new PluginBox();
  await box.add(
    ":misc:io",
    `this.public.zx = async () => (await stdin()).toUpperCase();
    this.public.web = () => Deno.stdin.readable.pipeTo(Deno.stdout.writable);
    this.public.node = async () => { for await (const c of process.stdin) process.stdout.write(c); };
    this.public.child = async () => { await $({ stdio: "inherit" })\`tr a-z A-Z\`; };
    this.public.bytes = () => new Uint8Array([104, 105, 10]);`,
    ZX,
  );
  const round = `echo a | :misc:io:zx; echo b | :misc:io:web; echo c | :misc:io:node
    Print "<" & $(echo d | :misc:io:child) & ">"\n`;
  expect(
    await box.lines(`${round}${round}echo e | :misc:io:zx | :misc:io:web | cat; :misc:io:bytes`),
  )
    .toEqual(["A", "b", "c", "<D>", "A", "b", "c", "<D>", "E", "hi"]);
});

Deno.test("output keeps program order, and follows redirections", async () => {
  using box = new PluginBox();
  await box.add(
    ":misc:io",
    `this.public.both = () => { console.log("out"); console.error("err"); };`,
  );
  expect(
    await box.lines(`Print "one ";
      :misc:io:both 2>&1
      :misc:io:both > $out 2> errors.txt
      Print $out;
      cat errors.txt`),
  ).toEqual(["one out", "err", "out", "err"]);
});

Deno.test("an endless method ends quietly when its reader does", async () => {
  using box = new PluginBox();
  await box.add(
    ":misc:yes",
    `this.public.log = () => { for (;;) console.log("y"); };
    this.public.write = () => { for (;;) process.stdout.write("z\\n"); };`,
  );
  expect(await box.lines(":misc:yes:log | head -1; :misc:yes:write | head -1")).toEqual(["y", "z"]);
});

Deno.test("a read that a method leaves behind takes none of the shell's input", async () => {
  using box = new PluginBox();
  await box.add(":misc:io", `this.public.leave = () => { process.stdin.on("data", () => {}); };`);
  box.write("script.gsh", `:misc:io:leave\necho returned > ready\nsleep 0.2\ncat`);
  const writer = "until [ -e ready ]; do sleep 0.05; done; echo kept";
  expect((await box.run(["bash", "-c", `{ ${writer}; } | gsh script.gsh`])).stdout).toBe("kept\n");
});

Deno.test("a method sees the shell's directory, environment and umask, and changes none", async () => {
  using box = new PluginBox();
  await box.add(
    ":misc:where",
    `this.public.show = async () => (await $\`echo $PWD \\\${FRUIT-none} $(umask)\`).text();
    this.public.meddle = () => { cd("/etc"); process.env.FRUIT = "fig"; };`,
    ZX,
  );
  expect(
    await box.lines(`umask 022; cd /usr; :misc:where:show
      cd /var; umask 077; export FRUIT=pear; :misc:where:show
      FRUIT=plum :misc:where:show
      unset FRUIT; :misc:where:meddle; :misc:where:show`),
  ).toEqual(["/usr none 0022", "/var pear 0077", "/var plum 0077", "/var none 0077"]);
});

Deno.test("a method's failure is an ordinary error, and a command's status", async () => {
  using box = new PluginBox();
  await box.add(
    ":misc:bad",
    `this.public.no = () => false;
    this.public.throws = () => { throw new Error("très mal"); };
    this.public.command = () => $({ quiet: true })\`echo why >&2; exit 7\`;
    this.public.exits = () => Deno.exit(3);
    this.public.timer = () => new Promise(() => setTimeout(() => null.x));
    this.public.killed = () => Deno.kill(Deno.pid, "SIGKILL");`,
    ZX,
  );
  const names = ["no", "throws", "command", "exits", "timer", "killed", "thorws"];
  const { stdout, stderr } = await box.code(
    `${names.map((name) => `:misc:bad:${name} > /dev/null; Print $?`).join("\n")}
    Try pm.load(":misc:bad").throws()\nPrint Error.Text
    Try pm.load(":misc:bad").exits()\nPrint Error.Text`,
  );
  expect(stdout.split("\n")).toEqual([
    ...["1", "1", "7", "3", "1", "137", "1"],
    ":misc:bad:throws: très mal",
    ":misc:bad:exits: the plugins' process ended: status 3",
    "",
  ]);
  expect(stderr).toMatch(/:misc:bad:throws: très mal \(at \S+bad\/main.ts:4:\d+\)/);
  expect(stderr).toMatch(/command failed with status 7: why \(at \S+bad\/main.ts:5:\d+\)/);
  expect(stderr).toContain(":misc:bad:timer: Cannot read properties of null");
  expect(stderr).toContain(":misc:bad:killed: the plugins' process ended: Killed");
  expect(stderr).toContain("no public method 'thorws' (did you mean 'throws'?)");
  expect(stderr).not.toContain("exits");
});

Deno.test("many calls leave no descriptor behind, and the host ends with the shell", async () => {
  using box = new PluginBox();
  await box.add(
    ":misc:fd",
    `this.public.pid = () => Deno.pid;
    this.public.open = () =>
      [Deno.pid, Deno.ppid].flatMap((pid) => [...Deno.readDirSync("/proc/" + pid + "/fd")]).length;`,
  );
  const [before, after, pid] = await box.lines(`Dim p As Object = pm.load(":misc:fd")
    p.open()\nPrint p.open()
    For i As Integer = 1 To 300\n:misc:fd:pid > /dev/null\nNext
    Print p.open()\nPrint p.pid()`);
  // Deno opens a few of its own as it goes.
  expect(after - before).toBeLessThan(10);
  const gone = `while grep -qs '^State:.[^Z]' /proc/${pid}/status; do sleep 0.05; done`;
  expect((await box.run(["bash", "-c", gone], { seconds: 20 })).status).toBe(0);
});
