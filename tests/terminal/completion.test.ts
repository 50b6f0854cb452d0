import { expect } from "expect";
import { promptTest } from "./user.ts";

async function expectTabs(user, cases) {
  for (const [typed, line] of cases) await user.expectLine(typed, ["Tab"], line);
}

promptTest("Tab completes names", (user) =>
  expectTabs(user, [
    ["sha256s", "sha256sum |"],
    ["true && !sha256s", "true && !sha256sum |"],
    ["echo $(sha256s", "echo $(sha256sum |"],
    ["frobn", "frobnicate|"],
    ["myal", "myalias |"],
    ["Randomi", "Randomize |"],
    ["echo $shopp", "echo $shopping|"],
    ["echo ${XDG_CACHE_H", "echo ${XDG_CACHE_HOME}/|"],
    ["? $XDG_CACHE_H", "? $XDG_CACHE_HOME|"],
    ['? env["XDG_CACHE_H', '? env["XDG_CACHE_HOME"]|'],
    ["export TMPD", "export TMPDIR=|"],
    ["vardel x shopp", "vardel x shopping |"],
    ["?? @shopp", "?? @shopping|"],
    ["help File.Loa", "help File.Load(|"],
    ["? $shopping.cou", "? $shopping.Count|"],
    ["? File.Out.Term.Wid", "? File.Out.Term.Width|"],
    ['? "a" & string.rin', '? "a" & string.RInStr(|'],
    ["? hex(weekd", "? hex(WeekDay(|"],
    ["Dim seen As New Collec", "Dim seen As New Collection|"],
    ["Dim seen As New Collection :; seen.Exi", "Dim seen As New Collection :; seen.Exist(|"],
    ["Dim all As String[] :; all.Jo", "Dim all As String[] :; all.Join(|"],
    ["help clearh", "help clearhist |"],
    ["edit shopp", "edit shopping |"],
    ["frobnicate b", "frobnicate blue |"],
  ]), {
  rc: `Sub frobnicate(colour As String) :; End
    Sub frobnicate_complete() As String[] :; Return ["red", "blue"] :; End
    alias myalias='ls'
    $shopping = ["milk"]`,
});

promptTest("Tab completes files, quoted so that they can be used", async (user, box) => {
  const names = ["a b", "b'c", 'c"d', "d$e", "e{f}", "f#{g}", "g*", "h\\i", "i;j", "j\nk", "ké日"];
  for (const name of names) box.write(`odd/${name}`, `${names.indexOf(name)}.\n`);
  for (const opening of ["", '"', "'"]) {
    await user.run(`cat ${names.map((name) => `${opening}odd/${name[0]}\t`).join("")}> all`);
    expect(await user.run("paste -s -d '' all; rm all")).toBe("0.1.2.3.4.5.6.7.8.9.10.");
  }
  box.write("ofile", "");
  box.write("~lock", "");
  box.write("tools/run-me", "", 0o755);
  box.write("tools/readme", "");
  await expectTabs(user, [
    ["cd o", "cd odd/|"],
    ["ls ~/too", "ls ~/tools/|"],
    ["ls $HOME/tools/ru", "ls $HOME/tools/run-me |"],
    ["./tools/", "./tools/run-me |"],
    ["true \\~", "true \\~lock |"],
    ["echo > of", "echo > ofile |"],
    ["true --file=of", "true --file=ofile |"],
    ['? File.Load("of', '? File.Load("ofile" |'],
  ]);
  await user.expectLine("ls tools/r", ["Tab", "Tab"], "ls tools/r|");
  expect(await user.terminal.screen()).toMatch(/^readme +run-me$/m);
});

promptTest("Tab asks bash's completions about a program's arguments", async (user) => {
  await user.run(
    "git init -q -b trunk; git -c user.name=a -c user.email=a@b commit -qm a --allow-empty",
  );
  await expectTabs(user, [
    ["git chec", "git checkout |"],
    ["g checkout tr", "g checkout trunk |"],
    ["git log --pretty=onel", "git log --pretty=oneline |"],
    ["ls ~roo", "ls ~root/|"],
    ["gsh baz unins", "gsh baz uninstall |"],
    ["ls --recu", "ls --recursive |"],
    ["mytool ap", "mytool apple |"],
    ["mytool '$(touch made)' ap", "mytool '$(touch made)' apple |"],
  ]);
  expect(await user.run('? Exist("made")')).toBe("False");
  await user.terminal.type("hangs \t");
  await user.terminal.waitFor(() => Deno.stat(user.box.path("hanging")).catch(() => false));
  await user.press("C-c");
  expect(await user.run("echo alive")).toBe("alive");
}, {
  rc: "alias g='git'",
  prepare: (box) =>
    box.write(
      ".bash_completion",
      "complete -W 'apple pear' mytool\n_hang() { : > hanging; sleep 100; }\ncomplete -F _hang hangs\n",
    ),
});

promptTest("~/.bashrc is read only for the commands that it completes", async (user, box) => {
  await expectTabs(user, [["git chec", "git checkout |"]]);
  expect(() => box.read("bashrc-ran")).toThrow(Deno.errors.NotFound);
  await expectTabs(user, [["paint gr", "paint green |"]]);
  expect(box.read(".bash_history")).toBe("ls\n".repeat(1000));
}, {
  prepare(box) {
    box.write(".bash_history", "ls\n".repeat(1000));
    box.write(
      ".bashrc",
      `[[ $- == *i* ]] || return
      # git completion comes with the system
      echo hello | tee ~/bashrc-ran
      declare -A colours=([red]=1 [green]=2)
      _paint() { COMPREPLY=($(compgen -W "\${!colours[*]}" -- "$2")); }
      complete -F _paint paint
      exec gsh`,
    );
  },
});

promptTest("an inputrc's completion settings apply", async (user, box) => {
  for (const name of ["Notes one", "Notes two"]) box.write(name, "");
  await user.expectLine("echo > no", ["Tab", "Tab"], "echo > Notes\\ two|");
}, {
  prepare: (box) => box.write(".inputrc", "set completion-ignore-case on\nTAB: menu-complete\n"),
});
