import type { CommandSpec } from "../spec.ts";

export const COMPLETIONS_COMMAND: CommandSpec = {
  name: "completions",
  summary: "Print a shell's completion for gsh and baz themselves",
  arguments: [{ name: "SHELL", choices: ["bash", "zsh", "fish"] }],
  run: async (call) => (await import("./scripts.ts")).printScript(call),
};
