import { type Bytes, lowerCase } from "../../os/bytes.ts";
import { findProgram, programNames } from "../../os/programs.ts";
import { completionsFor, methodPaths } from "../../plugins/shell/line_editing.ts";
import type { Shell } from "../../shell/shell.ts";
import { STARTS_STATEMENT } from "../../syntax/keywords.ts";
import type { OpenBlock } from "../open_block.ts";
import { nameArguments } from "./arguments.ts";
import { bashCompletes, completeThroughBash } from "./bash.ts";
import {
  type Candidate,
  candidatesOf,
  type Completion,
  plainCompletion,
  startingWith,
} from "./candidates.ts";
import { completeFile, type FileChoice } from "./files.ts";
import {
  classNames,
  completeEnvironment,
  completeMember,
  completeName,
  completeVariable,
} from "./names.ts";
import { lastPhrase, type Phrase, type Word } from "./words.ts";

const VARIABLE = /(?:(?<!\\)\$(\{?)|^@)(\w*)$/;
const MEMBER = /(?<![\w./$-])\$?[A-Za-z_]\w*(?:\.\w*)+$/;
const OPEN_BRACE = /(?<!\$)\{[^{}]*$/;

/** How the first word of an assignment or a call goes on. */
const STATEMENT_START = /^[ \t]*(?:\?|[$.]?[A-Za-z_][\w.]*(?:[([]|[ \t]+[-+*/&]?=)|\$\w+=)/;

/** One press of Tab. */
export class Completer {
  readonly #phrase: Phrase;

  /** `block` holds the lines before this one, and `before` this one up to the cursor. */
  constructor(
    private readonly shell: Shell,
    private readonly block: OpenBlock,
    private readonly before: Bytes,
    private readonly ignoreCase: boolean,
  ) {
    this.#phrase = lastPhrase(before);
  }

  complete(): Completion {
    const { words, last, isTarget } = this.#phrase;
    // Pasted tabs must stay tabs, where they indent code and in a here-document.
    if (/(^|\n)[ \t]*$/.test(this.before) || this.block.isVerbatim) {
      return plainCompletion("", candidatesOf(["\t"], ""));
    }
    const isStatement = this.#isStatement();
    const inCode = last.quote === "" && (isStatement || OPEN_BRACE.test(last.typed));
    const [, brace, stem] = last.quote === "'" ? [] : VARIABLE.exec(last.typed) ?? [];
    if (stem !== undefined) {
      return completeVariable(this.shell, stem, brace ? "}" : "", !inCode && words.length > 0);
    }
    const environment = completeEnvironment(this.before);
    if (environment) return environment;
    const takesMember = inCode || words.length === 0 || words[0].value === "help";
    const member = takesMember ? this.#member() : undefined;
    if (member) return member;
    if (inCode) return this.#name() ?? this.#files("files");
    if (isStatement || isTarget || /^\w+=/.test(last.typed) && words.length === 0) {
      return this.#files("files");
    }
    return words.length === 0 ? this.#command() : this.#argument();
  }

  #isStatement(): boolean {
    const { words, text } = this.#phrase;
    if (STATEMENT_START.test(text)) return true;
    const first = words[0]?.typed;
    if (first === undefined) return false;
    const isCommand = this.shell.builtinCommands.some(({ names }) => names.includes(first));
    if (first === "lprint" || first === "fprint") return true;
    return STARTS_STATEMENT.has(lowerCase(first)) && !isCommand && !findProgram(first);
  }

  #member(): Completion | undefined {
    const path = MEMBER.exec(this.#phrase.last.typed)?.[0];
    return path === undefined ? undefined : completeMember(this.shell, this.#code, path);
  }

  #name(): Completion | undefined {
    const stem = /(?<![\w./-])[A-Za-z_]\w*$/.exec(this.#phrase.last.typed)?.[0];
    return stem === undefined ? undefined : completeName(this.shell, this.#code, stem);
  }

  get #code(): Bytes {
    return this.block.text + this.before;
  }

  #files(wanted: FileChoice["wanted"]): Completion {
    return completeFile(this.shell, this.#phrase.last, { wanted, ignoreCase: this.ignoreCase });
  }

  #orFiles(completion: Completion, wanted: FileChoice["wanted"] = "files"): Completion {
    return completion.candidates.length > 0 ? completion : this.#files(wanted);
  }

  #command(): Completion {
    const { shell } = this;
    const { last } = this.#phrase;
    const stem = last.value;
    if (stem.includes("/") || stem.startsWith("~")) return this.#files("programs");
    if (stem.startsWith(":")) {
      return last.complete(
        0,
        methodPaths(shell, stem).map((name) => ({ name, ending: name.endsWith(":") ? "" : " " })),
      );
    }
    const start = stem.startsWith("!") ? 1 : 0;
    const programs = startingWith(stem.slice(start), candidatesOf(programNames()), this.ignoreCase);
    if (start === 1) return last.complete(1, programs);
    // gsh's own names ignore case, so they follow the case of what has been typed.
    const spelt = (name: Bytes) =>
      stem + (stem === lowerCase(stem) ? lowerCase(name) : name).slice(stem.length);
    const own = startingWith(stem, [
      ...candidatesOf([...shell.commandNames()]),
      ...stem === lowerCase(stem) ? [] : candidatesOf(classNames(shell), "."),
    ], true).map(({ name, ending }) => ({
      name: name.startsWith(stem) ? name : spelt(name),
      ending,
    }));
    return this.#orFiles(last.complete(0, [...programs, ...own]), "folders");
  }

  #argument(): Completion {
    const { shell } = this;
    const { last } = this.#phrase;
    const words = this.#withAliasExpanded();
    const name = words[0].value;
    if (name === "cd") return this.#files("folders");
    const names = nameArguments(shell, name, words.length);
    const values = [...words.slice(1), last].map(({ value }) => value);
    const offered = names ?? completionsFor(shell, name, values);
    if (offered) {
      const candidates = candidatesOf(offered, name === "export" ? "=" : " ");
      return this.#orFiles(last.complete(0, startingWith(last.value, candidates, true)));
    }
    if (shell.findSub(name) && !findProgram(name)) return this.#files("files");
    // Outside bash's editor its completions misread quoting, shell variables and line breaks.
    const files = this.#files("files");
    const misleads = ({ name }: Candidate) => /["'\\$]/.test(last.typed) || name.includes("\n");
    if (files.candidates.some(misleads)) return files;
    const typed = words.map((word, i) => i === 0 ? name.replace(/^!/, "") : word.typed);
    const replies = completeThroughBash(shell, typed, last);
    return replies.candidates.length > 0 ? replies : files;
  }

  #withAliasExpanded(): readonly Word[] {
    const { words } = this.#phrase;
    const alias = this.shell.aliases.get(words[0].typed);
    if (!alias || alias.parameters || bashCompletes(this.shell, alias.name)) return words;
    const expansion = lastPhrase(`${alias.text} `).words;
    return expansion.length === 0 ? words : [...expansion, ...words.slice(1)];
  }
}
