import { expect } from "expect";
import { promptTest } from "./user.ts";

promptTest("PROMPT_COMMAND runs before each prompt, with the status", async (user) => {
  await user.run(`PROMPT_COMMAND=('seen="$? \${PIPESTATUS[*]}"' 'again=$?')`);
  await user.run("true | sh -c 'exit 3'");
  expect(await user.run("echo $? $seen $again")).toBe("3 3 0 3 3");
  await user.run("unset PROMPT_COMMAND");
  await user.run("PROMPT_COMMAND='echo hook; exit 1'");
  expect(await user.run("echo alive")).toBe("alive\nhook");
});

promptTest("PS1 goes round gsh's prompt, or replaces it", async (user) => {
  await user.terminal.enter(`eval 'PS1="(x) $PS1"'`);
  await user.terminal.waitFor(/\n\(x\) gsh%$/);
  await user.terminal.enter(String.raw`PS1='\[\e[1m\]\W $?\[\e[m\]\n> '; false`);
  await user.terminal.waitFor(/\n~ 1\n>$/);
  await user.terminal.enter("unset PS1");
  await user.terminal.waitFor(/\ngsh%$/);
});

promptTest("PS0 and the DEBUG trap run once before a block", async (user) => {
  await user.run(`eval 'PS0="[\\$((++n))]"; trap "echo \\"<\\$BASH_COMMAND>\\"" DEBUG'`);
  expect(await user.run("echo a; echo b")).toBe("[1]<echo a; echo b>\na\nb");
  expect(await user.run("eval 'trap - DEBUG'")).toBe("[2]<eval 'trap - DEBUG'>");
  expect(await user.run("echo c")).toBe("[3]c");
});

const KEYS = String.raw`
[[ $- == *i* && $PS1 ]] || return
insert() { READLINE_LINE=${"$"}{READLINE_LINE:0:READLINE_POINT}é$1${"$"}{READLINE_LINE:READLINE_POINT}; ((READLINE_POINT += 2)); }
bind -x '"\C-t": insert "\\"'
builtin bind '"\ey": "$(echo out)\e\C-e"'
bind -x '"\C-o": READLINE_LINE=$(fc -ln -1 | tr -d "\t "); READLINE_POINT=99'
_two() { COMPREPLY=($(compgen -W "$words" -- "$2")); }
words="alpha beta"; complete -F _two tool; tool() { :; }
cd() { builtin cd "$@" && echo wrapped; }
command_not_found_handle() { echo "no $1"; return 9; }
`;

promptTest("keys, completions and wrappers of a sourced file work", async (user) => {
  await user.expectLine("üb", ["Left", "C-t"], "üé\\|b");
  await user.expectLine("a ", ["M-y"], "a out|");
  await user.run("true");
  await user.expectLine("", ["C-o"], "true|");
  await user.expectLine("too", ["Tab", "b", "Tab"], "tool beta |");
  expect(await user.run("Sub Go() :; cd /usr :; End")).toBe("");
  expect(await user.run("Go; cd ..; pwd")).toBe("wrapped\n/");
  expect(await user.run("no-such; echo $?")).toBe("no no-such\n9");
}, { prepare: (box) => box.write("keys", KEYS), rc: "source keys" });

promptTest("a pasted loop runs whole, and Ctrl-C and Ctrl-Z reach bash", async (user) => {
  await user.paste("twice()\n{\n  echo $1$1\n}\nfor i in a b\ndo\n\ttwice $i\ndone");
  expect(await user.press("Enter")).toMatch(/\naa\nbb$/);
  expect(await user.block("if true", "then echo typed", "fi")).toMatch(/\ntyped$/);
  await user.begin("while :; do i=changed; echo on; sleep 100; done", "on");
  await user.press("C-c");
  expect(await user.run("echo $? $i")).toBe("130 b");
  await user.begin("if true; then echo go; read -r word; echo got $word; fi", "go");
  expect(await user.press("C-z")).toMatch(/Stopped +if true; then/);
  await user.begin("fg", "if true");
  expect(await user.untilPrompt(() => user.terminal.enter("it"))).toMatch(/got it$/);
  expect(await user.run("if true; then exit 5; fi; echo $?")).toBe("5");
});

promptTest("hooks cannot write bash's history", async (user, box) => {
  await user.run("PROMPT_COMMAND='history -a; history -w'; eval HISTFILESIZE=0");
  await user.run("true");
  expect(box.read(".bash_history")).toBe("old\n");
}, { prepare: (box) => box.write(".bash_history", "old\n") });
