import { join } from "node:path";
import { expect } from "expect";
import { Account } from "./account.ts";

const VIMRC = '[links]\n"~/.vimrc" = "vimrc"\n';

Deno.test("links are made with their folders, and a second run changes nothing", async () => {
  using box = new Account({ homeName: "it's my hôme" });
  box.dotfiles(`${VIMRC}"~/.config/a b/é" = "tools"\n"~/.ssh/config" = "vimrc"`, {
    vimrc: "set number",
    "tools/one": "1",
  });
  expect(await box.apply("dots")).toMatch(/\[3\/3\] link ~\/.ssh\/config -> ~\/dots\/vimrc\nDone/);
  expect(Deno.readLinkSync(box.path(".vimrc"))).toBe(box.path("dots/vimrc"));
  expect(box.read(".config/a b/é/one")).toBe("1");
  expect(Deno.statSync(box.path(".ssh")).mode & 0o777).toBe(0o700);

  const before = await box.snapshot();
  expect(await box.apply("dots")).toBe("Nothing to do: this account matches ~/dots.\n");
  expect(await box.snapshot()).toBe(before);
});

Deno.test("a dry run, a no and no answer all change nothing", async () => {
  using box = new Account();
  box.bazPlugin("dots/mine", "mine", "1");
  box.dotfiles(
    `bashrc = true\nexpose = ["hi"]\n${VIMRC}"~/vars/subs/hi" = "hi"\n[[baz]]\nlocal = "mine"`,
    { vimrc: "", hi: "Sub hi()\nEnd\n" },
  );
  box.write(".vimrc", "mine");
  const before = await box.snapshot();
  const dry = await box.bootstrap("--dry-run", "dots");
  expect(dry).toMatchObject({ status: 0, stderr: "" });
  expect(dry.stdout).toMatch(/link +~\/.vimrc -> .*moves to[^]*install +baz plugin mine 1/);
  for (const stdin of ["n\n", ""]) {
    const refused = await box.gsh(["bootstrap", "dots"], { stdin });
    expect(refused.status).toBe(1);
    expect(refused.stderr).toContain("cancelled; nothing was changed");
  }
  expect(await box.snapshot()).toBe(before);
  expect((await box.gsh(["bootstrap", "dots"], { stdin: "y\n" })).status).toBe(0);
  expect(box.read(".vimrc")).toBe("");
});

Deno.test("whatever is in the way is backed up, and --undo puts it back", async () => {
  using box = new Account();
  const names = ["file", "folder", "link", "dangling", "new/deep/name"];
  box.dotfiles(`[links]\n${names.map((name) => `"~/${name}" = "x"`).join("\n")}`, { x: "theirs" });
  await box.bash(`echo mine >file; chmod 600 file; mkdir folder; echo inner >folder/inner
    ln -s file link; ln -s nowhere dangling`);
  const list = "find . -path ./.local -prune -o -printf '%p %y %m %l\\n' | sort; cat file folder/*";
  const before = await box.bash(list);

  const [, backup] = /~\/file -> .* moves to ~\/(\S+)\)/.exec(await box.apply("dots"));
  expect(names.map((name) => box.read(name))).toEqual(names.map(() => "theirs"));
  expect(box.read(backup)).toBe("mine\n");

  await box.apply("--undo");
  expect(await box.bash(list)).toBe(before);
  expect(await box.apply("--undo")).toBe("Nothing to undo.\n");
});

Deno.test("--undo leaves a file that the user has put there since", async () => {
  using box = new Account();
  box.dotfiles(VIMRC, { vimrc: "" });
  box.write(".vimrc", "first");
  await box.apply("dots");
  await box.bash("rm .vimrc; printf second >.vimrc");
  const { stderr } = await box.bootstrap("--undo", "--yes");
  expect(box.read(".vimrc")).toBe("second");
  expect(box.read(/its backup is ~\/(\S+)/.exec(stderr)[1])).toBe("first");
});

Deno.test("each --undo goes back one run, and runs that did nothing do not count", async () => {
  using box = new Account();
  box.dotfiles(VIMRC, { vimrc: "one", other: "two" });
  box.write(".vimrc", "mine");
  await box.apply("dots");
  box.dotfiles('[links]\n"~/.vimrc" = "other"');
  await box.apply();
  await box.apply();
  expect(box.read(".vimrc")).toBe("two");
  await box.apply("--undo");
  expect(box.read(".vimrc")).toBe("one");
  await box.apply("--undo", "dots");
  expect(box.read(".vimrc")).toBe("mine");
});

Deno.test("a target that already leads to its source is left alone", async () => {
  using box = new Account();
  box.dotfiles(`${VIMRC}"~/.tools/one" = "tools/one"`, { vimrc: "", "tools/one": "precious" });
  await box.bash("ln -s dots/vimrc .vimrc; ln -s dots/tools .tools");
  expect(await box.apply("dots")).toContain("Nothing to do");
  expect(box.read("dots/tools/one")).toBe("precious");
});

Deno.test("on another file system the backup stays beside its file", async () => {
  using box = new Account();
  const other = Deno.makeTempDirSync({ dir: "/dev/shm" });
  try {
    box.dotfiles(`[links]\n"${other}/file" = "x"`, { x: "theirs" });
    await box.bash(`cd ${other}; printf mine >file; printf older >file.before-gsh`);
    await box.apply("dots");
    const read = (name) => Deno.readTextFileSync(join(other, name));
    expect(["file", "file.before-gsh", "file.before-gsh~"].map(read))
      .toEqual(["theirs", "older", "mine"]);
  } finally {
    Deno.removeSync(other, { recursive: true });
  }
});

Deno.test("bashrc = true adds the lines once, and --undo restores the very bytes", async () => {
  using box = new Account();
  box.dotfiles("bashrc = true");
  box.write(".bashrc", "alias a=b");
  await box.apply("dots");
  expect(await box.apply("dots")).toContain("Nothing to do");
  expect(await box.loaded("type -t baz_loader")).toBe("function");
  await box.apply("--undo");
  expect(box.read(".bashrc")).toBe("alias a=b");
});

Deno.test("a linked ~/.bashrc gets the lines, and stays a link", async () => {
  using box = new Account();
  box.dotfiles('bashrc = true\n[links]\n"~/.bashrc" = "bashrc"', { bashrc: "# shared\n" });
  await box.bash("gsh baz setup --bashrc >/dev/null 2>&1");
  await box.apply("dots");
  expect(Deno.readLinkSync(box.path(".bashrc"))).toBe(box.path("dots/bashrc"));
  expect(box.read("dots/bashrc")).toMatch(/^# shared\n[^]*loader\.sh/);
});
