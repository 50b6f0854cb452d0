import type { CommandSpec } from "../spec.ts";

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
  run: async (call) => (await import("./action.ts")).generate(call),
};
