import type { Bytes } from "../os/bytes.ts";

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
