import { Sandbox } from "../support/sandbox.ts";

/** The text of a plugin's main file, whose `prepare` has the given body. */
export function pluginSource(path, prepare, { head = "", members = "", attributes = {} } = {}) {
  const [, NAMESPACE, NAME] = path.split(":");
  const all = {
    NAME,
    NAMESPACE,
    AUTHOR: "Ada <ada@example.org>",
    VERSION: "1",
    BRIEF_DESCRIPTION: `The ${NAME} plugin`,
    FULL_DESCRIPTION: "Made by a test.",
    ...attributes,
  };
  const fields = Object.entries(all).filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name} = ${JSON.stringify(value)};`);
  const isAsync = prepare.startsWith("await ") ? "async " : "";
  return `import { BasePlugin } from "gsh"; ${head}
export class XYZPlugin extends BasePlugin { ${fields.join(" ")} ${members}
${isAsync}prepare() { ${prepare} } }
`;
}

export class PluginBox extends Sandbox {
  /** Writes a plugin without enabling it. */
  install(path, prepare, { main = "main.ts", ...options } = {}) {
    const folder = `vars/plugins${path.replaceAll(":", "/")}`;
    return this.write(`${folder}/${main}`, pluginSource(path, prepare, options));
  }

  async add(path, prepare, options) {
    this.install(path, prepare, options);
    await this.succeed(["plugin", "enable", path]);
  }

  /** Runs gsh, which must succeed without a complaint, and gives its output. */
  async succeed(args, options) {
    const { status, stdout, stderr } = await this.gsh(args, options);
    if (status !== 0 || stderr !== "") throw new Error(`gsh ${args}: status ${status}\n${stderr}`);
    return stdout;
  }

  /** The lines that some gsh code prints. */
  async lines(code, options) {
    return (await this.succeed(["-c", code], options)).replace(/\n$/, "").split("\n");
  }

  /** Runs bash code after the loader. */
  bash(code, options) {
    return this.run(["bash", "-uc", `${LOAD}\n${code}`], options);
  }
}

export const LOAD = "export BAZ_LOADER_ENABLED=true; source ~/.local/share/baz/loader.sh";

/** Matches a screen whose last line is exactly this. */
export function endsWith(line) {
  return Object.assign((screen) => screen.split("\n").at(-1) === line, { toString: () => line });
}
