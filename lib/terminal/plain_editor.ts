import { EventEmitter } from "node:events";
import { createInterface, type Interface } from "node:readline";
import { type Bytes, fromText, toText } from "../os/bytes.ts";
import { Interrupt } from "../os/interrupt.ts";
import { insertion } from "./completion/candidates.ts";
import type { EditorHost, LineEditor } from "./editor.ts";
import { withoutMarkers } from "./escapes.ts";
import type { Screen } from "./screen.ts";

/** `node:readline` edits one row, so the line breaks of a recalled block show as this sign. */
const LINE_BREAK = "\u2424";

const TAB = 9;
const ESCAPE = 27;

/** Where GNU readline is missing: `node:readline`, fed one key at a time so that it never reads. */
export class PlainEditor implements LineEditor {
  /** Newest first. */
  #history: string[] = [];

  constructor(private readonly screen: Screen, private readonly host: EditorHost) {}

  read(prompt: Bytes): Bytes | undefined {
    const input = Object.assign(new EventEmitter(), { pause() {}, resume() {} });
    const history: string[] = [];
    const editor = this.#open(input, history);
    let line: string | null | undefined;
    editor.on("line", (text) => line ??= text).on("close", () => line ??= null);
    Deno.stdin.setRaw(true, { cbreak: true });
    try {
      editor.setPrompt(toText(withoutMarkers(prompt)));
      editor.prompt();
      while (line === undefined) {
        const key = this.screen.readKey();
        if (key <= ESCAPE && !"\r\n".includes(String.fromCharCode(key))) this.#fill(history);
        if (key === TAB) this.#complete(editor);
        else input.emit("data", Uint8Array.of(key));
      }
    } catch (error) {
      if (error instanceof Interrupt) this.screen.write("^C\n");
      throw error;
    } finally {
      editor.close();
      this.#restoreTerminal();
    }
    if (line !== null) return fromText(line.replaceAll(LINE_BREAK, "\n"));
    this.screen.write("\n");
  }

  /** Key bindings are GNU readline's, and a `~/.gshrc` that has some must still work here. */
  bind(): void {}

  #open(input: EventEmitter, history: string[]): Interface {
    const { screen } = this;
    const write = (text: string) => screen.write(fromText(text));
    const output = Object.defineProperty(Object.assign(new EventEmitter(), { write }), "columns", {
      get: () => screen.columns,
    });
    return createInterface({
      input: input as NodeJS.ReadableStream,
      output: output as unknown as NodeJS.WritableStream,
      terminal: true,
      history,
    });
  }

  #restoreTerminal(): void {
    try {
      Deno.stdin.setRaw(false);
    } catch {
      // It has hung up.
    }
  }

  #fill(history: string[]): void {
    if (history.length > 0) return;
    const { cleared, entries, limit } = this.host.historyNews();
    const added = entries.map((entry) => toText(entry).replaceAll("\n", LINE_BREAK)).reverse();
    this.#history = added.concat(cleared ? [] : this.#history).slice(0, limit);
    for (const entry of this.#history) history.push(entry);
  }

  #complete(editor: Interface): void {
    const before = fromText(editor.line.slice(0, editor.cursor));
    const completion = this.host.complete(before, { ignoreCase: false });
    const text = insertion(completion, fromText(editor.line.slice(editor.cursor)));
    if (text !== completion.typed) {
      for (const _ of toText(completion.typed)) editor.write("", { name: "backspace" });
      editor.write(toText(text));
    } else if (completion.candidates.length > 1) {
      this.screen.write(`\n${completion.candidates.map(({ name }) => name).join("  ")}\n`);
      this.screen.write("\n".repeat(editor.getCursorPos().rows));
      editor.prompt(true);
    }
  }
}
