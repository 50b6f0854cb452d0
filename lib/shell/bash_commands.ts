// The ways from gsh's language into bash, and what crosses with each.
import { quoteAll } from "../bash/quote.ts";
import type { Outcome } from "../bash/state/bash.ts";
import { type Call, sourceCommand } from "../bash/state/call.ts";
import { functionText } from "../bash/state/state.ts";
import type { BashCommands } from "../builtins/bash.ts";
import type { BashLocal } from "../compiler/host.ts";
import type { InternalCommand } from "../exec/host.ts";
import { display } from "../library/format/display.ts";
import type { Bytes } from "../os/bytes.ts";
import { Quit } from "../runtime/errors.ts";
import { positionOf } from "../syntax/source.ts";
import { Loan } from "./bash_loan.ts";
import type { Shell } from "./shell.ts";
import { detachCommand } from "./child_shell.ts";

/** From here on a status means that a signal has ended the process. */
const KILLED = 129;

export class ShellBash implements BashCommands {
  constructor(private readonly shell: Shell) {}

  source(path: Bytes, args: readonly Bytes[]): number {
    const code = sourceCommand(path, args);
    const call = { ...this.#call(code), file: path, setUp: this.#setUp(true) };
    return this.#adopt(this.#run(call, `source ${path}`));
  }

  evaluate(text: Bytes): number {
    return this.#adopt(this.#runText(text, [], false));
  }

  /** A compound command. `locals` are the declared variables that it names. */
  runCompound(text: Bytes, locals: readonly BashLocal[]): { status: number; hasFailed: boolean } {
    const { bash } = this.shell;
    const { functions } = bash.state;
    const outcome = this.#endingScript(this.#runText(text, locals, true));
    const status = this.#adopt(outcome);
    const { state } = bash;
    if (state.functions !== functions) {
      const isOwn = (name: Bytes) => text.includes(name) || state.ownFunctions.includes(name);
      const typed = [...state.origins].filter(([, file]) => file === "").map(([name]) => name);
      bash.replace({ ...state, ownFunctions: typed.filter(isOwn) });
    }
    // Under `set -e`, a status that has not ended bash is one like that of `test && work`.
    const isExcused = outcome.report?.ranToEnd && this.#options().includes("errexit");
    return { status, hasFailed: status !== 0 && !isExcused };
  }

  /** A function or an alias of the state. An alias that gsh has too is gsh's to expand. */
  find(name: Bytes): InternalCommand | undefined {
    const { origins, aliases, ownFunctions, functions } = this.shell.bash.state;
    const alias = this.shell.aliases.get(name) ? undefined : aliases.get(name);
    const origin = origins.get(name);
    if (alias === undefined && origin === undefined) return undefined;
    // Only a bare name is taken for an alias.
    const word = alias === undefined ? `\\${name}` : name;
    const run = (args: readonly Bytes[]) => {
      const own = ownFunctions.includes(name) ? ownFunctions : [];
      const texts = [alias ?? "", ...own.map((one) => functionText(functions, one))];
      const loan = new Loan(this.shell, texts.join("\n"), []);
      const call = { ...this.#call(`${word} ${quoteAll(args)}`), ...loan.terms };
      return this.#adopt(
        this.#endingScript(loan.settle(this.#run(call, [name, ...args].join(" ")))),
      );
    };
    return {
      kind: "bash",
      meaning: alias === undefined
        ? `a bash function${origin && ` from ${origin}`}`
        : `a bash alias for '${alias}'`,
      signature: { parameters: [], variadic: true, type: "Integer" },
      run: (args) => this.shell.guard(() => run(args.map(display))),
      detach: (args) => detachCommand(this.shell, name, args),
    };
  }

  #runText(text: Bytes, locals: readonly BashLocal[], warns: boolean): Outcome {
    const loan = new Loan(this.shell, text, locals);
    const call = { ...this.#call(text), ...loan.terms, setUp: this.#setUp(/\bbind\b/.test(text)) };
    return loan.settle(this.#run(call, text), warns);
  }

  #call(code: Bytes): Call {
    const { shell } = this;
    const place = shell.placeToName();
    return {
      code,
      place: place && { name: place.source.name, line: positionOf(place).line },
      args: shell.args.slice(1),
      interactive: shell.options.interactive,
      status: shell.status,
      setUp: this.#setUp(false),
    };
  }

  #setUp(mayBindKeys: boolean): Bytes {
    const { options, bash } = this.shell;
    const watches = options.interactive &&
      (mayBindKeys || bash.state.functions.includes("builtin bind"));
    const set = this.#options().map((name) => `builtin set -o ${name}`);
    return [...watches ? ["gsh__watch_keys"] : [], ...set].join("; ");
  }

  /** As in bash, `set -e` does not apply to a command whose status is looked at. */
  #options(): readonly Bytes[] {
    const { executor, isTesting } = this.shell;
    return executor.settings.options.filter((name) => name !== "errexit" || !isTesting);
  }

  #run(call: Call, title: Bytes): Outcome {
    const { bash, aliases: { startingUp } } = this.shell;
    return bash.run(call, startingUp ? { startingUp } : { title });
  }

  /** A script that says `exit` in an `if` or through a function must not go on. */
  #endingScript(outcome: Outcome): Outcome {
    const { options, aliases, executor } = this.shell;
    const mayEnd = executor.isSubshell || !(options.interactive || aliases.startingUp);
    const { report, status } = outcome;
    // Under `set -e` a failure ends bash too, and is an error that the script may catch.
    const hasFailed = status !== 0 && this.#options().includes("errexit");
    if (mayEnd && !report && !hasFailed && status < KILLED) throw new Quit(status);
    return outcome;
  }

  #adopt({ status, report }: Outcome): number {
    const { shell } = this;
    if (report?.ranToEnd) {
      shell.bash.adopt(report);
      if (report.args) shell.args = [shell.args[0], ...report.args];
    }
    return status;
  }
}
