// `_free`. Gambas calls it when an object's last reference goes. gsh does not count references,
// which would slow every program; code that has a `_free` instead looks, after each statement, for
// the objects that it can no longer reach.
import { GbObject } from "./classes.ts";
import type { Value } from "./types.ts";

/** The living objects that have a `_free`, each with the way to call it. */
const watched = new Map<GbObject, () => void>();

/** The variables of each running sub. */
const frames: (() => Value[])[] = [];

/** The variables that last as long as the program. */
export const lastingVariables = new Set<() => Value[]>();

/** Values that an unfinished statement has been given, and may not have stored yet. */
export const held: Value[] = [];

/**
 * A search costs a step for each value that it meets. A small one is made after every statement.
 * Larger ones use up a credit, to which each statement adds a little, so they cannot dominate.
 */
const SMALL_SEARCH = 200;
const STEPS_PER_STATEMENT = 2;
let credit = 1_000_000;
let steps = 0;

export function hold<T extends Value>(value: T): T {
  if (value instanceof GbObject) held.push(value);
  return value;
}

export function watch(object: GbObject, free: () => void): void {
  if (frames.length > 0) watched.set(hold(object), free);
}

function partsOf(object: GbObject): Value[] {
  return [...Object.values(object), ...object.containedObjects?.() ?? []];
}

/** Every object that can be reached from some values, the nearest first. */
function reachable(values: Value[], known = new Set<GbObject>()): Set<GbObject> {
  const found = new Set<GbObject>();
  const add = (value: Value) => value instanceof GbObject && !known.has(value) && found.add(value);
  values.forEach(add);
  for (const object of found) {
    const parts = partsOf(object);
    steps += parts.length + 1;
    parts.forEach(add);
  }
  return found;
}

/** What was `dropped` goes first, and an object before those that only it refers to. */
function free(dead: GbObject[], living: Set<GbObject>, dropped: Value[]): void {
  const owned = reachable(dead.flatMap(partsOf), living);
  const firsts = [...dropped, ...dead].filter((value) => !owned.has(value as GbObject));
  const order = [...reachable(firsts, living), ...dead];
  const calls = order.flatMap((object) => {
    const call = watched.get(object);
    return watched.delete(object) ? [call!] : [];
  });
  for (const call of calls) call();
}

/** Gambas drops the values on its stack from the last to the first. */
function collect(dropped: Value[]): void {
  if (watched.size === 0 || (credit += STEPS_PER_STATEMENT) < 0) return;
  steps = 0;
  const living = reachable(roots());
  if (steps > SMALL_SEARCH) credit -= steps;
  const dead = [...watched.keys()].filter((object) => !living.has(object));
  if (dead.length > 0) free(dead, living, dropped.reverse());
}

function roots(): Value[] {
  return [...held, ...valuesOf([...frames, ...lastingVariables])];
}

export function isTracking(): boolean {
  return frames.length > 0;
}

/** Whether code that tracks its objects can still get to one. */
export function isReachable(object: GbObject): boolean {
  const found = new Set(roots());
  for (const value of found) {
    if (found.has(object)) return true;
    if (value instanceof GbObject) { for (const part of partsOf(value)) found.add(part); }
  }
  return false;
}

function valuesOf(lists: (() => Value[])[]): Value[] {
  return lists.flatMap((list) => list());
}

/** Ends a statement that began when `held` had this length. */
export function release(length: number): void {
  collect(held.splice(length));
}

export function enter(variables: () => Value[]): void {
  frames.push(variables);
}

export function leave(): void {
  collect(frames.pop()!());
}

/** At the end of the program. */
export function freeAll(): void {
  held.length = 0;
  if (watched.size > 0) free([...watched.keys()], new Set(), valuesOf([...lastingVariables]));
}
