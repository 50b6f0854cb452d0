import { type Bytes, lowerCase } from "../os/bytes.ts";
import { hasEffect } from "./declarations.ts";
import type { Word } from "./command_tree.ts";
import { type Program, walk } from "./tree.ts";
import { wordsOf } from "./bash_names.ts";

export type DefinitionKind = "sub" | "class" | "struct";

export interface DefinitionText {
  readonly kind: DefinitionKind;
  /** As it is spelt in the definition. */
  readonly name: Bytes;
  /** The whole definition, with the `''` comments just above it. */
  readonly text: Bytes;
}

/** What a source defines, and what it may need from elsewhere. */
export interface Outline {
  readonly definitions: readonly DefinitionText[];
  /** In lower case: every name that it calls, runs as a command, or uses as a class. */
  readonly references: ReadonlySet<Bytes>;
  /** Whether it has statements outside its definitions. */
  readonly hasStatements: boolean;
}

export function outlineOf(program: Program): Outline {
  const references = new Set<Bytes>();
  walk([program.declarations, program.body], (node) => {
    const isType = "depth" in node;
    if (isType || node.kind === "name") references.add(lowerCase(node.name as Bytes));
    if (node.kind === "bash") {
      wordsOf(node.text as Bytes).forEach((word) => references.add(lowerCase(word)));
    }
    // The first word is a command, and that of a redirection may be a sub.
    const [part] = ((node.words as Word[] | undefined)?.[0] ?? node.word ?? []) as Word;
    if (part && part.kind !== "value") references.add(lowerCase(part.text));
  });
  return {
    definitions: program.declarations.flatMap((item) =>
      "definition" in item ? [item.definition] : []
    ),
    references,
    hasStatements: program.body.some(hasEffect),
  };
}
