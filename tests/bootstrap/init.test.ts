import { expect } from "expect";
import { Account } from "./account.ts";

/** Makes a repository of empty `names` and of `files`, and gives what `--init` says it left out. */
async function adopt(box, names, files = {}) {
  for (const name of names.trim().split(/\s+/)) box.write(`dots/${name}`, "");
  for (const [name, text] of Object.entries(files)) box.write(`dots/${name}`, text);
  const { status, stdout, stderr } = await box.bootstrap("--init", "dots");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  await box.apply();
  return stdout.split("Not carried over:\n")[1] ?? "";
}

Deno.test("a mirror of the home folder", async () => {
  using box = new Account();
  const omitted = await adopt(
    box,
    ".bashrc .vim/README.md bin/tool .git/HEAD .gitignore README.md bootstrap.sh notes[1].txt",
  );
  expect(Object.keys(await box.links()).sort()).toEqual([".bashrc", ".vim/README.md", "bin/tool"]);
  expect(omitted).toMatch(/bootstrap.sh: .*\n +notes\[1\].txt: .*\n +.gitignore, README.md: /);
  expect((await box.bootstrap("--init", "dots")).stderr).toContain("has a gsh.toml already");
  await box.apply("--undo");
  await box.apply("--undo");
  expect(box.has("dots/gsh.toml")).toBe(false);
});

Deno.test("files without their dots", async () => {
  using box = new Account();
  await adopt(box, "vimrc vim/a tmux.conf config/b nvim/c host-elsewhere/d install.sh LICENSE");
  expect(await box.links()).toEqual({
    ".vimrc": "dots/vimrc",
    ".vim/a": "dots/vim/a",
    ".tmux.conf": "dots/tmux.conf",
    ".config/b": "dots/config/b",
    ".config/nvim/c": "dots/nvim/c",
  });
  expect(box.read("dots/gsh.toml")).toContain('when = { host = "elsewhere" }');
});

Deno.test("folders by topic", async () => {
  using box = new Account();
  const omitted = await adopt(box, "git/gitconfig git/own.zsh ruby/irb.symlink bin/a system/b");
  expect(await box.links()).toEqual({
    ".gitconfig": "dots/git/gitconfig",
    ".irb": "dots/ruby/irb.symlink",
    "bin/a": "dots/bin/a",
  });
  expect(omitted).toMatch(/git\/own.zsh: .*\n +system: /);
});

Deno.test("Stow packages get the links that Stow itself makes", async () => {
  using box = new Account();
  await adopt(
    box,
    `vim/.vimrc vim/.vimrc~ vim/README.md vim/.vim/README.md vim/.vim/.gitignore vim/LICENSE
    git/dot-gitconfig git/.config/git/ignore git/.config/git/x.orig tools/bin/a README.md
    own/.own own/README own/.skip/a own/.deep/skipped own/.deep/kept`,
    {
      "own/.stow-local-ignore": "# remark\n\\.sk.p # why\n^/\\.deep/s.*\n",
      ".stowrc": "--ignore=.orig",
    },
  );
  await box.bash("mkdir ../stowed; cd dots; stow --no-folding --dotfiles -t ../../stowed */");
  const stowed = Object.entries(await box.links("../stowed"))
    .map(([name, link]) => [name, link.replace(/.*\/home\//, "")]);
  expect(stowed).toHaveLength(8);
  expect(await box.links()).toEqual(Object.fromEntries(stowed));
});

Deno.test("an account that Stow has set up matches already, and a second package's clash is listed", async () => {
  using box = new Account();
  for (const name of ["a/.config/a/rc", "a/.rc", "b/.rc"]) box.write(`dots/${name}`, "");
  await box.bash("cd dots; stow a");
  expect((await box.bootstrap("--init", "dots")).stdout).toContain("b/.rc: ~/.rc is linked twice");
  expect(await box.apply("--check")).toContain("Nothing to do");
});

const DOTBOT = `\ufeff- defaults: {link: {create: yes}}
- clean: ['~']
- link:
    ~/.vimrc:
    ~/.dotfiles: ''
    $HOME/.é: vim/
    ~/.é/inner: vimrc
    ~/.ssh: ssh
    ~/.gone: gone
    ~/.mac: {path: vimrc, if: '[ \`uname\` = Darwin ]'}
    ~/.here: {path: vimrc, if: 'command -v sh >/dev/null 2>&1 && [[ "$(uname -s)" == Linux ]]'}
    ~/.odd: {path: vimrc, if: test -d /opt}
    ~/: {glob: yes, path: rc/*, prefix: ., exclude: [rc/b]}
    \${XDG_CONFIG_HOME}/: {glob: true, path: config/**}
- link:
    ~/.mac: vim
- shell:
  - [./setup, Setting up]
  - command: make
- brew: [git]
`.replaceAll("\n", "\r\n");

Deno.test("dotbot's file", async () => {
  using box = new Account();
  const omitted = await adopt(box, "vimrc vim/a ssh/config rc/a rc/b config/x/y config/z", {
    "install.conf.yaml": DOTBOT,
  });
  expect(await box.links()).toEqual({
    ".vimrc": "dots/vimrc",
    ".dotfiles": "dots",
    ".é": "dots/vim",
    ".ssh/config": "dots/ssh/config",
    ".mac": "dots/vim",
    ".here": "dots/vimrc",
    ".a": "dots/rc/a",
    ".config/x/y": "dots/config/x/y",
    ".config/z": "dots/config/z",
  });
  expect(omitted.match(/(?<=^ {2}).*?(?=: )/gm))
    .toEqual([
      "clean ~",
      "~/.odd",
      "shell ./setup",
      "shell make",
      "brew git",
      "~/.gone",
      "~/.é/inner",
    ]);
});

Deno.test("what cannot be read writes no manifest", async () => {
  using box = new Account();
  box.write("bad/install.conf.yaml", "- link:\n    a: [\n");
  box.write("other/main.c", "");
  box.write("moi/dot_bashrc", "");
  for (
    const [folder, message] of [["bad", /install.conf.yaml: .* line 3/], ["other", /nothing/], [
      "moi",
      /chezmoi/,
    ]]
  ) {
    expect(await box.bootstrap("--init", folder))
      .toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    expect(box.has(`${folder}/gsh.toml`)).toBe(false);
  }
});
