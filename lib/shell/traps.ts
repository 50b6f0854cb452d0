// Makes the text that `trap` is given into code that can run at any later time.
import type { Trap } from "../exec/traps.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "./shell.ts";

export function trapFor(shell: Shell, text: Bytes): Trap {
  const { linker, host } = shell;
  const source = { name: "trap", text };
  const compiled = host.takeTrap(text);
  // A mistake is better told now than when the trap is needed.
  if (!compiled) shell.check(source);
  const units = linker.units.reverse();
  function run(): number {
    // The script may have ended, and its subs must still be found.
    const start = linker.running.push(...units) - units.length;
    try {
      return compiled ? compiled() : shell.execute(source, "script");
    } finally {
      linker.running.splice(start, units.length);
    }
  }
  return {
    text,
    run(status = shell.status) {
      const outer = shell.status;
      shell.status = status;
      shell.guard(run);
      shell.status = outer;
    },
  };
}
