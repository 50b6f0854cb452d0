// The layout of the self-unpacking gsh, which packaging/self_unpacking.ts writes.
import { gzipSync } from "node:zlib";
import { type Bytes, fromBuffer, toBuffer, toText } from "./bytes.ts";
import { executablePath } from "./launch.ts";

/** The script names its parts within so many bytes. */
const HEAD = 16384;

export interface SingleFile {
  readonly script: Bytes;
  /** The names of the folders that the archives unpack to. */
  readonly runtimeName: string;
  readonly programName: string;
  /** Empty in the `bin/gsh` of an installation. */
  readonly runtime: Uint8Array;
  readonly program: Uint8Array;
}

/** Undefined for any other kind of file. */
export function splitSingleFile(file: Uint8Array): SingleFile | undefined {
  const head = fromBuffer(file.subarray(0, HEAD));
  const [runtimeName, runtimeSize, programName, programSize] = [
    "runtime",
    "runtime_size",
    "program",
    "program_size",
  ]
    .map((name) => new RegExp(`(?:^| )${name}=([\\w-]+)`, "m").exec(head)?.[1]);
  if (!runtimeName || !runtimeSize || !programName || !programSize) return undefined;
  const programAt = file.length - Number(programSize);
  const runtimeAt = programAt - Number(runtimeSize);
  return {
    script: fromBuffer(file.subarray(0, runtimeAt)),
    runtimeName,
    programName,
    runtime: file.subarray(runtimeAt, programAt),
    program: file.subarray(programAt),
  };
}

/** The same file with another archive of the runtime. */
export function withRuntime({ script, program }: SingleFile, runtime: Uint8Array): Uint8Array {
  const head = toBuffer(script.replace(/^runtime_size=\d+/m, `runtime_size=${runtime.length}`));
  const file = new Uint8Array(head.length + runtime.length + program.length);
  file.set(head);
  file.set(runtime, head.length);
  file.set(program, head.length + runtime.length);
  return file;
}

/** The path of this gsh as one file that runs wherever it is copied. It may be made in `scratch`. */
export function portableExecutable(scratch: Bytes): Bytes {
  const path = executablePath();
  if (Deno.build.standalone) return path;
  const parts = splitSingleFile(Deno.readFileSync(toText(path)));
  if (!parts) {
    throw new Error("this gsh runs from source or from npm; use the one that scripts/build writes");
  }
  if (parts.runtime.length > 0) return path;
  const runtime = gzipSync(Deno.readFileSync("/proc/self/exe"));
  Deno.writeFileSync(toText(`${scratch}/gsh`), withRuntime(parts, runtime), { mode: 0o755 });
  return `${scratch}/gsh`;
}
