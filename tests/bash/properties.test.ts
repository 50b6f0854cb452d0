import { expect } from "expect";
import fc from "fast-check";
import { readAssignments } from "../../lib/bash/assignments.ts";
import { quote } from "../../lib/bash/quote.ts";
import { fromBuffer, fromText, toBuffer } from "../../lib/os/bytes.ts";
import { makeFolders, writeFile } from "../../lib/os/files.ts";
import { BazBox, DATA, indexText } from "../baz/fixtures.ts";

const HOSTILE = [
  ..."'\"\\$`\n\r\t ;&|()<>{}#!*=-/\x01\x7f\x81\xff\xc3",
  "$(touch ran)",
  "`touch ran`",
  "'; touch ran; '",
  "\ntouch ran\n",
  "\r\n",
  "\xef\xbb\xbf",
  "\n#> ",
];

const anyByte = fc.integer({ min: 1, max: 255 }).map((code) => String.fromCharCode(code));
const bytes = fc.array(fc.oneof(fc.constantFrom(...HOSTILE), anyByte, fc.constantFrom(..."ab1")), {
  maxLength: 8,
})
  .map((parts) => parts.join(""));

/** Many values go through one bash, which is what takes the time. */
function sample(arbitrary, numRuns) {
  return fc.sample(arbitrary, { seed: 76, numRuns });
}

function fields({ bytes }) {
  return fromBuffer(bytes).split("\0").slice(0, -1);
}

function put(box, place, text) {
  const path = `${fromText(box.path(DATA))}/plugins/${place}`;
  makeFolders(path.slice(0, path.lastIndexOf("/")));
  writeFile(path, text);
}

for (const locale of ["C", "C.UTF-8"]) {
  const env = { LC_ALL: locale };

  Deno.test(`a quoted word is its bytes, in the locale ${locale}`, async () => {
    using box = new BazBox();
    const words = sample(bytes, 2000);
    const script = box.write("words", toBuffer(`printf '%s\\0' ${words.map(quote).join(" ")}`));
    expect(fields(await box.run(["bash", script], { env }))).toEqual(words);
    expect(box.exists("ran")).toBe(false);
  });

  Deno.test(`an alias reaches bash as its text, in the locale ${locale}`, async () => {
    using box = new BazBox();
    const texts = sample(bytes.filter((text) => !/^[^\n]*\r[^\n]*\r$/.test(text)), 500);
    box.place("p");
    texts.forEach((text, i) => put(box, `p/plugin/aliases/a${i}`, text));
    await box.ok("setup");
    const code = `for i in {0..${
      texts.length - 1
    }}; do printf '%s\\0' "\${BASH_ALIASES[a$i]}"; done`;
    const trimmed = texts.map((text) =>
      text.replace(/^\xef\xbb\xbf/, "").replaceAll("\r\n", "\n").replace(/^[ \t\n]+|[ \t\n]+$/g, "")
    );
    expect(fields(await box.load(code, { env }))).toEqual(trimmed);
    expect(fields(await box.load(code, { env: { ...env, BAZ_DEBUG_LOAD: "1" } }))).toEqual(trimmed);
    expect(box.exists("ran")).toBe(false);
  });
}

Deno.test("an index value reaches runners and hooks as its text", async () => {
  using box = new BazBox();
  const values = sample(bytes.filter(Boolean), 100);
  const show = 'printf "%s\\0" "$BAZP_DESCRIPTION"';
  values.forEach((value, i) => {
    put(
      box,
      `p${1000 + i}/baz.env`,
      indexText(`p${1000 + i}`, 1, `BAZP_DESCRIPTION=${quote(value)}`),
    );
    put(box, `p${1000 + i}/plugin/runners/1`, show);
  });
  await box.ok("setup");
  expect(fields(await box.load(""))).toEqual(values);

  box.plugin("hooked", { "hooks/pre-install": show, "hooks/post-install-source": show });
  box.write("hooked/baz.env", indexText("hooked", 1, `BAZP_DESCRIPTION=${quote(values.join(""))}`));
  const installed = await box.baz(["install", "local", "-y", "hooked"], {
    env: { BAZP_NO_LOG: "true" },
  });
  expect(fields(installed)).toEqual([values.join(""), values.join("")]);
  expect(await box.sh("find ~ -name ran")).toBe("");
});

Deno.test("a file's name reaches bash as its text, or the file is refused by name", async () => {
  using box = new BazBox();
  const names = [...new Set(sample(bytes.filter((name) => /^[^./][^/]*$/.test(name)), 150))];
  const folders = {
    aliases: ["true", 'alias -- "$n" | grep -aq true'],
    functions: ["true", 'declare -F -- "$n"'],
    environments: ["set", '[[ $n == [A-Za-z_]*([A-Za-z0-9_]) && $(printenv -- "$n") == set ]]'],
    completions: ["f", 'complete -p -- "$n"'],
    runners: [
      "RUN[${#RUN[@]}]=${BASH_SOURCE[0]##*/}",
      '(for r in "${RUN[@]}"; do [[ $r == "$n" ]] && exit; done)',
    ],
  };
  box.place("p");
  for (const [folder, [text]] of Object.entries(folders)) {
    for (const name of names) put(box, `p/plugin/${folder}/${name}`, text);
  }
  await box.ok("setup");
  const warnings = fromBuffer((await box.run(["baz", "check", `${DATA}/plugins/p`])).bytes);
  const shown = (name) => name.replace(/[^ -~\x80-\xff]/g, (c) => `\\x${toBuffer(c).toHex()}`);
  for (const [folder, [, test]] of Object.entries(folders)) {
    box.write(
      "test",
      `for n in ${names.map(quote).join(" ")}; do ${test} &>/dev/null; printf '%s\\0' $?; done`,
    );
    const statuses = fields(await box.load("source ./test"));
    const refused = names.map((name) =>
      new RegExp(`^(?!note).*/${folder}/${RegExp.escape(shown(name))}: `, "m").test(warnings)
    );
    expect([folder, statuses.map((status) => status !== "0")]).toEqual([folder, refused]);
    expect(refused).toContain(false);
  }
  expect(box.exists("ran")).toBe(false);
});

Deno.test("an index is read as bash would read it", async () => {
  using box = new BazBox();
  const part = fc.constantFrom(
    ...[
      "a",
      "'b \"$x'",
      '"c \'\\" \\$ \\q"',
      "\\ ",
      "\\\n",
      "$'\\t\\x41\\101\\u00e9\\'\\q'",
      "$FIRST/",
      '"${FIRST}z"',
    ],
    ...["#", "'two\nlines'", '""', "=", '"5$ "'],
  );
  const statement = fc.tuple(
    fc.constantFrom("", "export ", "declare -x ", "  export OTHER=1 "),
    fc.array(part, { maxLength: 5 }),
    fc.constantFrom("\n", " # it's a remark\n", "; ", " && "),
  );
  const statements = sample(statement, 300).map(([start, parts, end], i) =>
    `${start}V${i}=${parts.join("")}${end}`
  );
  const text = `FIRST='1 2'\n${statements.join("")}LAST=1\n`;
  box.write("index", text);
  const names = statements.map((_, i) => `V${i}`);
  const expected = fields(
    await box.run(["bash", "-c", `. ./index; printf '%s\\0' "$${names.join('" "$')}"`]),
  );
  const { variables, otherLines } = readAssignments(text, new Map());
  expect(names.map((name) => variables.get(name).value)).toEqual(expected);
  expect(otherLines).toEqual([]);
});
