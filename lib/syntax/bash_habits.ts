// Lines that can only be meant for bash get an error that says what to write in gsh.
import type { Bytes } from "../os/bytes.ts";
import type { Parser } from "./parser.ts";

interface Habit {
  /**
   * Tested on the rest of the line, with its strings emptied, and the next line. Its group is a
   * name, and the line is gsh's after all if that is declared.
   */
  readonly pattern: RegExp;
  readonly advice: Bytes;
  /** For a compound command: the word that ends it. */
  readonly closer?: keyof typeof NESTING;
}

const AT_COMMAND = String.raw`(?<=(?:^|[;&|(]|\b(?:do|then|else)[ \t])[ \t]{0,80})`;

/** For each closer: what opens one more level, in group 1, and what closes one. */
const NESTING = {
  "done": String.raw`${AT_COMMAND}(?:(do)|done|next|wend)(?![\w-])`,
  "fi": String.raw`${AT_COMMAND}(?:(if)|fi|endif)(?![\w-])`,
  "esac": String.raw`${AT_COMMAND}(?:(case)|esac)(?![\w-])`,
  "}": String.raw`(?<=^|[\s;)])(?:(\{)(?=\s)|\})`,
} as const;

const STRING = /"(?:[^"\\\n]|\\.)*"|(?<![\w'])'(?! )[^'\n]*'/g;

/** The most of a line that is looked at. */
const LOOK_AHEAD = 2000;

const EACH = `This is bash's loop. Write: For Each f As String In $"*.txt" :; echo {f} :; Next`;

const HABITS: readonly Habit[] = [
  {
    pattern: /^for[ \t]*\(\(/,
    closer: "done",
    advice: "This is bash's loop. Write: For i As Integer = 0 To 9 :; echo {i} :; Next",
  },
  {
    pattern: /^(?:for|select)[ \t]+(\w+)[ \t]+in\b.*\n\s*do\s/,
    closer: "done",
    advice: EACH,
  },
  { pattern: /^(?:for|select)\b.*(?<!:);[ \t]*do\s/, closer: "done", advice: EACH },
  {
    pattern: /^while[ \t]+(?:IFS=\S*[ \t]+)?(read)[ \t]+[-\w]/,
    closer: "done",
    advice: "This is bash's loop. Write: While Not Eof() :; Line Input $row :; echo $row :; Wend",
  },
  {
    pattern: /^(?:while|until)(?:\b.*(?<!:);[ \t]*do\s|[ \t]+(?:\[\[? .* \]\]?|:)\s*\n\s*do\s)/,
    closer: "done",
    advice: "This is bash's loop. Write: While `command` = 0 :; echo again :; Wend",
  },
  {
    pattern: /^if\b.*(?:(?<!:);[ \t]*|\n\s*)then\s|^if[ \t]+\[\[? [^,\n]* \]\]?[ \t]*\n/,
    closer: "fi",
    advice: "This is bash's if. Write: If `test -f x` = 0 Then echo yes Else echo no",
  },
  {
    pattern: /^case[ \t]+\S+[ \t]+in\s/,
    closer: "esac",
    advice: `This is bash's case. Write: Select $x :; Case "a" :; echo a :; End Select`,
  },
  {
    pattern: /^(?:function[ \t]+[\w-]+[ \t]*(?:\(\))?|[\w-]+[ \t]*\(\))[ \t]*\{\s/,
    closer: "}",
    advice: "This is bash's function. Write: Sub greet(name As String) :; echo {name} :; End",
  },
  {
    pattern: /^\[\[ /,
    advice: 'gsh has no [[ ]]. Write: test -f x, or If Exist("x") And $a = "b" Then ...',
  },
  {
    pattern: /^([A-Za-z_]\w*)=\(/,
    advice: `This is bash's array. Write: $name = ["a", "b"]`,
  },
  {
    pattern: /^([A-Za-z_]\w*)\+=/,
    advice: 'This variable is not declared. For a shell variable, write: $name &= "text"',
  },
  {
    pattern: /^(?:print\b|\?)(?:(?!:;)[^;|&'`(\n])*[ \t](?:>>|>&\d|>[ \t]*(?:\.*|~)\/)/i,
    advice: 'In a statement, > compares. To redirect one, write: (Print "text") > file',
  },
];

/** A quick first look, which spares most lines the patterns. */
const SUSPECT =
  /(?:for|select|while|until|if|case|function)\b|\[\[|[\w-]+(?:[ \t]*\(\)[ \t]*\{|=\(|\+=)|(?:print|\?)[^>\n]*>/iy;

/** Fails if what is next is bash's. A compound command is passed over whole, so none of it runs. */
export function refuseBashHabit(p: Parser): void {
  if (p.isGambas) return;
  if (p.text.startsWith("((", p.pos - 2) && p.match(/[^()\n]*\)\)/y)) {
    p.fail("gsh has no (( )). Write a statement, such as Inc $n or If $n > 3 Then ...");
  }
  if (!p.match(SUSPECT)) return;
  const end = Math.min(p.lineEnd(p.lineEnd() + 1), p.pos + LOOK_AHEAD);
  const lines = `${p.text.slice(p.pos, end)}\n`.replace(STRING, '""').replace(/[ \t]['#] .*/, "");
  const habit = HABITS.find(({ pattern }) => {
    const found = pattern.exec(lines);
    return found && !(found[1] && p.isDeclared(found[1]));
  });
  if (!habit) return;
  const span = p.span(p.pos, p.peek().to);
  if (habit.closer && !skipCompound(p, habit.closer)) {
    p.state.closers.push(habit.closer);
    p.unfinished(habit.advice, span);
  }
  p.failAt(habit.advice, span);
}

/** Gives false if the text ends first. */
function skipCompound(p: Parser, closer: keyof typeof NESTING): boolean {
  const words = new RegExp(`${STRING.source}|(?<!\\S)#.*|(${NESTING[closer]})`, "gim");
  let depth = 0;
  for (const { 1: word, 2: opener, index } of p.text.slice(p.pos).matchAll(words)) {
    if (word === undefined || (depth += opener ? 1 : -1) > 0) continue;
    p.pos += index + word.length;
    return true;
  }
  return false;
}
