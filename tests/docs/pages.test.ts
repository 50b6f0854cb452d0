import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect } from "expect";
import { ROOT } from "../support/sandbox.ts";
import { parseTranscript, runSteps } from "../support/transcript.ts";

const FENCE = /^(`{3,})(\w*).*\n([^]*?)^\1$/gm;

const DOCS = [...Deno.readDirSync(join(ROOT, "docs"))]
  .map(({ name }) => `docs/${name}`)
  .filter((page) => page.endsWith(".md"))
  .sort();

function read(page) {
  return Deno.readTextFileSync(join(ROOT, page));
}

/** The files that a page links to, relative to the root, each with its anchor. */
function linksOf(page) {
  const prose = read(page).replace(FENCE, "").replace(/(`+)[^]*?\1/g, "code");
  return [...prose.matchAll(/\]\((?![a-z]+:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
    target: path ? relative(ROOT, join(ROOT, dirname(page), path)) : page,
    anchor,
  }));
}

/** As GitHub makes them from headings. */
function anchorsOf(page) {
  return [...read(page).replace(FENCE, "").matchAll(/^#+ (.*)$/gm)]
    .map(([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}

for (const page of ["README.md", ...DOCS]) {
  const text = read(page);
  for (const { 2: language, 3: body, index } of text.matchAll(FENCE)) {
    if (language !== "transcript") continue;
    const line = text.slice(0, index).split("\n").length;
    Deno.test(`${page}:${line}: the example prints what it shows`, async () => {
      for (const { steps } of parseTranscript(`## example\n${body}`)) await runSteps(steps);
    });
  }

  Deno.test(`${page}: every link leads somewhere`, () => {
    const broken = linksOf(page).filter(({ target, anchor }) =>
      !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor))
    );
    expect(broken).toEqual([]);
  });
}

Deno.test("the README links to every page", () => {
  const linked = linksOf("README.md").map(({ target }) => target);
  expect(DOCS.filter((page) => !linked.includes(page))).toEqual([]);
});
