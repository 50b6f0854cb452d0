// What the commands that install and update plugins of either kind share.
import type { Bytes } from "../os/bytes.ts";
import type { UpdateRequest } from "../sources/fetch.ts";
import { type Dialog, type Outcome, SILENT } from "../sources/manager.ts";
import { isWithin } from "../sources/paths.ts";
import { splitRef } from "../sources/source.ts";
import { withProgress } from "./confirm.ts";
import { messageOf, printLines, warn } from "./output.ts";
import type { Call } from "./spec.ts";
import type { Store } from "../sources/store.ts";

/** Tells the user of a command what happens, and asks nothing. */
export const TELLING: Dialog = {
  ...SILENT,
  log: (message) => printLines([message]),
  warn,
  progress: withProgress,
};

/** Reads `NAME#REF…`. Without arguments, it asks for all. */
export function updateRequests(call: Call, store: Store): UpdateRequest[] {
  const wanted = call.args.length > 0
    ? [...new Set(call.args)].map(splitRef)
    : store.updatableNames().map((name) => [name] as const);
  return wanted.map(([name, ref]) => ({ name, ref, force: call.flag("force") }));
}

/** Whether a message has the name as a word, or as the start of a path. */
function mentions(message: Bytes, name: Bytes): boolean {
  return message.split(/[:,]? |'/).some((word) => isWithin(word, name));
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
