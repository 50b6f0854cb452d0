// Touching a mapped page of a file that somebody has truncated, as `cp` does before it writes,
// raises SIGBUS. JavaScript cannot run in a signal handler, so this one is machine code:
//
//     if (info->si_code != BUS_ADRERR) exit_group(128 + SIGBUS);
//     ++*count;
//     if (mmap(page of info->si_addr, read and write, private, anonymous, fixed) fails) exit likewise;
//
// The instruction that faulted then runs again, on zeros that belong to no file.
import { mapCode, pageSize } from "../mapping.ts";
import { addressOf } from "../memory.ts";
import { setNativeHandler, Signal } from "../signals.ts";

/** Where the address of the count and the size of a page follow the code. */
const DATA = 96;

const X86_64 = [
  "837e0802", //       cmp  dword [rsi+8], 2
  "753c", //           jne  quit
  "488b0553000000", // mov  rax, [DATA]
  "ff00", //           inc  dword [rax]
  "488b7e10", //       mov  rdi, [rsi+16]
  "488b354e000000", // mov  rsi, [DATA+8]
  "4889f048f7d8", //   mov  rax, rsi; neg rax
  "4821c7", //         and  rdi, rax
  "ba03000000", //     mov  edx, 3
  "41ba32000000", //   mov  r10d, 0x32
  "4983c8ff4531c9", // or   r8, -1; xor r9d, r9d
  "b8090000000f05", // mov  eax, 9; syscall
  "4839f87501", //     cmp  rax, rdi; jne quit
  "c3", //             ret
  "bf87000000", //     quit: mov edi, 135
  "b8e70000000f05", // mov  eax, 231; syscall
];

const ARM64 = [
  "220840b95f080071", // ldr  w2, [x1, 8]; cmp w2, 2
  "21020054", //         b.ne quit
  "a2020058430040b9", // ldr  x2, DATA; ldr w3, [x2]
  "63040011430000b9", // add  w3, w3, 1; str w3, [x2]
  "200840f941020058", // ldr  x0, [x1, 16]; ldr x1, DATA+8
  "e20301cb0000028a", // neg  x2, x1; and x0, x0, x2
  "620080d2430680d2", // mov  x2, 3; mov x3, 0x32
  "04008092050080d2", // mov  x4, -1; mov x5, 0
  "c81b80d2010000d4", // mov  x8, 222; svc 0
  "4000f8b7", //         tbnz x0, 63, quit
  "c0035fd6", //         ret
  "e01080d2", //         quit: mov x0, 135
  "c80b80d2010000d4", // mov  x8, 94; svc 0
];

let count: Int32Array | undefined;

/** Lets the process outlive the truncation of a file that it maps. Gives how often that has been. */
export function truncationsSurvived(): number {
  if (!count) {
    count = new Int32Array(new ArrayBuffer(4));
    const page = new Uint8Array(DATA + 16);
    page.setFromHex((Deno.build.arch === "aarch64" ? ARM64 : X86_64).join(""));
    new BigUint64Array(page.buffer, DATA).set([BigInt(addressOf(count)), BigInt(pageSize())]);
    setNativeHandler(Signal.BUS, mapCode(page));
  }
  return count[0];
}
