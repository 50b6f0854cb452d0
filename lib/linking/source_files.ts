import type { Bytes } from "../os/bytes.ts";
import { homeFolder } from "../os/environment.ts";
import { readFile, realPath, stat } from "../os/files.ts";
import { decodeSource, MAX_SOURCE_BYTES, tooLarge } from "../syntax/decode.ts";
import type { Source } from "../syntax/source.ts";

/** Reads a script. One past the limit is refused without being read. */
export function readSource(path: Bytes): Source {
  if ((stat(path)?.size ?? 0) > MAX_SOURCE_BYTES) throw tooLarge(path);
  return decodeSource(path, readFile(path));
}

/** A relative path counts from the including file's folder, and else from the current one. */
function includedPath(path: Bytes, from: Source): Bytes {
  if (path.startsWith("~/")) return homeFolder() + path.slice(1);
  const beside = from.name.slice(0, from.name.lastIndexOf("/") + 1) + path;
  return !path.startsWith("/") && stat(beside) ? beside : path;
}

export function readIncluded(path: Bytes, from: Source): Source {
  const found = includedPath(path, from);
  return { ...readSource(found), name: realPath(found) };
}
