import { type Bytes, toCString } from "../../os/bytes.ts";
import { Interrupt } from "../../os/interrupt.ts";
import { describeErrno } from "../../os/libc.ts";
import {
  flushStream,
  giveString,
  giveStrings,
  intAt,
  isIn,
  isOn,
  lineOf,
  outputStream,
  type Readline,
  screenSizeOf,
  setCharacterLocale,
  setPointerAt,
  State,
  takeString,
} from "../../os/readline.ts";
import { GbError } from "../../runtime/errors.ts";
import { type Binding, EXPAND_LINE } from "../../builtins/editing/bindings.ts";
import {
  type Completion,
  insertion,
  NO_COMPLETION,
  replacement,
} from "../completion/candidates.ts";
import type { EditorHost, Line, LineEditor } from "./editor.ts";
import { ReadlineHistory } from "./readline_history.ts";
import { ReadlineOverlay } from "./readline_overlay.ts";
import type { Screen } from "../screen.ts";

const EOF = -1;
const READERR = -2;
const NO_KEY = -1;

/** GNU readline, which brings `~/.inputrc`, both editing modes and the searches. */
export class ReadlineEditor implements LineEditor {
  readonly #point: Int32Array;
  readonly #end: Int32Array;
  readonly #stream: Deno.PointerValue;
  readonly #overlay: ReadlineOverlay;
  readonly #history: ReadlineHistory;
  readonly #commands = new Map<Bytes, Deno.PointerValue>();
  #prompt: Bytes = "";
  #completion: Completion = NO_COMPLETION;
  /** What a callback has thrown. It cannot cross C, so it waits until readline has returned. */
  #thrown: unknown;

