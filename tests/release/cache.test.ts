// The self-unpacking executable and its cache. A gsh from `deno compile` or from source has neither.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect } from "expect";
import { GSH, ROOT, Sandbox } from "../support/sandbox.ts";

const HEAD = new TextDecoder().decode(Deno.readFileSync(GSH).subarray(0, 16384));
const WORKS = { status: 0, stdout: "2\n", stderr: "" };
const NOBODY = 65534;

function test(title, body, { ignore = false } = {}) {
  Deno.test(title, { ignore: ignore || !HEAD.includes("runtime_size=") }, async () => {
    using box = new Sandbox();
    delete box.env.XDG_CACHE_HOME;
    await body(box, (script, options) => box.run(["bash", "-c", script], options));
  });
}

const canMount = new Deno.Command("unshare", { args: ["-rm", "true"] }).outputSync().success;
const fallback = (box, uid = Deno.uid()) => join(box.root, `gsh-${uid}`);

test("several first starts at once all work, and leave stdin and a private cache", async (box) => {
  const runs = await Promise.all([1, 2, 3, 4, 5, 6].map((n) => box.code("cat", { stdin: `${n}` })));
  expect(runs.map(({ stdout, stderr }) => stdout + stderr).join("")).toBe("123456");
  const names = [...Deno.readDirSync(box.path(".cache/gsh"))].map(({ name }) => name.split("-")[0]);
  expect(names.sort()).toEqual(["lock", "program", "program", "runtime"]);
  expect(Deno.statSync(box.path(".cache/gsh")).mode & 0o777).toBe(0o700);
});

