// The user's subs that a prompt calls as things happen.
import type { Outcome } from "../context/history.ts";
import { logicalDirectory } from "../exec/directory.ts";
import type { Bytes } from "../os/bytes.ts";
import { getEnv } from "../os/environment.ts";
import { Interrupt } from "../os/interrupt.ts";
import { Signal } from "../os/signals.ts";
import { GbError, Quit } from "../runtime/errors.ts";
import { isStackOverflow } from "../runtime/handling.ts";
import type { Redirection } from "../runtime/plan.ts";
import type { Signature } from "../runtime/signature.ts";
import { boxFloat, type Variant } from "../runtime/types.ts";
import type { Shell } from "../shell/shell.ts";

type HookName = "onprompt" | "oncommand" | "ondone" | "onchdir" | "onnotfound";

/** The statuses of a command that could not be run. */
const NOT_RUN = [126, 127];

const NO_ERRORS: Redirection = {
  kind: "write",
  fd: 2,
  append: false,
  word: [{ kind: "quoted", text: "/dev/null" }],
};

/** Whether the running command stands in the typed block itself, and not in a sub or a file. */
export function isTyped(shell: Shell): boolean {
  return shell.placeToName() === undefined;
}

/** A hook gets as many arguments as it declares. */
export function fitting({ parameters, variadic }: Signature, args: Variant[]): Variant[] {
  return variadic ? args : args.slice(0, parameters.length);
}

export class Hooks {
  /** For each hook that has failed, the text that it had then. */
  readonly #failed = new Map<HookName, string | undefined>();
  /** A hook does not set itself off. */
  readonly #running = new Set<HookName>();
  #folder = getEnv("PWD");
  #skipsCommand = false;

  constructor(private readonly shell: Shell) {
    // A sub that goes elsewhere and comes back is no news, and its output must stay its own.
    shell.onDirectoryChange = () => isTyped(shell) && this.#noticeFolder();
  }

  beforePrompt(): void {
    this.#noticeFolder();
    this.call("onprompt", []);
  }

  /** Ctrl-C drops the block. The next then goes without the hook, which may well never end. */
  allowsBlock(text: Bytes): boolean {
    try {
      if (!this.#skipsCommand) this.call("oncommand", [text]);
      this.#skipsCommand = false;
    } catch (error) {
      if (!(error instanceof Interrupt && error.signal === Signal.INT)) throw error;
      this.#skipsCommand = true;
    }
    return !this.#skipsCommand;
  }

  afterBlock(text: Bytes, { status, seconds }: Outcome): void {
    this.#noticeFolder();
    this.call("ondone", [text, status, boxFloat(seconds)]);
  }

  /** Calls `onchdir` if the folder has changed, by whatever means. */
  #noticeFolder(): void {
    if (this.#folder === getEnv("PWD")) return;
    try {
      this.call("onchdir", [logicalDirectory()]);
    } finally {
      this.#folder = getEnv("PWD");
    }
  }

  has(name: HookName): boolean {
    return !this.#running.has(name) && this.shell.linker.hasSub(name);
  }

  hasFailed(name: HookName): boolean {
    return this.#failed.has(name) && this.#failed.get(name) === this.#textOf(name);
  }

  /** Undefined after an error. `$?` stays as it is. */
  call(name: HookName, args: Variant[]): { result: Variant } | undefined {
    if (!this.has(name)) return undefined;
    const { shell } = this;
    const before = shell.status;
    const isMuted = this.hasFailed(name);
    let answer: { result: Variant } | undefined;
    const run = () => shell.guard(() => (answer = { result: this.#callSub(name, args) }, 0));
    this.#running.add(name);
    try {
      if (isMuted) this.#muted(run);
      else run();
      const hasFailed = !answer || (shell.status !== before && NOT_RUN.includes(shell.status));
      if (hasFailed && !isMuted) {
        this.#failed.set(name, this.#textOf(name));
        shell.warn(`${name} has failed; until you change it, its errors will not be shown`);
      }
      return answer;
    } finally {
      this.#running.delete(name);
      shell.status = before;
    }
  }

  #textOf(name: HookName): string | undefined {
    return this.shell.catalog.find("sub", name)?.stamp;
  }

  #callSub(name: HookName, args: Variant[]): Variant {
    try {
      const sub = this.shell.findSub(name)!;
      return sub.call(fitting(sub.signature, args));
    } catch (error) {
      if (error instanceof Quit) throw new GbError("a hook cannot end the shell");
      // That would unwind to the prompt, and be reported there each time.
      throw isStackOverflow(error) ? new GbError(`${name}: Stack overflow`) : error;
    }
  }

  #muted(run: () => number): void {
    const detach = () => {
      throw new Error("a hook runs in the shell itself");
    };
    const block = { kind: "block", subshell: false, run, detach } as const;
    this.shell.executor.run({ ...block, redirections: [NO_ERRORS] }, "hook");
  }
}