  constructor(
    private readonly rl: Readline,
    private readonly screen: Screen,
    private readonly host: EditorHost,
  ) {
    this.#point = intAt(rl.rl_point);
    this.#end = intAt(rl.rl_end);
    this.#stream = outputStream(screen.fd);
    setPointerAt(rl.rl_outstream, this.#stream);
    setPointerAt(rl.rl_readline_name, giveString("gsh"));
    intAt(rl.rl_catch_signals)[0] = 0;
    intAt(rl.rl_change_environment)[0] = 0;
    this.#installCallbacks();
    this.#addBashCommands();
    // ssh often brings the name of a locale that the server lacks, and a container has none.
    const wanted = setCharacterLocale("");
    const isUnknown = ["", "C"].includes(wanted);
    const locale = isUnknown ? setCharacterLocale("C.UTF-8") : wanted;
    rl.rl_initialize();
    if (isUnknown) this.#passHighBytes();
    const isUtf8 = /utf-?8/i.test(locale);
    this.#overlay = new ReadlineOverlay(rl, screen, isUtf8, (action) => this.#attempt(action));
    this.#history = new ReadlineHistory(rl, () => host.historyNews(), this.#overlay.commands);
  }

  read(prompt: Bytes): Bytes | undefined {
    this.#prompt = prompt;
    this.#history.startLine();
    this.#overlay.startLine(this.host.decorator());
    this.rl.rl_reset_screen_size();
    const line = this.rl.readline(toCString(prompt));
    // Readline ends the row itself only when it has had to switch bracketed paste off.
    if (!line && !isOn(this.rl, "enable-bracketed-paste")) this.#write("\n");
    flushStream(this.#stream);
    const text = line ? takeString(line) : undefined;
    const thrown = this.#thrown;
    this.#thrown = undefined;
    if (thrown) throw thrown;
    return text;
  }

  bind(binding: Binding): void {
    const { rl } = this;
    const usual = rl.rl_get_keymap();
    if (binding.keymap) rl.rl_set_keymap(rl.rl_get_keymap_by_name(toCString(binding.keymap)));
    try {
      if (binding.kind === "keys") this.#bindKeys(binding.keys, binding.target);
      else if (binding.kind === "line") rl.rl_parse_and_bind(toCString(binding.line));
      else {
        const failure = rl.rl_read_init_file(toCString(binding.path));
        if (failure) throw new GbError(`cannot read ${binding.path}: ${describeErrno(failure)}`);
      }
    } finally {
      if (binding.keymap) rl.rl_set_keymap(usual);
      this.#overlay.adoptKeys();
    }
  }

  #passHighBytes(): void {
    for (const setting of ["input-meta on", "output-meta on", "convert-meta off"]) {
      this.rl.rl_parse_and_bind(toCString(`set ${setting}`));
    }
  }

  #installCallbacks(): void {
    const noBreaks = giveString("");
    const allBreaks = giveString(String.fromCharCode(...Array.from(Array(255), (_, i) => i + 1)));
    const getKey = new Deno.UnsafeCallback({ parameters: [], result: "i32" }, () => this.#getKey());
    const findWord = new Deno.UnsafeCallback({ parameters: [], result: "pointer" }, () => {
      this.#attempt(() => this.#findWord());
      // Where the cursor has not moved, readline looks back for a break, and must find one at once.
      return this.#completion.typed === "" ? allBreaks : noBreaks;
    });
    const getMatches = new Deno.UnsafeCallback(
      { parameters: [], result: "pointer" },
      () => this.#matches(),
    );
    setPointerAt(this.rl.rl_getc_function, getKey.pointer);
    setPointerAt(this.rl.rl_completion_word_break_hook, findWord.pointer);
    setPointerAt(this.rl.rl_attempted_completion_function, getMatches.pointer);
    intAt(this.rl.rl_sort_completion_matches)[0] = 0;
    intAt(this.rl.rl_ignore_completion_duplicates)[0] = 0;
  }

  /** An inputrc written for bash names these, and readline frees a key whose command it lacks. */
  #addBashCommands(): void {
    const { rl } = this;
    const editAndRun = this.#command(() => this.#editAndRun());
    rl.rl_add_defun(giveString("edit-and-execute-command"), editAndRun, NO_KEY);
    rl.rl_add_defun(giveString("magic-space"), this.#named("self-insert"), NO_KEY);
    const expand = this.#commandFor(EXPAND_LINE);
    rl.rl_add_defun(giveString(EXPAND_LINE), expand, NO_KEY);
    rl.rl_bind_keyseq_in_map(
      toCString("\\e\\C-e"),
      expand,
      rl.rl_get_keymap_by_name(toCString("emacs")),
    );
    for (const [keymap, keys] of [["emacs", "\\C-x\\C-e"], ["vi-command", "v"]]) {
      const map = rl.rl_get_keymap_by_name(toCString(keymap));
      rl.rl_bind_keyseq_in_map(toCString(keys), editAndRun, map);
    }
  }

  #named(command: Bytes): Deno.PointerValue {
    return this.rl.rl_named_function(toCString(command));
  }

  #command(action: () => void): Deno.PointerValue {
    const run = () => (this.#attempt(action), 0);
    return new Deno.UnsafeCallback({ parameters: [], result: "i32" }, run).pointer;
  }

