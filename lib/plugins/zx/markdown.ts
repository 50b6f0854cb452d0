// The code of a Markdown script. zx's own reader would also run indented prose.

const FENCE = /^([ \t]*)(`{3,}(?=[^`]*$)|~{3,})[ \t]*([\w-]*)/;
const LIST_ITEM = /^[ \t]*([-+*]|\d+[.)])[ \t]/;

const JAVASCRIPT = /^(js|javascript|ts|typescript)$/;
const BASH = /^(sh|shell|bash)$/;

/** Adds a fenced block's lines to `code`, and gives the index of its last one. */
function addFenced(lines: readonly string[], start: number, code: string[]): number {
  const [, indent, fence, language] = FENCE.exec(lines[start])!;
  const closing = new RegExp(`^[ \\t]{0,${indent.length + 3}}${fence}+[ \\t]*$`);
  const [isBash, isCode] = [BASH.test(language), JAVASCRIPT.test(language)];
  const margin = new RegExp(`^[ \\t]{0,${indent.length}}`);
  let end = start + 1;
  code.push(isBash ? ";await $`" : "");
  for (; end < lines.length && !closing.test(lines[end]); end++) {
    code.push(isBash || isCode ? lines[end].replace(margin, "") : "");
  }
  code.push(isBash ? "`;" : "");
  return end;
}

/** Each line keeps its number. As in zx, a bash block is one command, in which `${…}` is JavaScript. */
export function markdownCode(text: string): string {
  const lines = text.split(/\r?\n/);
  const code: string[] = [];
  let within: "nothing" | "paragraph" | "list" = "nothing";
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i];
    const isIndented = /^( {4}| {0,3}\t)/.test(line);
    if (isIndented && within === "nothing") {
      code.push(line);
      continue;
    }
    const isBlank = line.trim() === "";
    const staysInList: boolean = within === "list" &&
      (isBlank || /^[ \t]/.test(line) || lines[i - 1].trim() !== "" && !/^[#`~]/.test(line));
    const isFence: boolean = FENCE.test(line) && (!isIndented || within === "list");
    if (staysInList || LIST_ITEM.test(line)) within = "list";
    else within = isBlank || isFence || line.startsWith("#") ? "nothing" : "paragraph";
    if (isFence) i = addFenced(lines, i, code);
    else code.push("");
  }
  return code.join("\n");
}
