import { join } from "node:path";

let started = 0;

/** A program on a real terminal, in a tmux server of its own. Use it with `await using`. */
export class Terminal {
  constructor(box) {
    this.box = box;
    this.socket = join(box.root, `tmux-${started++}`);
  }

  /** Starts `argv` in a sandbox. The screen stays when the program has ended. */
  static async start(box, argv, { env = {}, columns = 100, rows = 40, cwd = box.home } = {}) {
    const terminal = new Terminal(box);
    const settings = Object.entries(env).map(([name, value]) => `${name}=${value}`);
    await terminal.tmux(
      ...["start-server", ";", "set", "-g", "remain-on-exit", "on", ";"],
      ...["set", "-s", "escape-time", "0", ";", "set", "-g", "status", "off", ";"],
      ...["new-session", "-d", "-x", String(columns), "-y", String(rows), "-c", cwd],
      ...["env", "-u", "TMUX", ...settings, ...argv].map(literal),
    );
    return terminal;
  }

  async tmux(...args) {
    const { success, stdout, stderr } = await new Deno.Command("tmux", {
      args: ["-u", "-f", "/dev/null", "-S", this.socket, ...args],
      clearEnv: true,
      env: this.box.env,
      stdin: "null",
      signal: AbortSignal.timeout(60_000),
    }).output();
    const text = new TextDecoder();
    if (!success) throw new Error(`tmux ${args.join(" ")}: ${text.decode(stderr)}`);
    return text.decode(stdout);
  }

  /** Types text as it stands. */
  async type(text) {
    await this.tmux("send-keys", "-l", "--", literal(text));
  }

  /** Presses keys by tmux's names: `Enter`, `Tab`, `C-c`, `M-b`, `Escape`, `Up`. */
  async keys(...names) {
    await this.tmux("send-keys", ...names);
  }

  /** Types a line and presses Enter. */
  async enter(line) {
    await this.type(line);
    await this.keys("Enter");
  }

  async resize(columns, rows) {
    await this.tmux("resize-window", "-x", String(columns), "-y", String(rows));
  }

  /** The screen and what has scrolled off it, with wrapped lines joined and no blanks at line ends. */
  async screen() {
    const text = await this.tmux("capture-pane", "-p", "-J", "-S", "-");
    return text.replace(/ +$/gm, "").trimEnd();
  }

  /** Waits until the screen holds a text, matches a pattern or pleases a function, and gives it. */
  async waitFor(wanted, { seconds = 60 } = {}) {
    const deadline = Date.now() + seconds * 1000;
    while (true) {
      const screen = await this.screen();
      if (await shows(screen, wanted)) return screen;
      if (Date.now() > deadline) throw new Error(`The screen never showed ${wanted}:\n${screen}`);
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }

  /** One of tmux's facts about the pane, such as `pane_pid` or `cursor_x`. */
  async fact(name) {
    return (await this.tmux("display-message", "-p", `#{${name}}`)).trim();
  }

  /** Waits for the program to end, and gives its status: 128+N for a signal. */
  async status(options) {
    const ending = async () => {
      // tmux can miss the end of a child, and then looks again only when another has ended.
      // It can miss this one too, so nothing waits for it.
      await this.tmux("run-shell", "-b", "true");
      return await this.fact("pane_dead_status") || await this.fact("pane_dead_signal");
    };
    await this.waitFor(ending, options);
    const signal = await this.fact("pane_dead_signal");
    return Number(await ending()) + (signal ? 128 : 0);
  }

  /** Hangs up, and waits for the program to end, so that it no longer writes to the sandbox. */
  async [Symbol.asyncDispose]() {
    const pid = await this.fact("pane_pid").catch(() => undefined);
    if (pid === undefined) return;
    await this.tmux("kill-server");
    for (let tries = 0; tries < 400 && isRunning(pid); tries++) {
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }
}

function isRunning(pid) {
  try {
    return !/\) Z /.test(Deno.readTextFileSync(`/proc/${pid}/stat`));
  } catch {
    return false;
  }
}

function shows(screen, wanted) {
  if (typeof wanted === "string") return screen.includes(wanted);
  return wanted instanceof RegExp ? wanted.test(screen) : wanted(screen);
}

/** tmux takes a final semicolon for the end of its own command. */
function literal(word) {
  return word.replace(/;$/, "\\;");
}