  #attempt<T>(action: () => T): T | undefined {
    try {
      return this.#thrown ? undefined : action();
    } catch (error) {
      this.#thrown = error;
    }
  }

  #write(text: Bytes): void {
    flushStream(this.#stream);
    this.screen.write(text);
  }

  #getKey(): number {
    const key = this.#attempt(() => {
      const key = this.#overlay.whileWaiting(() => this.#awaitKey());
      this.#history.beforeKey(key);
      return key;
    });
    return key ?? this.#abandonLine();
  }

  /** Notifications wait while a search or a key sequence is under way. */
  #awaitKey(): number {
    const alarm = isIn(this.rl, State.readingCommand) ? this.host.notifications : undefined;
    const notify = () => this.#lendTerminal((line) => (this.host.notify(), line));
    return this.screen.readKey(() => {
      this.#followResize();
      if (alarm?.hasWork()) this.#overlay.redraw(notify);
    }, alarm);
  }

  #followResize(): void {
    const { rl } = this;
    const old = screenSizeOf(rl);
    if (rl.rl_check_signals) rl.rl_check_signals();
    else rl.rl_resize_terminal();
    const { rows, columns } = screenSizeOf(rl);
    if (rows !== old.rows || columns !== old.columns) this.#overlay.redraw();
  }

  /** EOF backs out of a search or a key sequence, and READERR then ends the line. */
  #abandonLine(): number {
    if (!isIn(this.rl, State.readingCommand)) return EOF;
    this.#point[0] = this.#end[0];
    this.rl.rl_redisplay();
    if (this.#thrown instanceof Interrupt) this.#write("^C");
    return READERR;
  }

  /** Readline takes a cursor that this hook has moved as the start of the word. */
  #findWord(): void {
    const { line, point } = lineOf(this.rl);
    const ignoreCase = isOn(this.rl, "completion-ignore-case");
    this.#completion = this.host.complete(line.slice(0, point), { ignoreCase });
    this.#point[0] = point - this.#completion.typed.length;
  }

  /** Element 0 is inserted. The others are listed, or else inserted by menu-complete and its kin. */
  #matches(): Deno.PointerValue {
    // At the start of the line readline does not look for a word.
    if (this.#point[0] === 0) this.#attempt(() => this.#findWord());
    const completion = this.#completion;
    this.#completion = NO_COMPLETION;
    this.#overlay.noteCompletion();
    intAt(this.rl.rl_attempted_completion_over)[0] = 1;
    intAt(this.rl.rl_completion_suppress_append)[0] = 1;
    const { candidates } = completion;
    if (candidates.length === 0) return null;
    const purpose = String.fromCharCode(intAt(this.rl.rl_completion_type)[0]);
    const others = "%*".includes(purpose)
      ? candidates.map((candidate) => replacement(completion, candidate).replace(/ $/, ""))
      : candidates.map(({ name, ending }) => ending === "/" ? `${name}/` : name);
    if (candidates.length > 1) return giveStrings([insertion(completion), ...others]);
    const { line, point } = lineOf(this.rl);
    return giveStrings(purpose === "?" ? others : [insertion(completion, line.slice(point))]);
  }

  #bindKeys(keys: Bytes, target: Bytes): void {
    const command = target === "" ? null : this.#named(target) ?? this.#commandFor(target);
    if (this.rl.rl_bind_keyseq(toCString(keys), command) !== 0) {
      throw new GbError(`cannot bind the keys '${keys}'`);
    }
  }

  #commandFor(target: Bytes): Deno.PointerValue {
    if (!this.#commands.has(target)) {
      const run = () => this.#lendTerminal((line) => this.host.runBinding(target, line));
      this.#commands.set(target, this.#command(run));
    }
    return this.#commands.get(target)!;
  }

  #editAndRun(): void {
    let edited: Bytes | undefined;
    this.#lendTerminal((before) => {
      edited = this.host.openInEditor(before.line);
      return edited === undefined ? before : { line: edited, point: edited.length };
    });
    if (edited === undefined) return;
    this.#write("\n");
    intAt(this.rl.rl_done)[0] = 1;
  }

  /** Lets other code use the terminal, and then shows the line that it gives. */
  #lendTerminal(change: (line: Line) => Line): void {
    const { rl } = this;
    const before = lineOf(this.rl);
    rl.rl_clear_visible_line();
    rl.rl_deprep_terminal();
    flushStream(this.#stream);
    const { line, point } = change(before);
    this.screen.freshLine();
    rl.rl_prep_terminal(1);
    if (line !== before.line) {
      rl.rl_delete_text(0, this.#end[0]);
      this.#point[0] = 0;
      rl.rl_insert_text(toCString(line));
    }
    this.#point[0] = Math.max(0, Math.min(point, this.#end[0]));
    // The prompt's upper rows are still on the screen.
    rl.rl_set_prompt(toCString(this.#prompt.slice(this.#prompt.lastIndexOf("\n") + 1)));
    rl.rl_forced_update_display();
    rl.rl_set_prompt(toCString(this.#prompt));
  }
}
