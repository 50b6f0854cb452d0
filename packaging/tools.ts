// The system programs and file operations that building and packaging share.
import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";

export const ROOT: string = join(import.meta.dirname!, "..");

/** The date of every file in an archive, so that equal sources give equal bytes. */
const ARCHIVE_DATE = "2020-01-01 00:00Z";

/** Runs a program that must succeed, and gives its output. */
export function run(argv: string[], options: Deno.CommandOptions = {}): Uint8Array {
  const result = new Deno.Command(argv[0], { args: argv.slice(1), ...options }).outputSync();
  if (result.success) return result.stdout;
  const said = options.stderr === "inherit" ? "" : new TextDecoder().decode(result.stderr);
  throw new Error(`${argv[0]} failed\n${said}`.trim());
}

/** Runs the body of a script, whose failure is a message and status 1. */
export async function runTool(name: string, body: () => unknown): Promise<void> {
  try {
    await body();
  } catch (error) {
    console.error(`${name}: ${error instanceof Error ? error.message : error}`);
    Deno.exit(1);
  }
}

/** The files in a folder and below it, relative to it and sorted. */
export function filesUnder(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .sort();
}

/** A hash that is short enough for the name of a folder. */
export function digest(parts: (string | Uint8Array)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256"))
    .digest("hex").slice(0, 16);
}

/** A .tar.gz of `member` in `folder`. gzip is the one compressor that every server has. */
export function archiveOf(folder: string, member = "."): Uint8Array {
  const fixed = ["--sort=name", `--mtime=${ARCHIVE_DATE}`, "--owner=0", "--group=0"];
  return run(["tar", "-cI", "gzip -9n", ...fixed, "--mode=go=u-w", "-C", folder, member]);
}

export function writeFile(path: string, content: string, mode = 0o644): void {
  Deno.mkdirSync(dirname(path), { recursive: true });
  Deno.writeTextFileSync(path, content, { mode });
}

/** Lets `write` fill a draft beside `path`, which then takes its place in one step. */
export function replaceWith(path: string, write: (draft: string) => void): void {
  Deno.mkdirSync(dirname(path), { recursive: true });
  using drafts = scratchFolder(dirname(path));
  const draft = join(drafts.path, "gsh");
  write(draft);
  Deno.renameSync(draft, path);
}

/** A new folder that lasts as long as its `using` block. */
export function scratchFolder(dir?: string): { path: string } & Disposable {
  const path = Deno.makeTempDirSync({ dir, prefix: ".gsh-build-" });
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}
