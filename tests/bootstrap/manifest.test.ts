import { expect } from "expect";
import { Account } from "./account.ts";

/** A manifest, and the start of what is said about it after `gsh.toml:`. */
const MISTAKES = [
  ["\nbashrcc = true", "2: bashrcc: unknown key (did you mean 'bashrc'?)"],
  ['bashrc = "yes"', "1: bashrc: must be true or false"],
  ['run = "x"', "1: run: must be a list"],
  [
    'run = [\n  "x",\n  # remark\n  "gone.gsh",\n]',
    "4: run[2]: there is no readable file ~/dots/gone",
  ],
  ['run = ["""\nx""",\n  3]', "3: run[2]: must be a string"],
  ['enable = ["greet"]', "1: enable[1]: 'greet' is not a plugin's path"],
  ['enable = [":misc:absent"]', "1: enable[1]: plugin :misc:absent is not installed"],
  ['expose = ["absent"]', "1: expose[1]: there is no sub 'absent'"],
  ['expose = ["a;b"]', "1: expose[1]: bash cannot have a function named 'a;b'"],
  ['[links]\n~/.a = "x"', "2:1: "],
  ['[links]\n"~/a" = "x"\n"~/a" = "x"', "3:1: "],
  ['[links]\n"~/a" = "x"\nbashrc = true', "3: links.bashrc: is no link; move it above"],
  ['[links]\n"~/a" = "x"\n"~/b" = "gone"', '3: links."~/b": the source ~/dots/gone does not'],
  ['[links]\n".a" = "x"', '2: links.".a": the target, on the left, must start with ~/'],
  ['[links]\n"~/a" = ""', '2: links."~/a": is empty'],
  ['[links]\n"~/a" = "x"\n"~/./a/" = "x"', '3: links."~/./a/": ~/a is linked twice'],
  ['[links]\n"~/a" = "x"\n"~/a/b" = "x"', '3: links."~/a/b": ~/a is linked too'],
  ['[links]\n"~" = "x"', '2: links."~": a link there would replace your home folder'],
  ['[links]\n"~/dots" = "x"', '2: links."~/dots": a link there would replace the dotfile folder'],
  ['[links]\n"~/.local" = "x"', `2: links."~/.local": a link there would replace bootstrap's`],
  ['[links]\n"~/file" = "~/file"', '2: links."~/file": a link there would replace its own source'],
  ['[links]\n"~/dots/y" = "x"', '2: links."~/dots/y": ~/dots/y is inside the dotfile folder'],
  ['[links]\n"~/file/a" = "x"', '2: links."~/file/a": ~/file is not a folder'],
  ['[baz]\ngit = "x"', "1: baz: must be tables, each under [[baz]]"],
  ['[[baz]]\nlocal = "mine"\n\n[[baz]]\nref = "v1"', "4: baz[2]: needs either git or local"],
  ['[[baz]]\nlocal = "mine"\nref = "v1"', "3: baz[1].ref: goes with git"],
  ['[[baz]]\nlocal = "gone"', "2: baz[1].local: there is no ~/dots/gone/baz.env"],
  ['[[baz]]\ngit = "gone"', "2: baz[1].git: cannot clone "],
  [
    'baz = [\n{ local = "mine" },\n{ local = "./mine" }]',
    "3: baz[2].local: the plugin mine is listed",
  ],
  [new Uint8Array([35, 10, 35, 0xe9, 10]), "2: is not UTF-8"],
];

Deno.test("a mistake is reported with its line and key, and nothing changes", async (test) => {
  using box = new Account();
  box.dotfiles("", { x: "" });
  box.bazPlugin("dots/mine", "mine", "1");
  box.write("file", "");
  for (const [manifest, message] of MISTAKES) {
    await test.step(message, async () => {
      box.write("dots/gsh.toml", manifest);
      const before = await box.snapshot();
      const { status, stdout, stderr } = await box.bootstrap("--yes", "dots");
      expect(stderr).toContain(`~/dots/gsh.toml:${message}`);
      expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
      expect(await box.snapshot()).toBe(before);
    });
  }
});

Deno.test("all mistakes are reported at once, in the order of their lines", async () => {
  using box = new Account();
  box.dotfiles('run = ["a"]\nbashrc = 1\n[links]\n"~/fine" = "gsh.toml"\n"~/b" = "b"');
  const { stderr } = await box.bootstrap("--yes", "dots");
  expect(stderr.match(/(?<=toml:)\d+/g)).toEqual(["1", "2", "5"]);
  expect(box.has("fine")).toBe(false);
});

Deno.test("a manifest reads the same however its editor saved it", async () => {
  using box = new Account();
  const text = '# café\n[links]\n"~/é" = "x"\n';
  const utf16 = new Uint8Array(Uint16Array.from(`\ufeff${text}`, (c) => c.charCodeAt(0)).buffer);
  for (const manifest of [`\ufeff${text}`, text.replaceAll("\n", "\r\n"), text.trim(), utf16]) {
    box.dotfiles(manifest, { x: "" });
    expect((await box.bootstrap("--dry-run", "dots")).stdout)
      .toBe("Plan for ~/dots:\n  link  ~/é -> ~/dots/x\n");
  }
});

Deno.test("a source without a manifest is refused by name", async () => {
  using box = new Account();
  box.write("empty/file", "");
  for (
    const [args, message] of [
      [[], "there is no gsh.toml here; name a dotfile folder or a git URL"],
      [["empty"], "there is no gsh.toml in empty"],
      [["nowhere"], "nowhere is neither a folder nor a git URL"],
    ]
  ) expect(await box.bootstrap(...args)).toMatchObject({ status: 1, stderr: `gsh: ${message}\n` });
});

Deno.test("a lock or a journal from a newer gsh is refused untouched", async () => {
  using box = new Account();
  box.dotfiles("", { "gsh.lock": "version = 2\n" });
  expect((await box.bootstrap("-y", "dots")).stderr).toContain(
    "gsh.lock:1: version: is from a newer",
  );
  box.write(".local/state/gsh/bootstrap/journal.json", '{"format":2}');
  expect((await box.bootstrap("-y", "dots")).stderr).toContain("journal.json is from a newer gsh");
  expect(box.read("dots/gsh.lock")).toBe("version = 2\n");
});
