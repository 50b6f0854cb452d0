import { GSH, Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/tmux.ts";

const PROMPT = "gsh%";

/** Someone at an interactive gsh whose prompt is `gsh% `. Use it with `await using`. */
export class User {
  constructor(box, terminal) {
    this.box = box;
    this.terminal = terminal;
  }

  /** `rc` is added to ~/.gshrc, and `options` go to the terminal. */
  static async start(box, { rc = "", ...options } = {}) {
    box.write(".gshrc", `$prompt = "${PROMPT} "\n$gshgreeted = True\n${rc}\n`);
    const user = new User(box, await Terminal.start(box, [GSH], options));
    await user.terminal.waitFor(new RegExp(`${PROMPT}$`));
    return user;
  }

  /** Acts, waits for a new and empty prompt, and gives the screen from the old prompt to it. */
  async untilPrompt(act) {
    const start = (await this.terminal.screen()).lastIndexOf(PROMPT);
    await act();
    const isBack = (screen) =>
      screen.length > start + PROMPT.length && screen.endsWith(`\n${PROMPT}`);
    return (await this.terminal.waitFor(isBack)).slice(start, -PROMPT.length - 1);
  }

  /** Types a line, and gives what it prints. */
  async run(line) {
    const shown = await this.untilPrompt(() => this.terminal.enter(line));
    return shown.split("\n").slice(1).join("\n");
  }

  /** Types each line of a block at its own prompt, and gives the screen with the block on it. */
  block(...lines) {
    return this.untilPrompt(async () => {
      for (const line of lines.slice(0, -1)) {
        const rows = (await this.terminal.screen()).split("\n").length;
        await this.terminal.enter(line);
        await this.terminal.waitFor((screen) =>
          screen.split("\n").length > rows && screen.endsWith("\n>")
        );
      }
      await this.terminal.enter(lines.at(-1));
    });
  }

  /** Types text and presses keys, waits until the line reads as expected, and drops it. */
  async expectLine(text, keys, line) {
    await this.terminal.type(text);
    await this.terminal.keys(...keys);
    await this.terminal.type("|");
    await this.terminal.waitFor((screen) => screen.endsWith(`${PROMPT} ${line}`), { seconds: 20 });
    await this.press("C-c");
  }

  /** Presses keys that lead to a new prompt. */
  press(...keys) {
    return this.untilPrompt(() => this.terminal.keys(...keys));
  }

  /** Starts a line that does not end by itself, and waits until it shows something. */
  async begin(line, wanted) {
    const start = (await this.terminal.screen()).length + line.length + 1;
    await this.terminal.enter(line);
    await this.terminal.waitFor((screen) => screen.slice(start).includes(wanted));
  }

  /** Waits until a program has the terminal. */
  async foreground(program) {
    await this.terminal.waitFor(async () =>
      await this.terminal.fact("pane_current_command") === program
    );
  }

  async paste(text, { bracketed = true } = {}) {
    await this.terminal.tmux("load-buffer", this.box.write(".pasted", text));
    await this.terminal.tmux("paste-buffer", ...bracketed ? ["-p"] : []);
  }

  [Symbol.asyncDispose]() {
    return this.terminal[Symbol.asyncDispose]();
  }
}

/** A test with a user at a prompt. `options.prepare(box)` runs before gsh starts. */
export function promptTest(name, body, { prepare, ...options } = {}) {
  Deno.test(name, async () => {
    using box = new Sandbox();
    await prepare?.(box);
    await using user = await User.start(box, options);
    await body(user, box);
  });
}
