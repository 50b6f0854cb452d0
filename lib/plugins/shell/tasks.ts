import type { Bytes } from "../../os/bytes.ts";
import { PluginClient } from "../client.ts";
import { variantToWire, wireToVariant } from "../gsh_values.ts";
import { pluginPath } from "../path.ts";
import type { Description, Task } from "../protocol.ts";
import { checkEnabled, configuration } from "../settings.ts";
import type { Wire } from "../wire.ts";
import type { Variant } from "../../runtime/types.ts";
import type { PluginCaller } from "./host.ts";
import { serveRequest, shareStreams } from "./sys_plugins.ts";

let clients: WeakMap<PluginCaller, PluginClient> | undefined;

function clientOf(shell: PluginCaller): PluginClient {
  let client = (clients ??= new WeakMap()).get(shell);
  if (!client) {
    client = new PluginClient({
      interactive: shell.options.interactive,
      configuration: () => configuration(shell.context),
      serve: (request) => serveRequest(shell, request),
    });
    clients.set(shell, client);
  }
  return client;
}

export function hasPluginProcess(shell: PluginCaller): boolean {
  return clients?.has(shell) ?? false;
}

/** Has an enabled plugin do a task, and waits for it. */
export function perform(shell: PluginCaller, path: Bytes, task: Task): unknown {
  checkEnabled(shell.context, pluginPath(path));
  shareStreams();
  return clientOf(shell).perform(path, task);
}

export function describePlugin(shell: PluginCaller, path: Bytes): Description {
  return perform(shell, path, { kind: "describe" }) as Description;
}

export function callMethod(
  shell: PluginCaller,
  path: Bytes,
  name: Bytes,
  values: Variant[],
): Variant {
  const args = values.map((value) => variantToWire(value));
  return wireToVariant(perform(shell, path, { kind: "call", name, args }) as Wire);
}

export function readData(shell: PluginCaller, path: Bytes, name: Bytes): Variant {
  return wireToVariant(perform(shell, path, { kind: "data", name }) as Wire);
}
