// What ssh and sshd demand of ~/.ssh.
import { readIfPresent } from "../../context/user_files.ts";
import type { Bytes } from "../../os/bytes.ts";
import { homeFolder } from "../../os/environment.ts";
import { realPath, stat } from "../../os/files.ts";
import { userId } from "../../os/users.ts";
import { isWithin } from "../../sources/paths.ts";
import type { Owned } from "../journal.ts";
import { isKeyList, lineage, physical, shown } from "../paths.ts";
import { isAsPlaced } from "./place.ts";
import type { Placement } from "./placement.ts";

const KEY = /\bAAAA[\w+/]+/g;

/** Whether taking the path away could take an authorized_keys with it. */
export function holdsKeyList(path: Bytes): boolean {
  return isKeyList(path) || path.endsWith("/.ssh");
}

export function isPrivateKey(content: Bytes): boolean {
  return /^-----BEGIN [A-Z ]*PRIVATE KEY/.test(content);
}

function isUnsafe(path: Bytes): boolean {
  const info = stat(path);
  return info !== undefined && ((info.mode & 0o022) !== 0 || ![0, userId()].includes(info.uid));
}

/** Why a placement could keep the user from logging in. `place` is its physical target. */
export function lockOut(
  { target, source, preview, copy }: Placement,
  place: Bytes,
  owned: Owned,
): Bytes | undefined {
  const folder = `${homeFolder()}/.ssh`;
  if (target.endsWith("/.ssh") || isWithin(physical(folder), place)) {
    return `this would move ${shown(folder)}/authorized_keys away, and lock you out; link the ` +
      'files inside it instead: a [[tree]] with to = "~/.ssh", or "~/.ssh/config" = "ssh/config"';
  }
  if (!isKeyList(target)) return undefined;

  const wanted: Bytes[] = (copy?.content ?? readIfPresent(preview))?.match(KEY) ?? [];
  const present = readIfPresent(target)?.replace(/^[ \t]*#.*/gm, "").match(KEY) ?? [];
  const isOurs = owned.get(target)?.some(isAsPlaced);
  if (present.some((key) => !wanted.includes(key)) && !(isOurs && wanted.length > 0)) {
    return `${shown(target)} has a key that ${shown(source)} lacks, so you could be locked out; ` +
      "add the key there, or first remove it here";
  }
  // sshd looks at each folder above the file too, up to the home folder.
  const above = copy || !stat(preview) ? [] : lineage(realPath(preview));
  const end = above.indexOf(physical(homeFolder()));
  if (copy ? copy.mode & 0o022 : (end < 0 ? above : above.slice(0, end)).some(isUnsafe)) {
    return `sshd would ignore ${shown(target)}, as others could change it; ` +
      'write copy = true, mode = "600"';
  }
}

/** What ssh itself would refuse to read. */
export function sshWarning({ target, source, preview, copy }: Placement): Bytes | undefined {
  if (!target.includes("/.ssh/")) return undefined;
  const advice = `run chmod 600 ${shown(source)}, or write copy = true, mode = "600"`;
  const refusal = (cause: string) =>
    `ssh may refuse ${shown(target)}, as it is ${cause} by others; ` +
    (copy ? 'write mode = "600"' : advice);
  if (/\/\.ssh\/(config|conf\.d\/)|\.conf(ig)?$/.test(target) && stat(preview)?.kind === "file") {
    if (copy ? copy.mode & 0o022 : isUnsafe(preview)) return refusal("writable");
  }
  const mode = copy?.mode ?? stat(preview)?.mode ?? 0;
  if (mode & 0o077 && isPrivateKey(readIfPresent(preview) ?? "")) return refusal("readable");
}
