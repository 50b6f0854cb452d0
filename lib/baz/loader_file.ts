// Writes loader.sh.
import { renderExposed } from "../bash/exposed.ts";
import { type Loader, LOADER_HEADER, renderLoader } from "../bash/loader.ts";
import { quote } from "../bash/quote.ts";
import type { Bytes } from "../os/bytes.ts";
import { retry, toCPath } from "../os/descriptors.ts";
import {
  Access,
  canAccess,
  makeFolders,
  readFile,
  replaceFile,
  stat,
  writeFile,
} from "../os/files.ts";
import { executablePath } from "../os/launch.ts";
import { libc } from "../os/libc.ts";
import { readExposed } from "../plugins/exposed_list.ts";
import { enabledPlugins, isEnabled } from "./installed.ts";
import {
  dataFolder,
  installedNames,
  loaderPath,
  pluginRoot,
  pluginsFolder,
  STORE,
} from "./layout.ts";
import { hasUnfinishedSwap, recover } from "../sources/transaction.ts";
import { withSoundSyntax } from "./verify.ts";
import { absolutePath, exists, isLink } from "../sources/paths.ts";
import { sleep } from "../sources/store.ts";
import { takeOver } from "./takeover.ts";
import { homeFolder } from "../os/environment.ts";

const stamping = libc({ utimes: { parameters: ["buffer", "buffer"], result: "i32" } });

/** More than a time loses on its way through a `number` and `utimes`, in milliseconds. */
const ROUNDING = 0.005;

function setModified(path: Bytes, milliseconds: number): void {
  const microseconds = BigInt(Math.round(milliseconds * 1000));
  const time = [microseconds / 1_000_000n, microseconds % 1_000_000n];
  const times = new BigInt64Array([...time, ...time]);
  retry(`set the time of ${path}`, () => stamping().utimes(toCPath(path), times));
}

/** The time that a file written now gets. That clock is coarse, and may be another machine's. */
function fileClock(): number {
  const probe = `${STORE.folder("locks")}/.clock`;
  writeFile(probe, "\n");
  return stat(probe)!.modified;
}

/** A time that no earlier edit is newer than, and that every later edit is. */
async function dividingTime(): Promise<number> {
  const time = fileClock() + ROUNDING;
  while (Math.abs(fileClock() - time) <= 2 * ROUNDING) await sleep(1);
  return time;
}

/** A damaged list must not keep changes to the plugins out of the loader. */
function exposedText(gsh: Bytes): Bytes {
  try {
    return renderExposed(readExposed(), gsh);
  } catch (error) {
    return `__baz_warn ${quote((error as Error).message)}\n`;
  }
}

/** What the loader would hold now. */
export async function currentLoader(): Promise<Loader> {
  const found = enabledPlugins();
  const disabled = installedNames().filter((name) => !isEnabled(name));
  const gsh = executablePath();
  return {
    home: absolutePath(homeFolder()),
    data: dataFolder(),
    gsh,
    plugins: await withSoundSyntax(found),
    watches: [
      { folder: ".", paths: disabled },
      ...found.map(({ name, watched }) => ({ folder: name, paths: watched })),
    ],
    needed: [".", ...found.filter(({ root }) => isLink(root)).map(({ name }) => name)],
    ending: exposedText(gsh),
  };
}

/** A file dated in the future would make every bash rewrite the loader. */
function correctFutureTimes({ watches }: Loader, time: number): void {
  const now = fileClock();
  for (
    const path of watches.flatMap(({ folder, paths }) =>
      [".", ...paths].map((path) => `${pluginRoot(folder)}/${path}`)
    )
  ) {
    const isAhead = (stat(path)?.modified ?? 0) > now;
    if (isAhead && canAccess(path, Access.write)) setModified(path, time - ROUNDING);
  }
}

/**
 * Writes the loader, after undoing what killed managers have left. It is made if there is none.
 */
export async function writeLoader(): Promise<void> {
  using _store = await STORE.lock();
  recover(STORE);
  if (isLoaderForeign()) takeOver();
  makeFolders(pluginsFolder());
  const unfinished = hasUnfinishedSwap(STORE);
  const time = await dividingTime();
  const loader = await currentLoader();
  correctFutureTimes(loader, time);
  replaceFile(loaderPath(), renderLoader(loader));
  // A loader that holds another manager's unfinished work is born stale.
  setModified(loaderPath(), unfinished ? 0 : time);
}

/** Writes the loader, unless the user has none. */
export async function refreshLoader(): Promise<void> {
  if (exists(loaderPath())) await writeLoader();
}

/** Whether baz, or a gsh with another format, wrote the loader. */
export function isLoaderForeign(): boolean {
  return stat(loaderPath()) !== undefined && !readFile(loaderPath()).startsWith(LOADER_HEADER);
}
