// Which folder holds a process's context.
import type { Bytes } from "../os/bytes.ts";
import { homeFolder } from "../os/environment.ts";
import {
  Access,
  canAccess,
  fileSystemType,
  makeLink,
  nearestExisting,
  readLink,
  stat,
} from "../os/files.ts";
import { describeErrno, Errno, errno, SystemError } from "../os/libc.ts";
import { hostName } from "../os/users.ts";
import { ContextFolder, parentContext } from "./folder.ts";

export interface Location {
  readonly folder: ContextFolder;
  /** What a person should know, if this is not the one lasting context of all their shells. */
  readonly remark?: Bytes;
  /** Whether a script that stores something should be told too. */
  readonly isAlarming?: boolean;
}

/** File systems that several machines may mount, by their magic numbers. */
const SHARED_FILE_SYSTEMS: ReadonlyMap<number | undefined, Bytes> = new Map([
  [0x6969, "NFS"],
  [0x517b, "SMB"],
  [0xff534d42, "SMB"],
  [0xfe534d42, "SMB"],
  [0x65735546, "FUSE"],
  [0x01021997, "9P"],
  [0x00c36400, "Ceph"],
  [0x5346414f, "AFS"],
  [0x6b414653, "AFS"],
  [0x0bd00bd0, "Lustre"],
  [0x47504653, "GPFS"],
  [0x19830326, "BeeGFS"],
  [0x01161970, "GFS2"],
  [0x7461636f, "OCFS2"],
  [0x786f4256, "vboxsf"],
]);

/** The inherited folder, or what stands in for it where it cannot serve as it is. */
export function locateContext(): Location {
  const folder = ContextFolder.inherited();
  if (parentContext.path || folder.isPrivate) return { folder };
  const home = homeFolder();
  const existing = nearestExisting(folder.database);
  const isNewAtHome = existing !== folder.database && folder.path.startsWith(`${home}/`);
  const obstacle = isNewAtHome ? obstacleAt(home, existing) : 0;
  if (obstacle !== 0) {
    return {
      folder: ContextFolder.temporary(),
      remark: `cannot write the context ${folder.path}: ${describeErrno(obstacle)}; ` +
        "variables, subs and history last only as long as this shell",
      // That is a fault of the disk more often than it is meant.
      isAlarming: obstacle === Errno.EROFS,
    };
  }
  const kind = SHARED_FILE_SYSTEMS.get(fileSystemType(existing));
  return kind ? forThisMachine(folder, kind) : { folder };
}

/** The error number for a home that cannot take a context, or 0. One that is missing is not made. */
function obstacleAt(home: Bytes, existing: Bytes): number {
  if (canAccess(`${home}/.`, Access.write)) return 0;
  const obstacle = errno();
  const isBelow = existing.length > home.length && canAccess(existing, Access.write);
  return isBelow ? 0 : obstacle;
}

/**
 * Shells share through memory, which two machines do not have in common. So the first machine keeps
 * the folder, and each other one gets a context of its own inside it.
 */
function forThisMachine(shared: ContextFolder, kind: Bytes): Location {
  const host = hostName().replace(/[^\w.-]|^\./g, "_") || "_";
  const claim = `${shared.path}/host`;
  const isClaimed = () => stat(claim, { follow: false })?.kind === "link";
  try {
    if (!isClaimed()) shared.asOwner(() => (shared.enter(), makeLink(host, claim)));
  } catch (error) {
    // Another machine was quicker, or nothing can be written here.
    if (!(error instanceof SystemError)) throw error;
  }
  const isOurs = !isClaimed() || readLink(claim) === host;
  const folder = isOurs ? shared : new ContextFolder(`${shared.path}/hosts/${host}`);
  return {
    folder,
    remark: `the context is on ${kind}, so its variables, subs and history are shared only by ` +
      `shells on ${host}; savevars and savesubs make files under ~/vars that every machine reads`,
    isAlarming: !isOurs && !stat(folder.path),
  };
}
