import type { InternalCommand } from "../exec/host.ts";
import type { Bytes } from "../os/bytes.ts";
import { display } from "../library/format/display.ts";
import type { Shell } from "./shell.ts";
import { detachCommand } from "./child_shell.ts";
import { withArguments } from "../library/application/application.ts";
import { guardCommand } from "./commands.ts";

/** The aliases whose text is running, and so are not expanded again. */
const running = new Set<Bytes>();

/**
 * A script is parsed whole, so the parser cannot expand an alias that the script gets only by
 * running, as from `get`. Such an alias is found when its name is run.
 */
export function lateAlias(shell: Shell, name: Bytes): InternalCommand | undefined {
  const alias = shell.aliases.active(name);
  const unit = shell.linker.site?.unit;
  if (!alias || alias.parameters || !unit || running.has(name)) return undefined;
  const parsedAt = shell.runner.aliasesWhenParsed.get(unit) ?? Infinity;
  if (!shell.aliases.isNewerThan(name, parsedAt) || unit.program.aliases.includes(name)) {
    return undefined;
  }
  return {
    kind: "sub",
    signature: { parameters: [], variadic: true, type: "Void" },
    run(args) {
      const source = { name: `alias ${name}`, text: args.length > 0 ? `${name} $@` : name };
      running.add(name);
      try {
        const run = () => shell.execute(source, "script");
        return guardCommand(shell, () => withArguments([name, ...args.map(display)], run));
      } finally {
        running.delete(name);
      }
    },
    detach: (args) => detachCommand(shell, name, args, { isAlias: true }),
  };
}
