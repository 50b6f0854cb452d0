import type { Bytes } from "../../os/bytes.ts";
import { environmentChanges } from "../../os/environment.ts";
import { fromCString, libc } from "../../os/libc.ts";

// libc is asked because Intl is slow to start and does not see TZ change.
const clock = libc({
  tzset: { parameters: [], result: "void" },
  localtime_r: { parameters: ["buffer", "buffer"], result: "pointer" },
});

/** The size of `struct tm`, and where it keeps the zone, on x86-64 and arm64. */
const TM = { size: 56, offset: 40, name: 48 };

export interface TimeZone {
  /** Milliseconds ahead of UTC. */
  readonly offset: number;
  /** Such as `CET`. */
  readonly name: Bytes;
}

/**
 * Reading the clock costs more than the rest of a date function. So after many calls in a minute,
 * if the zone is the same a week later, most calls leave it out.
 */
const FLOOD = 1000;
const UNTIMED_CALLS = 100;
const WEEK_IN_SECONDS = 7 * 86_400;

let known = { zone: { offset: 0, name: "" }, changes: -1, minute: 0, calls: 0, isSteady: false };
let untimedCalls = 0;

/** Milliseconds since 1970. The next call of `timeZone` is sure to agree with them. */
export function readClock(): number {
  untimedCalls = 0;
  return Date.now();
}

/** The zone in force now. Gambas applies it to every date, even one in another season. */
export function timeZone(): TimeZone {
  if (untimedCalls-- <= 0 || known.changes !== environmentChanges.count) refresh();
  return known.zone;
}

function refresh(): void {
  const changes = environmentChanges.count;
  // Clocks change only at the start of a minute.
  const minute = Math.floor(readClock() / 60_000);
  if (known.changes !== changes || known.minute !== minute) {
    known = { zone: zoneAt(minute * 60), changes, minute, calls: 0, isSteady: false };
  }
  if (++known.calls === FLOOD) {
    known.isSteady = zoneAt(minute * 60 + WEEK_IN_SECONDS).offset === known.zone.offset;
  }
  if (known.isSteady) untimedCalls = UNTIMED_CALLS;
}

function zoneAt(seconds: number): TimeZone {
  const tm = new DataView(new ArrayBuffer(TM.size));
  clock().tzset();
  clock().localtime_r(new BigInt64Array([BigInt(seconds)]), new Uint8Array(tm.buffer));
  return {
    offset: Number(tm.getBigInt64(TM.offset, true)) * 1000,
    name: fromCString(Deno.UnsafePointer.create(tm.getBigUint64(TM.name, true))),
  };
}
