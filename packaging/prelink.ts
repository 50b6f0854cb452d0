// Fixes the Deno runtime at one address, as Node and Debian's Python are linked.
//
// Deno is position-independent, so at every start the system's loader patches 160,000 pointers in
// it and thereby copies 2.5 MB of its pages. Patched once here, those pages stay shared. Libraries,
// stacks and V8's heap and code keep their random addresses. The names are those of <elf.h>.

/** Where the linker puts an x86-64 program that is not position-independent. */
const BASE = 0x400000;

const ET_EXEC = 2, ET_DYN = 3, EM_X86_64 = 62;
const PT_LOAD = 1, PT_DYNAMIC = 2, PT_GNU_STACK = 0x6474e551;
const SHT_DYNSYM = 11, SHF_ALLOC = 2, SHN_UNDEF = 0, SHN_ABS = 0xfff1, STT_TLS = 6;
const R_X86_64_RELATIVE = 8;
/** R_X86_64_64, GLOB_DAT and JUMP_SLOT, which name a symbol and are left to the loader. */
const SYMBOL_RELOCATIONS = [1, 6, 7];
const DF_1_NOW = 1, DF_1_PIE = 0x8000000;
const DT = {
  PLTRELSZ: 2,
  RELA: 7,
  RELASZ: 8,
  JMPREL: 23,
  RELR: 36,
  RELACOUNT: 0x6ffffff9,
  FLAGS_1: 0x6ffffffb,
};
/** The tags whose values are addresses: DT_PLTGOT, HASH, STRTAB, SYMTAB, RELA, INIT and so on. */
const ADDRESS_TAGS = [3, 4, 5, 6, 7, 12, 13, 23, 25, 26, 32, 0x6ffffef5, 0x6ffffff0, 0x6ffffffe];
const SYMBOL_SIZE = 24, RELOCATION_SIZE = 24, DYNAMIC_SIZE = 16;

/** The places of the entries of a table. */
function entries(start: number, bytes: number, size: number): number[] {
  return Array.from({ length: bytes / size }, (_, index) => start + index * size);
}

/** A 64-bit little-endian ELF file, read and changed by place. */
class Elf {
  readonly #view: DataView;
  readonly segments: number[];
  readonly sections: number[];
  /** The place of each dynamic tag's value. */
  readonly dynamic: Map<number, number>;

  constructor(bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset);
    this.segments = entries(this.word(32), this.half(56) * this.half(54), this.half(54));
    this.sections = entries(this.word(40), this.half(60) * this.half(58), this.half(58));
    const table = this.segments.find((at) => this.kind(at) === PT_DYNAMIC);
    const tags = table ? entries(this.word(table + 8), this.word(table + 32), DYNAMIC_SIZE) : [];
    this.dynamic = new Map(tags.map((at) => [this.word(at), at + 8]));
  }

  half = (at: number): number => this.#view.getUint16(at, true);
  kind = (at: number): number => this.#view.getUint32(at, true);
  word = (at: number): number => Number(this.#view.getBigInt64(at, true));
  setHalf = (at: number, value: number): void => this.#view.setUint16(at, value, true);
  setWord = (at: number, value: number): void => this.#view.setBigInt64(at, BigInt(value), true);
  add = (at: number, amount: number): void => this.setWord(at, this.word(at) + amount);
  tag = (tag: number): number => this.dynamic.has(tag) ? this.word(this.dynamic.get(tag)!) : 0;

  /** The place in the file of an address. */
  placeOf(address: number): number {
    for (const at of this.segments) {
      const inside = address - this.word(at + 16);
      if (this.kind(at) === PT_LOAD && inside >= 0 && inside < this.word(at + 32)) {
        return this.word(at + 8) + inside;
      }
    }
    throw new Error(`the Deno runtime has nothing at address ${address}`);
  }

  relocations(table: number, size: number): number[] {
    return entries(this.placeOf(this.tag(table)), this.tag(size), RELOCATION_SIZE);
  }
}

/** Gives the fixed executable, or the same one if it is not of the one layout that is understood. */
export function prelink(executable: Uint8Array): Uint8Array {
  const bytes = executable.slice();
  const elf = new Elf(bytes);
  const bindsAtStart = (elf.tag(DT.FLAGS_1) & DF_1_NOW) !== 0;
  if (elf.half(16) !== ET_DYN || elf.half(18) !== EM_X86_64 || !bindsAtStart || elf.tag(DT.RELR)) {
    return executable;
  }
  const all = [...elf.relocations(DT.RELA, DT.RELASZ), ...elf.relocations(DT.JMPREL, DT.PLTRELSZ)];
  const count = elf.tag(DT.RELACOUNT);
  const [relative, others] = [all.slice(0, count), all.slice(count)];
  const understood = relative.every((at) => elf.kind(at + 8) === R_X86_64_RELATIVE) &&
    others.every((at) => SYMBOL_RELOCATIONS.includes(elf.kind(at + 8)));
  if (count === 0 || !understood) return executable;

  for (const at of relative) elf.setWord(elf.placeOf(elf.word(at)), BASE + elf.word(at + 16));
  // Blank, the finished entries compress to nothing.
  bytes.fill(0, relative[0], relative[0] + count * RELOCATION_SIZE);
  elf.add(elf.dynamic.get(DT.RELA)!, count * RELOCATION_SIZE);
  elf.add(elf.dynamic.get(DT.RELASZ)!, -count * RELOCATION_SIZE);
  elf.setWord(elf.dynamic.get(DT.RELACOUNT)!, 0);
  elf.setWord(elf.dynamic.get(DT.FLAGS_1)!, elf.tag(DT.FLAGS_1) & ~DF_1_PIE);
  elf.setHalf(16, ET_EXEC);
  for (const at of [...others, ...addressesIn(elf)]) elf.add(at, BASE);
  return bytes;
}

/** The places of all addresses in the headers and the symbol table. */
function addressesIn(elf: Elf): number[] {
  const entryPoint = 24;
  const symbols = elf.sections.filter((at) => elf.kind(at + 4) === SHT_DYNSYM)
    .flatMap((at) => entries(elf.word(at + 24), elf.word(at + 32), SYMBOL_SIZE))
    .filter((at) => ![SHN_UNDEF, SHN_ABS].includes(elf.half(at + 6)))
    .filter((at) => (elf.half(at + 4) & 0xf) !== STT_TLS);
  return [
    entryPoint,
    ...elf.segments.filter((at) => elf.kind(at) !== PT_GNU_STACK).flatMap((
      at,
    ) => [at + 16, at + 24]),
    ...elf.sections.filter((at) => elf.word(at + 8) & SHF_ALLOC).map((at) => at + 16),
    ...ADDRESS_TAGS.flatMap((tag) => elf.dynamic.get(tag) ?? []),
    ...symbols.map((at) => at + 8),
  ];
}
