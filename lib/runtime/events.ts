// Events: attaching objects to handlers, raising, and observers.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { GbClass, GbObject, type Member, NativeClass } from "./classes.ts";
import { callMember, classOf } from "./dynamic.ts";
import { GbError, nullObject } from "./errors.ts";
import { requiredCount } from "./signature.ts";
import type { Variant } from "./types.ts";

/** Events go to the methods `name_Event` of `parent`. */
interface Attachment {
  readonly parent: GbObject;
  readonly name: Bytes;
  /** For each event raised so far, the key of its method, or "" if there is none. */
  readonly methods: Map<string, Bytes>;
}

const attachments = new WeakMap<GbObject, Attachment>();
const observers = new WeakMap<GbObject, Observer[]>();
const locks = new WeakMap<GbObject, number>();

/** The event being handled: `Last`, and whether the handler has said `Stop Event`. */
export const currentEvent = { sender: null as GbObject | null, name: "", stopped: false };

function misfit(handler: Member, event: Member): string | undefined {
  const [given, taken] = [event.parameters, handler.parameters];
  if (taken.length < given.length && !handler.variadic) return "Not enough arguments";
  if (requiredCount(handler) > given.length) return "Too many arguments";
  const differs = taken.some(({ type }, i) => i < given.length && type !== given[i].type);
  return differs ? "Type mismatch" : undefined;
}

export function attach<T extends GbObject>(object: T, parent: GbObject, name: Bytes): T {
  for (const event of object.gbClass.members.values()) {
    const handler = event.kind === "event" && classOf(parent).member(`${name}_${event.name}`);
    const problem = handler && misfit(handler, event);
    if (!problem) continue;
    throw new GbError(
      `Bad event handler in ${handler.owner.name}.${handler.name}(): ${problem}`,
      28,
    );
  }
  attachments.set(object, { parent, name, methods: new Map() });
  return object;
}

export function detach(object: GbObject): void {
  attachments.delete(object);
}

export function parentOf(object: GbObject): GbObject | null {
  return attachments.get(object)?.parent ?? null;
}

/** Only observers get the events of a locked object. Locks nest. */
export function changeLock(object: GbObject, change: 1 | -1): void {
  locks.set(object, Math.max(0, (locks.get(object) ?? 0) + change));
}

export function isLocked(object: GbObject): boolean {
  return (locks.get(object) ?? 0) > 0;
}

/** Who hears an object, in order: observers, the object's own parent, and late observers. */
function listenersOf(sender: GbObject): GbObject[] {
  const watching = observers.get(sender);
  if (!watching) return [sender];
  return [
    ...watching.filter(({ after }) => !after),
    sender,
    ...watching.filter(({ after }) => after),
  ];
}

/** The key of the method through which a listener's parent gets an event, or "". */
function methodFor(listener: GbObject, event: string): Bytes {
  const attachment = attachments.get(listener);
  if (!attachment || isLocked(listener)) return "";
  const { parent, name, methods } = attachment;
  let method = methods.get(event);
  if (method === undefined) {
    method = lowerCase(`${name}_${event}`);
    methods.set(event, method = classOf(parent).members.has(method) ? method : "");
  }
  return method;
}

export function hasHandler(sender: GbObject, event: string): boolean {
  return listenersOf(sender).some((listener) => methodFor(listener, event) !== "");
}

/** Calls the handlers of an event, and says whether one of them stopped it. */
export function raise(sender: GbObject, event: string, args: Variant[]): boolean {
  const { sender: outerSender, name, stopped } = currentEvent;
  try {
    setEvent(sender, event, false);
    for (const listener of listenersOf(sender)) {
      const method = methodFor(listener, event);
      if (method) callMember(parentOf(listener), method, args.slice(), method);
      if (currentEvent.stopped) return true;
    }
    return false;
  } finally {
    setEvent(outerSender, name, stopped);
  }
}

function setEvent(sender: GbObject | null, name: string, stopped: boolean): void {
  currentEvent.sender = sender;
  currentEvent.name = name;
  currentEvent.stopped = stopped;
}

class Observer extends GbObject {
  Tag: Variant = null;

  constructor(public Object: GbObject | null, readonly after: boolean = false) {
    super();
    const observed = Object ?? nullObject();
    observers.set(observed, [this, ...observers.get(observed) ?? []]);
  }

  override get gbClass(): GbClass {
    return OBSERVER;
  }

  Detach(): void {
    if (!this.Object) return;
    observers.set(this.Object, observers.get(this.Object)!.filter((other) => other !== this));
    this.Object = null;
  }
}

export const OBSERVER: NativeClass = new NativeClass({
  name: "Observer",
  help: "Receives another object's events, before its parent does or after.",
  members: [
    "_new(Object As Object, Optional After As Boolean)",
    "Detach()",
    "Tag As Variant",
    "Read Object As Object",
  ],
  create: (object: GbObject | null, after?: boolean) => new Observer(object, after),
});
