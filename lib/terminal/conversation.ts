import type { Bytes } from "../os/bytes.ts";
import { isTerminal } from "../os/descriptors.ts";
import { Interrupt } from "../os/interrupt.ts";
import { Signal } from "../os/signals.ts";
import { Quit } from "../runtime/errors.ts";
import { flushAll } from "../runtime/io/standard.ts";
import { bindings } from "../shell/bindings.ts";
import { runTyped } from "../shell/blocks.ts";
import { editLine } from "../shell/plugin_hooks.ts";
import { updateNotice } from "../shell/profile.ts";
import type { Shell } from "../shell/shell.ts";
import type { BazPlugins } from "./baz.ts";
import { type Completion, NO_COMPLETION } from "./completion/candidates.ts";
import { Completer } from "./completion/completer.ts";
import type { EditorHost, Line, LineEditor } from "./editor.ts";
import { Recall } from "./history.ts";
import { BlockReader } from "./reader.ts";
import { Screen } from "./screen.ts";

const INTERRUPTED = 128 + Signal.INT;
const HUNG_UP = 128 + Signal.HUP;

/** An interactive shell from `onstart` to `onexit`: it reads a block, runs it, and goes on. */
export class Conversation {
  readonly #screen = new Screen();
  readonly #recall: Recall;
  readonly #editor: LineEditor;
  readonly #reader: BlockReader;
  #bindingsApplied = 0;
  /** That of the last block. `$?` is that of the last command. */
  #lastStatus = 0;

  constructor(
    private readonly shell: Shell,
    private readonly baz: BazPlugins,
    openEditor: (screen: Screen, host: EditorHost) => LineEditor,
  ) {
    this.#recall = new Recall(shell);
    this.#editor = openEditor(this.#screen, {
      historyNews: () => this.#recall.news(),
      complete: (before, { ignoreCase }) => this.#complete(before, ignoreCase),
      runBinding: (target, line) => this.#runBinding(target, line),
    });
    this.#reader = new BlockReader(shell, this.#screen, this.#editor, this.#recall);
  }

  /** Gives the status with which the shell ends. */
  run(): number {
    const status = this.#untilQuit(() => {
      this.#aside(() => this.#offerUpdate());
      this.#aside(() => this.shell.findSub("onstart")?.call([]));
    }) ?? this.#converse();
    const chosen = this.#untilQuit(() => this.#aside(() => this.shell.findSub("onexit")?.call([])));
    if (status === HUNG_UP) this.shell.executor.hangUp();
    return chosen ?? status;
  }

  #converse(): number {
    for (let warned = false;;) {
      const status = this.#untilQuit(() => this.#turn());
      if (status === undefined) warned = false;
      else if (warned || status === HUNG_UP || this.shell.executor.stoppedJobs() === 0) {
        return status;
      } else {
        warned = true;
        this.#screen.write("There are stopped jobs. Exit again to end them.\n");
      }
    }
  }

  #turn(): void {
    const { shell } = this;
    this.#aside(() => this.#prepare());
    this.#lastStatus = shell.guard(() => {
      const text = this.#reader.read();
      if (text === undefined) throw new Quit(this.#lastStatus);
      if (!/[^ \t]/.test(text)) return this.#lastStatus;
      this.#aside(() => this.#recall.keep(text));
      const status = runTyped(shell, { name: "typed", text });
      flushAll();
      return status;
    });
    if (this.#lastStatus === INTERRUPTED) this.#reader.dropWaiting();
  }

  #prepare(): void {
    flushAll();
    for (const notice of this.shell.executor.jobNotices()) {
      this.#screen.freshLine();
      this.#screen.write(`${notice}\n`);
    }
    while (this.#bindingsApplied < bindings.length) {
      this.#aside(() => this.#editor.bind(bindings[this.#bindingsApplied++]));
    }
  }

  #offerUpdate(): void {
    const notice = updateNotice(this.shell);
    if (notice === undefined) return;
    flushAll();
    this.#screen.write(`${notice}\n`);
    if (isTerminal(0) && /^y(es)?$/i.test(this.#editor.read("Run update now? [y/N] ") ?? "")) {
      this.shell.findSub("update")!.call([]);
    }
  }

  #complete(before: Bytes, ignoreCase: boolean): Completion {
    try {
      return new Completer(this.shell, this.baz, this.#reader.textSoFar, before, ignoreCase)
        .complete();
    } catch (error) {
      if (error instanceof Interrupt) throw error;
      // A broken completer must not cost the user the line.
      return NO_COMPLETION;
    }
  }

  #runBinding(target: Bytes, line: Line): Line {
    this.#aside(() => line = editLine(this.shell, target, line));
    flushAll();
    return line;
  }

  /** Does the shell's own work: an error is reported, and `$?` stays that of the user's block. */
  #aside(action: () => unknown): void {
    const { status } = this.shell;
    this.shell.guard(() => (action(), status));
    this.shell.status = status;
  }

  /** Gives the status of a `Quit`, if there is one. */
  #untilQuit(action: () => void): number | undefined {
    try {
      action();
    } catch (error) {
      if (error instanceof Quit) return error.status;
      // A second Ctrl-C can come while the error of the first is being reported.
      if (!(error instanceof Interrupt)) throw error;
      if (error.signal === Signal.HUP) return HUNG_UP;
    }
  }
}
