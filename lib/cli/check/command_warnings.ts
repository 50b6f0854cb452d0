// Warnings about command lines and `$variables`.
import { type Bytes, lowerCase } from "../../os/bytes.ts";
import type { Stage } from "../../syntax/command_tree.ts";
import { STATEMENT_KEYWORDS } from "../../syntax/keywords.ts";
import { subNamesOf } from "../../syntax/parser.ts";
import type { Span } from "../../syntax/source.ts";
import { ASSIGNMENTS } from "../../syntax/statements.ts";
import { nearest } from "../../syntax/suggest.ts";
import { type Expression, walk } from "../../syntax/tree.ts";
import { bareText } from "../../syntax/words.ts";
import type { Review } from "./review.ts";
import { lookalikes } from "../../syntax/lookalikes.ts";

type Command = Stage & { kind: "command" };

const TAKES_ANY_TEXT = ["echo", "grep", "printf", "tr"];

function commandsOf(stage: Stage): Command[] {
  if (stage.kind === "pipe") return stage.stages.flatMap(commandsOf);
  if ("hub" in stage) {
    return [stage.hub, ...stage.branches.map(({ stage }) => stage)].flatMap(commandsOf);
  }
  return stage.kind === "command" ? [stage] : [];
}

/** Words have no places of their own, so this finds one in its pipeline. */
function spanOf(review: Review, word: Bytes, pipeline: Span): Span {
  const at = review.written(pipeline).search(
    new RegExp(`(?<![\\w-])${RegExp.escape(word)}(?![\\w-])`),
  );
  return at < 0 ? pipeline : { start: pipeline.start + at, end: pipeline.start + at + word.length };
}

/** What a word would be had two letters not been swapped, or one not been typed twice. */
function* unslipped(word: Bytes): Generator<Bytes> {
  for (let i = 1; i < word.length; i++) {
    const [before, after] = [word.slice(0, i - 1), word.slice(i + 1)];
    yield before + word[i] + (word[i] === word[i - 1] ? "" : word[i - 1]) + after;
  }
}

class Commands {
  readonly #subs: Bytes[];
  readonly #complaints = new Map<Bytes, Bytes | undefined>();

  constructor(private readonly review: Review) {
    const { declarations } = review.program;
    this.#subs = declarations.flatMap((one) => one.kind === "class" ? one.members : [one])
      .filter(({ kind }) => kind === "sub" || kind === "extern").map(({ name }) => name);
  }

