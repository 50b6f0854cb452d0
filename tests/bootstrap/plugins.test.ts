import { expect } from "expect";
import { Account, GREET_PLUGIN } from "./account.ts";

Deno.test("a baz entry takes OWNER/REPO, use, after and lazy, and follows changes to them", async () => {
  using box = new Account();
  box.write("hub/owner/alpha/lib/a.sh", "order+=a\nalpha() { echo alpha; }\n");
  await box.commit("hub/owner/alpha");
  box.write(".gitconfig", `[url "${box.path("hub")}/"]\ninsteadOf = https://github.com/\n`);
  const manifest = (options) =>
    `bashrc = true\n[[baz]]\ngit = "owner/alpha"\nuse = "lib/*.sh"\n${options}\n[[baz]]\nlocal = "beta"`;
  box.dotfiles(manifest('after = "beta"'), { "beta/beta.sh": "order+=b\n" });
  await box.apply("dots");
  expect(await box.loaded("echo $order")).toBe("ba");
  expect(box.read("dots/gsh.lock")).toContain('git = "owner/alpha"');
  expect(await box.apply("--check")).toContain("Nothing to do");

  box.dotfiles(manifest('lazy = ["alpha"]'));
  expect((await box.bootstrap("--check")).status).toBe(1);
  await box.apply();
  expect(await box.loaded("echo $order; alpha")).toBe("b\nalpha");
  await box.apply("--undo");
  expect(await box.loaded("echo $order")).toBe("ba");

  box.dotfiles(`${manifest('after = "beta"')}\nafter = "alpha"`);
  expect(await box.bootstrap("-y"))
    .toMatchObject({ status: 2, stderr: expect.stringContaining("alpha would load after beta") });
});

Deno.test("[[plugin]] installs, enables, pins and updates a TypeScript plugin", async () => {
  using box = new Account();
  box.write("upstream/main.ts", GREET_PLUGIN);
  const first = await box.commit("upstream");
  const entry = `[[plugin]]\ngit = "${box.path("upstream")}"\n`;
  const hello = () => box.bash("gsh -c ':misc:greet:hello you'");
  box.dotfiles(entry);
  await box.apply("dots");
  expect(await hello()).toBe("hello you");
  const lock = box.read("dots/gsh.lock");
  expect(lock).toContain(`${entry}commit = "${first}"`);

  box.write("upstream/main.ts", GREET_PLUGIN.replace('"hello "', '"hi "'));
  await box.commit("upstream");
  expect(await box.apply("--check")).toContain("Nothing to do");
  await box.apply("--update");
  expect(await hello()).toBe("hi you");
  await box.apply("--undo");
  expect([await hello(), box.read("dots/gsh.lock")]).toEqual(["hello you", lock]);

  box.dotfiles(`${entry}when = { os = "darwin" }`);
  expect(await box.apply("--update")).toContain("Nothing to do");
});

Deno.test("--prune takes away what bootstrap installed, and --undo needs no source", async () => {
  using box = new Account();
  box.bazPlugin("dots/mine", "mine", "1");
  box.bazPlugin("own", "own", "1");
  await box.bash("gsh baz install --yes local own >/dev/null 2>&1");
  box.dotfiles(
    `bashrc = true\nexpose = [":misc:greet:hello"]
    baz = [{ local = "mine" }, { local = "~/own" }]\nplugin = [{ local = "greet" }]`,
    { "greet/main.ts": GREET_PLUGIN },
  );
  await box.apply("dots");
  await box.bash("rm -r dots/mine dots/greet; : >dots/gsh.toml");
  await box.apply("--prune");
  expect(await box.bash("gsh expose --list; ls .local/share/baz/plugins")).toBe("own");
  expect([box.has("vars/plugins/misc/greet"), box.has(".bashrc")]).toEqual([false, false]);
  expect(await box.apply("--prune", "--check")).toContain("Nothing to do");

  await box.apply("--undo");
  expect(await box.loaded("mine; hello you")).toBe("mine 1\nhello you");
});
