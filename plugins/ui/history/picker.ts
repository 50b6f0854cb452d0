const ESCAPE = "\x1b";

/** One escape sequence, or else one character. */
const KEY = new RegExp(`${ESCAPE}(?:\\[[\\d;]*[~A-Za-z]|O[A-Z])|[^]`, "gu");

type Action = "accept" | "cancel" | "up" | "down" | "erase" | "clear";

const ACTIONS: Readonly<Record<string, Action | undefined>> = {
  "\r": "accept",
  "\n": "accept",
  "\t": "accept",
  [ESCAPE]: "cancel",
  "\x03": "cancel",
  "\x04": "cancel",
  "\x07": "cancel",
  "\x10": "up",
  [`${ESCAPE}[A`]: "up",
  [`${ESCAPE}OA`]: "up",
  "\x0e": "down",
  "\x12": "down",
  [`${ESCAPE}[B`]: "down",
  [`${ESCAPE}OB`]: "down",
  "\x7f": "erase",
  "\b": "erase",
  "\x15": "clear",
};

/** The entries that hold every word of the query. Case matters only if the query has capitals. */
export function matching(entries: readonly string[], query: string): string[] {
  const fold = (text: string) => query === query.toLowerCase() ? text.toLowerCase() : text;
  const words = query.split(/\s+/);
  return entries.filter((entry) => words.every((word) => fold(entry).includes(word)));
}

function oneLine(text: string): string {
  return text.replace(/\n\s*/g, " ↵ ").replace(/\p{Cc}/gu, "?");
}

/** Draws from the cursor's line down, with wrapping off so that each entry takes one row. */
function frame(query: string, found: readonly string[], chosen: number, rows: number): string {
  const first = Math.max(0, chosen - rows + 1);
  const lines = found.slice(first, first + rows)
    .map((entry, i) => `\r\n${first + i === chosen ? ">" : " "} ${oneLine(entry)}`);
  const back = lines.length > 0 ? `${ESCAPE}[${lines.length}A` : "";
  const heading = `history (${found.length}): ${oneLine(query)}`;
  return `\r${ESCAPE}[J${ESCAPE}[?7l${lines.join("")}${back}\r${heading}${ESCAPE}[?7h`;
}

function show(terminal: Deno.FsFile, text: string): void {
  let rest = new TextEncoder().encode(text);
  while (rest.length > 0) rest = rest.subarray(terminal.writeSync(rest));
}

/** The keys that have been pressed since the last call. The end of the input counts as Escape. */
function readKeys(terminal: Deno.FsFile, decoder: TextDecoder): string[] {
  const buffer = new Uint8Array(4096);
  const count = terminal.readSync(buffer);
  if (count === null) return [ESCAPE];
  return decoder.decode(buffer.subarray(0, count), { stream: true }).match(KEY) ?? [];
}

function converse(
  terminal: Deno.FsFile,
  entries: readonly string[],
  query: string,
  rows: number,
): string | undefined {
  const decoder = new TextDecoder();
  let found = matching(entries, query);
  let chosen = 0;
  const search = (text: string) => [query, found, chosen] = [text, matching(entries, text), 0];
  for (;;) {
    show(terminal, frame(query, found, chosen, rows));
    for (const key of readKeys(terminal, decoder)) {
      const action = ACTIONS[key];
      if (action === "accept") return found[chosen];
      if (action === "cancel") return undefined;
      if (action === "up") chosen = Math.max(0, chosen - 1);
      else if (action === "down") chosen = Math.max(0, Math.min(found.length - 1, chosen + 1));
      else if (action === "erase") search(query.replace(/.$/su, ""));
      else if (action === "clear") search("");
      else if (!/^\p{Cc}/u.test(key)) search(query + key);
    }
  }
}

/** Lets the user choose an entry on the terminal, and erases what it has drawn. */
export function pick(entries: readonly string[], query: string, rows: number): string | undefined {
  using terminal = Deno.openSync("/dev/tty", { read: true, write: true });
  const height = Math.max(1, Math.min(rows, Deno.consoleSize().rows - 1));
  terminal.setRaw(true);
  try {
    return converse(terminal, entries, query, height);
  } finally {
    show(terminal, `\r${ESCAPE}[J`);
    terminal.setRaw(false);
  }
}
