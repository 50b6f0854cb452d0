// Decides when colours and a suggestion are drawn over readline's line, and which keys take one.
import { type Bytes, isAscii, toCString } from "../../os/bytes.ts";
import { fromCString } from "../../os/libc.ts";
import {
  intAt,
  isIn,
  isOn,
  lineOf,
  pointerAt,
  type Readline,
  replaceInKeymap,
  type Replacement,
  screenSizeOf,
  settingOf,
  State,
} from "../../os/readline.ts";
import { visibleRow } from "../escapes.ts";
import type { Screen } from "../screen.ts";
import type { Decorator } from "./editor.ts";
import { colouring, type Style, suggesting, type View } from "./overlay.ts";

/** The commands that have nothing to do at the end of a line, and what each takes of a suggestion. */
const TAKING: Readonly<Record<Bytes, RegExp>> = {
  "forward-char": /[^]*/,
  "end-of-line": /[^]*/,
  "forward-word": /[^A-Za-z\d\x80-\xff]*[A-Za-z\d\x80-\xff]*/,
};

const COMMAND = { parameters: ["i32", "i32"], result: "i32" } as const;
const ERASE_REST = "\x1b[J";

export class ReadlineOverlay {
  /** Commands of readline, each with the one that stands in for it. */
  readonly #standIns: Replacement[] = [];
  #decorator: Decorator | undefined;
  #hasColours = false;
  /** The suggestion that the user could see when the current command's first key came. */
  #offered: { readonly line: Bytes; readonly rest: Bytes } | undefined;
  #isOfferShown = false;
  #hasCompleted = false;

  constructor(
    private readonly rl: Readline,
    private readonly screen: Screen,
    private readonly isUtf8: boolean,
    /** Runs code that readline has called, where nothing may be thrown. */
    private readonly attempt: (action: () => boolean) => boolean | undefined,
  ) {
    for (const [name, part] of Object.entries(TAKING)) this.#precede(name, () => this.#take(part));
    this.#precede("accept-line", () => (this.#beforeEnter(), false));
    this.adoptKeys();
  }

  get commands(): Deno.PointerValue[] {
    return this.#standIns.map(([, standIn]) => standIn);
  }

  /** Whichever keys an inputrc or `bind` has given to those commands get the stand-ins. */
  adoptKeys(): void {
    for (const name of ["emacs", "vi-insert", "vi-command"]) {
      replaceInKeymap(this.rl.rl_get_keymap_by_name(toCString(name)), this.#standIns);
    }
  }

  /** Readline shows no line at all on a terminal that does not echo. */
  startLine(decorator: Decorator): void {
    this.#decorator = this.screen.echoes ? decorator : undefined;
    this.#hasColours = false;
    this.#offered = undefined;
  }

  /** Draws for as long as `wait` waits for a key. Keys that are typed ahead cost no drawing. */
  whileWaiting(wait: () => number): number {
    if (isIn(this.rl, State.readingCommand)) this.#offered = undefined;
    if (!this.screen.hasInput) this.#draw();
    try {
      return wait();
    } finally {
      this.#hideOffer();
      this.#hasCompleted = false;
    }
  }

  /** What Tab has added shows alone, until the next key. */
  noteCompletion(): void {
    this.#hasCompleted = true;
  }

  /** For when readline has drawn the line anew without a key, or will do so in `meanwhile`. */
  redraw(meanwhile?: () => void): void {
    this.#hideOffer();
    meanwhile?.();
    this.#draw();
  }

  /** Makes a stand-in for a command, which calls it unless `first` has done the work. */
  #precede(name: Bytes, first: () => boolean): void {
    const usual = this.rl.rl_named_function(toCString(name));
    const pointer = new Deno.UnsafeFnPointer(usual as Deno.PointerObject<typeof COMMAND>, COMMAND);
    const run = (count: number, key: number) => this.attempt(first) ? 0 : pointer.call(count, key);
    this.#standIns.push([usual, new Deno.UnsafeCallback(COMMAND, run).pointer]);
  }

  /** Enter may come with keys that have not been coloured, and the line will stay on the screen. */
  #beforeEnter(): void {
    const isAmidPaste = !this.#hasColours && this.screen.hasInput;
    if (isAmidPaste) return;
    this.rl.rl_redisplay();
    const view = this.#view();
    if (view) this.#colour(view);
  }

  #draw(): void {
    const view = isIn(this.rl, State.readingCommand | State.searching) && this.#view();
    if (!view) return;
    this.#colour(view);
    const isAtEnd = view.point === view.line.length;
    if (!isAtEnd || this.#hasCompleted || isIn(this.rl, State.searching)) return;
    const rest = this.#decorator!.suggestion(view.line, () => this.screen.hasInput);
    const output = this.#canShow(rest) && suggesting(view, rest);
    if (!output) return;
    this.screen.write(output);
    this.#offered = { line: view.line, rest };
    this.#isOfferShown = true;
  }

  #colour(view: View): void {
    const styles: Style[] | undefined = this.#decorator!.roles(view.line);
    if (!styles) return;
    if (isIn(this.rl, State.searching) && this.rl.rl_mark_active_p?.()) {
      styles.fill("selection", view.point, intAt(this.rl.rl_mark)[0]);
    }
    this.screen.write(colouring(view, styles));
    this.#hasColours = true;
  }

  #hideOffer(): void {
    if (this.#isOfferShown) this.screen.write(ERASE_REST);
    this.#isOfferShown = false;
  }

  /** A macro that goes to the end of the line means the end of what was typed. */
  #take(part: RegExp): boolean {
    const { line, point } = lineOf(this.rl);
    if (line !== this.#offered?.line || point < line.length || isIn(this.rl, State.inMacro)) {
      return false;
    }
    this.rl.rl_insert_text(toCString(part.exec(this.#offered.rest)![0]));
    return true;
  }

  /** Undefined if there is no line, or readline lays it out in another way than `colouring`. */
  #view(): View | undefined {
    const { rl } = this;
    const { line, point } = lineOf(rl);
    if (!this.#decorator || line === "" || isOn(rl, "horizontal-scroll-mode")) return undefined;
    const size = screenSizeOf(rl);
    const prompt = visibleRow(fromCString(pointerAt(rl.rl_display_prompt)));
    if (size.columns !== this.screen.columns || !this.#canShow(prompt + line)) return undefined;
    return { line, point, size, prompt: this.#signs + prompt };
  }

  #canShow(text: Bytes): boolean {
    return isAscii(text) || (this.isUtf8 && isOn(this.rl, "output-meta"));
  }

  /** What an inputrc can have readline put before the prompt. */
  get #signs(): Bytes {
    const { rl } = this;
    if (isIn(this.rl, State.searching)) return "";
    const isModified = rl.current_history() !== null && pointerAt(rl.rl_undo_list) !== null;
    const star = isModified && isOn(rl, "mark-modified-lines") ? "*" : "";
    if (!isOn(rl, "show-mode-in-prompt")) return star;
    const viMode = settingOf(rl, "keymap") === "vi" ? "vi-cmd" : "vi-ins";
    const mode = settingOf(rl, "editing-mode") === "vi" ? viMode : "emacs";
    return star + visibleRow(settingOf(rl, `${mode}-mode-string`));
  }
}