  #exists(name: Bytes): boolean {
    const { shell, program } = this.review;
    return program.sources.some(({ source }) => subNamesOf(source).has(lowerCase(name))) ||
      program.aliases.includes(name) || shell.vocabulary.isProgram(name) ||
      shell.findCommand(name) !== undefined;
  }

  /** A program may well be installed only where the script runs, so a short name proves little. */
  #meant(name: Bytes): Bytes | undefined {
    const { declared, shell } = this.review;
    if (name.length < 3 || name.length > 64) return undefined;
    const isLikeGambas = /^[A-Z][a-z]/.test(name);
    const own = [...this.#subs, ...isLikeGambas ? declared.values() : []];
    const known = STATEMENT_KEYWORDS.filter((word) => isLikeGambas || word.length >= 5);
    const isKeyword = (word: Bytes) => STATEMENT_KEYWORDS.some((one) => lowerCase(one) === word);
    const near = nearest(name, [...own, ...known, ...isLikeGambas ? shell.commandNames() : []]);
    // Two edits turn too many programs' names into keywords.
    if (near && (isLikeGambas || own.includes(near) || nearest(name, [near], 1))) return near;
    return [lowerCase(name), ...name.length > 3 ? unslipped(lowerCase(name)) : []]
      .find((word) => isKeyword(word) || this.#exists(word));
  }

  #complaint(name: Bytes): Bytes | undefined {
    if (this.#exists(name)) return undefined;
    const start = `'${name}' would run as a command, and there is none`;
    if (this.review.declared.has(lowerCase(name))) return `${start}; it is the name of a variable`;
    const meant = this.#meant(name);
    if (meant) return `${start} (did you mean '${meant}'?)`;
    return this.review.program.isGambas ? start : undefined;
  }

  check({ words, environment }: Command, pipeline: Span): void {
    const { review } = this;
    const warn = (code: string, message: Bytes, word: Bytes) =>
      review.warn(code, message, spanOf(review, word, pipeline));
    const [name, second] = words.slice(0, 2).map(bareText);
    for (const { name } of words.length === 0 ? environment : []) {
      const meant = name.length > 3 && /[a-z]/.test(name) &&
        nearest(name, review.declared.values());
      if (meant) {
        warn("misspelt", `This sets an environment variable (did you mean '${meant}'?)`, name);
      }
    }
    if (!name || !/^[A-Za-z_][\w-]*$/.test(name)) return;
    const assigns = words.length > 2 && Object.hasOwn(ASSIGNMENTS, second ?? "");
    if (assigns && !TAKES_ANY_TEXT.includes(name)) {
      const advice = `To assign, declare it with Dim, or write $${name}`;
      return warn("assignment", `This runs '${name}' as a command. ${advice}`, name);
    }
    if (!this.#complaints.has(name)) this.#complaints.set(name, this.#complaint(name));
    const complaint = this.#complaints.get(name);
    if (complaint) warn("misspelt", complaint, name);
  }
}

/** The `$variables` to which the script gives a value, by their names in lower case. */
export function assignedVariables({ program }: Review): Map<Bytes, Bytes> {
  const names = new Map<Bytes, Bytes>();
  walk([program.declarations, program.body], (node) => {
    let target = node.target as Expression | undefined;
    while (target?.kind === "index" || target?.kind === "member") target = target.object;
    if (target?.kind === "name" && target.name.startsWith("$")) {
      names.set(lowerCase(target.name.slice(1)), target.name.slice(1));
    }
  });
  return names;
}

/** A `$name` that nothing sets, where the script has another name that was probably meant. */
function warnOfVariables(review: Review): void {
  const assigned = assignedVariables(review);
  const readsOthers = review.mentions(/^[ \t]*(?:source|\.|eval|get)[ \t]/m);
  const reads = review.all("name").filter(({ name }) =>
    /^\$[A-Za-z_]/.test(name) && !review.declared.has(lowerCase(name))
  );
  for (const [name, nodes] of Map.groupBy(reads, ({ name }) => name.slice(1))) {
    if (assigned.has(lowerCase(name))) continue;
    const declared = review.declared.get(lowerCase(name));
    // One in capitals is expected from the environment, whatever `Dim user` there is.
    if (!/[a-z]/.test(name) && declared !== name) continue;
    const near = !readsOthers && name.length > 3 && nearest(name, assigned.values(), 1);
    if (!declared && !near) continue;
    const word = RegExp.escape(name);
    const setting = `\\b(?:read|set|export|for)[ \\t][^\\n$=]*\\b${word}\\b(?! +as\\b| +=)` +
      `|(?<![$\\w])${word}=|\\$\\{${word}:?[-=?]|["']\\$?${word}["']`;
    const isSet = review.mentions(new RegExp(setting, "i"));
    if (isSet || review.shell.variables.named(name).exists()) continue;
    const advice = declared
      ? `The Gambas variable is ${declared}, or {${declared}} in a command`
      : `Did you mean $${near}?`;
    for (const node of nodes) review.warn("unset", `Nothing here sets $${name}. ${advice}`, node);
  }
}

export function warnOfCommands(review: Review): void {
  const commands = new Commands(review);
  for (const pipeline of review.all("pipeline")) {
    for (const command of commandsOf(pipeline.stage)) commands.check(command, pipeline);
  }
  warnOfVariables(review);
  for (const { kind, message, span } of lookalikes(review.program)) {
    review.warn(kind.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`), message, span);
  }
}
