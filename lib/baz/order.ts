// The order in which plugins load: by name, but each after those that it names.
import type { Bytes } from "../os/bytes.ts";

interface Ordered {
  readonly name: Bytes;
  readonly after: readonly Bytes[];
}

/** `plugins` are in name order. If all that are left wait, the last by name goes next. */
export function inLoadOrder<P extends Ordered>(plugins: readonly P[]): P[] {
  const waiting = [...plugins];
  const ordered: P[] = [];
  const isReady = ({ after }: P) => !waiting.some(({ name }) => after.includes(name));
  while (waiting.length > 0) {
    const next = waiting.findIndex(isReady);
    ordered.push(...waiting.splice(next, 1));
  }
  return ordered;
}

/** The names that lead from a plugin back to itself, if any do. */
export function findCircle(
  start: Bytes,
  afterOf: (name: Bytes) => readonly Bytes[],
): Bytes[] | undefined {
  const paths = new Map([[start, [start]]]);
  for (const [name, path] of paths) {
    for (const next of afterOf(name)) {
      if (next === start) return [...path, start];
      if (!paths.has(next)) paths.set(next, [...path, next]);
    }
  }
  return undefined;
}
