import type { Bytes } from "../../os/bytes.ts";
import {
  closeDescriptor,
  descriptorFlags,
  openFile,
  OpenFlags,
  seek,
} from "../../os/descriptors.ts";
import { type FileInfo, readLink, stat, statDescriptor } from "../../os/files.ts";
import { SystemError } from "../../os/libc.ts";
import { openFileLimit } from "../../os/machine.ts";
import { GbError } from "../../runtime/errors.ts";
import { DescriptorChannel } from "../streams/descriptor_channel.ts";
import { attempt } from "../streams/failures.ts";

const MOST_OPEN = 512;

/** The files that hold a descriptor, the longest unused first. */
const active = new Set<FileChannel>();
/** The same files, by `identityOf`. */
const byIdentity = new Map<string, Set<FileChannel>>();

function identityOf(info: FileInfo | undefined): string {
  return info ? `${info.device}:${info.inode}` : "";
}

/** What it takes to open a file again where it was left. */
interface Bookmark {
  readonly path: Bytes;
  readonly flags: number;
  readonly position: number;
}

/**
 * A regular file. Gambas closes a file when its last reference goes, which gsh cannot see. So when
 * many are open, the longest unused gives up its descriptor, and takes another if it is used again.
 */
export class FileChannel extends DescriptorChannel {
  readonly #identity: string;
  #bookmark: Bookmark | undefined;

  constructor(fd: number, info: FileInfo) {
    super(fd, "file");
    this.#identity = identityOf(info);
    this.#enlist();
  }

  /** The caller may keep the number, so from now on the file keeps its descriptor. */
  override get handle(): number {
    const fd = this.descriptor();
    active.delete(this);
    return fd;
  }

  protected override descriptor(): number {
    if (this.#bookmark) this.#reopen(this.#bookmark);
    else if (active.delete(this)) active.add(this);
    return this.fd;
  }

  protected override beforeWriting(): void {
    for (const twin of byIdentity.get(this.#identity) ?? []) {
      twin.flush();
      twin.giveBack();
    }
  }

  protected override release(): void {
    active.delete(this);
    const twins = byIdentity.get(this.#identity);
    if (twins?.delete(this) && twins.size === 0) byIdentity.delete(this.#identity);
    if (!this.#bookmark) super.release();
  }

  #enlist(): void {
    if (active.size >= Math.min(MOST_OPEN, openFileLimit() / 4)) {
      const [oldest] = active;
      oldest.suspend();
    }
    active.add(this);
    byIdentity.set(this.#identity, (byIdentity.get(this.#identity) ?? new Set()).add(this));
  }

  /** Gives up the descriptor until it is needed. */
  suspend(): void {
    if (!active.delete(this)) return;
    const position = this.tell();
    const bookmark = { path: this.#path(), flags: descriptorFlags(this.fd), position };
    this.takeUnread();
    this.release();
    this.#bookmark = bookmark;
  }

  /** Where the file is now, whatever was moved since it was opened. */
  #path(): Bytes {
    try {
      return readLink(`/proc/self/fd/${this.fd}`);
    } catch (error) {
      if (error instanceof SystemError) return "";
      throw error;
    }
  }

  #reopen({ path, flags, position }: Bookmark): void {
    const lost = () =>
      new GbError(`Cannot open file '${path}': it was moved or removed while it lay unused`, 35);
    if (identityOf(stat(path)) !== this.#identity) throw lost();
    const fd = attempt(() => openFile(path, flags & ~OpenFlags.truncate), path);
    if (identityOf(statDescriptor(fd)) !== this.#identity) {
      closeDescriptor(fd);
      throw lost();
    }
    seek(this.fd = fd, position);
    this.#bookmark = undefined;
    this.#enlist();
  }
}

/** Lets go of a file that was written and never closed, which Linux would refuse to run. */
export function releaseFile(path: Bytes): void {
  if (byIdentity.size === 0) return;
  for (const channel of byIdentity.get(identityOf(stat(path))) ?? []) channel.suspend();
}
