import { createRequire } from "node:module";
import process from "node:process";
import type * as Zx from "zx";

/** zx takes longer to load than all of gsh, and `require` is the way to load it late but at once. */
function ownRequire(): NodeJS.Require {
  return createRequire(import.meta.url);
}

let loaded: typeof Zx | undefined;
const watchers: ((zx: typeof Zx) => void)[] = [];

export function loadZx(): typeof Zx {
  if (loaded) return loaded;
  // Some of zx's own calls would print a warning.
  process.noDeprecation = true;
  const zx = loaded = ownRequire()("zx") as typeof Zx;
  for (const watcher of watchers.splice(0)) watcher(zx);
  return zx;
}

/** Calls `action` now if zx is loaded, and else when it is. */
export function whenZxLoads(action: (zx: typeof Zx) => void): void {
  if (loaded) action(loaded);
  else if (!watchers.includes(action)) watchers.push(action);
}

/** The main file of zx's CommonJS build. Its type declarations are beside it. */
export function zxFile(): string {
  return ownRequire().resolve("zx");
}
