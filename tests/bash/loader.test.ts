import { Buffer } from "node:buffer";
import { expect } from "expect";
import { GSH } from "../support/sandbox.ts";
import { BazBox, DATA, indexText } from "../baz/fixtures.ts";

const EVERY_FOLDER = {
  "environments/KIT_HOME": "$HOME/kit\n",
  "commands/kit-tool": '#!/bin/sh\necho "tool $1"\n',
  "functions/kit_hello": 'echo "hello $1"\n',
  "aliases/kh": "kit_hello\n",
  "runners/1": 'KIT_RAN="$BAZP_NAME ${BASH_SOURCE[0]##*/}"\n. "${BASH_SOURCE[0]%/*}/../lib"\n',
  "completions/kit-tool": "kit_hello\n",
  "keybinds/all.rl": '"\\C-xa": clear-screen\n',
  "keybinds/bindings/vi-command": '"Z": clear-screen\n',
};

const USE_ALL = `echo "\${KIT_HOME#"$HOME"} $KIT_RAN $LIB"; kit-tool a; kh b; complete -p kit-tool
bind -m emacs -q clear-screen; bind -m vi-command -q clear-screen`;

const ALL_USED = `/kit kit 1 found
tool a
hello b
complete -o bashdefault -o default -F kit_hello kit-tool
clear-screen can be invoked via "\\C-l", "\\C-xa".
clear-screen can be invoked via "\\C-l", "Z".
`;

const SAVED_AS = {
  "clean files": (text) => text,
  "CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "a BOM": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "no final newline": (text) => text.trimEnd(),
};

for (const [form, save] of Object.entries(SAVED_AS)) {
  Deno.test(`every folder loads, with ${form}, twice, under set -eu, in an awkward HOME`, async () => {
    using box = new BazBox({ homeName: `it's a "home" $(x) *` });
    const files = { ...EVERY_FOLDER, "hooks/pre-install-source": "touch ~/hooked\n" };
    box.plugin(
      "kit",
      Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)])),
    );
    box.write("kit/baz.env", save(indexText("kit")));
    box.write("kit/plugin/lib", "LIB=found\n");
    await box.install("kit");
    expect(box.exists("hooked")).toBe(true);
    const again =
      `source ~/${DATA}/loader.sh; [[ $- == *e*u* ]]; tr : '\\n' <<<"$PATH" | grep -c commands`;
    expect(await box.loaded(`${again}\n${USE_ALL}`, { before: "set -eu -o emacs" })).toBe(
      `1\n${ALL_USED}`,
    );
    await box.sh(`diff -r kit/plugin ${DATA}/plugins/kit/plugin`);
  });
}

