// deno-lint-ignore-file no-control-regex
const PLAIN = { colour: 0, bold: false, dim: false, underlined: false, reversed: false };
const FLAGS = { 1: "bold", 2: "dim", 4: "underlined", 7: "reversed" };
const ROLES = {
  31: "unknown",
  32: "command",
  33: "string",
  35: "number",
  36: "variable",
  90: "comment",
  94: "name",
};

function restyled(style, code) {
  if (code === 0) return PLAIN;
  if (code in FLAGS) return { ...style, [FLAGS[code]]: true };
  return code === 49 ? style : { ...style, colour: code === 39 ? 0 : code };
}

/** What `capture-pane -e` gives, as stretches of text with their styles. */
export function runsOf(capture) {
  let style = PLAIN;
  return capture.split(/\x1b\[([\d;]*)m/).flatMap((part, i) => {
    if (i % 2 === 0) return part === "" ? [] : [{ ...style, text: part }];
    style = part.split(";").map(Number).reduce(restyled, style);
    return [];
  });
}

function roleOf({ colour, bold, dim, underlined, reversed }) {
  if (dim) return "suggestion";
  if (reversed) return "selection";
  if (underlined) return "error";
  return bold ? "keyword" : ROLES[colour];
}

/** The screen with each styled stretch written as `role<text>`. */
export async function styledScreen(terminal) {
  const capture = await terminal.tmux("capture-pane", "-p", "-e", "-J", "-S", "-");
  const marked = (run) => run.text.replace(/.+/g, (text) => `${roleOf(run)}<${text}>`);
  return runsOf(capture).map((run) => roleOf(run) ? marked(run) : run.text)
    .join("").replace(/ +$/gm, "").trimEnd();
}

/** Waits until the styled screen ends with a text. */
export async function endsWith(terminal, wanted) {
  let screen;
  const isThere = async () => (screen = await styledScreen(terminal)).endsWith(wanted);
  await terminal.waitFor(isThere, { seconds: 20 }).catch(() => {
    throw new Error(`The screen never ended with\n${wanted}\nbut is\n${screen}`);
  });
}

/** Waits until the cursor is in a column. */
export function cursorAt(terminal, column) {
  return terminal.waitFor(async () => await terminal.fact("cursor_x") === String(column));
}
