import { expect } from "expect";
import { Account } from "./account.ts";

Deno.test("--prune removes only what gsh put there, and --undo brings it back", async () => {
  using box = new Account();
  const copies = ["copy", "edited"].map((name) => `"~/${name}" = { from = "x", copy = true }`);
  const links = ["replaced", "by hand", "old/link"].map((name) => `"~/${name}" = "x"`);
  const tree = '[[tree]]\nfrom = "home"\n';
  box.dotfiles(`${tree}[links]\n${[...copies, ...links].join("\n")}`, {
    x: "x",
    "home/kept": "",
    "home/new/deep/gone": "",
  });
  await box.bash("mkdir old; ln -s ~/dots/x 'by hand'");
  await box.apply("dots");
  await box.bash("echo more >>edited; ln -sf elsewhere replaced; rm -r dots/home/new");
  box.dotfiles(tree);
  const before = await box.contents();
  expect(await box.apply()).toContain("Nothing to do");
  expect((await box.bootstrap("--check", "--prune")).status).toBe(1);

  expect((await box.bootstrap("--prune", "-y")).stderr).toContain("~/edited is no longer named");
  expect(await box.bash("ls -d * old/* 2>/dev/null; true"))
    .toBe("by hand\ndots\nedited\nkept\nold\nreplaced");
  await box.apply("--undo");
  expect(await box.contents()).toBe(before);

  await box.bootstrap("--prune", "-y");
  await box.bash("ln -s ~/dots/x old/link");
  expect((await box.bootstrap("--prune", "-y")).stdout).toContain("Nothing to do");
});

Deno.test("--prune keeps a folder's link that a tree relies on, and never reaches into the dotfiles", async () => {
  using box = new Account();
  const [whole, files] = ['[links]\n"~/.vim" = "vim"', '[[tree]]\nfrom = "vim"\nto = "~/.vim"\n'];
  box.dotfiles(`${files}copy = true`, { "vim/rc": "mine" });
  await box.apply("dots");
  for (const manifest of [whole, whole, files]) {
    box.dotfiles(manifest);
    await box.apply("--prune");
    expect([box.read(".vim/rc"), box.read("dots/vim/rc")]).toEqual(["mine", "mine"]);
  }
});

Deno.test("--prune knows what was linked more runs ago than --undo can reach", async () => {
  using box = new Account();
  box.dotfiles('[links]\n"~/old" = "x"', { x: "" });
  await box.apply("dots");
  const path = ".local/state/gsh/bootstrap/journal.json";
  const journal = JSON.parse(box.read(path));
  const later = { ...journal.runs[0], changes: [{ kind: "script", path: "/s" }] };
  box.write(
    path,
    JSON.stringify({ ...journal, runs: [...journal.runs, ...Array(19).fill(later)] }),
  );
  box.dotfiles('[links]\n"~/new" = "x"');
  await box.apply();
  expect(JSON.parse(box.read(path)).runs).toHaveLength(20);
  await box.apply("--prune");
  expect(await box.links()).toEqual({ new: "dots/x" });
});

Deno.test("--add moves files and folders in, names them, and --undo takes that back", async () => {
  using box = new Account();
  const manifest = '# mine\r\n[links]\r\n"~/x" = "x" # one\r\n\r\n[values]\r\na = "b"';
  box.dotfiles(manifest, { x: "" });
  await box.apply("dots");
  box.write('.it\'s "é"', "odd", 0o600);
  box.write(".config/tool/deep/run", "run", 0o755);
  const before = await box.contents();

  await box.apply("--add", '.it\'s "é"', box.path(".config/tool/"));
  expect(await box.links())
    .toEqual({ x: "dots/x", '.it\'s "é"': 'dots/it\'s "é"', ".config/tool": "dots/config/tool" });
  expect([box.mode('dots/it\'s "é"'), box.mode("dots/config/tool/deep/run")]).toEqual([
    "600",
    "755",
  ]);
  const added = `"~/.it's \\"é\\"" = "it's \\"é\\""\r\n"~/.config/tool" = "config/tool"\r\n`;
  expect(box.read("dots/gsh.toml")).toBe(`${manifest.replace("# one\r\n", `$&${added}`)}\r\n`);
  expect(await box.apply("--check")).toContain("Nothing to do");
  expect(await box.apply("--add", ".config/tool/deep/run")).toContain("Nothing to do");

  await box.apply("--undo");
  expect(await box.contents()).toBe(before);
});

Deno.test("--add uses the tree that fits best, and takes in an edited copy", async () => {
  using box = new Account();
  const manifest = `links = { "~/copy" = { from = "copy", copy = true } }
    tree = [{ from = "vim" }, { from = "git" }]`;
  box.dotfiles(manifest, { copy: "old", "vim/.vim/a": "", "git/.gitconfig": "" });
  await box.apply("dots");
  for (const name of [".vim/new/b", ".neither", "copy", ".git/a"]) box.write(name, "new");
  await box.apply("--add", ".vim", ".neither", "copy", ".git");
  expect(await box.links())
    .toMatchObject({
      ".vim/new/b": "dots/vim/.vim/new/b",
      ".neither": "dots/neither",
      ".git": "dots/added/git",
    });
  expect(box.read("dots/copy")).toBe("new");
  expect(await box.apply("--check")).toContain("Nothing to do");
});

Deno.test("--add refuses what it would lose or could not link", async () => {
  using box = new Account();
  box.dotfiles('[links]\n"~/made" = { from = "taken", template = true }', { taken: "theirs" });
  for (const name of [".taken", "taken", "made", ".same", "same", ".ssh/authorized_keys"]) {
    box.write(name, name);
  }
  const before = await box.snapshot();
  for (
    const [paths, message] of [
      [".taken", "~/dots/taken is there, and differs"],
      [".same same", "~/dots/same is there, and differs"],
      ["made", "it is made from ~/dots/taken"],
      ["absent", "there is no such file"],
      [".ssh", "could lock you out"],
      ["dots/taken", "in the dotfile folder already"],
      [".", "it holds the dotfile folder"],
    ]
  ) {
    expect(await box.bootstrap("-y", "dots", "--add", ...paths.split(" ")))
      .toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  }
  expect(await box.snapshot()).toBe(before);
});
