import { expect } from "expect";
import { promptTest, User } from "./user.ts";

promptTest("!! and N! run entries again", async (user) => {
  expect(await user.run("!!")).toMatch(/history is empty/);
  await user.run("echo one");
  await user.block("For i As Integer = 1 To 2", "? i", "Next");
  expect(await user.run("!!")).toMatch(/Next\n1\n2$/);
  expect(await user.run("1!")).toBe("echo one\none");
  expect(await user.run("echo !! '!!' \"!!\"")).toMatch(/\necho one !! !!$/);
  await user.run(" echo secret");
  expect((await user.run("hh")).split("\n")).toEqual([
    "    1  echo one",
    "    2  For i As Integer = 1 To 2",
    "         ? i",
    "       Next",
    "    3  echo one",
    "    4  echo echo one '!!' \"!!\"",
    "    5  hh",
  ]);
  expect(await user.run("history 2")).toBe("    5  hh\n    6  history 2");
});

promptTest("!$ is the last word of the previous block", async (user) => {
  await user.run("mkdir 'a b'");
  expect(await user.run("touch !$/c; ls !$ # !$")).toBe("touch 'a b'/c; ls 'a b' # !$\nc");
});

promptTest("shells share the history, and each has its own previous block", async (user, box) => {
  await using other = await User.start(box);
  await user.run("echo mine");
  await other.run("echo theirs");
  await user.expectLine("", ["Up"], "echo mine|");
  await user.expectLine("", ["Up", "Up"], "echo theirs|");
  expect(await user.run("!!")).toBe("echo mine\nmine");
  expect((await box.code("hist 2 2")).stdout).toBe("    2  echo theirs\n");
  await other.run("clearhist");
  await user.expectLine("", ["Up"], "|");
});

promptTest("$maxhistory limits the history", async (user) => {
  for (const line of ["? 1", "? 2", "? 3"]) await user.run(line);
  expect(await user.run("hist")).toBe("    3  ? 3\n    4  hist");
}, { rc: "$maxhistory = 2" });

promptTest("bash's references to earlier blocks", async (user) => {
  await user.run("echo one 'two words' three");
  expect(await user.run("echo !^ !*")).toBe(
    "echo one one 'two words' three\none one two words three",
  );
  expect(await user.run("^one^1^ four")).toMatch(/\n1 one two words three four$/);
  expect(await user.run("!-3 | wc -w")).toBe("echo one 'two words' three | wc -w\n4");
  await user.run("printf '%s\\n' last");
  expect(await user.run("!1")).toMatch(/\none two words three$/);
  expect(await user.run("!pri")).toMatch(/\nlast$/);
  expect(await user.run("echo !nothing a!1 '!1' ! !=")).toBe("!nothing a!1 !1 ! !=");
  expect(await user.run("!99")).toBe("gsh: !99: the history has no such entry; 'hist' lists them");
  expect(await user.run("!-99")).toMatch(/^gsh: !-99: the history has no such entry/);
  expect(await user.run("^zzz^y")).toBe("gsh: the previous block has no 'zzz' to replace");
});

promptTest("!program with arguments still names the program", async (user) => {
  await user.run("echo earlier");
  expect(await user.run("!echo now")).toBe("now");
  expect(await user.run("!uname")).toBe("Linux");
  expect(await user.run("!echo")).toBe("echo earlier\nearlier");
});

promptTest("each entry has its folder, status and duration", async (user, box) => {
  for (const line of ["mkdir a", "cd a", "sleep 0.3", "sh -c 'exit 3'", "cd .."]) {
    await user.run(line);
  }
  await user.begin("Print 6 * 7 :; Sleep 100", "42");
  await user.press("C-c");
  const listed = async (options) =>
    JSON.parse((await box.code(`hist --json ${options}`)).stdout).map(({ number }) => number);
  expect(await listed("--folder a/")).toEqual([3, 4, 5]);
  expect(await listed("--here 2")).toEqual([2, 6]);
  expect(await listed("--failed")).toEqual([4, 6]);
  expect(await listed("--status=3 --folder ~/a")).toEqual([4]);
  expect(await listed("--slower 0.3 --status 0 3 3")).toEqual([3]);
  expect(await listed("--slower 1000")).toEqual([]);
  expect((await box.code("hist -l 4 4")).stdout)
    .toMatch(/^4 {2}\S+ \S+ {2}3 {2}\d+\.\d\ds {2}\/\S+\/home\/a {2}sh -c 'exit 3'\n$/);
});

promptTest("a deleted entry is gone from every shell", async (user, box) => {
  await using other = await User.start(box);
  for (const line of ["echo secret", "echo plain"]) await user.run(line);
  await other.expectLine("", ["Up", "Up"], "echo secret|");
  await user.run("history -d 1");
  expect((await box.run(["grep", "-rl", "echo secret", "."])).stdout).toBe("");
  await other.expectLine("", ["Up", "Up", "Up"], "echo plain|");
  expect(await user.run("!-3")).toMatch(/no such entry/);
  await user.run("history -c");
  expect(await user.run("hist")).toBe("    1  hist");
});
