import type { Bytes } from "../os/bytes.ts";
import { closeDescriptor, openFile, OpenFlags, withDescriptor } from "../os/descriptors.ts";
import { currentDirectory, listFolder, removeTree } from "../os/directory.ts";
import { getEnv, homeFolder } from "../os/environment.ts";
import {
  Access,
  canAccess,
  makeFolders,
  nearestExisting,
  stat,
  statDescriptor,
} from "../os/files.ts";
import { Errno, SystemError } from "../os/libc.ts";
import { pause, tryLock } from "../os/locks.ts";
import { asUser, type Owner, userId } from "../os/users.ts";

export const OWNER_ONLY = { file: 0o600, folder: 0o700 } as const;

const PRIVATE_NAME = /(?:^|\/)gsh-private-[0-9a-f]{16}$/;

/** Set in a child stage, which must join its parent even if that has changed HOME since it started. */
export const parentContext: { path?: Bytes } = {};

/** For root, the other user whose folder a path lies in, as under `sudo -E`. */
export function otherOwner(path: Bytes): Owner | undefined {
  if (userId() !== 0) return undefined;
  const existing = nearestExisting(path);
  const owner = stat(existing);
  // A folder that its owner cannot reach is nobody's home.
  return owner?.uid && asUser(owner, () => stat(existing)) ? owner : undefined;
}

/** The files of one context. */
export class ContextFolder {
  readonly database: Bytes;
  readonly log: Bytes;
  readonly index: Bytes;
  readonly cells: Bytes;
  /** Where a file is made before it takes another's place. It needs the write lock. */
  readonly draft: Bytes;
  readonly backups: Bytes;
  /** Made for `gsh -s`, and removed by the last shell to leave it. */
  readonly isPrivate: boolean;
  readonly path: Bytes;
  #presence: number | undefined;
  #owner: { user: Owner | undefined } | undefined;

  constructor(path: Bytes) {
    this.path = path.startsWith("/") ? path : `${currentDirectory()}/${path}`;
    this.database = `${this.path}/context.db`;
    this.log = `${this.database}-wal`;
    this.index = `${this.database}-shm`;
    this.draft = `${this.path}/draft.db`;
    this.cells = `${this.path}/cells.v1`;
    this.backups = `${this.path}/backups`;
    this.isPrivate = PRIVATE_NAME.test(path);
  }

  /** The one that `GSH_CONTEXT` names, else the user's. */
  static inherited(): ContextFolder {
    const named = parentContext.path ?? getEnv("GSH_CONTEXT");
    if (named) return new ContextFolder(named);
    const data = getEnv("XDG_DATA_HOME");
    const root = data?.startsWith("/") ? data : `${homeFolder()}/.local/share`;
    return new ContextFolder(`${root}/gsh/context`);
  }

  /** A new private one. Those that killed shells have left beside it are removed. */
  static temporary(): ContextFolder {
    const parent = [getEnv("TMPDIR"), "/tmp", "/dev/shm"]
      .find((path) => path && canAccess(path, Access.write)) ?? "/tmp";
    sweep(parent);
    const [random] = crypto.getRandomValues(new BigUint64Array(1));
    return new ContextFolder(`${parent}/gsh-private-${random.toString(16).padStart(16, "0")}`);
  }

  /** Whatever makes files here runs in this, so that root leaves none that stop their owner. */
  asOwner<T>(action: () => T): T {
    this.#owner ??= { user: this.isPrivate ? undefined : otherOwner(this.cells) };
    return asUser(this.#owner.user, action);
  }

  /** Makes the folder if need be, and keeps a private one from being removed. */
  enter(): void {
    for (;;) {
      makeFolders(this.path, OWNER_ONLY.folder);
      try {
        if (!this.isPrivate || (this.#presence ??= attend(this.path)) !== undefined) return;
      } catch (error) {
        if (!(error instanceof SystemError && error.errno === Errno.ENOENT)) throw error;
      }
    }
  }

  leave(): void {
    if (this.#presence === undefined) return;
    closeDescriptor(this.#presence);
    this.#presence = undefined;
    removeIfDeserted(this.path);
  }
}

function openOwnFolder(path: Bytes): number {
  const fd = openFile(path, OpenFlags.directory | OpenFlags.noFollow);
  if (statDescriptor(fd)?.uid === userId()) return fd;
  closeDescriptor(fd);
  throw new SystemError(Errno.EPERM, `use ${path}`);
}

/** Gives a descriptor that holds a shared lock, or nothing if the folder was just being removed. */
function attend(path: Bytes): number | undefined {
  const fd = openOwnFolder(path);
  if (tryLock(fd, "shared") && stat(path)?.inode === statDescriptor(fd)?.inode) return fd;
  closeDescriptor(fd);
  pause(1000);
  return undefined;
}

/** Tidying up must not stop a shell, and a later sweep tries again. */
function removeIfDeserted(path: Bytes): void {
  try {
    withDescriptor(openOwnFolder(path), (fd) => tryLock(fd, "exclusive") && removeTree(path));
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
  }
}

function sweep(parent: Bytes): void {
  if (!canAccess(parent, Access.read)) return;
  for (const name of listFolder(parent)) {
    if (PRIVATE_NAME.test(name)) removeIfDeserted(`${parent}/${name}`);
  }
}
