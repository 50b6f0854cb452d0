import type { Bytes } from "../../os/bytes.ts";
import { Interrupt } from "../../os/interrupt.ts";
import { mainFile } from "../folders.ts";
import { variantToWire, wireToVariant } from "../gsh_values.ts";
import { pluginPath } from "../path.ts";
import type { Outcome, Request, SYS_PLUGINS } from "../protocol.ts";
import { allPlugins, checkEnabled, enabledPlugins, setEnabled } from "../settings.ts";
import type { Callable } from "../../runtime/callable.ts";
import { toInteger, toString } from "../../runtime/convert.ts";
import { GbError, notEnoughArguments, Quit } from "../../runtime/errors.ts";
import { flushAll, yieldInput } from "../../library/files/standard.ts";
import type { Variant } from "../../runtime/types.ts";
import { stringArray } from "../../library/arrays/array.ts";
import type { PluginCaller } from "./host.ts";

type SysMethod = (shell: PluginCaller, first: Variant, ...rest: Variant[]) => Variant | void;

type SysMethods = {
  readonly [P in keyof typeof SYS_PLUGINS]: Record<
    (typeof SYS_PLUGINS)[P]["methods"][number],
    SysMethod
  >;
};

function text(value: Variant | undefined): Bytes {
  return value === undefined ? notEnoughArguments() : toString(value);
}

function variableName(value: Variant): Bytes {
  return text(value).replace(/^\$(?=.)/, "");
}

function run(shell: PluginCaller, code: Variant, ...values: Variant[]): number {
  const { args, status } = shell;
  shell.args = [args[0], ...values.map(text)];
  try {
    return shell.execute({ name: ":sys:run", text: text(code) }, "shared");
  } finally {
    Object.assign(shell, { args, status });
  }
}

function capture(shell: PluginCaller, code: Variant, ...values: Variant[]): Bytes {
  const output = shell.executor.capture(() => void run(shell, code, ...values));
  let end = output.length;
  while (output[end - 1] === "\n") end--;
  return output.slice(0, end);
}

export function requireSub(shell: PluginCaller, name: Bytes): Callable {
  const sub = shell.findSub(name);
  if (!sub) throw new GbError(`there is no sub '${name}'`);
  return sub;
}

const METHODS: SysMethods = {
  ":sys:history": {
    recent: ({ context }, count) =>
      stringArray(context.history.recent(toInteger(count ?? 1000)).map(({ text }) => text)),
  },
  ":sys:plugins": {
    list: () => stringArray(allPlugins()),
    enabled: ({ context }) => stringArray(enabledPlugins(context)),
    enable: ({ context }, path) => setEnabled(context, text(path), true),
    disable: ({ context }, path) => setEnabled(context, text(path), false),
  },
  ":sys:run": {
    run,
    capture,
    call: (shell, name, ...args) => requireSub(shell, text(name)).call(args),
    evaluate: (shell, code) => shell.evaluate(text(code)),
  },
  ":sys:vars": {
    get: ({ variables }, name) => variables.named(variableName(name)).get(),
    set: ({ variables }, name, value = null) => variables.named(variableName(name)).set(value),
    exists: ({ variables }, name) => variables.named(variableName(name)).exists(),
    delete: ({ variables }, name) => variables.named(variableName(name)).set(null),
    names: ({ variables }) => stringArray(variables.names()),
  },
};

function answer(shell: PluginCaller, request: Request): Variant {
  if (request.kind === "locate") {
    checkEnabled(shell.context, pluginPath(request.path));
    return mainFile(request.path);
  }
  const methods: Record<string, SysMethod> = METHODS[request.path as keyof SysMethods];
  const [first, ...rest] = request.args.map(wireToVariant);
  return methods[request.name](shell, first, ...rest) ?? null;
}

/** Does what a plugin asks. An error goes back to the plugin, but `exit` and Ctrl-C end it. */
export function serveRequest(shell: PluginCaller, request: Request): Outcome {
  try {
    return { value: variantToWire(answer(shell, request)) };
  } catch (error) {
    if (!(error instanceof Error) || error instanceof Quit || error instanceof Interrupt) {
      throw error;
    }
    const code = error instanceof GbError ? error.code : undefined;
    return { failure: { message: error.message, code } };
  } finally {
    shareStreams();
  }
}

/** Lets a plugin read and write the standard streams in program order. */
export function shareStreams(): void {
  flushAll();
  yieldInput();
}
