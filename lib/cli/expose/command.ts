import { KEYMAPS } from "../../bash/names.ts";
import type { CommandSpec } from "../spec.ts";

export const EXPOSE_COMMAND: CommandSpec = {
  name: "expose",
  summary: "Make subs and plugin methods into bash functions, completions and keys",
  details: `A NAME is a sub, or a method such as :misc:greet:hello, whose function is called hello.
The functions are written into the loader that ~/.bashrc sources.`,
  arguments: [{ name: "NAME", optional: true, many: true }],
  options: [
    { name: "as", value: "FUNCTION", summary: "Give the bash function this name" },
    { name: "key", value: "KEYS", summary: "Bind it to keys, in readline's spelling: '\\C-g'" },
    {
      name: "keymap",
      value: "KEYMAP",
      many: true,
      choices: KEYMAPS,
      summary: "Where to bind the keys (by default emacs and vi-insert)",
    },
    { name: "remove", summary: "Remove the functions with their completions and keys" },
    { name: "list", summary: "List what is exposed" },
  ],
  run: async (call) => (await import("./action.ts")).runExpose(call),
};
