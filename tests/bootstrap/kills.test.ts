// strace kills gsh on entering the nth of a system call, which a seeded generator picks.
import { expect } from "expect";
import fc from "fast-check";
import { Account } from "./account.ts";

const CALLS = [
  "?rename,renameat",
  "?symlink,symlinkat",
  "?unlink,unlinkat",
  "?mkdir,mkdirat",
  "fsync",
];
const KILLS = fc.record({ call: fc.constantFrom(...CALLS), nth: fc.integer({ min: 1, max: 6 }) });

const MANIFEST = `[[tree]]\nfrom = "home"\n[links]
  "~/copy" = { from = "x", copy = true, mode = "600" }
  "~/made/deep" = { from = "x", template = true }`;

/** An account with things to back up, to prune and to add. */
async function prepare() {
  const box = new Account();
  const files = { x: "{{os}}", "home/a": "", "home/new/b": "" };
  box.dotfiles('[links]\n"~/old/link" = "x"\n"~/stale" = { from = "x", copy = true }', files);
  await box.apply("dots");
  box.dotfiles(MANIFEST);
  for (const name of ["a", "copy", "../outside", "own/one", "own/two"]) box.write(name, name);
  return box;
}

async function isKilled(box, { call, nth }, args) {
  const strace = ["strace", "-o", "/dev/null", "-e", `inject=${call}:signal=KILL:when=${nth}`];
  return (await box.run([...strace, "gsh", "bootstrap", "--yes", ...args])).status !== 0;
}

const contents = async (box) => (await box.contents()).replaceAll(box.home, "~");

for (const [args, seed] of [[["--prune"], 1], [["--add", "own", "a"], 2]]) {
  Deno.test(`${args[0]} and its undo, killed anywhere, are completed by the next run`, async () => {
    using whole = await prepare();
    const before = await contents(whole);
    await whole.apply(...args);
    const after = await contents(whole);

    let killed = 0;
    const count = Number(Deno.env.get("GSH_KILLS") ?? 5);
    for (const [first, second] of fc.sample(fc.tuple(KILLS, KILLS), { seed, numRuns: count })) {
      using box = await prepare();
      if (await isKilled(box, first, args)) killed++;
      await box.apply(...args);
      expect([first, await contents(box)]).toEqual([first, after]);
      if (await isKilled(box, second, ["--undo"])) {
        killed++;
        const { runs } = JSON.parse(box.read(".local/state/gsh/bootstrap/journal.json"));
        if (runs.length > 1) await box.apply("--undo");
      }
      expect([first, second, await contents(box)]).toEqual([first, second, before]);
    }
    expect(killed).toBeGreaterThan(count / 2);
  });
}

Deno.test("no kill leaves an account without its authorized_keys", async () => {
  let nth = 0;
  for (let killed = true; killed;) {
    using box = new Account();
    box.write(".ssh/authorized_keys", "AAAAold\n");
    box.dotfiles('[links]\n"~/.ssh/authorized_keys" = { from = "keys", copy = true }', {
      keys: "AAAAold\nAAAAnew\n",
    });
    killed = await isKilled(box, { call: CALLS[0], nth: ++nth }, ["dots"]);
    expect(box.read(".ssh/authorized_keys")).toContain("AAAAold");
    await box.bootstrap("--undo", "--yes");
    expect(box.read(".ssh/authorized_keys")).toBe("AAAAold\n");
  }
  expect(nth).toBeGreaterThan(4);
});
