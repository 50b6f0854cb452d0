import { expect } from "expect";
import { BazBox, DATA } from "./fixtures.ts";

const STATE = "declare -F keep >/dev/null && keep; declare -F say >/dev/null && say || echo none";

/** Each action with its hooks, and what loads before and after it. */
const ACTIONS = [
  {
    args: ["install", "local", "-y", "p"],
    hooks: ["pre-install", "post-install"],
    before: "none",
    after: "one",
  },
  { args: ["update", "p"], hooks: ["pre-update", "post-update"], before: "one", after: "two" },
  { args: ["uninstall", "-y", "p"], hooks: ["pre-uninstall"], before: "one", after: "none" },
];

/** A box in which the action is ready to be taken, beside a plugin that must keep loading. */
async function readyFor({ before }, files = {}) {
  const box = new BazBox();
  box.plugin("keep", { "functions/keep": "echo kept" });
  box.plugin("p", { ...files, "functions/say": "echo one" });
  await box.install("keep", ...before === "one" ? ["p"] : []);
  if (before === "one") box.plugin("p", { "functions/say": "echo two" }, 2);
  return box;
}

async function expectRecovery(box, { args, after }) {
  await box.ok(...args);
  expect(await box.loaded(STATE)).toBe(`kept\n${after}\n`);
  expect(box.names(`${DATA}/gsh/work`)).toEqual([]);
}

/** The bash that sources hooks is a child of gsh. */
const KILL_MANAGER = "kill -9 $PPID";
const TROUBLES = { "fails": "false", "meets kill -9": KILL_MANAGER };

for (const action of ACTIONS) {
  for (const name of action.hooks) {
    for (const [trouble, hook] of Object.entries(TROUBLES)) {
      Deno.test(`when ${name} ${trouble}, the earlier state loads and the next command works`, async () => {
        using box = await readyFor(action, {
          [`hooks/${name}-source`]:
            `if [[ -e ~/trouble ]]; then rm -r plugin/functions; ${hook}; fi`,
        });
        box.write("trouble", "");
        const { status, stderr } = await box.baz(action.args);
        expect(status).not.toBe(0);
        expect(stderr).toBe(
          trouble === "fails" ? `gsh: p: the hook ${name}-source failed with status 1\n` : "",
        );
        expect(await box.loaded(STATE)).toBe(`kept\n${action.before}\n`);
        Deno.removeSync(box.path("trouble"));
        await expectRecovery(box, action);
      });
    }
  }

  Deno.test(`${action.args[0]}, killed at each rename in turn, happens whole or not at all`, async () => {
    using box = await readyFor(action, { [`hooks/${action.hooks[0]}`]: "" });
    await box.sh("cp -a ~/.local ~/saved");
    const seen = new Set();
    for (let count = 1; count < 20; count++) {
      await box.sh("rm -r ~/.local; cp -a ~/saved ~/.local");
      const inject = `inject=?rename,?renameat:signal=KILL:when=${count}`;
      const { status } = await box.run([
        "strace",
        "-o",
        "/dev/null",
        "-e",
        inject,
        "baz",
        ...action.args,
      ]);
      const [kept, state] = (await box.loaded(STATE)).split("\n");
      expect(kept).toBe("kept");
      seen.add(state);
      if (state === action.before) await expectRecovery(box, action);
      if (status === 0) break;
    }
    expect([...seen]).toEqual([action.before, action.after]);
  });
}

Deno.test("a first install has a loader before it has the plugin", async () => {
  using box = new BazBox();
  await box.install(box.plugin("p", { "hooks/pre-install": `test -f ~/${DATA}/loader.sh` }));
});

Deno.test("a hook that always fails can be skipped to uninstall", async () => {
  using box = new BazBox();
  await box.install(box.plugin("p", { "hooks/pre-uninstall": "exit 3" }));
  expect((await box.baz(["uninstall", "-y", "p"])).stderr).toContain("failed with status 3");
  await box.ok("uninstall", "-y", "--skip-hooks", "p");
  expect(box.names(`${DATA}/plugins`)).toEqual([]);
});

Deno.test("an unreachable source fails alone, and the status says so", async () => {
  using box = new BazBox();
  const [lost, fine] = [
    await box.publish("lost", { "functions/lost": "echo lost 1" }),
    await box.publish("fine"),
  ];
  const first = await box.baz(["install", "git", "-y", lost, `${box.home}/nowhere`, fine]);
  expect(first.status).toBe(1);
  expect(first.stderr).toMatch(/^gsh: cannot clone .*nowhere: repository .* does not exist\n$/);
  await box.install(box.plugin("moved"));

  await box.publish("fine", { "functions/fine": "echo fine 2" }, 2);
  await box.sh("mv lost found; rm -r moved");
  const { status, stdout, stderr } = await box.baz(["update"]);
  expect([status, stdout]).toEqual([1, "Updated fine from 1 to 2\n"]);
  expect(stderr).toMatch(/^gsh: lost: cannot fetch: .*\ngsh: moved: there is no folder .*\n$/);
  expect(await box.loaded("fine; lost")).toBe("fine 2\nlost 1\n");
  await box.sh("mv found lost");
  await box.ok("update", "lost");
});

Deno.test("managers at once lose nothing, and one plugin is installed once", async () => {
  using box = new BazBox();
  const names = ["a", "b", "c", "d"];
  for (const name of names) {
    box.plugin(name, { [`aliases/${name}`]: "x", "hooks/pre-install": `echo ${name} >> ~/log` });
  }
  const runs = await Promise.all(
    [...names, "a"].map((name) => box.baz(["install", "local", "-y", name])),
  );
  expect(runs.map(({ status }) => status).sort()).toEqual([0, 0, 0, 0, 1]);
  expect(box.read("log").trim().split("\n").sort()).toEqual(names);
  expect(await box.loaded("compgen -a | xargs")).toBe("a b c d\n");
});

Deno.test("bash starts while a manager is stuck in a hook, whose work is undone when it is killed", async () => {
  using box = await readyFor(ACTIONS[0], {
    "hooks/post-install-source":
      `touch ~/stuck; until [[ -e ~/go ]]; do sleep 0.02; done; ${KILL_MANAGER}`,
  });
  const stuck = box.baz(ACTIONS[0].args);
  await box.waitForFile("stuck");
  expect(await box.loaded("keep")).toBe("kept\n");
  box.write("go", "");
  await stuck;
  expect(await box.loaded(STATE)).toBe("kept\nnone\n");
});

Deno.test("commands work from a directory that is gone", async () => {
  using box = new BazBox();
  const url = await box.publish("p", { "hooks/post-install": "echo hooked" });
  await box.ok("setup");
  const script = `mkdir gone; cd gone; rmdir ../gone; baz install git -y ${url} && baz update`;
  expect(await box.sh(script)).toMatch(/hooked\nInstalled p 1\n.*up to date/s);
});
