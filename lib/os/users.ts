import { type Bytes, fromBuffer, toCString } from "./bytes.ts";
import { fromCString, libc } from "./libc.ts";

const identity = libc({
  getuid: { parameters: [], result: "u32" },
  getgid: { parameters: [], result: "u32" },
});
const disguise = libc({
  setfsuid: { parameters: ["u32"], result: "u32" },
  setfsgid: { parameters: ["u32"], result: "u32" },
});
const users = libc({
  getpwuid: { parameters: ["u32"], result: "pointer" },
  getpwnam: { parameters: ["buffer"], result: "pointer" },
});
const groups = libc({
  getgrgid: { parameters: ["u32"], result: "pointer" },
  getgrnam: { parameters: ["buffer"], result: "pointer" },
});
const machine = libc({ uname: { parameters: ["buffer"], result: "i32" } });

export interface Account {
  readonly name: Bytes;
  readonly uid: number;
  readonly gid: number;
  /** The comment field: the full name, and sometimes more after commas. */
  readonly comment: Bytes;
  readonly home: Bytes;
  readonly shell: Bytes;
}

export interface Group {
  readonly name: Bytes;
  readonly gid: number;
}

function readAccount(passwd: Deno.PointerValue): Account | undefined {
  if (!passwd) return undefined;
  const view = new Deno.UnsafePointerView(passwd);
  const text = (offset: number) => fromCString(view.getPointer(offset));
  const [uid, gid] = [view.getUint32(16), view.getUint32(20)];
  return { name: text(0), uid, gid, comment: text(24), home: text(32), shell: text(40) };
}

function readGroup(group: Deno.PointerValue): Group | undefined {
  if (!group) return undefined;
  const view = new Deno.UnsafePointerView(group);
  return { name: fromCString(view.getPointer(0)), gid: view.getUint32(16) };
}

/** Looks an account up by its name or its number. */
export function findUser(user: Bytes | number): Account | undefined {
  return readAccount(
    typeof user === "number" ? users().getpwuid(user) : users().getpwnam(toCString(user)),
  );
}

/** Looks a group up by its name or its number. */
export function findGroup(group: Bytes | number): Group | undefined {
  return readGroup(
    typeof group === "number" ? groups().getgrgid(group) : groups().getgrnam(toCString(group)),
  );
}

export function userId(): number {
  return identity().getuid();
}

export function groupId(): number {
  return identity().getgid();
}

export type Owner = Pick<Account, "uid" | "gid">;

/** Lets root use files as another user would, so that those it makes are that user's. */
export function asUser<T>(user: Owner | undefined, action: () => T): T {
  if (!user) return action();
  const [gid, uid] = [disguise().setfsgid(user.gid), disguise().setfsuid(user.uid)];
  try {
    return action();
  } finally {
    disguise().setfsuid(uid);
    disguise().setfsgid(gid);
  }
}

/** Undefined where the user has no account, as in some containers. */
export function currentUser(): Account | undefined {
  return findUser(userId());
}

/** The login name, or the user's number where there is no account. */
export function userName(): Bytes {
  return currentUser()?.name ?? String(userId());
}

export function homeOf(user: Bytes): Bytes | undefined {
  return findUser(user)?.home;
}

/** `struct utsname` is six strings of this size. */
const UNAME_FIELD = 65;

function unameField(index: number): Bytes {
  const buffer = new Uint8Array(6 * UNAME_FIELD);
  machine().uname(buffer);
  const start = index * UNAME_FIELD;
  return fromBuffer(buffer.subarray(start, buffer.indexOf(0, start)));
}

export function hostName(): Bytes {
  return unameField(1);
}

export function domainName(): Bytes {
  return unameField(5);
}
