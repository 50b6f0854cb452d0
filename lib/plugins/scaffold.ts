import { type Bytes, fromText } from "../os/bytes.ts";
import { hostName, userName } from "../os/users.ts";
import { makeFolders, stat, writeFile } from "../os/files.ts";
import { GbError } from "../runtime/errors.ts";
import API_SOURCE from "./api.ts" with { type: "text" };
import { userPluginFolder } from "./folders.ts";
import { isVirtual, splitPath } from "./path.ts";
import { zxFile } from "../bash/zx.ts";

function mainSource(namespace: string, name: string): Bytes {
  return `import { BasePlugin } from "gsh";

export class XYZPlugin extends BasePlugin {
  NAME = "${name}";
  NAMESPACE = "${namespace}";
  AUTHOR = ${JSON.stringify(`${userName()} <${userName()}@${hostName()}>`)};
  VERSION = "1";
  BRIEF_DESCRIPTION = "Greets";
  FULL_DESCRIPTION = "Greets someone by name.";
  DOC = "The option word replaces hello.";

  override prepare() {
    // A method may be async, and may run commands after: import { $ } from "zx";
    this.public.hello = (who = "world") => \`\${this.conf.word ?? "hello"} \${who}\`;
    this.completers.hello = () => ["world", "you"];
    this.public_data.languages = ["en"];
  }
}
`;
}

const GSH_TYPES = `import type { Options, ProcessPromise } from "./zx/index.d.ts";

export * from "./api.ts";

export interface GshTag {
  (pieces: TemplateStringsArray, ...values: unknown[]): ProcessPromise;
  (options: Partial<Options>): GshTag;
}

/** Runs gsh code in a new shell. Interpolated values stay data. */
export const gsh: GshTag;
`;

const MODULES = { gsh: "./.types/gsh.d.ts", zx: "./.types/zx/index.d.ts" };

/** For Deno's language server and for TypeScript's own. gsh reads neither. */
function editorSettings(): Record<string, object> {
  return {
    "deno.json": { imports: MODULES, compilerOptions: { strict: true, skipLibCheck: true } },
    "tsconfig.json": {
      compilerOptions: {
        target: "esnext",
        module: "preserve",
        strict: true,
        noEmit: true,
        skipLibCheck: true,
        allowImportingTsExtensions: true,
        paths: { gsh: [MODULES.gsh], zx: [MODULES.zx] },
      },
    },
  };
}

/** zx's declarations name each other as JavaScript files, and packages that are not here. */
function copyZxTypes(to: Bytes): void {
  const from = zxFile().replace(/\/[^/]+$/, "");
  for (const { name } of Deno.readDirSync(from)) {
    if (!name.endsWith(".d.ts")) continue;
    const types = Deno.readTextFileSync(`${from}/${name}`)
      .replace(/(from '\.\/[\w-]+)\.js'/g, "$1.d.ts'")
      .replace(/^\/\/\/ <reference .*\n/gm, "")
      .replace('import("fs-extra")', 'import("node:fs/promises") & Record<string, any>');
    writeFile(`${to}/${name}`, fromText(types));
  }
}

/** Writes a new plugin into the user's folder, and gives its main file. */
export function scaffold(path: string): Bytes {
  const [namespace, name] = splitPath(path);
  if (isVirtual(path)) throw new GbError("only the shell makes :sys: plugins; try :misc:");
  const folder = userPluginFolder(path);
  if (stat(folder, { follow: false })) throw new GbError(`${folder} already exists`);
  makeFolders(`${folder}/.types/zx`);
  copyZxTypes(`${folder}/.types/zx`);
  writeFile(`${folder}/.types/api.ts`, fromText(API_SOURCE));
  writeFile(`${folder}/.types/gsh.d.ts`, GSH_TYPES);
  for (const [file, settings] of Object.entries(editorSettings())) {
    writeFile(`${folder}/${file}`, `${JSON.stringify(settings, null, 2)}\n`);
  }
  writeFile(`${folder}/main.ts`, mainSource(namespace, name));
  return `${folder}/main.ts`;
}
