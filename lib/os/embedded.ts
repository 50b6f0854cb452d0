// gsh's own files, which an unpacked gsh finds again if they are removed while it runs.
import { type Bytes, fromText, toText } from "./bytes.ts";
import { makePipe, openFile, OpenFlags, readAll, withDescriptor } from "./descriptors.ts";
import { allEnv } from "./environment.ts";
import { stat } from "./files.ts";
import { SystemError } from "./libc.ts";
import { spawn, waitFor } from "./spawn.ts";

let copy: string | undefined;

// The build puts its JavaScript as deep as this file lies, so one rule serves both.
const FIRST_FOLDER = import.meta.dirname!.replace(/\/[^/]+\/[^/]+$/, "");
let folder = FIRST_FOLDER;

/** The self-unpacking file, kept open because an upgrade may replace it. */
let executable: number | undefined;
/** The runtime's path from the folder that holds the program's. */
let runtime = "";

/** Lets an unpacked gsh get its files again, should they be removed while it runs. */
export function keepExecutable(path: Bytes, runtimePath: string): void {
  if (!/\/program-\w+$/.test(folder)) return;
  runtime = runtimePath.split("/").slice(-2).join("/");
  try {
    executable = openFile(path, OpenFlags.read);
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
  }
}

/** The folder of gsh's own files: the checkout, or the program inside the executable. */
export function programFolder(): string {
  if (executable !== undefined && !stat(fromText(`${folder}/key`))) unpackAgain();
  return folder;
}

/** The script that starts this very gsh. */
export function programLauncher(): Bytes {
  // The runtime has a folder of its own, which may have gone alone.
  if (executable !== undefined && !stat(fromText(`${folder}/../${runtime}`))) unpackAgain();
  return fromText(`${programFolder()}/scripts/gsh`);
}

/** Where a module is now, for one that is loaded late by its URL. */
export function moduleUrl(url: URL | string): URL {
  const now = programFolder();
  if (now === FIRST_FOLDER) return new URL(url);
  const moved = new URL("file:///");
  moved.pathname = `${now.replaceAll("%", "%25")}/lib/bundle/${String(url).split("/").at(-1)}`;
  return moved;
}

/** After a failure the folder stays as it is, and whoever needs a file of it says so. */
function unpackAgain(): void {
  const own = `/proc/${Deno.pid}`;
  const [output, input] = makePipe();
  const pid = withDescriptor(input, () =>
    spawn({
      path: "/bin/bash",
      argv: ["bash", "-p", `${own}/fd/${executable}`, "--unpack", `${own}/exe`],
      environment: new Map([...allEnv(), ["LC_ALL", "C"]]),
      descriptors: new Map([[1, input]]),
    }));
  const said = withDescriptor(output, readAll);
  if (waitFor(pid).status === 0) folder = toText(said).trimEnd();
  else executable = undefined;
}

/** A real, readable path of a file or folder that ships under `plugins/`. */
export function embeddedPath(relative: Bytes): Bytes {
  if (Deno.build.standalone && !(copy && exists(copy))) copy = copyOutPlugins();
  const plugins = fromText(copy ?? `${programFolder()}/plugins`);
  return relative === "" ? plugins : `${plugins}/${relative}`;
}

/** Only Deno's own file API sees the files inside a `deno compile` binary, so libc needs a copy. */
function copyOutPlugins(): string {
  const key = Deno.readTextFileSync(`${programFolder()}/key`);
  const home = Deno.env.get("HOME");
  const caches = [Deno.env.get("XDG_CACHE_HOME"), home && `${home}/.cache`]
    .filter((cache) => cache?.startsWith("/"))
    .map((cache) => `${cache}/gsh`);
  caches.push(`/tmp/gsh-${Deno.uid()}`);
  return copyOnce(`${programFolder()}/plugins`, caches, `plugins-${key}`);
}

/** Gives a copy of `source` in the first cache that is the user's own and can hold one. */
export function copyOnce(source: string, caches: string[], name: string): string {
  for (const cache of caches) {
    try {
      Deno.mkdirSync(cache, { recursive: true, mode: 0o700 });
      if (Deno.lstatSync(cache).uid !== Deno.uid()) continue;
      if (!exists(`${cache}/${name}`)) copyAtomically(source, cache, name);
      return `${cache}/${name}`;
    } catch {
      // Read-only or full: the next cache may do.
    }
  }
  const tried = caches.join(", ");
  throw new Error(`cannot write to any of ${tried}; set XDG_CACHE_HOME to a folder of your own`);
}

function copyAtomically(source: string, cache: string, name: string): void {
  const draft = Deno.makeTempDirSync({ dir: cache });
  try {
    copyFolder(source, draft);
    Deno.renameSync(draft, `${cache}/${name}`);
  } catch (error) {
    Deno.removeSync(draft, { recursive: true });
    // Another start may have been quicker.
    if (!exists(`${cache}/${name}`)) throw error;
  }
}

function copyFolder(from: string, to: string): void {
  Deno.mkdirSync(to, { recursive: true });
  for (const { name, isDirectory } of Deno.readDirSync(from)) {
    if (isDirectory) copyFolder(`${from}/${name}`, `${to}/${name}`);
    else Deno.writeFileSync(`${to}/${name}`, Deno.readFileSync(`${from}/${name}`), { mode: 0o755 });
  }
}

function exists(path: string): boolean {
  try {
    return Deno.statSync(path).isDirectory;
  } catch {
    return false;
  }
}
