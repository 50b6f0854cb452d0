import { type Bytes, fromText } from "./bytes.ts";

let plugins: string | undefined;

/** The folder of gsh's own files: the checkout, or the program inside the executable. */
export function programFolder(): string {
  // The build puts its JavaScript as deep as this file lies, so one rule serves both.
  return import.meta.dirname!.replace(/\/[^/]+\/[^/]+$/, "");
}

/** A real, readable path of a file or folder that ships under `plugins/`. */
export function embeddedPath(relative: Bytes): Bytes {
  plugins ??= Deno.build.standalone ? copyOutPlugins() : `${programFolder()}/plugins`;
  return relative === "" ? fromText(plugins) : `${fromText(plugins)}/${relative}`;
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
