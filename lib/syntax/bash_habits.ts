// Lines that read as bash but would mean something else in gsh get an error that says what to write.
import type { Parser } from "./parser.ts";

const STRING = /"(?:[^"\\\n]|\\.)*"|(?<![\w'])'(?! )[^'\n]*'/g;

/** The most of a line that is looked at. */
const LOOK_AHEAD = 2000;

const REDIRECTED_PRINT =
  /^(?:print\b|\?)(?:(?!:;)[^;|&'`(\n])*[ \t](?:>>|>&\d|>[ \t]*(?:\.*|~)\/)/i;

export function refuseBashHabit(p: Parser): void {
  const found = p.isGambas ? null : p.match(/([A-Za-z_]\w*)\+=|(?:print|\?)[^>\n]*>/iy);
  if (!found) return;
  const span = p.span(p.pos, p.peek().to);
  if (found[1] && !p.isDeclared(found[1])) {
    p.failAt('This variable is not declared. For a shell variable, write: $name &= "text"', span);
  }
  const line = p.text.slice(p.pos, Math.min(p.lineEnd(), p.pos + LOOK_AHEAD));
  if (REDIRECTED_PRINT.test(line.replace(STRING, '""').replace(/[ \t]['#] .*/, ""))) {
    p.failAt('In a statement, > compares. To redirect one, write: (Print "text") > file', span);
  }
}
