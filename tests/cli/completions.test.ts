import { join } from "node:path";
import { expect } from "expect";
import { GSH_COMMAND } from "../../lib/cli/commands.ts";
import { SUBCOMMANDS } from "../../lib/cli/names.ts";
import { ROOT } from "../support/sandbox.ts";
import { Terminal } from "../support/tmux.ts";
import { BazBox, DATA } from "../baz/fixtures.ts";

const script = (shell) => join(ROOT, `completions/gsh.${shell}`);

Deno.test("completions/ holds what `gsh completions SHELL` prints", async () => {
  using box = new BazBox();
  for (const shell of ["bash", "zsh", "fish"]) {
    expect(Deno.readTextFileSync(script(shell))).toBe(
      (await box.gsh(["completions", shell])).stdout,
    );
  }
});

Deno.test("the names that start a subcommand are those of the tree", () => {
  expect(SUBCOMMANDS).toEqual(new Set([...GSH_COMMAND.commands.map(({ name }) => name), "help"]));
});

const CASES = [
  ["gsh gene", ["generate"]],
  ["gsh --nor", ["--norc"]],
  ["gsh baz un", ["uninstall", "unsetup"]],
  ["baz install g", ["git"]],
  ["baz install fol", ["folder"]],
  ["baz install local --yes fol", ["folder"]],
  ["baz help inf", ["info"]],
  ["baz list --j", ["--json"]],
  ["baz uninstall -y on ", ["off", "on"]],
  ["gsh baz enable ", ["off"]],
  ["baz info exist of", ["off"]],
  ["gsh generate --out fol", ["folder"]],
  ["gsh generate --out folder k", ["keybinds"]],
  ["gsh generate loader l", []],
  ["gsh script fol", ["folder", "folio"]],
];

function boxWithPlugins() {
  const box = new BazBox();
  box.place("on");
  box.place("off");
  for (const name of [`${DATA}/plugins/off/disabled`, "folder/file", "folio"]) box.write(name, "");
  return box;
}

const OFFERS = {
  bash: (line) => [
    "bash",
    "-c",
    `. ${script("bash")}; IFS=' ' read -ra COMP_WORDS <<<"$0@"
COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _gsh "\${COMP_WORDS[0]}" "\${COMP_WORDS[-1]%@}"; printf '%s\\n' "\${COMPREPLY[@]}"`,
    line,
  ],
  fish: (line) => ["fish", "-N", "-c", `source ${script("fish")}; complete -C $argv[1]`, line],
};

for (const [shell, command] of Object.entries(OFFERS)) {
  Deno.test(`${shell} completes commands, options, paths and installed plugins`, async () => {
    using box = boxWithPlugins();
    for (const [line, expected] of CASES) {
      const { stdout, stderr } = await box.run(command(line));
      const offers = stdout.split("\n").filter(Boolean).map((offer) =>
        offer.replace(/\/?(\t.*)?$/, "")
      );
      expect([line, offers.sort(), stderr]).toEqual([line, expected, ""]);
    }
  });
}

const TYPED = [
  ...CASES.filter(([, offers]) => offers.length === 1).map(([line, [word]]) => [line, word]),
  ["gsh plugin info :ui:pro", ":ui:prompt"],
  ["gsh plugin config :ui:prompt --un", "--unset"],
  ["~/../bin/baz uninstall a", "a\\;b"],
];

const TERMINALS = {
  bash: ["bash"],
  zsh: ["zsh", "--no-globalrcs"],
};

for (const [shell, argv] of Object.entries(TERMINALS)) {
  Deno.test(`Tab completes in a real ${shell}, with colons and signs in names too`, async () => {
    using box = boxWithPlugins();
    box.place("a;b");
    box.write("functions/_gsh", Deno.readFileSync(script("zsh")));
    box.write(".bashrc", `PS1='ready> '; source ${script("bash")}\n`);
    box.write(
      ".zshrc",
      "PS1='ready> '; bindkey -e; fpath=(~/functions $fpath); autoload compinit; compinit -u\n",
    );
    await using terminal = await Terminal.start(box, argv);
    await terminal.waitFor("ready>");
    for (const [line, word] of TYPED) {
      await terminal.keys("C-u");
      await terminal.type(`${line}\t`);
      expect(await terminal.waitFor(line.replace(/\S*$/, word))).not.toContain("_gsh");
    }
  });
}
