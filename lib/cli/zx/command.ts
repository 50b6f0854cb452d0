// gsh under the name `zx`.
import type { CommandSpec, OptionSpec } from "../spec.ts";

export const ZX_OPTIONS: readonly OptionSpec[] = [
  { name: "eval", short: "e", value: "CODE", summary: "Run this code" },
  {
    name: "ext",
    value: "ENDING",
    summary: "Read a script that has no known ending as ts, cjs or md",
  },
  { name: "quiet", summary: "Print nothing of what commands write" },
  { name: "verbose", summary: "Print each command and its output" },
  { name: "shell", value: "PATH", complete: "file", summary: "Run commands with this shell" },
  { name: "prefix", value: "TEXT", summary: "Put this before each command" },
  { name: "postfix", value: "TEXT", summary: "Put this after each command" },
  { name: "cwd", value: "DIR", complete: "folder", summary: "Run commands there" },
  { name: "env", value: "FILE", complete: "file", summary: "Read environment variables from it" },
  {
    name: "prefer-local",
    short: "l",
    summary: "Prefer the programs and packages of ./node_modules, or with =DIR of that",
  },
  { name: "repl", summary: "Read JavaScript at a prompt" },
  { name: "version", short: "v", summary: "Print zx's version" },
  { name: "install", short: "i", summary: "Refused, since it needs Node and npm" },
  { name: "registry", value: "URL", summary: "Refused, as --install is" },
  { name: "experimental", summary: "Has no effect" },
];

export const ZX_COMMAND: CommandSpec = {
  name: "zx",
  summary: "Run a zx script in TypeScript, JavaScript or Markdown",
  details: `FILE may be a URL, or - for standard input. The script has zx's globals, and can import
"zx", "gsh", Node's modules and the packages in a node_modules above it.`,
  arguments: [
    { name: "FILE", complete: "file" },
    { name: "ARG", optional: true, many: true, complete: "file" },
  ],
  options: ZX_OPTIONS,
  passThrough: true,
};
