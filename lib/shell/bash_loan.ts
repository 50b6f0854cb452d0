import type { Outcome } from "../bash/state/bash.ts";
import type { Call } from "../bash/state/call.ts";
import { type BashValue, isSameValue } from "../bash/state/declarations.ts";
import { BASH_VARIABLES } from "../bash/state/report.ts";
import type { BashLocal } from "../compiler/host.ts";
import { type Bytes, fromBuffer, lowerCase } from "../os/bytes.ts";
import { findProgram } from "../os/programs.ts";
import { isMethodPath } from "../plugins/path.ts";
import { loopVariables, variablesAssigned, variablesRead, wordsOf } from "../syntax/bash_names.ts";
import { fromBash, toBash } from "../variables/bash_variables.ts";
import { isSharedAlias } from "./bash_changes.ts";
import { detachCaller } from "./child_shell.ts";
import type { Shell } from "./shell.ts";

/** The variables, aliases and subs of gsh that a bash text names, lent for one call. */
export class Loan {
  readonly #values = new Map<Bytes, BashValue>();
  readonly #aliases = new Map<Bytes, Bytes>();
  readonly terms: Pick<Call, "values" | "aliases" | "subs">;

  constructor(
    private readonly shell: Shell,
    private readonly text: Bytes,
    private readonly locals: readonly BashLocal[],
  ) {
    for (const name of variablesRead(text)) {
      const value = BASH_VARIABLES.has(name) ? undefined : shell.variables.lend(name);
      if (value !== undefined) this.#values.set(name, toBash(value));
    }
    for (const { name, value } of locals) this.#values.set(name, toBash(value));
    const words = [...wordsOf(text)];
    for (const word of words) {
      const alias = shell.aliases.active(word);
      const isNew = alias && alias.text !== shell.bash.state.aliases.get(word);
      if (isNew && isSharedAlias(shell, word, alias.text)) this.#aliases.set(word, alias.text);
    }
    this.terms = { values: this.#values, aliases: this.#aliases, subs: this.#subsAmong(words) };
  }

  #subsAmong(words: readonly Bytes[]): Call["subs"] {
    if (words.length === 0) return undefined;
    const { shell } = this;
    const { linker, catalog } = shell;
    const inUnits = linker.units.flatMap((unit) => [...unit.subNames()]);
    const known = new Set(
      [...inUnits, ...catalog.names("sub"), ...catalog.names("script")].map(lowerCase),
    );
    const isOurs = (word: Bytes) => {
      const command = known.has(lowerCase(word)) ? shell.findCommand(word) : undefined;
      if (command?.kind === "sub" && command.isShipped?.()) return !findProgram(word);
      return command?.kind === "sub" || command?.kind === "script";
    };
    const names = words.filter((word) =>
      !shell.bash.state.origins.has(word) && (isMethodPath(word) || isOurs(word))
    );
    if (names.length === 0) return undefined;
    const { argv, payload } = detachCaller(shell);
    return { names, argv, payload: fromBuffer(payload) };
  }

  /**
   * Takes what was lent out of the new state, and gives declared variables their new values.
   * `warns` tells of an assignment that a stored variable hides.
   */
  settle({ status, report }: Outcome, warns = false): Outcome {
    if (!report?.ranToEnd) return { status, report };
    const { shell, text } = this;
    const variables = new Map(report.state.variables);
    const aliases = new Map(report.state.aliases);
    for (const [name, lent] of this.#aliases) if (aliases.get(name) === lent) aliases.delete(name);
    const counters = loopVariables(text);
    for (const name of new Set([...this.#values.keys(), ...warns ? variablesAssigned(text) : []])) {
      const value = variables.get(name)?.value;
      const lent = this.#values.get(name);
      const local = this.locals.find((one) => one.name === name);
      const isChanged = value !== undefined && !isSameValue(value, lent);
      if (isChanged && local) {
        if (!counters.includes(name) || typeof local.value === "string" || local.value === null) {
          local.set?.(fromBash(value));
        }
      } else if (isChanged) {
        if (shell.variables.unstored(name) !== null || !shell.variables.isStored(name)) continue;
        if (warns && !counters.includes(name)) {
          shell.warn(
            `bash has changed ${name}, but the stored $${name} stays; 'Dim $${name}' would follow it`,
          );
        }
      }
      variables.delete(name);
    }
    return { status, report: { ...report, state: { ...report.state, variables, aliases } } };
  }
}