test("a later start needs no PATH and starts no process", async (box, bash) => {
  expect(await box.run(["env", "PATH=/nowhere", GSH, "-c", "Print 1 + 1"])).toMatchObject(WORKS);
  await bash("strace -f -o trace -e trace=fork,vfork,clone,clone3 gsh -c 'Print 1'");
  const started = box.read("trace").split("\n").filter((line) => /(fork|clone3?)\(/.test(line));
  expect(started.length).toBeGreaterThan(0);
  expect(started.filter((line) => !line.includes("CLONE_THREAD"))).toEqual([]);
});

test("unpacking leaves the code of gsh's functions in Deno's cache", async (_, bash) => {
  const size = `sqlite3 .cache/gsh/*.deno/v8_code_cache_v2 \
    "SELECT length(data) FROM codecache WHERE specifier LIKE '%/core.js'"`;
  const { stdout } = await bash(`gsh -v >/dev/null; ${size}
    rm .cache/gsh/*.deno/v8_*; gsh -v >/dev/null; ${size}`);
  const [warm, cold] = stdout.split("\n").map(Number);
  expect(cold).toBeGreaterThan(0);
  expect(warm).toBeGreaterThan(cold * 1.1);
});

test("the warm-up script runs without an error", async (box) => {
  expect(await box.gsh([join(ROOT, "packaging/warm_up.gsh")])).toMatchObject({
    status: 0,
    stderr: "",
  });
});

test("a damaged cache is mended", async (box, bash) => {
  expect(await box.code("Print 1 + 1")).toMatchObject(WORKS);
  for (
    const damage of [
      "truncate -s 1000 runtime-*/gsh",
      "chmod -x runtime-*/gsh",
      "echo junk >>program-*/lib/bundle/cli.mjs",
      "rm program-*/lib/bundle/cli.mjs",
      "rm -r program-*/lib",
      "rm program-*/key",
      "rm -r *.deno",
      "for file in *.deno/*cache*; do echo junk >$file; done",
      "find . -type f -exec truncate -s 0 {} +",
    ]
  ) {
    const run = await bash(`(cd .cache/gsh && ${damage}) && gsh -c 'Print 1 + 1'`);
    expect({ damage, ...run }).toMatchObject({ damage, ...WORKS });
  }
});

test("a start that is killed while it unpacks does not hinder the next", async (_, bash) => {
  const run = await bash(`set -m; gsh -c 'Print 0' >/dev/null &
    until [[ -d .cache/gsh/draft ]] || ! kill -0 $!; do sleep 0.01; done
    { kill -KILL -- -$!; wait; } 2>/dev/null; gsh -c 'Print 1 + 1'`);
  expect(run).toMatchObject({ status: 0, stdout: "2\n" });
});

test(
  "what another version unpacked goes once it has lain unused for a month",
  async (box, bash) => {
    await bash(`mkdir -p .cache/gsh/program-{old,recent}; touch .cache/gsh/program-{old,recent}/key
    touch -ad '40 days ago' .cache/gsh/program-old; gsh --version`);
    expect(existsSync(box.path(".cache/gsh/program-old"))).toBe(false);
    expect(existsSync(box.path(".cache/gsh/program-recent"))).toBe(true);
  },
);

test("an incomplete copy says so", async (_, bash) => {
  const run = await bash(`head -c 5000000 ${GSH} >cut; chmod +x cut; ./cut -c 'Print 1'`);
  expect(run).toMatchObject({
    status: 126,
    stdout: "",
    stderr: "gsh: ./cut is damaged or incomplete; copy it again\n",
  });
});

test("without HOME, the cache is a private folder in TMPDIR", async (box) => {
  const run = await box.run(["env", "-u", "HOME", GSH, "--version"]);
  expect(run).toMatchObject({ status: 0, stderr: "" });
  expect(Deno.statSync(fallback(box)).mode & 0o777).toBe(0o700);
});

test("a home folder of another user's gets no cache, as under sudo", async (box) => {
  Deno.chownSync(box.home, NOBODY, NOBODY);
  expect(await box.gsh(["--version"])).toMatchObject({ status: 0, stderr: "" });
  expect([...Deno.readDirSync(box.home)]).toEqual([]);
  expect(existsSync(fallback(box))).toBe(true);
}, { ignore: Deno.uid() !== 0 });

test(
  "a first start works from a folder that the user may not enter, as after su",
  async (_, bash) => {
    const run = await bash(
      `chmod 755 ..; cp ${GSH} .; mkdir -m 700 private; install -do ${NOBODY} own
    cd private; HOME=~/own setpriv --reuid=${NOBODY} ~/gsh -c 'Print 1 + 1'`,
    );
    expect(run).toMatchObject(WORKS);
  },
  { ignore: Deno.uid() !== 0 },
);

test("a home folder whose name is not UTF-8 is passed over", async (box, bash) => {
  expect(await bash("HOME+=/$'\\xfe'; mkdir ~; gsh -c 'Print 1 + 1'")).toMatchObject(WORKS);
  expect(existsSync(fallback(box))).toBe(true);
});

test("a cache of another user's is never run", async (box, bash) => {
  await bash(`gsh --version; cd .cache/gsh; chown -R ${NOBODY} .
    printf '#!/bin/sh\necho planted' | tee runtime-*/gsh; touch -r runtime-*/key runtime-*/gsh`);
  expect(await box.code("Print 1 + 1")).toMatchObject(WORKS);
}, { ignore: Deno.uid() !== 0 });

for (const options of ["ro", "noexec", "size=1m"]) {
  test(`a cache folder mounted ${options} is passed over`, async (box) => {
    const script = `mkdir .cache; mount -t tmpfs -o ${options} none .cache && gsh -c 'Print 1 + 1'`;
    expect(await box.run(["unshare", "-rm", "sh", "-c", script])).toMatchObject(WORKS);
    expect(existsSync(fallback(box, 0))).toBe(true);
  }, { ignore: !canMount });
}

test("with no usable folder, the message names each and why", async (box) => {
  const script = `mkdir .cache; mount -t tmpfs -o noexec none .cache &&
    mount -t tmpfs -o ro none /var/tmp && TMPDIR=/var/tmp gsh -c 'Print 1'`;
  const run = await box.run(["unshare", "-rm", "sh", "-c", script]);
  expect(run).toMatchObject({ status: 126, stdout: "" });
  expect(run.stderr).toMatch(
    /set XDG_CACHE_HOME[^]*\.cache\/gsh: .*noexec[^]*Read-only file system/,
  );
}, { ignore: !canMount });
