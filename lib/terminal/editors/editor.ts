import type { Bytes } from "../../os/bytes.ts";
import type { Binding } from "../../builtins/editing/bindings.ts";
import type { Completion } from "../completion/candidates.ts";
import type { Role } from "../highlighter.ts";
import type { Alarm } from "../screen.ts";

/** The text being edited, and the cursor's offset in it. */
export interface Line {
  readonly line: Bytes;
  readonly point: number;
}

/** Reads lines from the user. */
export interface LineEditor {
  /** Gives undefined for Ctrl-D, and throws `Interrupt` for Ctrl-C and after a hang-up. */
  read(prompt: Bytes): Bytes | undefined;
  /** Throws a `GbError` if it cannot be done. */
  bind(binding: Binding): void;
}

/** What has happened to the history since an editor last asked. */
export interface HistoryNews {
  readonly cleared: boolean;
  /** Oldest first. */
  readonly entries: readonly Bytes[];
  /** How many entries to keep. */
  readonly limit: number;
}

/** What is drawn with one line. It never fails. */
export interface Decorator {
  /** What each byte is, or undefined if there are to be no colours. */
  roles(line: Bytes): Role[] | undefined;
  /** What may follow the line, or "". The search gives up once another key overtakes it. */
  suggestion(line: Bytes, isOvertaken: () => boolean): Bytes;
}

/** What a line editor needs from the shell. */
export interface EditorHost {
  /** Those of `sharedmem.NotifyChange`. */
  readonly notifications: Alarm & { hasWork(): boolean };
  /** Calls their receivers, and reports any error. */
  notify(): void;
  historyNews(): HistoryNews;
  decorator(): Decorator;
  /** What could follow the text before the cursor. */
  complete(before: Bytes, options: { readonly ignoreCase: boolean }): Completion;
  /** Runs the sub or plugin method that keys are bound to. It reports its own errors. */
  runBinding(target: Bytes, line: Line): Line;
  /** The text as the user's editor leaves it, or undefined after an error, which it reports. */
  openInEditor(text: Bytes): Bytes | undefined;
}
