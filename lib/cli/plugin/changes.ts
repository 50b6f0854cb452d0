// The commands that install, update and remove TypeScript plugins.
import type { Bytes } from "../../os/bytes.ts";
import { findPlugin } from "../../plugins/folders.ts";
import * as plugins from "../../plugins/install.ts";
import { isEnabled, setEnabled } from "../../plugins/settings.ts";
import { inTurn, type Manager, type Outcome } from "../../sources/manager.ts";
import { sourceOf } from "../../sources/source.ts";
import { statusOf, TELLING, updateRequests } from "../outcomes.ts";
import type { Call } from "../spec.ts";
import { withShell } from "../with_shell.ts";
import { recoverIfNeeded } from "../../sources/transaction.ts";

async function openManager(): Promise<Manager> {
  await recoverIfNeeded(plugins.STORE);
  return { settings: { exports: new Map(), parallel: true }, dialog: TELLING };
}

function changedNames(outcomes: readonly Outcome[]): Bytes[] {
  return outcomes.filter(({ changed }) => changed).map(({ name }) => name);
}

export async function install({ args }: Call): Promise<never> {
  const outcomes = await plugins.install(await openManager(), args.map((word) => sourceOf(word)));
  return withShell((shell) => {
    for (const path of changedNames(outcomes)) setEnabled(shell.context, path, true);
    shell.exit(statusOf(outcomes));
  });
}

/** A plugin of the same name may ship with gsh or the system, and then it stays enabled. */
export async function uninstall({ args }: Call): Promise<never> {
  const outcomes = await plugins.uninstall(await openManager(), [...new Set(args)]);
  return withShell((shell) => {
    for (const path of changedNames(outcomes)) {
      if (!findPlugin(path) && isEnabled(shell.context, path)) {
        setEnabled(shell.context, path, false);
      }
    }
    shell.exit(statusOf(outcomes));
  });
}

export async function update(call: Call): Promise<number> {
  const outcomes = await plugins.update(await openManager(), updateRequests(call, plugins.STORE));
  if (outcomes.length === 0) TELLING.log("There is no plugin to update");
  return statusOf(outcomes);
}

export async function rollback({ args }: Call): Promise<number> {
  const manager = await openManager();
  return statusOf(await inTurn(args, (name) => plugins.rollback(manager, name)));
}
