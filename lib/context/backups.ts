import type { Bytes } from "../os/bytes.ts";
import { remove, stat, statOrThrow, writeFile } from "../os/files.ts";
import { SystemError } from "../os/libc.ts";
import { GbError } from "../runtime/errors.ts";
import { Database } from "./database.ts";
import {
  type Backup,
  buildFile,
  copyFile,
  editDraft,
  listBackups,
  newBackupPath,
  pruneBackups,
  writeBackup,
} from "./files.ts";
import { OWNER_ONLY } from "./folder.ts";
import { describeNewer, FORMAT, formatOf, IS_UNSET, isIntact, migrate } from "./format.ts";
import { CLEARED, DELETED, NEW_STAMP } from "./rows.ts";
import type { Store } from "./store.ts";
import type { VariableTable } from "./variables.ts";
import { DatabaseError } from "../os/sqlite.ts";
import { asUser, groupId, userId } from "../os/users.ts";

/** Each name keeps its cell, so that pointers into running shells stay right. */
function copyFromOther(database: Database): void {
  database.run(
    `UPDATE variables SET type = ?, size = 0, value = x'', stamp = ${NEW_STAMP}, origin = 0`,
    CLEARED,
  );
  database.exec(`
    INSERT INTO main.variables (key, name, type, size, changed, stamp, origin, value)
      SELECT key, name, type, size, changed, ${NEW_STAMP}, ${NEW_STAMP}, value
      FROM other.variables WHERE true
      ON CONFLICT (key) DO UPDATE SET (name, type, size, changed, origin, value) = (
        excluded.name, excluded.type, excluded.size, excluded.changed, excluded.origin, excluded.value
      );
    DELETE FROM main.pieces;
    INSERT INTO main.pieces SELECT ours.cell, position, text
      FROM other.pieces JOIN other.variables theirs USING (cell) JOIN main.variables ours USING (key);
  `);
  for (const table of ["definitions", "history", "settings"]) {
    database.exec(
      `DELETE FROM main.${table}; INSERT INTO main.${table} SELECT * FROM other.${table}`,
    );
  }
}

/** Gives the format of a backup that can be restored, and throws for any other file. */
export function checkBackup(path: Bytes): number {
  const refuse = (why: Bytes): never => {
    throw new GbError(`cannot restore ${path}: it ${why}`);
  };
  if (statOrThrow(path).kind !== "file") refuse("is not a file");
  try {
    return Database.using(path, "immutable=1", (database) => {
      const format = formatOf(database);
      if (format < 1) refuse("is not a backup of a gsh context");
      if (format > FORMAT) refuse(describeNewer(format));
      return isIntact(database) ? format : refuse("is damaged");
    });
  } catch (error) {
    if (!(error instanceof DatabaseError)) throw error;
    return refuse(error.isDamage ? "is damaged, or no backup" : `cannot be read: ${error.message}`);
  }
}

/** Copies of the whole context. Each is one SQLite file that holds the cells' contents too. */
export class Backups {
  constructor(private readonly store: Store, private readonly variables: VariableTable) {}

  /** Newest first. */
  list(): Backup[] {
    return listBackups(this.store.folder);
  }

  /** Takes a backup into the context's folder, and gives its path. */
  take(reason: Bytes): Bytes {
    const { folder } = this.store;
    return this.store.locked((database) => {
      const path = newBackupPath(folder, reason);
      writeBackup(database, this.store.cells, path, folder.draft);
      return path;
    });
  }

  saveAs(path: Bytes): void {
    const { database, cells } = this.store.folder;
    const target = stat(path);
    const isTarget = (file: Bytes) =>
      stat(file)?.inode === target?.inode && stat(file)?.device === target?.device;
    if (target && (target.kind !== "file" || [database, cells].some(isTarget))) {
      throw new GbError(`cannot save the context to ${path}: a backup must be a file of its own`);
    }
    // A bad path is the path's fault, and should not be reported as the context's.
    const draft = `${path}.${Deno.pid}.draft`;
    try {
      writeFile(draft, "", OWNER_ONLY.file);
    } catch (error) {
      throw error instanceof SystemError ? new SystemError(error.errno, `write ${path}`) : error;
    }
    try {
      this.store.readStill((database) =>
        this.#asCaller(() => writeBackup(database, this.store.cells, path, draft))
      );
    } finally {
      remove(draft);
    }
  }

  /** Runs a change that destroys something, and gives the backup taken just before it. */
  before(reason: Bytes, change: () => void): Bytes {
    return this.store.locked(() => {
      const path = this.take(reason);
      change();
      this.prune(reason);
      return path;
    });
  }

  /** Removes the oldest automatic backups, after one has been taken for a reason. */
  prune(reason: Bytes): void {
    pruneBackups(this.store.folder, reason);
  }

  /** Replaces everything in one transaction. Open shells see the change at once. */
  restore(path: Bytes): void {
    const format = checkBackup(path);
    this.store.locked((database) =>
      this.#asCaller(() => {
        const copy = (from: Bytes) =>
          database.attaching(from, () => this.variables.rewrite(copyFromOther));
        if (format === FORMAT) return copy(path);
        const { draft } = this.store.folder;
        remove(draft);
        copyFile(path, draft);
        editDraft(draft, migrate);
        copy(draft);
        remove(draft);
      })
    );
  }

  /** The backups in the context's folder that hold a value of a variable. */
  holding(key: Bytes): Backup[] {
    const query = `SELECT 1 FROM variables WHERE key = ? AND NOT ${IS_UNSET}`;
    return this.list().filter(({ path }) => {
      try {
        return Database.using(path, "immutable=1", (backup) => backup.value(query, key));
      } catch (error) {
        if (!(error instanceof DatabaseError)) throw error;
        return false;
      }
    });
  }

  /** Writes those backups anew, each in one step, with the variable deleted. */
  forget(key: Bytes): void {
    const { draft } = this.store.folder;
    this.store.locked(() => {
      for (const { path } of this.holding(key)) {
        buildFile(path, { draft, durable: true }, () => {
          copyFile(path, draft);
          editDraft(draft, (copy) => {
            copy.run(
              "DELETE FROM pieces WHERE cell = (SELECT cell FROM variables WHERE key = ?)",
              key,
            );
            copy.run(
              "UPDATE variables SET type = ?, size = 0, value = x'' WHERE key = ?",
              DELETED,
              key,
            );
            copy.compact();
          });
        });
      }
    });
  }

  /** A file that root names is root's to read or write, even in another user's context. */
  #asCaller<T>(action: () => T): T {
    return asUser(userId() === 0 ? { uid: 0, gid: groupId() } : undefined, action);
  }
}
