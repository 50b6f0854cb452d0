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
