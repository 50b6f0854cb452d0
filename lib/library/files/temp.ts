import type { Bytes } from "../../os/bytes.ts";
import { removeTree } from "../../os/directory.ts";
import { getEnv } from "../../os/environment.ts";
import { makeFolder, realPath, stat } from "../../os/files.ts";
import { attempt } from "../streams/failures.ts";
import { signalCatching } from "../../os/interrupt.ts";

let folder: Bytes | undefined;
let made = 0;

/** A path in this process's private folder, which is made again if a cleaner has removed it. */
export function tempPath(name: Bytes = String(++made)): Bytes {
  if (folder === undefined || !stat(folder)) {
    signalCatching.needCleanUp();
    const parent = getEnv("TMPDIR") || "/tmp";
    folder = attempt(() => {
      const path = `${realPath(parent)}/gsh-${crypto.randomUUID().slice(-12)}`;
      makeFolder(path, 0o700);
      return path;
    }, parent);
  }
  return `${folder}/${name}.tmp`;
}

export function removeTempFiles(): void {
  const path = folder;
  folder = undefined;
  if (path !== undefined) attempt(() => removeTree(path), path);
}
