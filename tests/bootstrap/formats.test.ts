// formats/1 holds a manifest, and the lock and the journal that gsh 0.1.0 wrote for it in /HOME.
import { expect } from "expect";
import { Account } from "./account.ts";

const stored = (name) => Deno.readTextFileSync(`${import.meta.dirname}/formats/1/${name}`);

/** The account as that run left it. The plugin's source has moved on since. */
async function oldAccount() {
  const box = new Account();
  box.env.GIT_AUTHOR_DATE = box.env.GIT_COMMITTER_DATE = "2020-01-01T00:00:00Z";
  box.bazPlugin("upstream", "tool", "1");
  await box.commit("upstream");
  const files = { "gsh.lock": stored("gsh.lock"), x: "theirs\n", "setup.sh": "echo ran >>~/log\n" };
  box.dotfiles(stored("gsh.toml"), files);
  const journal = stored("journal.json").replaceAll("/HOME", box.home);
  box.write(".local/state/gsh/bootstrap/journal.json", journal);
  box.write(/"backup": ".*?(\.local.*)"/.exec(journal)[1], "mine\n");
  box.write(".bashrc", "# mine\n");
  await box.bash(`mkdir -p .config/deep; ln -s ~/dots/x .vimrc; ln -s ~/dots/x .config/deep/rc
    { gsh baz install --yes git upstream && gsh baz setup --bashrc; } >/dev/null 2>&1`);
  box.bazPlugin("upstream", "tool", "2");
  await box.commit("upstream");
  return box;
}

Deno.test("an account that version 1 set up matches, and its run can be undone", async () => {
  using box = await oldAccount();
  expect(await box.apply("--prune")).toBe("Nothing to do: this account matches ~/dots.\n");
  await box.apply("--undo");
  expect([box.read(".vimrc"), box.read(".bashrc")]).toEqual(["mine\n", "# mine\n"]);
  expect(
    [".config/deep", "dots/gsh.lock", ".local/share/baz/plugins/tool"].filter((name) =>
      box.has(name)
    ),
  )
    .toEqual([]);
});

Deno.test("what version 1 put in place can be pruned", async () => {
  using box = await oldAccount();
  box.dotfiles('[links]\n"~/.vimrc" = "x"');
  await box.apply("--prune");
  expect(await box.links()).toEqual({ ".vimrc": "dots/x" });
  expect([box.read(".bashrc"), box.has(".local/share/baz/plugins/tool")]).toEqual([
    "# mine\n",
    false,
  ]);
});
