// Runs plugins in the shell's own process, for a program that is itself asynchronous.
import type { Bytes } from "../../os/bytes.ts";
import { readFile } from "../../os/files.ts";
import { Quit } from "../../runtime/errors.ts";
import type { Configuration } from "../api.ts";
import { PluginFailure } from "../client.ts";
import { onUncaught, throwOnBrokenPipe } from "../console.ts";
import { failureOf, valueOf } from "../failure.ts";
import { findPlugin } from "../folders.ts";
import { wireToVariant } from "../gsh_values.ts";
import { perform } from "../host/tasks.ts";
import { decodeText, wireToJs } from "../js_values.ts";
import { Manager } from "../manager.ts";
import { splitMethodPath } from "../path.ts";
import type { Request } from "../protocol.ts";
import { configuration, isEnabled } from "../settings.ts";
import type { Wire } from "../wire.ts";
import { statusOfMethod } from "./command.ts";
import type { PluginCaller } from "./host.ts";
import { serveRequest, shareStreams } from "./sys_plugins.ts";
import { CallStreams } from "../host/streams.ts";

export function managerInProcess(shell: PluginCaller): Manager {
  const ask = (request: Request) => valueOf(serveRequest(shell, request));
  return new Manager({
    ask,
    askAsync: (request) => Promise.try(ask, request),
    configuration: () => wireToJs(configuration(shell.context)) as Configuration,
  });
}

/**
 * Whether a method can do without a process of its own. While `:sys:run` runs code here, a plugin
 * could neither go on with its work nor be called again.
 */
export function canRunInProcess({ context }: PluginCaller, word: Bytes): boolean {
  try {
    const [path] = splitMethodPath(word);
    const file = isEnabled(context, path) && findPlugin(path);
    return !!file && !readFile(file).includes(":sys:run");
  } catch {
    // The usual way reports it.
    return false;
  }
}

/** Runs a method as a command, for a process that then ends, and gives its status. */
export async function runInProcess(
  shell: PluginCaller,
  word: Bytes,
  args: Bytes[],
): Promise<number> {
  const [path, name] = splitMethodPath(word);
  const { promise: failed, reject } = Promise.withResolvers<never>();
  shareStreams();
  CallStreams.serveFrom([0, 1, 2]);
  throwOnBrokenPipe();
  onUncaught(reject);
  try {
    const call = perform(managerInProcess(shell), path, { kind: "call", name, args });
    const result = await Promise.race([call, failed]);
    return statusOfMethod(shell, () => wireToVariant(result as Wire));
  } catch (error) {
    if (error instanceof Quit) return error.status;
    return statusOfMethod(shell, () => {
      throw new PluginFailure(failureOf(error, decodeText(word)));
    });
  }
}
