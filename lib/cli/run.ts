import type { CommandSpec } from "./tree.ts";

/** For help and completion. `cli.ts` runs the script itself, so that nothing delays its start. */
export const RUN_COMMAND: CommandSpec = {
  name: "run",
  summary: "Run a gsh script, or a zx script in TypeScript or JavaScript",
  details:
    `A FILE that ends in .ts, .mts, .js, .mjs or .cjs is a zx script. It has zx's globals, and can
import "zx", "gsh" and Node's modules.`,
  arguments: [
    { name: "FILE", complete: "file" },
    { name: "ARG", optional: true, many: true, complete: "file" },
  ],
  passThrough: true,
};
