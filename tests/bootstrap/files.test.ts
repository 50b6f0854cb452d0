// Trees, copies, templates and conditions.
import { hostname, userInfo } from "node:os";
import { expect } from "expect";
import { Account } from "./account.ts";

Deno.test("a tree links each file, less its exceptions and the manifest", async () => {
  using box = new Account();
  const names = "inputrc .kept config/a/b config/a/README.md README x~ .y~ top/one deep/top/two";
  box.dotfiles(
    `[[tree]]\nfrom = "."\ndot = true\nexcept = ["README*", "*~", "/top", "stow/"]
    [[tree]]\nfrom = "stow"\nto = "~/in"\ndot = "dot-"`,
    Object.fromEntries(`${names} stow/dot-a/dot-b .git/HEAD`.split(" ").map((name) => [name, ""])),
  );
  await box.apply("dots");
  expect(await box.links()).toEqual({
    ".inputrc": "dots/inputrc",
    ".kept": "dots/.kept",
    ".config/a/b": "dots/config/a/b",
    ".deep/top/two": "dots/deep/top/two",
    "in/.a/.b": "dots/stow/dot-a/dot-b",
  });
});

Deno.test("the more particular entry wins a target", async () => {
  using box = new Account();
  const names = ["all/a", "all/b", "all/c", "all/d", "all/e", "here/b", "own", "other"];
  box.dotfiles(
    `[[tree]]\nfrom = "all"\n[[tree]]\nfrom = "here"\nwhen = { os = "linux" }\n[links]
    "~/a" = [{ from = "other", when = { os = "darwin" } }, "own", "other"]
    "~/c" = { from = "all/c", when = { command = "absent" } }
    "~/d" = { from = "other", when = { command = "absent" } }`,
    Object.fromEntries(names.map((name) => [name, ""])),
  );
  await box.apply("dots");
  expect(await box.links())
    .toEqual({ a: "dots/own", b: "dots/here/b", d: "dots/all/d", e: "dots/all/e" });
});

Deno.test("when tests the machine, on every kind of entry", async () => {
  using box = new Account();
  box.env = { ...box.env, PLACE: "work-1", EMPTY: "" };
  const holding = [
    `host = "${hostname().toUpperCase()}"`,
    'host = ["other", "*"]',
    `user = "${userInfo().username}", os = "Linux"`,
    'arch = ["amd64", "arm64"]',
    'command = ["!absent", "sh"]',
    'env = "PLACE"',
    'env = "PLACE=work-*"',
    'env = "!EMPTY"',
  ];
  const failing = ['host = "!*"', 'user = "no one"', 'os = "linux", command = "absent"', "os = []"];
  failing.push('arch = "sparc"', 'env = "EMPTY"', 'env = "PLACE=work"', 'command = ["sh", "!sh"]');
  const never = 'when = { os = "darwin" }';
  box.dotfiles(
    `bashrc = { ${never} }
    run = [{ from = "absent", ${never} }, { from = "x.sh", when = { os = "linux" } }]
    enable = [{ name = ":misc:absent", ${never} }]
    expose = [{ name = "absent", ${never} }]
    baz = [{ git = "absent", ${never} }]
    plugin = [{ local = "absent", ${never} }]
    tree = [{ from = "absent", ${never} }]
    [links]\n${
      [...holding, ...failing].map((when, i) => `"~/${i}" = { from = "x.sh", when = { ${when} } }`)
        .join("\n")
    }`,
    { "x.sh": "echo >~/ran" },
  );
  await box.apply("dots");
  expect(Object.keys(await box.links())).toEqual(Object.keys(holding));
  expect([box.has("ran"), box.has(".bashrc")]).toEqual([true, false]);
});

Deno.test("a template is filled once, and values stay text", async () => {
  using box = new Account();
  box.dotfiles(
    `[values]
    odd = '$& $(date) {{user}} \\ é'
    mail = [{ value = "no", when = { os = "darwin" } }, "yes"]
    [links]\n"~/out" = { from = "in", template = true }`,
    { in: '{{odd}}|{{ mail }}|{{host}} {{os}} {{env.TZ}}|{{{1 {{.Id}} {{"{{"}}end}}\r\n' },
  );
  await box.apply("dots");
  expect(box.read("out"))
    .toBe(`$& $(date) {{user}} \\ é|yes|${hostname()} linux UTC|{{{1 {{.Id}} {{end}}\r\n`);
});