Deno.test("the loader passes bash -n, is silent, starts no process, and obeys BAZ_LOADER_ENABLED", async () => {
  using box = new BazBox();
  box.plugin("kit", {
    ...EVERY_FOLDER,
    "lib": "",
    "environments/D": "${UNSET:-x}",
    "functions/bad": "if",
  });
  await box.install("kit");
  await box.sh(`bash -n ~/${DATA}/loader.sh`);
  expect(await box.load("")).toMatchObject({ status: 0, stdout: "", stderr: "" });
  await box.sh(
    `BAZ_LOADER_ENABLED=1 strace -f -o calls -e trace=%process bash --norc -c '. ~/${DATA}/loader.sh'`,
  );
  expect(box.read("calls").match(/\b(execve|clone3?|v?fork)\(/g)).toEqual(["execve("]);
  const off = { env: { BAZ_LOADER_ENABLED: "" } };
  expect(await box.loaded("echo $BAZ_LOADER_VERSION $D; baz_loader; echo $D", off)).toBe(
    "7.6.0\nx\n",
  );
  expect(await box.loaded("compgen -v __ | xargs")).toBe("\n");
});

Deno.test("plugins load in name order, and each one's folders in theirs", async () => {
  using box = new BazBox();
  for (const name of ["b", "a", "c"]) {
    box.place(name, {
      "environments/SEEN": `$SEEN $BAZP_NAME:$(type -t ${name}-command ${name}-function; one)`,
      [`commands/${name}-command`]: "",
      "commands/one": `#!/bin/sh\necho ${name}`,
      [`functions/${name}-function`]: "",
      [`aliases/${name}-alias`]: "true",
      "runners/1":
        `echo $BAZP_NAME $(type -t ${name}-{command,function,alias}) $(complete -p ${name} 2>/dev/null)`,
      [`completions/${name}`]: `${name}-function`,
    });
  }
  await box.ok("setup");
  const { stdout } = await box.load('echo "$SEEN" $BAZP_NAME; one');
  expect(stdout).toBe(
    "a file function alias\nb file function alias\nc file function alias\n a: b:a c:b c\nc\n",
  );
});

Deno.test("an environment file expands as a here-document does", async () => {
  using box = new BazBox();
  const cases = [
    ["  plain text \n\n", "plain text"],
    [`"double" 'single'`, `"double" 'single'`],
    ["$X/${X}y $UNSET|", "x y/x yy |"],
    ['\\$X \\\\ \\` \\" \\033[0m', '$X \\ ` \\" \\033[0m'],
    [`$(echo "a  b") \`echo c\` $((1 + 2)) "\${UNSET:-d}" it's`, `a  b c 3 "d" it's`],
    ["$(echo a)\\", "a\\"],
    ["one\nBAZ_END\n$(echo two)", "one\nBAZ_END\ntwo"],
    ["jo\\\nined * ~ !x 5$ $'a'", "joined * ~ !x 5$ $'a'"],
    ['an odd " $(echo quote)', 'an odd " quote'],
    ["$V0!", "plain text!"],
    ["", ""],
  ];
  box.place(
    "p",
    Object.fromEntries(cases.map(([text], i) => [`environments/V${i.toString(16)}`, text])),
  );
  await box.ok("setup");
  const names = cases.map((_, i) => `V${i.toString(16)}`).join(" ");
  const values = await box.loaded(`printenv -0 ${names}`, { before: "set -u; X='x y'" });
  expect(values.split("\0").slice(0, -1)).toEqual(cases.map(([, value]) => value));
});

Deno.test("what published plugins hold loads, twice in a row", async () => {
  using box = new BazBox();
  box.place("odd.one-2", {
    "functions/empty": "",
    "functions/only-comment": "# nothing\n",
    "functions/with.bang2": "#!/usr/bin/env bash\necho bang # and no newline",
    "functions/both": 'echo "function $*"',
    "aliases/both": "both alias",
    "functions/status": "echo $?",
    "functions/pattern": "case $1 in +([0-9])) echo digits ;; esac",
    "functions/nested": "both() { :; }",
    "functions/document": "cat <<END\n#> 'kept'\n}\nEND",
    "functions/continued": "echo continued \\",
    "aliases/2lines": "#!/usr/bin/env bash\n\necho one\necho two\n",
    "aliases/-": "echo dash",
    "aliases/none": "",
    "aliases/.hidden": "echo hidden",
    "runners/empty": "",
  });
  box.place(
    "shadows",
    Object.fromEntries(["source", "alias", "export", "local", "set", "eval"].flatMap((name) => [
      [`aliases/${name}`, "echo hijacked"],
      [`functions/${name}`, "echo hijacked"],
    ])),
  );
  box.place("zlast", {
    "aliases/late": "echo $LATER $RAN",
    "environments/E": "$(echo e)",
    "runners/1": "RAN=$E",
  });
  await box.ok("setup");
  const code =
    `empty; only-comment; with.bang2; both x; false; status; (shopt -s extglob; pattern 12); document; continued
2lines
LATER=later; late; -`;
  const expected =
    "bang\nfunction alias x\n1\ndigits\n#> 'kept'\n}\ncontinued\none\ntwo\nlater e\ndash\n";
  expect(await box.loaded(code, { before: "set -u" })).toBe(expected);
  expect((await box.load(`baz_loader\n${code}`)).stdout).toBe(expected);
  expect((await box.load(code, { env: { BAZ_DEBUG_LOAD: "1" } })).stdout).toBe(expected);
});

Deno.test("runners may return, know their file, and declare locals", async () => {
  using box = new BazBox();
  const root = box.place("p", {
    "runners/1":
      "declare LOCAL=1; declare -g GLOBAL=$#; FILE=${BASH_SOURCE[0]}; return 3\necho never",
    "runners/2": "SECOND=$LOCAL; set -o vi",
  });
  await box.ok("setup");
  const code = 'echo "${LOCAL-gone} $GLOBAL $SECOND $FILE $1"; [[ -o vi ]] && echo vi';
  expect(await box.loaded(code, { before: "set -e -- mine" })).toBe(
    `gone 0 1 ${root}/plugin/runners/1 mine\nvi\n`,
  );
});

Deno.test("a faulty file is skipped, and named in interactive shells only", async () => {
  using box = new BazBox();
  const faulty = {
    "functions/unclosed": "echo fine\nif true; then",
    "functions/escapes": "}; touch ~/ran; {",
    "functions/substitution": "echo $(fi)",
    "runners/1": "touch ~/ran\n(",
    "environments/OPEN": "$(touch ~/ran",
    "environments/not-a-name": "x",
    "environments/UID": "0",
    "aliases/a=b": "x",
    "aliases/zero": "a\0b",
    "aliases/wide": new Uint8Array([0x6c, 0, 0x73, 0]),
    "runners/mac": "echo one\recho two\r",
    "aliases/large": "x".repeat(2 ** 20 + 1),
    "completions/blank": "\n",
    "keybinds/bindings/nano": "",
  };
  box.place("a", { ...faulty, "functions/sound": "echo sound" });
  box.write(`${DATA}/plugins/b/baz.env`, "export BAZP_NAME='b");
  box.place("c", { "aliases/last": "echo last" });
  await box.ok("setup");
  expect(await box.loaded("sound; last")).toBe("sound\nlast\n");
  const { stdout, stderr } = await box.load("sound; last", { flags: ["-i"] });
  expect(stdout).toBe("sound\nlast\n");
  for (const name of Object.keys(faulty)) expect(stderr).toContain(`/a/plugin/${name}: `);
  expect(stderr).toContain("unclosed: line 3: syntax error");
  expect(stderr).toContain("wide: it is UTF-16");
  expect(stderr).toContain("b/baz.env: line 1: a quote is never closed");
  expect(box.exists("ran")).toBe(false);
});

Deno.test("the loader notices each kind of change by hand, and runs gsh once", async () => {
  using box = new BazBox();
  const root = box.place("p", { "aliases/a": "echo 1", "runners/r": "R=1" });
  box.plugin("q", { "aliases/q": "echo q" });
  await box.ok("setup");
  const state =
    'echo $(compgen -a) "${BASH_ALIASES[a]-}" "${R-}" $(compgen -A function f) ${BAZP_VER-}';
  const changes = [
    ["echo 'echo 2' > plugin/aliases/a", "a echo 2 1 1"],
    ["echo x > plugin/aliases/b", "a b echo 2 1 1"],
    ["rm plugin/aliases/b", "a echo 2 1 1"],
    ["mkdir plugin/functions; touch -d tomorrow plugin/functions/f", "a echo 2 1 f 1"],
    ["echo 'R=2; (' > plugin/runners/r", "a echo 2  f 1"],
    ["echo BAZP_VER=2 >> baz.env", "a echo 2  f 2"],
    ["touch disabled", " "],
    ["rm disabled", "a echo 2  f 2"],
    ["cp -r ~/q ..", "a q echo 2  f 1"],
    ["rm -r ../q", "a echo 2  f 2"],
    ["ln -s ~/q ..", "a q echo 2  f 1"],
    ["rm -r ~/q", "a echo 2  f 2"],
    ["rm -r ../../plugins", " "],
  ];
  for (const [change, expected] of changes) {
    await box.sh(change, { cwd: root });
    expect([change, await box.loaded(state)]).toEqual([change, `${expected}\n`]);
    const { ino } = Deno.statSync(box.loader);
    await box.loaded("");
    expect([change, Deno.statSync(box.loader).ino]).toEqual([change, ino]);
  }
});

Deno.test("with gsh gone, a stale loader loads as it stands", async () => {
  using box = new BazBox();
  const root = box.place("p", { "aliases/a": "echo old", "runners/r": "" });
  await box.ok("setup");
  Deno.writeTextFileSync(
    box.loader,
    box.read(`${DATA}/loader.sh`).replaceAll(Deno.realPathSync(GSH), "/gone"),
  );
  await box.sh("echo 'echo new' > aliases/a; touch -d tomorrow aliases/a; rm runners/r", {
    cwd: `${root}/plugin`,
  });
  expect(await box.loaded("a")).toBe("old\n");
  await box.ok("upgrade");
  expect(await box.loaded("a")).toBe("new\n");
});

Deno.test("the loader follows a home folder that has moved", async () => {
  using box = new BazBox();
  box.place("p", { "commands/where": '#!/bin/sh\necho "$0"' });
  await box.ok("setup");
  await box.sh("cp -a ~ ../moved");
  const env = { HOME: `${box.root}/moved` };
  expect(await box.loaded("where", { env })).toBe(
    `${env.HOME}/${DATA}/plugins/p/plugin/commands/where\n`,
  );
});

Deno.test("baz_load_plugin_low loads a disabled plugin, and a folder that is not installed", async () => {
  using box = new BazBox();
  box.place("off", { "functions/off": "echo off" });
  box.write(`${DATA}/plugins/off/disabled`, "");
  box.plugin("my work/p", {
    "commands/tool": "#!/bin/sh\necho tool",
    "runners/1": "echo $BAZP_NAME",
  });
  await box.ok("setup");
  const { stdout, stderr } = await box.load(`type -t off
baz_load_plugin_low ~/${DATA}/plugins/off/; off
baz_load_plugin_low 'my work/p'; baz_load_plugin_low './my work/p'; cd /; type -a tool | wc -l; tool
baz_load_plugin_low /nowhere; echo $?`);
  expect(stdout).toBe("off\np\np\n1\ntool\n1\n");
  expect(stderr).toBe("gsh: /nowhere/baz.env: No such file or directory\n");
});

Deno.test("BAZ_DEBUG_LOAD logs each step on stderr", async () => {
  using box = new BazBox();
  box.place("kit", { ...EVERY_FOLDER, lib: "" });
  await box.ok("setup");
  const { stdout, stderr } = await box.load("kh you", { env: { BAZ_DEBUG_LOAD: "1" } });
  expect(stdout).toBe("hello you\n");
  expect(stderr.replaceAll("[BAZ_LOAD] ", "").split("\n")).toEqual([
    "loader 7.6.0",
    "plugin kit",
    "environments: KIT_HOME",
    "commands: kit-tool",
    "functions: kit_hello",
    "aliases: kh",
    "runners: 1",
    "completions: kit-tool",
    "keybinds: all.rl vi-command",
    "",
  ]);
});

Deno.test("generate prints the loader, completions and key files, or writes them", async () => {
  using box = new BazBox();
  box.place("kit", { ...EVERY_FOLDER, lib: "" });
  box.place("more", { "keybinds/bindings/vi-command": '"Q": "q"' });
  await box.ok("setup");
  expect(await box.sh("gsh generate loader")).toBe(box.read(`${DATA}/loader.sh`));
  expect(await box.sh('eval "$(gsh generate completions)"; complete -p; kit_hello x'))
    .toBe("complete -o bashdefault -o default -F kit_hello kit-tool\nhello x\n");
  const keys = '"Z": clear-screen\n"Q": "q"\n';
  expect(await box.sh("gsh generate keybinds | tee keys")).toContain(
    `"\\C-xa": clear-screen\nset keymap vi-command\n${keys}`,
  );
  expect(await box.sh("set -o emacs; bind -f keys; bind -v | grep keymap; bind -m vi -s")).toBe(
    'set keymap emacs\n"Q": "q"\n',
  );
  expect(await box.sh("gsh generate keybinds --out a/b")).toBe("a/b/all.rl\na/b/vi-command.rl\n");
  expect(box.read("a/b/vi-command.rl")).toBe(keys);
});
