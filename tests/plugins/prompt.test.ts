import { expect } from "expect";
import { PluginBox } from "./support.ts";

Deno.test("the prompt follows a repository through its states", async () => {
  using box = new PluginBox();
  await box.succeed(["plugin", "enable", ":ui:prompt"]);
  await box.succeed(["plugin", "config", ":ui:prompt", "symbol=%", "timeout=50000"]);
  box.write(".gitconfig", "[user]\nname = Ada\nemail = ada@example.org\n");
  const steps = [
    ["git init -q -b trunk a; cd a; echo 1 > f; git add f; git commit -qm 1", "~/a (trunk) % "],
    ["git clone -q . ../b; echo 2 > f; touch g", "~/a (trunk *1 ?1) % "],
    [
      "git commit -qam 2; cd ../b; echo 3 > f; git commit -qam 3; git fetch -q",
      "~/b (trunk ↑1 ↓1) % ",
    ],
    ["git merge origin/trunk > /dev/null", "~/b (trunk|merge ↑1 ↓1 !1) % "],
    ["git worktree add -q -b side ../c; cd ../c; mkdir d; cd d", "~/c/d (side) % "],
    ["git checkout -q --detach", expect.stringMatching(/^~\/c\/d \([0-9a-f]{7}\) % $/)],
    ["cd /", "/ % "],
  ];
  const code = steps.map(([step]) => `${step}\n:ui:prompt:render`).join("\n");
  expect(await box.lines(code, { env: { NO_COLOR: "1" } })).toEqual(
    steps.map(([, shown]) => shown),
  );
});

Deno.test("the prompt marks its colours for readline, and shows no folder's escape codes", async () => {
  using box = new PluginBox();
  await box.succeed(["plugin", "enable", ":ui:prompt"]);
  box.write("a\x1b[2Jb/file", "");
  const [prompt] = await box.lines("cd a*b; :ui:prompt:render");
  expect(prompt).toContain("\x01\x1b[34m\x02~/a?[2Jb\x01\x1b[0m\x02");
});
