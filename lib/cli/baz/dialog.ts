import { isWithin } from "../../baz/layout.ts";
import { type Manager, openManager, type Outcome } from "../../baz/manager.ts";
import type { Bytes } from "../../os/bytes.ts";
import { writeAll } from "../../os/descriptors.ts";
import { confirm, withProgress } from "../confirm.ts";
import { messageOf, printLines, warn } from "../output.ts";
import type { Call } from "../spec.ts";

/** A manager that talks to the user of a command. */
export function managerFor(call: Call): Promise<Manager> {
  return openManager({
    log: (message) => printLines([message]),
    warn,
    progress: withProgress,
    async confirm(details, question) {
      if (call.flag("yes")) return true;
      writeAll(2, details.map((line) => `${line}\n`).join(""));
      return await confirm(question);
    },
  });
}

/** Whether a message has the name as a word, or as the start of a path. */
function mentions(message: Bytes, name: Bytes): boolean {
  return message.split(/:? |'/).some((word) => isWithin(word, name));
}

/** Reports the failures, and gives the exit status. */
export function statusOf(outcomes: readonly Outcome[]): number {
  const failed = outcomes.filter(({ error }) => error);
  for (const { name, error } of failed) {
    const message = messageOf(error);
    warn(mentions(message, name) ? message : `${name}: ${message}`);
  }
  return failed.length > 0 ? 1 : 0;
}
