import { expect } from "expect";
import fc from "fast-check";
import { Highlighter } from "../../lib/terminal/highlighter.ts";
import { Sandbox } from "../support/sandbox.ts";
import { User } from "./user.ts";

const SEED = 17;

const SCRAPS = [
  ...`ll ls twice( For Next If Then Sub End Dim As x $x Print ?? Include #If alias <<E E`.split(
    " ",
  ),
  ..."\"'`$(){}[]|&;<>!#\\=.,:\n\t \xe6\xff",
  ...["$(", "#{", ":;", "${", "' ", "1", "$'", '$"'],
];

const ALIASES = {
  ll: { text: "ls -l '", parameters: false },
  twice: { text: "&1 :; &1", parameters: true },
};

Deno.test("any beginning of any text has a role for each byte", () => {
  const no = () => false;
  const alias = (name) => Object.hasOwn(ALIASES, name) ? ALIASES[name] : undefined;
  const vocabulary = { alias, isProgram: (name) => name === "ls", isSub: no, isClass: no };
  const highlighter = new Highlighter({
    vocabulary: { ...vocabulary, isFunction: no },
    variables: { setting: () => null },
    linker: { findScript() {} },
  });
  const scrap = fc.tuple(fc.constantFrom(...SCRAPS), fc.constantFrom("", " "));
  fc.assert(
    fc.property(fc.array(scrap, { maxLength: 14, size: "max" }), (scraps) => {
      const text = scraps.flat().join("");
      for (let end = 0; end <= text.length; end++) {
        expect(highlighter.roles("", text.slice(0, end))).toHaveLength(end);
      }
    }),
    { seed: SEED, numRuns: 300 },
  );
});

const EDITS = [
  ...["echo ", "'", "$x", "日本", "é", "abcdefg ", "| ", "a"].map((text) => ["-l", text]),
  ...["Left", "M-b", "BSpace", "C-a", "C-w", "C-_", "C-l", "Up", "Down"].map((key) => [key]),
  ["C-v", "C-j"],
  ["C-v", "Tab"],
  ["C-v", "C-g"],
];

Deno.test("after any edits the text and the cursor are where readline alone has them", async () => {
  const edits = fc.sample(fc.constantFrom(...EDITS), { seed: SEED, numRuns: 120 });
  const screensWith = async (rc) => {
    using box = new Sandbox();
    box.write(".bash_history", `echo ${"日本 a".repeat(12)}\n${"abcdefg ".repeat(7)}\n`);
    await using user = await User.start(box, {
      rc: `${rc}\nhist --import > /dev/null`,
      columns: 23,
      rows: 60,
    });
    const { terminal } = user;
    const screens = [];
    for (const [i, keys] of edits.entries()) {
      await terminal.keys(...keys);
      if (i % 20 !== 19) continue;
      // The mark shows when all keys have been read, and no suggestion follows it.
      await terminal.type(`=${i}=`);
      await terminal.waitFor((screen) => screen.replaceAll("\n", "").includes(`=${i}=`));
      await terminal.keys("C-c");
      await terminal.waitFor(/\ngsh%$/);
      screens.push(await terminal.tmux("capture-pane", "-p"));
    }
    return screens;
  };
  expect(await screensWith("")).toEqual(await screensWith("$highlight = False\n$suggest = False"));
});
