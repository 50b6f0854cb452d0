import { decodeText, encodeText } from "./js_values.ts";
import type { Failure, Outcome } from "./protocol.ts";
import type { Wire } from "./wire.ts";

/** A file and a line in a stack, or in Deno's report of a syntax error. */
const PLACE = /file:\/\/(\/[^\s?]+?)(?:\?load=\d+)?(:\d+:\d+)/g;

const MISSING_MODULE = /^(?:Loading unprepared module: |Module not found ")([^",]+)/;

const DOWNLOAD = /but --no-(npm|remote) is specified/;

const URL_PARTS = /file:\/\/([^\s?"',]+)|\?load=\d+|gsh-provided:/g;

/** An error whose message is complete: it already names the plugin that it is about. */
export class PluginError extends Error {
  constructor(message: string, override readonly cause?: unknown) {
    super(message);
  }
}

/** The first place in a stack that is in the user's code. */
export function placeOf(error: unknown): string | undefined {
  if (error instanceof PluginError && error.cause) return placeOf(error.cause);
  if (!(error instanceof Error)) return undefined;
  const own = decodeURI(new URL("..", import.meta.url).pathname);
  for (const [, path, line] of `${error.message}\n${error.stack}`.matchAll(PLACE)) {
    const file = decodeURIComponent(path);
    if (!file.startsWith(own) && !file.includes("/node_modules/")) return file + line;
  }
  return undefined;
}

/** What zx throws for a command that failed. */
interface FailedCommand {
  readonly exitCode: number;
  readonly stderr: string;
}

function isFailedCommand(error: unknown): error is FailedCommand {
  return error instanceof Error && "exitCode" in error && typeof error.exitCode === "number" &&
    "stderr" in error && "stdout" in error;
}

/** What went wrong, with no stack and no URL. */
export function causeOf(error: unknown): string {
  if (isFailedCommand(error)) {
    const complaint = error.stderr.trim().split("\n").at(-1);
    return `a command failed with status ${error.exitCode}${complaint && `: ${complaint}`}`;
  }
  if (!(error instanceof Error)) return typeof error === "string" ? error : Deno.inspect(error);
  const missing = MISSING_MODULE.exec(error.message);
  const message = missing
    ? `cannot import ${
      missing[1]
    }: it is not a file, an installed package, a Node module, gsh or zx`
    : DOWNLOAD.test(error.message)
    ? "gsh downloads no modules: put the package into node_modules, and import it by its name"
    : error.message.replace(/\n\s*(?:\||at |Require stack:)[^]*| at file:\S+$/, "") || error.name;
  return message.replaceAll(URL_PARTS, (_, path) => decodeURIComponent(path ?? ""));
}

/** Whether the reader of the output has gone, as `head` does. */
function isBrokenPipe(error: unknown): boolean {
  return error instanceof Deno.errors.BrokenPipe ||
    (error instanceof Error && "code" in error && error.code === "EPIPE");
}

/** An error as gsh reports it. `subject` is the method or the plugin that was at work. */
export function failureOf(error: unknown, subject: string): Failure {
  if (isBrokenPipe(error)) return { message: `${subject}: broken pipe`, status: 141, quiet: true };
  const place = placeOf(error);
  const { exitCode, code } = Object(error);
  return {
    message: encodeText(
      error instanceof PluginError ? error.message : `${subject}: ${causeOf(error)}`,
    ),
    hint: place && encodeText(`at ${place}`),
    code: Number.isInteger(code) && code !== 0 ? code : undefined,
    status: Number.isInteger(exitCode) && exitCode > 0 && exitCode < 256 ? exitCode : undefined,
  };
}

/** The shell's answer to a request. Its failure is thrown, with gsh's error code as `code`. */
export function valueOf(outcome: Outcome): Wire {
  if ("value" in outcome) return outcome.value as Wire;
  const { message, code } = outcome.failure;
  throw Object.assign(new Error(decodeText(message)), { code });
}
