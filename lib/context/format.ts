import { Database } from "./database.ts";

/** One step from a format to the next. */
export type Migration = (database: Database) => void;

/** "gsh!", which marks a SQLite file as a context. */
const APPLICATION_ID = 0x67736821;

/** SQL that picks the rows of unset variables, in the very words of their index. */
export const IS_UNSET = "type IN (CAST('(deleted)' AS BLOB), CAST('(cleared)' AS BLOB))";

/**
 * A context's format is the number of these that it has been through. Add to the end, never change
 * a released one, and keep a context of each format in tests/context/formats.
 *
 * A gsh refuses a `user_version` above its own format. A step that only adds therefore puts its
 * number into the table `format` instead, and shells that were open before the upgrade go on.
 */
export const MIGRATIONS: readonly Migration[] = [
  (database) =>
    database.exec(`
      PRAGMA application_id = ${APPLICATION_ID};

      CREATE TABLE variables (
        cell INTEGER PRIMARY KEY,
        key BLOB NOT NULL UNIQUE,
        name BLOB NOT NULL,
        type BLOB NOT NULL,
        size INTEGER NOT NULL,
        changed INTEGER NOT NULL,
        stamp INTEGER NOT NULL,
        origin INTEGER NOT NULL,
        value BLOB NOT NULL
      );

      CREATE TABLE pieces (
        cell INTEGER NOT NULL,
        position INTEGER NOT NULL,
        text BLOB NOT NULL,
        PRIMARY KEY (cell, position)
      );

      CREATE TABLE definitions (
        kind BLOB NOT NULL,
        key BLOB NOT NULL,
        name BLOB NOT NULL,
        changed INTEGER NOT NULL,
        text BLOB NOT NULL,
        PRIMARY KEY (kind, key)
      );

      CREATE TABLE history (
        number INTEGER PRIMARY KEY,
        time INTEGER NOT NULL,
        text BLOB NOT NULL
      );

      CREATE TABLE settings (
        section BLOB NOT NULL,
        key BLOB NOT NULL,
        value BLOB NOT NULL,
        PRIMARY KEY (section, key)
      );
    `),
  (database) =>
    database.exec(`
      ALTER TABLE history ADD COLUMN folder BLOB;
      ALTER TABLE history ADD COLUMN status INTEGER;
      ALTER TABLE history ADD COLUMN seconds REAL;

      CREATE INDEX unset_variables ON variables (cell) WHERE ${IS_UNSET};

      CREATE TABLE format (number INTEGER NOT NULL);
      INSERT INTO format VALUES (2);
    `),
];

/** The format that this gsh reads and writes. */
export const FORMAT = MIGRATIONS.length;

/** 0 for a database that is no context. */
export function formatOf(database: Database): number {
  if (database.value("PRAGMA application_id") !== APPLICATION_ID) return 0;
  const added = database.value("SELECT 1 FROM sqlite_schema WHERE name = 'format'") &&
    database.value<number>("SELECT number FROM format");
  return Math.max(database.value<number>("PRAGMA user_version")!, Number(added ?? 0));
}

/** Whether every page is sound and every table is as its format has it. */
export function isIntact(database: Database): boolean {
  if (!database.isSound() || formatOf(database) < 1) return false;
  const model = Database.inMemory();
  migrate(model, MIGRATIONS.slice(0, formatOf(database)));
  const tables = (of: Database) =>
    of.all<{ sql: string }>("SELECT sql FROM sqlite_schema WHERE type = 'table'")
      .map(({ sql }) => sql.replace(/\s+/g, " "));
  const [wanted, found] = [tables(model), tables(database)];
  model.close();
  return wanted.every((sql) => found.includes(sql));
}

/** Takes each missing step in a transaction of its own, so a crash leaves some whole format. */
export function migrate(database: Database, migrations: readonly Migration[] = MIGRATIONS): void {
  for (let format = formatOf(database); format < migrations.length; format++) {
    database.transaction(() => {
      migrations[format](database);
      if (formatOf(database) <= format) database.exec(`PRAGMA user_version = ${format + 1}`);
    });
  }
}

/** Lets a database that cannot be written, and so not migrated, be read as one of `FORMAT`. */
export function viewAsCurrent(database: Database): void {
  if (formatOf(database) >= 2) return;
  database.exec(`PRAGMA temp_store = MEMORY; CREATE TEMP VIEW history AS
    SELECT *, NULL AS folder, NULL AS status, NULL AS seconds FROM main.history`);
}

/** Completes "it …". */
export function describeNewer(format: number): string {
  return `was written by a newer gsh (format ${format}; this one reads up to ${FORMAT})`;
}
