import type { Unit } from "../compiler/unit.ts";
import { GbError } from "../runtime/errors.ts";
import { lastError } from "../runtime/handling.ts";
import { runningProgram } from "../library/application/application.ts";
import { runWithEvents } from "../library/streams/event_loop.ts";
import { watchStandardInput } from "../library/files/standard.ts";
import { freeAll } from "../runtime/lifetime.ts";

/** Runs a `Sub Main` file as `gbs3` does, and gives its status. */
export function runMain(unit: Unit): number {
  const module = unit.module.gbClass;
  runningProgram.startup = module;
  unit.compile();
  runningProgram.tracksObjects = unit.tracksObjects;
  try {
    return runWithEvents(() => {
      unit.run();
      unit.sub("_init")?.call([]);
      watchStandardInput(module);
      const result = unit.sub("main")!.call([]);
      return typeof result === "number" ? result & 255 : 0;
    });
  } catch (thrown) {
    if (!(thrown instanceof GbError)) throw thrown;
    lastError.error = thrown;
    unit.sub("application_error")?.call([]);
    throw thrown;
  } finally {
    unit.sub("_exit")?.call([]);
  }
}

/** Runs the `_free` of the objects that are left, and the `_exit` of the classes that were used. */
export function unload(unit: Unit): void {
  freeAll();
  for (const { gbClass } of [...unit.classes.values()].reverse()) gbClass.unload();
}
