import fc from "fast-check";
import { StringChannel } from "../../lib/library/streams/virtual_channels.ts";

export const textOf = (alphabet, maxLength = 8) =>
  fc.string({ unit: fc.constantFrom(...alphabet), maxLength });

export function property(title, ...args) {
  Deno.test(title, () => fc.assert(fc.property(...args), { seed: 3, numRuns: 300 }));
}

/** The text, just read as a line from between two others that must not leak into it. */
export function lineOf(text, neighbour) {
  const channel = new StringChannel(`${neighbour}\n${text}\n${neighbour}`, false);
  channel.readUntil("\n");
  return channel.readUntil("\n");
}
