// Home folders that are missing, another user's, or shared by several machines.
import { existsSync } from "node:fs";
import { expect } from "expect";
import { Sandbox } from "../support/sandbox.ts";
import { CONTEXT, output, sh } from "./support.ts";

const NOBODY = 65534;
const USE = "$n = 1 :; Inc $n :; Sub show() :; Print $n :; End\nshow | show";

const succeeds = (command) =>
  new Deno.Command("sh", { args: ["-c", command] }).outputSync().success;

for (const home of ["/dev/null", "missing"]) {
  Deno.test(`with the home ${home}, all works, and only a person is told that nothing is kept`, async () => {
    using box = new Sandbox();
    const env = { HOME: home === "missing" ? box.path(home) : home };
    expect(await output(box, `Print IsNull($n)\n${USE}`, { env })).toBe("True\n2\n");
    const { stdout, stderr } = await box.gsh(["-i"], { env, stdin: `Print IsNull($n)\n${USE}\n` });
    expect(stdout).toMatch(/True\n2\n/);
    expect(stderr.match(/^gsh: .*/gm)).toEqual([
      expect.stringContaining("only as long as this shell"),
    ]);
    expect(existsSync(box.path("missing"))).toBe(false);
    expect(await sh(box, "ls ..")).toBe("bin\nhome\n");
  });
}

Deno.test("root leaves no file of its own in the home of another user, as under sudo -E", {
  ignore: Deno.uid() !== 0,
}, async () => {
  using box = new Sandbox();
  Deno.chmodSync(box.root, 0o755);
  Deno.chownSync(box.home, NOBODY, NOBODY);
  const session = `${USE}\nsavevars :; savesubs :; dbsave :; dbsave ../copy :; clearvars
    dbload ../copy\nupdate --yes\nClass A :; Public Sub B() :; End :; End Class\n$a = New A :; $a.B()\n`;
  expect((await box.gsh(["-i"], { stdin: session })).status).toBe(0);
  expect(await output(box, "Print $n")).toBe("2\n");
  expect(await sh(box, `find . ! -uid ${NOBODY}; stat -c %u ../copy`)).toBe("0\n");
});

Deno.test("on a file system that machines share, each has its own context and says so once", {
  ignore: !succeeds("command -v bindfs && test -w /dev/fuse && unshare -rmu true"),
}, async () => {
  using box = new Sandbox();
  await output(box, '$before = "kept"');
  const script = `mv "$HOME" ../disk; mkdir "$HOME"; bindfs ../disk "$HOME"; cd "$HOME"
    trap 'cd /; umount "$HOME"' EXIT; exec 2>&1
    on() { hostname "$1"; gsh -c "$2"; }
    on alpha '$where = "alpha" :; Print $before'
    on beta '$where = "beta" :; Print IsNull($before) :; $both = 7 :; savevars both'
    on beta 'Print $where'; on alpha 'Print $where;; $both'
    for i in 1 2; do gsh -i < /dev/null 2>&1 | grep -c 'only by shells on alpha'; done`;
  const { stdout } = await box.run(["unshare", "-rmu", "sh", "-c", script]);
  expect(stdout).toMatch(
    /^kept\ngsh: the context is on FUSE.* on beta;.*\nTrue\nbeta\nalpha 7\n1\n0\n$/,
  );
  expect(existsSync(`${box.root}/disk/${CONTEXT}/hosts/beta/context.db`)).toBe(true);
});
