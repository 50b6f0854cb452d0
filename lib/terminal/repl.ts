import type { Outcome } from "../context/history.ts";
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
import type { BashHooks } from "./bash_hooks.ts";
import { type Completion, NO_COMPLETION } from "./completion/candidates.ts";
import { Completer } from "./completion/completer.ts";
import { LineDecorator } from "./decorator.ts";
import type { EditorHost, Line, LineEditor } from "./editors/editor.ts";
import { canOnlyBeFolder, findFallback } from "./fallback.ts";
import { History } from "./history.ts";
import { Hooks } from "./hooks.ts";
import { BlockReader } from "./reader.ts";
import { Screen } from "./screen.ts";
import { Prompt } from "./prompt.ts";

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
  readonly #hooks: Hooks;
  readonly #editor: LineEditor;
  readonly #reader: BlockReader;
  #bindingsApplied = 0;
  /** That of the last block. `$?` is that of the last command. */
  #lastStatus = 0;

  constructor(
    private readonly shell: Shell,
    private readonly bash: BashHooks,
    openEditor: (screen: Screen, host: EditorHost) => LineEditor,
  ) {
    this.#history = new History(shell);
    this.#hooks = new Hooks(shell);
    shell.findFallback = (argv) => findFallback(shell, this.#hooks, argv);
    this.#editor = openEditor(this.#screen, {
      notifications: shell.variables.notifications,
      notify: () => this.#notify(),
      historyNews: () => this.#history.news(),
      decorator: () => new LineDecorator(shell, this.#reader.block),
      complete: (before, { ignoreCase }) => this.#complete(before, ignoreCase),
      runBinding: (target, line) => this.#runBinding(target, line),
      openInEditor: (text) => this.#openInEditor(text),
    });
    this.#reader = new BlockReader(
      shell,
      this.#screen,
      this.#editor,
      this.#history,
      new Prompt(shell, bash),
    );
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
    this.#beforePrompt();
    const text = this.#read();
    if (text !== undefined) this.#lastStatus = this.#run(text);
    if (this.#lastStatus === INTERRUPTED) this.#reader.dropWaiting();
  }

  #beforePrompt(): void {
    this.#aside(() => this.#prepare());
    this.#notify();
    if (!this.#reader.isWaiting) {
      this.#aside(() => this.#hooks.beforePrompt());
      this.#aside(() => this.bash.beforePrompt(this.#lastStatus));
    }
    this.#applyBindings();
  }

  /** Undefined if there is nothing to run, as after Ctrl-C. */
  #read(): Bytes | undefined {
    let text: Bytes | undefined;
    this.#lastStatus = this.shell.guard(() => {
      text = this.#reader.read();
      if (text === undefined) throw new Quit(this.#lastStatus);
      return this.#lastStatus;
    });
    return /[^ \t]/.test(text ?? "") ? text : undefined;
  }

  #run(typed: Bytes): number {
    const record = this.#aside(() => this.#history.keep(typed));
    if (!this.#beforeBlock(typed)) return this.shell.status = INTERRUPTED;
    const text = canOnlyBeFolder(typed, this.shell.vocabulary) ? `./${typed.trim()}` : typed;
    const earlier = [text, rememberedBlock("last"), rememberedBlock("lambda")];
    const outcome = this.#execute(text);
    this.#aside(() => record?.(outcome));
    // What `edit` has made of a block belongs in the history as much as what was typed.
    const last = rememberedBlock("last");
    if (!earlier.includes(last) && !typed.startsWith(" ")) {
      this.#aside(() => this.#history.keep(last!)?.(outcome));
    }
    this.#afterBlock(typed, outcome);
    return outcome.status;
  }

  #execute(text: Bytes): Outcome {
    const start = performance.now();
    const status = this.shell.guard(() => {
      const status = runTyped(this.shell, { name: "typed", text });
      flushAll();
      return status;
    });
    return { status, seconds: Math.round(performance.now() - start) / 1000 };
  }

  /** Tells whether the block is to run. */
  #beforeBlock(text: Bytes): boolean {
    if (this.#aside(() => this.#hooks.allowsBlock(text)) === false) return false;
    this.#aside(() => this.bash.beforeBlock(text));
    return true;
  }

  #afterBlock(text: Bytes, outcome: Outcome): void {
    if (KILLED.includes(outcome.status)) this.#screen.tidy();
    this.#aside(() => this.#hooks.afterBlock(text, outcome));
  }

  #prepare(): void {
    flushAll();
    // `Close File.Out` must not leave the shell mute for good.
    if ([stdin, stdout, stderr].some(({ isClosed }) => isClosed)) renewStandardStreams();
    for (const notice of this.shell.executor.jobNotices()) {
      this.#screen.freshLine();
      this.#screen.write(`${notice}\n`);
    }
  }

  #applyBindings(): void {
    while (this.#bindingsApplied < bindings.length) {
      this.#aside(() => this.#editor.bind(bindings[this.#bindingsApplied++]));
    }
  }

  #notify(): void {
    const { notifications } = this.shell.variables;
    this.#aside(() => notifications.hasWork() && notifications.dispatch());
    this.#aside(flushAll);
  }

  #noticeUpdate(): void {
    const notice = updateNotice(this.shell);
    if (notice === undefined) return;
    flushAll();
    this.#screen.write(`${notice}\n`);
  }

  #complete(before: Bytes, ignoreCase: boolean): Completion {
    try {
      return new Completer(this.shell, this.#reader.block, before, ignoreCase)
        .complete();
    } catch (error) {
      if (error instanceof Interrupt) throw error;
      // A broken completer must not cost the user the line.
      return NO_COMPLETION;
    }
  }

  #runBinding(target: Bytes, line: Line): Line {
    this.#aside(() =>
      line = this.bash.editLine(target, line) ?? editLine(this.shell, target, line)
    );
    flushAll();
    return line;
  }

  #openInEditor(text: Bytes): Bytes | undefined {
    return this.#aside(() => editText(this.shell, text));
  }

  /** Does the shell's own work: an error is reported, and `$?` stays that of the user's block. */
  #aside<T>(action: () => T): T | undefined {
    const { status } = this.shell;
    let result: T | undefined;
    this.shell.guard(() => (result = action(), status));
    this.shell.status = status;
    return result;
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
