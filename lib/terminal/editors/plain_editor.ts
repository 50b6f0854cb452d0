import { EventEmitter } from "node:events";
import { createInterface, type Interface } from "node:readline";
import { printable } from "../../bash/plugin.ts";
import { type Bytes, fromText, toText } from "../../os/bytes.ts";
import { Interrupt } from "../../os/interrupt.ts";
import { type Candidate, insertion } from "../completion/candidates.ts";
import type { EditorHost, LineEditor } from "./editor.ts";
import { splitPrompt } from "../escapes.ts";
import type { Screen } from "../screen.ts";

/** `node:readline` edits one row, so the line breaks of a recalled block show as this sign. */
const LINE_BREAK = "\u2424";

const MOST_LISTED = 100;

const TAB = 9;
const ESCAPE = 27;
const END_KEY = { name: "end" };

/** Where GNU readline is missing: `node:readline`, fed one key at a time so that it never reads. */
export class PlainEditor implements LineEditor {
  /** Newest first. */
  #history: string[] = [];

  constructor(private readonly screen: Screen, private readonly host: EditorHost) {}

  read(prompt: Bytes): Bytes | undefined {
    const input = Object.assign(new EventEmitter(), { pause() {}, resume() {} });
    const history: string[] = [];
    const output = this.#output();
    const editor = createInterface({
      input: input as NodeJS.ReadableStream,
      output: output as NodeJS.WritableStream,
      terminal: true,
      history,
    });
    const [once, row] = splitPrompt(prompt);
    let { columns } = this.screen;
    const followResize = () => {
      if (columns !== (columns = this.screen.columns)) output.emit("resize");
    };
    let line: string | null | undefined;
    editor.on("line", (text) => line ??= text).on("close", () => line ??= null);
    Deno.stdin.setRaw(true, { cbreak: true });
    try {
      this.screen.write(once);
      editor.setPrompt(toText(row));
      editor.prompt();
      while (line === undefined) {
        const key = this.screen.readKey(followResize);
        if (key <= ESCAPE && !"\r\n".includes(String.fromCharCode(key))) this.#fill(history);
        if (key === TAB) this.#complete(editor);
        else input.emit("data", Uint8Array.of(key));
      }
    } catch (error) {
      editor.write("", END_KEY);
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

  #output(): EventEmitter {
    const { screen } = this;
    const write = (text: string) => screen.write(fromText(text));
    return Object.defineProperty(Object.assign(new EventEmitter(), { write }), "columns", {
      get: () => screen.columns,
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
      this.#list(editor, completion.candidates);
    }
  }

  #list(editor: Interface, candidates: readonly Candidate[]): void {
    const charactersAfter = [...editor.line.slice(editor.cursor)].length;
    const names = candidates.slice(0, MOST_LISTED).map(({ name }) => printable(name));
    if (candidates.length > MOST_LISTED) names.push(`and ${candidates.length - MOST_LISTED} more`);
    editor.write("", END_KEY);
    // The redrawing starts by going up over the rows that the line takes.
    this.screen.write(`\n${names.join("  ")}\n${"\n".repeat(editor.getCursorPos().rows)}`);
    editor.prompt(true);
    for (let i = 0; i < charactersAfter; i++) editor.write("", { name: "left" });
  }
}
