import type { Bytes } from "../../os/bytes.ts";
import { stdin } from "../../library/files/standard.ts";
import type { LineEditor } from "./editor.ts";
import { withoutEscapes } from "../escapes.ts";
import type { Screen } from "../screen.ts";

/** For input that is no terminal, or a dumb one: it prompts, and edits nothing. */
export class PipedEditor implements LineEditor {
  constructor(private readonly screen: Screen) {}

  read(prompt: Bytes): Bytes | undefined {
    this.screen.write(withoutEscapes(prompt));
    return stdin.readLine();
  }

  bind(): void {}
}
