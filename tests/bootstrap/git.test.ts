import { expect } from "expect";
import { Account } from "./account.ts";

async function publish(box, version) {
  box.bazPlugin("upstream", "tool", version);
  return await box.commit("upstream");
}

const usingTool = (box, more = "") =>
  `bashrc = true\n[[baz]]\ngit = "file://${box.path("upstream")}"\n${more}`;

Deno.test("gsh.lock gives another machine the same commit, until --update moves it", async () => {
  using box = new Account();
  const first = await publish(box, "1");
  box.dotfiles(usingTool(box));
  await box.apply("dots");
  const lock = box.read("dots/gsh.lock");
  expect(lock).toContain(`commit = "${first}"`);
  const second = await publish(box, "2");
  expect(await box.apply("dots")).toContain("Nothing to do");

  using other = new Account();
  other.dotfiles(usingTool(box), { "gsh.lock": lock });
  await other.apply("dots");
  expect(await other.loaded("tool")).toBe("tool 1");

  await other.apply("--update");
  expect(other.read("dots/gsh.lock")).toContain(second);
  expect(await other.loaded("tool")).toBe("tool 2");

  await other.apply("--undo");
  expect(other.read("dots/gsh.lock")).toBe(lock);
  expect(await other.loaded("tool")).toBe("tool 1");
});

Deno.test("a ref is followed, a changed ref pins afresh, and a pin needs no network", async () => {
  using box = new Account();
  for (const version of ["1", "2", "3"]) {
    await publish(box, version);
    await box.bash(`git -C upstream tag v${version}`);
  }
  for (const version of ["2", "1"]) {
    box.dotfiles(usingTool(box, `ref = "v${version}"`));
    await box.apply("dots");
    expect(await box.loaded("tool")).toBe(`tool ${version}`);
  }
  box.dotfiles(usingTool(box, 'ref = "v9"'));
  expect((await box.bootstrap("-y")).stderr).toMatch(/toml:3: baz\[1\].git: .*commit 'v9'/);
  box.dotfiles(usingTool(box, 'ref = "v1"'));
  await box.bash("rm -rf upstream");
  expect(await box.apply()).toContain("Nothing to do");
});

Deno.test("a plugin of the same name from elsewhere is not replaced", async () => {
  using box = new Account();
  await publish(box, "1");
  box.bazPlugin("own", "tool", "mine");
  await box.bash("gsh baz install --yes local own >/dev/null 2>&1");
  box.dotfiles(usingTool(box));
  expect((await box.bootstrap("-y", "dots")).stderr)
    .toContain("a plugin tool from ~/own is installed; first run: gsh baz uninstall tool");
});

Deno.test("a git URL is cloned once agreed, and later pulled without losing edits", async () => {
  using source = new Account();
  source.bazPlugin("dots/mine", "mine", "1");
  const manifest = 'bashrc = true\n[[baz]]\nlocal = "mine"\n[links]\n"~/a" = "a"\n';
  source.dotfiles(manifest, { a: "first" });
  await source.commit("dots");
  const url = `file://${source.path("dots")}`;

  using box = new Account();
  expect((await box.bootstrap("--dry-run", url)).stdout).toContain(`clone    ${url} into`);
  expect([...Deno.readDirSync(box.home)]).toEqual([]);
  await box.apply(url);
  expect(Deno.readLinkSync(box.path("a"))).toBe(box.path(".local/share/gsh/dotfiles/dots/a"));
  const before = await box.snapshot();
  expect(await box.apply(url)).toContain("Nothing to do");
  expect(await box.snapshot()).toBe(before);

  box.write("a", "edited here");
  source.dotfiles(`${manifest}"~/b" = "b"`, { b: "second" });
  source.bazPlugin("dots/mine", "mine", "2");
  await source.commit("dots");
  await box.apply();
  expect([box.read("a"), box.read("b")]).toEqual(["edited here", "second"]);
  expect(await box.loaded("mine")).toBe("mine 2");

  await box.apply("--undo");
  expect([box.read("a"), box.has("b")]).toEqual(["edited here", false]);
  expect(await box.loaded("mine")).toBe("mine 1");

  source.write("dots/a", "edited there");
  await source.commit("dots");
  expect((await box.bootstrap("--yes")).stderr).toMatch(/using \S+ as it is: cannot fast-forward/);
  expect(box.read("a")).toBe("edited here");
});

Deno.test("a lock that the source commits later replaces the one written in the clone", async () => {
  using source = new Account();
  source.bazPlugin("tool", "tool", "1");
  await source.commit("tool");
  source.dotfiles(`bashrc = true\n[[baz]]\ngit = "${source.path("tool")}"\n`);
  await source.commit("dots");
  using box = new Account();
  await box.apply(`file://${source.path("dots")}`);
  const lock = ".local/share/gsh/dotfiles/dots/gsh.lock";
  const written = box.read(lock);

  source.bazPlugin("tool", "tool", "2");
  await source.commit("tool");
  await source.apply("dots");
  await source.commit("dots");
  await box.apply();
  expect([await box.loaded("tool"), box.read(lock)]).toEqual([
    "tool 2",
    source.read("dots/gsh.lock"),
  ]);
  await box.apply("--undo");
  expect([await box.loaded("tool"), box.read(lock)]).toEqual(["tool 1", written]);
});

Deno.test("without git, what needs it says so", async () => {
  using box = new Account();
  await box.bash(`mkdir few; ln -s ${box.bin}/gsh /bin/bash few`);
  const run = await box.run(["env", `PATH=${box.path("few")}`, "gsh", "bootstrap", "file:///dots"]);
  expect(run).toMatchObject({
    status: 1,
    stderr: "gsh: cannot clone file:///dots: git is not installed\n",
  });
});
