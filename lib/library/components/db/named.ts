// What `Tables`, `Fields`, `Indexes` and `Databases` have in common.
import { type Bytes, lowerCase } from "../../../os/bytes.ts";
import { GbObject, NativeClass } from "../../../runtime/classes.ts";
import { GbError } from "../../../runtime/errors.ts";

/** Items by name, which are looked up afresh at each use. */
export abstract class Named<T extends GbObject> extends GbObject {
  protected abstract names(): Bytes[];
  protected abstract item(name: Bytes): T;
  /** The message about a name that is not there. */
  protected abstract unknown(name: Bytes): Bytes;

  protected find(name: Bytes): Bytes | undefined {
    return this.names().find((other) => lowerCase(other) === lowerCase(name));
  }

  _get(name: Bytes): T {
    const found = this.find(name);
    if (found === undefined) throw new GbError(this.unknown(name));
    return this.item(found);
  }

  [Symbol.iterator](): Iterator<T> {
    return this.names().values().map((name) => this.item(name));
  }

  Exist(name: Bytes): boolean {
    return this.find(name) !== undefined;
  }

  /** Nothing is cached. */
  Refresh(): void {}

  get Count(): number {
    return this.names().length;
  }
}

export function namedClass(name: string, item: string, more: string[] = []): NativeClass {
  const members = [`_get(Key As String) As ${item}`, `_next() As ${item}`, ...more];
  members.push("Exist(Key As String) As Boolean", "Refresh()", "Read Count As Integer");
  return new NativeClass({ name, members });
}
