// What every operation on baz plugins shares. The manager's dialog already honours the settings.
import type { Bytes } from "../os/bytes.ts";
import { type Dialog, type Manager as SourceManager, SILENT } from "../sources/manager.ts";
import { recoverIfNeeded } from "../sources/transaction.ts";
import { STORE } from "./layout.ts";
import { isLoaderForeign, refreshLoader } from "./loader_file.ts";
import { readSettings, type Settings } from "./settings.ts";

export interface Manager extends SourceManager {
  readonly settings: Settings;
}

/** Undoes what a killed manager has left, and takes over from baz. Usually there is nothing to do. */
export async function settle(): Promise<void> {
  if (await recoverIfNeeded(STORE) || isLoaderForeign()) await refreshLoader();
}

export async function openManager(dialog: Dialog = SILENT): Promise<Manager> {
  const settings = await readSettings();
  await settle();
  return {
    settings,
    dialog: {
      ...dialog,
      ...settings.log ? {} : { log: SILENT.log, progress: SILENT.progress },
      ...settings.ask ? {} : { confirm: SILENT.confirm },
    },
  };
}

export async function requireConsent(
  { dialog }: Manager,
  details: readonly Bytes[],
  question: Bytes,
): Promise<void> {
  if (!await dialog.confirm(details, question)) throw new Error("cancelled; nothing was changed");
}