Deno.test("mistakes in the new entries are reported before anything changes", async () => {
  using box = new Account();
  const mistakes = [
    ['"~/a" = { from = "in", template = true }', "~/dots/in:2: unknown name 'usr' (did you mean"],
    ['"~/b" = { from = "in", mode = "600" }', "mode: a link has no mode of its own"],
    ['"~/c" = { from = "in", copy = true, mode = 600 }', "mode: must be three digits"],
    ['"~/d" = { from = "in", when = { hots = "a" } }', "when.hots: unknown key (did you mean"],
    ['"~/e" = { copy = true }', "needs from"],
    ['"~/.ssh" = "folder"', "lock you out; link the files inside it instead: a [[tree]] with to"],
    ['[[tree]]\nfrom = "in"', "tree[1]: ~/dots/in is not a folder"],
    ['[[tree]]\nfrom = "folder"\n[[tree]]\nfrom = "folder"', "tree[3]: ~/x is linked twice"],
    ["[values]\nport = 22", "values.port: must be a string in quotes"],
  ];
  box.dotfiles(`[links]\n${mistakes.map(([entry]) => entry).join("\n")}`, {
    in: "\n{{usr}} {{constructor}}",
    "folder/x": "",
  });
  const before = await box.snapshot();
  const { status, stderr } = await box.bootstrap("--yes", "dots");
  expect(stderr.split("\n").slice(0, -2))
    .toEqual(mistakes.map(([, message]) => expect.stringContaining(message)));
  expect(stderr).toContain("unknown name 'constructor'");
  expect([status, await box.snapshot()]).toEqual([2, before]);
});

Deno.test("a copy that was edited is shown, backed up and replaced, and --undo goes back", async () => {
  using box = new Account();
  box.dotfiles('[links]\n"~/a" = { from = "a", copy = true, mode = "640" }', { a: "one\ntwo\n" });
  await box.apply("dots");
  expect(await box.bootstrap("--check")).toMatchObject({ status: 0, stderr: "" });

  await box.bash("echo mine >>a; chmod 600 a");
  const before = await box.snapshot();
  const check = await box.bootstrap("--check", "--yes");
  expect(check.stdout).toMatch(/it was edited here[^]*mode 600 becomes 640[^]* two\n +-mine\n$/);
  expect([check.status, await box.snapshot()]).toEqual([1, before]);

  const [, backup] = /moves to ~\/(\S+)\)/.exec(await box.apply());
  expect([box.read("a"), box.mode("a"), box.read(backup)])
    .toEqual(["one\ntwo\n", "640", "one\ntwo\nmine\n"]);
  await box.apply("--undo");
  expect([box.read("a"), box.mode("a")]).toEqual(["one\ntwo\nmine\n", "600"]);
  expect((await box.bootstrap("--undo", "-y")).stderr).toContain("has changed since, and stays");
  expect(box.has("a")).toBe(true);
});

Deno.test("~/.ssh and ~/.gnupg are private, and a config that ssh would refuse is warned of", async () => {
  using box = new Account();
  box.dotfiles(
    '[links]\n"~/.ssh/config" = "config"\n"~/.gnupg" = { from = "gpg", copy = true }',
    { config: "", "gpg/deep/conf": "" },
  );
  await box.bash("chmod 664 dots/config");
  const { status, stderr } = await box.bootstrap("--yes", "dots");
  expect([status, stderr]).toEqual([0, expect.stringContaining("ssh may refuse ~/.ssh/config")]);
  expect([".ssh", ".gnupg", ".gnupg/deep/conf"].map((name) => box.mode(name)))
    .toEqual(["700", "700", "600"]);
});

Deno.test("authorized_keys never loses a key that gsh did not put there", async () => {
  using box = new Account();
  const [old, added] = ["ssh-ed25519 AAAAold\n", "ssh-ed25519 AAAAnew\n"];
  box.dotfiles('[[tree]]\nfrom = "ssh"\nto = "~/.ssh"\ncopy = true', {
    "ssh/authorized_keys": added,
  });
  box.write(".ssh/authorized_keys", old);
  expect((await box.bootstrap("-y", "dots")).stderr).toContain("so you could be locked out");
  for (const keys of [old + added, added]) {
    box.write("dots/ssh/authorized_keys", keys);
    await box.apply("dots");
    expect(box.read(".ssh/authorized_keys")).toBe(keys);
  }
  box.dotfiles('[links]\n"~/.ssh/authorized_keys" = "ssh/authorized_keys"');
  await box.bash("chmod 777 dots/ssh");
  expect((await box.bootstrap("-y")).stderr).toContain("sshd would ignore");
  box.dotfiles("");
  expect(await box.apply("--prune")).toContain("Nothing to do");
});

Deno.test("bashrc = true leaves a clone clean, however ~/.bashrc leads into it", async () => {
  for (const entry of ['"~/.bashrc" = "rc"', '"~/.bashrc" = { from = "rc", copy = true }', ""]) {
    using box = new Account();
    box.dotfiles(`bashrc = true\n[links]\n${entry}`, { rc: "mine=1" });
    await box.commit("dots");
    await box.bash("ln -s dots/rc .bashrc");
    await box.apply("dots");
    expect(await box.loaded("git -C dots status -s; echo $mine; type -t baz_loader"))
      .toBe("1\nfunction");
    expect(await box.apply("--prune")).toContain("Nothing to do");
    if (entry) expect((await box.bootstrap("--add", ".bashrc")).stderr).toContain("is made from");
    await box.apply("--undo");
    expect(Deno.readLinkSync(box.path(".bashrc"))).toBe("dots/rc");
  }
});
