// What the bash state does at the prompt: PROMPT_COMMAND, PS1, PS0, the DEBUG trap and `bind -x`.
import { hereDocument } from "../bash/environment.ts";
import { quote } from "../bash/quote.ts";
import type { Call } from "../bash/state/call.ts";
import { elementsOf } from "../bash/state/declarations.ts";
import { PROMPT_MARK } from "../bash/state/state.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../shell/shell.ts";
import type { Line } from "./editors/editor.ts";
import { BASH_TARGET, EXPAND_LINE } from "../builtins/editing/bindings.ts";

/** What baz plugins have made of the prompt. It yields to a `$prompt` that the user has set. */
export interface Theme {
  readonly prompt: Bytes;
  readonly hooks: readonly Bytes[];
}

const NO_THEME: Theme = { prompt: PROMPT_MARK, hooks: [] };

/** How many entries of the history a key's command finds in bash's. */
const HISTORY_FOR_KEYS = 10_000;

const ADD_HISTORY =
  'for gsh__entry in "${gsh__history[@]}"; do builtin history -s -- "$gsh__entry"; done';

function withoutPromptOf({ hooks }: Theme, command: Bytes): Bytes {
  return hooks.reduce(
    (text, own) => text.replace(own, () => `gsh__keep_prompt ${quote(own)}`),
    command,
  );
}

export class BashHooks {
  /** `PS1` as the hooks have left it, expanded. */
  #prompt: Bytes = PROMPT_MARK;
  #lastBlock: Bytes = "";

  constructor(private readonly shell: Shell, private readonly theme: Theme | undefined) {}

  /** The prompt to show. `own` makes gsh's, if it is a part of that. */
  prompt(own: () => Bytes): Bytes {
    return this.#prompt.includes(PROMPT_MARK)
      ? this.#prompt.replaceAll(PROMPT_MARK, own)
      : this.#prompt;
  }

  beforePrompt(status: number): void {
    const theme = this.theme && this.shell.variables.isStored("prompt") ? this.theme : NO_THEME;
    const hooks = elementsOf(this.shell.bash.value("PROMPT_COMMAND"))
      .filter((hook) => /\S/.test(hook)).map((hook) => withoutPromptOf(theme, hook));
    const prompt = (this.#text("PS1") ?? PROMPT_MARK).replace(theme.prompt, PROMPT_MARK);
    const isPlain = !/[\\$`]/.test(prompt);
    this.#prompt = isPlain ? prompt : PROMPT_MARK;
    if (isPlain && hooks.length === 0) return;
    const setStatus = this.#statusCommand(status);
    const code = [
      ...hooks.map((hook) => `${setStatus}; builtin eval ${quote(hook)}`),
      `gsh__theme=${quote(theme.prompt)}; gsh__shown=\${PS1/"$gsh__theme"/${quote(PROMPT_MARK)}}`,
      `${setStatus}; gsh__answer=\${gsh__shown@P}`,
    ];
    this.#prompt = this.#run(code.join("\n"), [this.#lastBlock])?.[0] ?? this.#prompt;
  }

  beforeBlock(text: Bytes): void {
    this.#lastBlock = text;
    const { DEBUG } = this.shell.bash.state.traps;
    if (!DEBUG && !this.#text("PS0")) return;
    const code = [
      "gsh__shown=${PS0@P}; builtin printf %s \"${gsh__shown//[$'\\1\\2']}\" >&2",
      // Once it is unset, the variable no longer follows the running command.
      `builtin unset BASH_COMMAND; BASH_COMMAND=${quote(text)}; builtin eval ${quote(DEBUG ?? "")}`,
    ];
    this.#run(code.join("\n"), [text]);
  }

  /** Runs a key's target, if it is bash's. */
  editLine(target: Bytes, line: Line): Line | undefined {
    if (target === EXPAND_LINE) return this.#expandLine(line);
    if (target.startsWith(BASH_TARGET)) return this.#runKey(target.slice(BASH_TARGET.length), line);
  }

  /** `bind -x`. The cursor travels as the text before it, which no locale can count differently. */
  #runKey(command: Bytes, { line, point }: Line): Line {
    const code = [
      `READLINE_LINE=${
        quote(line.slice(0, point))
      } READLINE_POINT=\${#READLINE_LINE} READLINE_MARK=0`,
      `builtin export READLINE_LINE=${quote(line)} READLINE_POINT`,
      `builtin eval ${quote(command)}`,
      'gsh__answer=("$READLINE_LINE" "${READLINE_LINE:0:READLINE_POINT}")',
      "builtin unset READLINE_LINE READLINE_POINT READLINE_MARK",
    ].join("\n");
    const answer = this.#run(code, this.#history());
    return answer?.length === 2 ? { line: answer[0], point: answer[1].length } : { line, point };
  }

  /** `shell-expand-line`, with which a key's macro puts a command's output into the line. */
  #expandLine(before: Line): Line {
    const code = `IFS= builtin read -rd '' gsh__answer ${hereDocument(before.line)}`;
    const line = this.#run(code, this.#history())?.[0]?.slice(0, -".\n".length);
    return line === undefined ? before : { line, point: line.length };
  }

  #text(name: Bytes): Bytes | undefined {
    return elementsOf(this.shell.bash.value(name))[0];
  }

  /** Sets `$?`, and `PIPESTATUS` after a pipeline. */
  #statusCommand(status: number): Bytes {
    const { statuses } = this.shell.executor.last;
    return (statuses.at(-1) === status ? statuses : [status]).map((one) => `gsh__return ${one}`)
      .join(" | ");
  }

  #history(): Bytes[] {
    return this.shell.context.history.recent(HISTORY_FOR_KEYS).map(({ text }) => text);
  }

  #run(code: Bytes, history: readonly Bytes[]): readonly Bytes[] | undefined {
    const { bash, status } = this.shell;
    const values = new Map([["gsh__history", history.filter(Boolean)]]);
    const setUp = `${ADD_HISTORY}; builtin unset gsh__history`;
    const call: Call = { code, status, interactive: true, values, setUp };
    const { report } = bash.run(call);
    if (report) bash.adopt(report);
    return report?.answer;
  }
}
