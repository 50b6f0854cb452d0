import type { CommandSpec } from "./tree.ts";

export const GENERATE_COMMAND: CommandSpec = {
  name: "generate",
  summary: "Print what is generated for bash from the plugins",
  details: `With --out, loader is written as loader.sh and completions as completions.bash. keybinds
is one readline file for each keymap (KEYMAP.rl, and all.rl for the current one), and
exposed.bash for the keys of "gsh expose", which only bash can bind.`,
  arguments: [{ name: "WHAT", choices: ["loader", "completions", "keybinds"] }],
  options: [{
    name: "out",
    short: "o",
    value: "DIR",
    summary: "Write files in DIR",
    complete: "folder",
  }],
  run: async (call) => (await import("./generating.ts")).generate(call),
};

export const COMPLETIONS_COMMAND: CommandSpec = {
  name: "completions",
  summary: "Print a shell's completion for gsh and baz themselves",
  arguments: [{ name: "SHELL", choices: ["bash", "zsh", "fish"] }],
  run: async (call) => (await import("./completion_scripts.ts")).printScript(call),
};
