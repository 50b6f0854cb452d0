// The built-in commands that run bash.
import type { Bytes } from "../os/bytes.ts";
import { display } from "../library/format/display.ts";
import type { Variant } from "../runtime/types.ts";
import type { BuiltinCommand } from "./command.ts";
import { get } from "./language.ts";
import { readOptions } from "./options.ts";
import { GbError } from "../runtime/errors.ts";

/** Each runs in the shell's bash state, and gives the status. */
export interface BashCommands {
  source(path: Bytes, args: readonly Bytes[]): number;
  evaluate(text: Bytes): number;
}

export const BASH_COMMANDS: readonly BuiltinCommand[] = [
  {
    names: ["source", "."],
    usage: "source FILE [ARGUMENT]...",
    signature: "(File As String, ...) As Integer",
    help: "Runs a bash file, and keeps its variables, functions, aliases and keys.\n" +
      "A FILE that ends in .gsh is read as by get.",
    example: ["echo 'hi() { echo \"hi, $1\"; }' > lib.sh\nsource lib.sh\nhi Ann", "hi, Ann"],
    run: (shell, path: Bytes, ...args: Variant[]) =>
      path.endsWith(".gsh")
        ? get(shell, path, ...args)
        : shell.bashCommands.source(path, args.map(display)),
  },
  {
    names: ["eval"],
    usage: "eval WORD...",
    signature: "(...) As Integer",
    help: "Runs its words as bash, and keeps what they define.\n" +
      "Eval(text) is Gambas's, and gives the value of an expression.",
    example: ["eval \"$(echo 'export PORT=80; tries=3')\"; echo $PORT $tries", "80 3"],
    run(shell, ...args: Variant[]): number {
      const text = args.slice(args[0] === "--" ? 1 : 0).map(display).join(" ");
      return /\S/.test(text) ? shell.bashCommands.evaluate(text) : 0;
    },
  },
  {
    names: ["unalias"],
    usage: "unalias [-a] NAME...",
    signature: "(...)",
    help: "Deletes aliases, be they gsh's or bash's.\n-a deletes all that are bash's.",
    example: ["alias hi='echo hi'\nunalias hi\ntype hi 2>/dev/null || echo gone", "gone"],
    run({ aliases, bash }, ...args: Variant[]): void {
      const { options, operands } = readOptions(args, "a");
      for (const name of options.has("a") ? [...bash.state.aliases.keys()] : operands) {
        if (!aliases.get(name) && !bash.state.aliases.has(name)) {
          throw new GbError(`there is no alias '${name}'`);
        }
        aliases.delete(name);
        bash.forgetAlias(name);
      }
    },
  },
];
