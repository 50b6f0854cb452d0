import { expect } from "expect";
import { PluginBox } from "./support.ts";

const SUBS = `Sub tag(label As String) As Boolean
  Dim line As String
  While Not Eof()
    Line Input line
    Print label; ": "; line
  Wend
  Return label <> "fail"
End
Sub tag_complete(word As String, before As String[]) As String[]
  Return ["alpha", "also $(x)", "beta", "after" & before.Join("+")]
End`;

Deno.test("a sub gets bash's arguments and input, and gives its output and status", async () => {
  using box = new PluginBox({ homeName: "it's home" });
  await box.lines(SUBS);
  await box.succeed(["expose", "tag"]);
  const { stdout, stderr } = await box.bash(`echo one | tag '--help $HOME *'; echo $?
    echo two | tag --; echo three | tag fail; echo $?
    COMP_WORDS=(tag 'x\\ y' z a) COMP_CWORD=3
    $(complete -p tag | grep -o '__gsh[a-z_]*') tag a z; printf '%s\\n' "\${COMPREPLY[@]}"`);
  expect(stderr).toBe("");
  expect(stdout.trimEnd().split("\n")).toEqual([
    ...["--help $HOME *: one", "0", "--: two", "fail: three", "1"],
    ...["alpha", "also $(x)", "afterx y+z"],
  ]);
});

Deno.test("a sub edits bash's line by its result, by reference or by bash's variables", async () => {
  using box = new PluginBox();
  await box.lines(`Sub sudoed(line As String) As String\nPrint "noise"\nReturn "sudo " & line\nEnd
    Sub wrap(ByRef line As String, ByRef point As Integer)\nline = "(" & line & ")"\nInc point\nEnd
    Sub home()\nEnv["READLINE_LINE"] = "é" & Env["READLINE_LINE"]\nEnv["READLINE_POINT"] = "1"\nEnd
    Sub broken()\nError.Raise("no")\nEnd`);
  await box.succeed(["expose", "sudoed"]);
  const { stdout } = await box.bash(`for sub in sudoed wrap home broken; do
    READLINE_LINE='çà "b' READLINE_POINT=2; __gsh_key $sub; echo "$READLINE_LINE|$READLINE_POINT"
  done`);
  expect(stdout).toBe(`sudo çà "b|10\n(çà "b)|3\néçà "b|1\nçà "b|2\n`);
});

Deno.test("sourcing exposed functions starts no process and prints nothing", async () => {
  using box = new PluginBox();
  await box.lines(SUBS);
  await box.succeed(["expose", "tag", "--key", '\\C-x"']);
  const script = box.write("load.sh", "BAZ_LOADER_ENABLED=true; . ~/.local/share/baz/loader.sh\n");
  const calls = "trace=fork,vfork,clone,clone3";
  const traced = await box.run(["strace", "-qq", "-e", calls, "bash", script]);
  expect(traced).toMatchObject({ status: 0, stdout: "", stderr: "" });
  const { stdout } = await box.run(["bash", "--norc", "-ic", `. ${script}; bind -m vi-insert -X`]);
  expect(stdout).toMatch(/^"\\C-x\\"":? "__gsh_key tag"$/m);
});

Deno.test("exposed functions outlive a rewrite of the loader under another XDG_DATA_HOME", async () => {
  using box = new PluginBox();
  await box.succeed(["baz", "setup"]);
  await box.succeed(["expose", "lenv"], { env: { XDG_DATA_HOME: box.path("data") } });
  await box.succeed(["baz", "upgrade"]);
  expect((await box.bash("type -t lenv")).stdout).toBe("function\n");
});
