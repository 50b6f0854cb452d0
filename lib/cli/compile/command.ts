import type { CommandSpec } from "../spec.ts";

export const COMPILE_COMMAND: CommandSpec = {
  name: "compile",
  summary: "Write one executable script that holds every sub, class and struct it uses",
  arguments: [{ name: "FILE", complete: "file" }],
  options: [{
    name: "output",
    short: "o",
    value: "OUT",
    complete: "file",
    summary: "Where to write it; by default ~/bin/NAME, for a FILE named NAME.gsh",
  }],
  async run(call) {
    const { withShell } = await import("../with_shell.ts");
    const { compileFile } = await import("../../linking/compile.ts");
    // The script may use an alias or a search path of ~/.gshrc.
    return withShell((shell) => compileFile(shell, call.args[0], call.value("output")), {
      rc: true,
    });
  },
};
