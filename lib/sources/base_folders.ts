// The XDG base folders, as far as baz follows them.
import type { Bytes } from "../os/bytes.ts";
import { getEnv, homeFolder } from "../os/environment.ts";
import { absolutePath, exists } from "./paths.ts";

/** baz itself ignores the variables, so an installation in the usual place stays in use. */
function baseFolder(variable: string, usual: Bytes, ...ours: Bytes[]): Bytes {
  const [named, fallback] = [getEnv(variable), `${homeFolder()}/${usual}`];
  const isUsed = (base: Bytes) => ours.some((path) => exists(`${base}/${path}`));
  const isFollowed = named?.startsWith("/") && (isUsed(named) || !isUsed(fallback));
  return absolutePath(isFollowed ? named! : fallback);
}

/** Holds `baz/`, and in `gsh/` the exposed functions, which belong to the same loader. */
export function dataHome(): Bytes {
  return baseFolder("XDG_DATA_HOME", ".local/share", "baz", "gsh/exposed.json");
}

export function configHome(): Bytes {
  return baseFolder("XDG_CONFIG_HOME", ".config", "baz");
}
