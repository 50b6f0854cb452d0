import { expect } from "expect";
import { BazBox, DATA } from "./fixtures.ts";

const QUIET = { env: { BAZP_NO_LOG: "true" } };
const HOOKS = ["pre-install", "post-install", "pre-update", "post-update", "pre-uninstall"];
const filesOf = (hook) => [`${hook}-pre`, hook, `${hook}-source`, `${hook}-post`];

Deno.test("every hook runs in its order, in the plugin's root, and sourced ones share a bash", async () => {
  using box = new BazBox();
  const files = Object.fromEntries(
    HOOKS.flatMap(filesOf).map((name) => [
      `hooks/${name}`,
      `. <(grep VER baz.env | sed s/BAZP/HERE/); echo ${name} $((++count)) $BAZP_VER $HERE_VER $BAZP_INSTALL_METHOD; cd /`,
    ]),
  );
  // The hook that is run gets a bash of its own, where the count starts again.
  const lines = (hook, count, version) =>
    filesOf(hook).map((name, i) =>
      `${name} ${[count + 1, 1, count + 2, count + 3][i]} ${version} ${version} local\n`
    ).join("");
  box.plugin("p", files);
  expect((await box.baz(["install", "local", "-y", "p"], QUIET)).stdout).toBe(
    lines("pre-install", 0, 1) + lines("post-install", 3, 1),
  );
  expect((await box.baz(["update"], QUIET)).stdout).toBe("");
  box.plugin("p", files, 2);
  expect((await box.baz(["update"], QUIET)).stdout).toBe(
    lines("pre-update", 0, 1) + lines("post-update", 3, 2),
  );
  expect((await box.baz(["uninstall", "-y", "p"], QUIET)).stdout).toBe(
    lines("pre-uninstall", 0, 2),
  );
});

Deno.test("sourced hooks have baz's functions, and read stdin after the question", async () => {
  using box = new BazBox();
  box.plugin("p", {
    "hooks/pre-install-source": `baz_log out; baz_elog err; baz_use sh
do_error=no baz_use no-such-program || echo absent
if baz_yn Sure; then echo agreed; fi; local fine=1; exec 3>/dev/null; exit 0`,
    "hooks/post-install-source":
      'echo "after exit $BAZP_NAME"; (sleep 600 &>/dev/null & echo $! > ~/daemon)',
  });
  const { status, stdout, stderr } = await box.baz(["install", "local", "p"], { stdin: "y\ny\n" });
  Deno.kill(Number(box.read("daemon")));
  expect(status).toBe(0);
  expect(stdout).toMatch(/ \* out\nabsent\nagreed\n.*\nafter exit p\n/);
  expect(stderr).toContain(" * err\nSure [y/N] ");

  box.plugin("needy", { "hooks/pre-install-source": "baz_use no-such-program" });
  expect((await box.baz(["install", "local", "-y", "needy"])).stderr).toContain(
    "needs no-such-program",
  );
  expect(box.names(`${DATA}/plugins`)).toEqual(["p"]);
});

Deno.test("a hook may run another, and finds its plugin from $0, with CRLF too", async () => {
  using box = new BazBox();
  const files = {
    "hooks/pre-install": 'cd "${0%/*}/.."\r\necho "built $BAZP_VER" > result\r\n',
    "hooks/post-update-source": "baz_run_hook pre-install\n",
    "runners/1": 'cat "${BASH_SOURCE%/*}/../result"',
  };
  await box.install(box.plugin("p", files));
  expect(await box.loaded("")).toBe("built 1\n");
  box.plugin("p", files, 2);
  expect(await box.ok("update")).not.toContain("edited");
  expect(await box.loaded("")).toBe("built 2\n");
  expect(box.names(`${DATA}/plugins/p/plugin/hooks`)).toEqual([
    "post-update-source",
    "pre-install",
  ]);
});

Deno.test("a hook may install another plugin, but not wait for its own", async () => {
  using box = new BazBox();
  box.plugin("needed");
  box.plugin("p", { "hooks/post-install": "baz install local -y ~/needed; baz update p; true" });
  expect(await box.install("p")).toContain("a hook cannot change a plugin that is being changed");
  expect(box.names(`${DATA}/plugins`)).toEqual(["needed", "p"]);
});

Deno.test("updates run at once, or one at a time with BAZP_SINGLETHREAD", async () => {
  using box = new BazBox();
  const hook = (other) => ({
    "hooks/pre-update": `echo start >> ~/log; touch ~/$BAZP_NAME-$BAZP_VER
if [[ $BAZP_VER == 1 ]]; then until [[ -e ~/${other}-1 ]]; do sleep 0.02; done; else sleep 0.2; fi
echo end >> ~/log`,
  });
  const release = (
    version,
  ) => [box.plugin("a", hook("b"), version), box.plugin("b", hook("a"), version)];
  await box.install(...release(1));
  release(2);
  await box.ok("update");
  release(3);
  await box.baz(["update"], { env: { BAZP_SINGLETHREAD: "true" } });
  expect(box.read("log").split("\n").join(" ")).toBe("start start end end start end start end ");
});
