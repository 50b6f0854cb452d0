import type { Bytes } from "../../os/bytes.ts";
import { environmentChanges } from "../../os/environment.ts";
import { fromCString, libc } from "../../os/libc.ts";
import { coarseClock } from "../../os/machine.ts";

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

const MINUTE = 60_000;

let known: { zone: TimeZone; changes: number; until: number } | undefined;

/** The zone in force now. Gambas applies it to every date, even one in another season. */
export function timeZone(): TimeZone {
  const changes = environmentChanges.count;
  if (known?.changes !== changes || coarseClock() >= known.until) {
    // Clocks change only at the start of a minute.
    const now = Date.now();
    const until = coarseClock() + MINUTE - now % MINUTE;
    known = { zone: zoneAt(Math.floor(now / 1000)), changes, until };
  }
  return known.zone;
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
