import type { Bytes } from "../os/bytes.ts";
import { awaitSignal, Interrupt, pendingSignal } from "../os/interrupt.ts";
import { setDisposition, Signal } from "../os/signals.ts";
import { Quit } from "../runtime/errors.ts";
import {
  flushAll,
  renewStandardStreams,
  stderr,
  stdin,
  stdout,
} from "../library/files/standard.ts";
import { bindings } from "../builtins/editing/bindings.ts";
import { rememberedBlock, runTyped } from "../builtins/editing/last_block.ts";
import { editText } from "../builtins/editing/edit.ts";
import { editLine } from "../plugins/shell/line_editing.ts";
import { updateNotice } from "../profile/profile.ts";
import type { Shell } from "../shell/shell.ts";
import type { BazPlugins } from "./baz.ts";
import { type Completion, NO_COMPLETION } from "./completion/candidates.ts";
import { Completer } from "./completion/completer.ts";
import type { EditorHost, Line, LineEditor } from "./editors/editor.ts";
import { History } from "./history.ts";
import { BlockReader } from "./reader.ts";
import { Screen } from "./screen.ts";

const INTERRUPTED = 128 + Signal.INT;
const HUNG_UP = 128 + Signal.HUP;

/** The statuses of a program that was ended from outside or crashed, and so could not tidy up. */
const KILLED = [Signal.KILL, Signal.TERM, Signal.QUIT, Signal.ABRT, Signal.SEGV, Signal.BUS]
  .map((signal) => 128 + signal);

/** One hang-up can bring several signals, from the kernel and from the shell that started this one. */
function ignoreHangUps(): void {
  setDisposition(Signal.HUP, "absorb");
  do Atomics.store(pendingSignal, 0, 0); while (awaitSignal());
}

/** An interactive shell from `onstart` to `onexit`: it reads a block, runs it, and goes on. */
export class Repl {
  readonly #screen = new Screen();
  readonly #history: History;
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
    this.#history = new History(shell);
    this.#editor = openEditor(this.#screen, {
      historyNews: () => this.#history.news(),
      complete: (before, { ignoreCase }) => this.#complete(before, ignoreCase),
      runBinding: (target, line) => this.#runBinding(target, line),
      openInEditor: (text) => this.#openInEditor(text),
    });
    this.#reader = new BlockReader(shell, this.#screen, this.#editor, this.#history);
  }

  /** Gives the status with which the shell ends. */
  run(): number {
    const status = this.#untilQuit(() => {
      this.#aside(() => this.#noticeUpdate());
      this.#aside(() => this.shell.findSub("onstart")?.call([]));
    }) ?? this.#converse();
    if (status === HUNG_UP) ignoreHangUps();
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
      return this.#run(text);
    });
    if (this.#lastStatus === INTERRUPTED) this.#reader.dropWaiting();
  }

  #run(text: Bytes): number {
    this.#aside(() => this.#history.keep(text));
    const earlier = [text, rememberedBlock("last"), rememberedBlock("lambda")];
    const status = runTyped(this.shell, { name: "typed", text });
    flushAll();
    if (KILLED.includes(status)) this.#screen.tidy();
    // What `edit` has made of a block belongs in the history as much as what was typed.
    const last = rememberedBlock("last");
    if (!earlier.includes(last) && !text.startsWith(" ")) {
      this.#aside(() => this.#history.keep(last!));
    }
    return status;
  }

  #prepare(): void {
    flushAll();
    // `Close File.Out` must not leave the shell mute for good.
    if ([stdin, stdout, stderr].some(({ isClosed }) => isClosed)) renewStandardStreams();
    for (const notice of this.shell.executor.jobNotices()) {
      this.#screen.freshLine();
      this.#screen.write(`${notice}\n`);
    }
    while (this.#bindingsApplied < bindings.length) {
      this.#aside(() => this.#editor.bind(bindings[this.#bindingsApplied++]));
    }
  }

  #noticeUpdate(): void {
    const notice = updateNotice(this.shell);
    if (notice === undefined) return;
    flushAll();
    this.#screen.write(`${notice}\n`);
  }

  #complete(before: Bytes, ignoreCase: boolean): Completion {
    try {
      return new Completer(this.shell, this.baz, this.#reader.block, before, ignoreCase)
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

  #openInEditor(text: Bytes): Bytes | undefined {
    let edited: Bytes | undefined;
    this.#aside(() => edited = editText(this.shell, text));
    return edited;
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
