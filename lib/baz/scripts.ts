// Finds the files to source in a repository that was not packaged for baz.
import { printable } from "../bash/plugin.ts";
import { glob } from "../exec/words/glob.ts";
import { protect } from "../exec/words/pattern.ts";
import type { Bytes } from "../os/bytes.ts";
import { stat } from "../os/files.ts";
import { isFolder, visibleNames } from "../sources/paths.ts";

/** Goes on `PATH`. */
export const PROGRAMS_FOLDER = "bin";

/** baz drops blanks and these signs from a name, so existing plugins' folders lack them. */
export function folderName(name: Bytes): Bytes {
  return name.replace(/[ \t"'~!#\\$%^&*()=]/g, "").replaceAll("..", "");
}

/** The first that matches is used. */
const CONVENTIONS = [
  "NAME.plugin.bash",
  "*.plugin.bash",
  "NAME.bash",
  "NAME.plugin.sh",
  "NAME.sh",
  "init.bash",
];

function isFile(path: Bytes): boolean {
  return stat(path)?.kind === "file";
}

function topFiles(root: Bytes): Bytes[] {
  return visibleNames(root).filter((file) => isFile(`${root}/${file}`));
}

/** A repository that is called `z.sh` has `z.sh`, and one called `z` has it too. */
export function conventionalScripts(root: Bytes, name: Bytes): Bytes[] {
  const stems = [name, name.replace(/(\.plugin)?\.(ba)?sh$/, "")].map(folderName);
  const fits = (file: Bytes, convention: string) =>
    convention.startsWith("*")
      ? file.endsWith(convention.slice(1))
      : stems.some((stem) => folderName(file) === convention.replace("NAME", stem));
  const files = topFiles(root);
  return CONVENTIONS.map((convention) => files.filter((file) => fits(file, convention)))
    .find((found) => found.length > 0) ?? [];
}

/** The paths from the root of the files that a pattern matches, in byte order. */
export function matchingScripts(root: Bytes, pattern: Bytes): Bytes[] {
  return glob(`${protect(root)}/${pattern}`, () => true).filter(isFile)
    .map((path) => path.slice(root.length + 1)).sort();
}

export function hasSomethingToLoad(root: Bytes, name: Bytes): boolean {
  return isFolder(`${root}/${PROGRAMS_FOLDER}`) || conventionalScripts(root, name).length > 0;
}

/** For a message that `--use` is missing or wrong. */
export function adviceOnUse(root: Bytes): Bytes {
  const likely = [
    ...topFiles(root).filter((file) => /\.(ba)?sh$|^[a-z][\w-]*$/.test(file)),
    ...["*/*.bash", "*/*.sh"].flatMap((pattern) => matchingScripts(root, pattern)),
  ];
  const examples = likely.length > 0 ? ` (it has ${likely.slice(0, 4).join(", ")})` : "";
  return printable(`name the files to source with --use GLOB${examples}`);
}
