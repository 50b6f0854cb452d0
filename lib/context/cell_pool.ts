import { closeDescriptor, openFile, OpenFlags } from "../os/descriptors.ts";
import type { Bytes } from "../os/bytes.ts";
import { stat } from "../os/files.ts";
import { SystemError } from "../os/libc.ts";
import { endOfLock, lockBytes } from "../os/locks.ts";
import type { Cell } from "./cells.ts";
import type { Database } from "./database.ts";
import { OWNER_ONLY } from "./folder.ts";
import { IS_UNSET } from "./format.ts";
import { DELETED } from "./rows.ts";
import type { Store } from "./store.ts";
import { savedPath } from "./user_files.ts";

/** The kernel searches a file's locks one by one, so past this many a shell pins every cell. */
const MOST_PINS = 256;

/**
 * Gives new names the cells of unset variables. A shell that may write to a cell without the lock,
 * as a counter or through a pointer, pins it: it locks that cell's byte of `cells.lock`.
 */
export class CellPool {
  #fd: number | undefined;
  #inode: bigint | undefined;
  #generation = -1;
  #pins = 0;
  /** A descriptor's own locks do not show, and only a pointer outlasts the call that uses it. */
  readonly #pointedTo = new Set<number>();
  /** No cell up to this one is worth another look. */
  #passed = 0;

  constructor(private readonly store: Store) {}

  /** False if it cannot be done, as on a full disk. */
  pin(index: number, { forPointer = false } = {}): boolean {
    if (forPointer) this.#pointedTo.add(index);
    const fd = this.#open();
    if (fd === undefined) return false;
    return ++this.#pins > MOST_PINS ? lockBytes(fd, "share", 0, 0) : lockBytes(fd, "share", index);
  }

  noteUnset(index: number): void {
    this.#passed = Math.min(this.#passed, index - 1);
  }

  /** Within a transaction: a cell that no row has, with its gate closed. */
  take(database: Database): Cell {
    const cells = this.store.cells!;
    const next = (database.value<number>("SELECT max(cell) FROM variables") ?? 0) + 1;
    const freed = cells.reaches(next) ? undefined : this.#findFreed(database);
    const cell = cells.reserve(freed ?? next);
    cell.gate.advance();
    if (freed !== undefined) database.run("DELETE FROM variables WHERE cell = ?", freed);
    return cell;
  }

  #findFreed(database: Database): number | undefined {
    const query =
      `SELECT cell, key, type FROM variables WHERE ${IS_UNSET} AND cell > ? ORDER BY cell LIMIT 1`;
    for (;;) {
      const row = database.get<{ cell: number; key: Bytes; type: Bytes }>(query, this.#passed);
      const fd = row && this.#open();
      if (!row || fd === undefined) return undefined;
      const pinnedUpTo = endOfLock(fd, row.cell);
      if (pinnedUpTo === Infinity) return undefined;
      // Only its row keeps a deleted variable from coming back from its saved file.
      const isNeeded = this.#pointedTo.has(row.cell) ||
        (row.type === DELETED && stat(savedPath(row.key)));
      if (pinnedUpTo === undefined && !isNeeded) return row.cell;
      this.#passed = pinnedUpTo ?? row.cell;
    }
  }

  #open(): number | undefined {
    const { folder, generation } = this.store;
    const path = `${folder.path}/cells.lock`;
    if (generation === this.#generation) return this.#fd;
    try {
      // While the file is the same, pointers keep their pins.
      if (this.#fd === undefined || stat(path)?.inode !== this.#inode) {
        const fd = folder.asOwner(() =>
          openFile(path, OpenFlags.readWrite | OpenFlags.create, OWNER_ONLY.file)
        );
        if (this.#fd !== undefined) closeDescriptor(this.#fd);
        [this.#fd, this.#inode, this.#pins] = [fd, stat(path)?.inode, 0];
      }
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      return undefined;
    }
    [this.#generation, this.#passed] = [generation, 0];
    return this.#fd;
  }
}
