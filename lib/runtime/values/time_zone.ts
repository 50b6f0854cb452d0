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

let known: { zone: TimeZone; changes: number; minute: number } | undefined;

/** The zone in force now. Gambas applies it to every date, even one in another season. */
export function timeZone(): TimeZone {
  const changes = environmentChanges.count;
  // Clocks change only at the start of a minute.
  const minute = Math.floor(Date.now() / 60_000);
  if (known?.changes !== changes || known.minute !== minute) {
    known = { zone: zoneAt(minute * 60), changes, minute };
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
