import { type Bytes, lowerCase, toText } from "../os/bytes.ts";
import { isTerminal, readInto, writeAll } from "../os/descriptors.ts";
import { getEnv } from "../os/environment.ts";
import { Interrupt } from "../os/interrupt.ts";

const SIGINT = 2;

/** Whether stderr can show what is drawn and then redrawn. */
function canDraw(): boolean {
  return isTerminal(2) && getEnv("TERM") !== "dumb";
}

async function loadClack() {
  const { default: process } = await import("node:process");
  return { clack: await import("@clack/prompts"), output: process.stderr };
}

/** Reads a byte at a time, because the next line may answer a hook or another question. */
function readAnswer(): Bytes {
  const byte = new Uint8Array(1);
  let line = "";
  while (line.length < 4096 && readInto(0, byte) === 1 && byte[0] !== 10) {
    line += String.fromCharCode(byte[0]);
  }
  return line;
}

/**
 * Asks a question on stderr. Without a terminal the answer is a line of stdin. Anything but yes,
 * the end of the input too, means no. Ctrl-C throws `Interrupt`.
 */
export async function confirm(question: Bytes): Promise<boolean> {
  if (isTerminal(0) && canDraw()) {
    const { clack, output } = await loadClack();
    const answer = await clack.confirm({ message: toText(question), initialValue: false, output });
    if (clack.isCancel(answer)) throw new Interrupt(SIGINT);
    return answer;
  }
  writeAll(2, `${question} [y/N] `);
  const agreed = /^[ \t]*y(es)?[ \t\r]*$/.test(lowerCase(readAnswer()));
  if (!isTerminal(0)) writeAll(2, agreed ? "yes\n" : "no\n");
  return agreed;
}

const FRAMES = "|/-\\";

/**
 * Shows a line on a terminal while `task` runs, which may change its text. It leaves the
 * keyboard alone, so that git can still ask for a password and Ctrl-C still is a signal.
 */
export async function withProgress<T>(
  title: Bytes,
  task: (show: (text: Bytes) => void) => Promise<T>,
): Promise<T> {
  if (!canDraw()) return task(() => {});
  let frame = 0;
  // Wrapping is off for the line, so that the next one replaces all of it.
  const show = (text: Bytes) =>
    writeAll(2, `\r\x1b[K\x1b[?7l${FRAMES[frame++ % FRAMES.length]} ${text}\x1b[?7h\r`);
  show(title);
  try {
    return await task(show);
  } finally {
    writeAll(2, "\r\x1b[K");
  }
}
