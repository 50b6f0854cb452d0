// The first 128 bytes of the file of cells, which speak for the whole context:
//
//   0  int32    the gate `epoch`
//   4  int32    the gate `names`
//   8  int32    the process that took the write lock last
//  12  int32    how often it has been taken
//  16  int32    that count when the record below was last right
//  20  int32    `RECORDED`, which format 1 did not write
//  24  5 floats the record of the files
//  64  512 bits the bell's slots
import { type FileInfo, touch } from "../os/files.ts";

const HOLDER = 2;
const TURNS = 3;
const RECORDED_TURN = 4;
const MARK = 5;
const RECORD = { inode: 3, changed: 4, modified: 5, logInode: 6, logModified: 7 } as const;
const SLOTS_AT = 16;
const SLOTS = 512;

const RECORDED = 0x32687367;

/** The files as a shell last left them. Times cannot be restored in `changed`, so a copy shows. */
export interface FileRecord {
  readonly inode: number;
  readonly changed: number;
  readonly modified: number;
  readonly logInode: number;
  /** 0 if the log was empty, so that the database was whole by itself. */
  readonly logModified: number;
  /** False while a shell writes, and after one that was killed or is too old to keep the record. */
  readonly isSettled: boolean;
}

/** Only the holder of the write lock changes it. */
export class Ledger {
  #turn = 0;
  #wasSettled = false;

  constructor(private readonly words: Int32Array, private readonly floats: Float64Array) {}

  get holder(): number {
    return this.words[HOLDER];
  }

  get turns(): number {
    return this.words[TURNS];
  }

  get record(): FileRecord | undefined {
    const { words, floats } = this;
    if (words[MARK] !== RECORDED) return undefined;
    return {
      inode: floats[RECORD.inode],
      changed: floats[RECORD.changed],
      modified: floats[RECORD.modified],
      logInode: floats[RECORD.logInode],
      logModified: floats[RECORD.logModified],
      isSettled: words[RECORDED_TURN] === words[TURNS] || (this.#isOurTurn && this.#wasSettled),
    };
  }

  beginTurn(): void {
    this.#wasSettled = this.words[RECORDED_TURN] === this.words[TURNS];
    this.words[HOLDER] = Deno.pid;
    this.words[TURNS]++;
    this.#turn = this.words[TURNS];
  }

  /** Begins the turn again if a copy has brought another header since. */
  resumeTurn(): void {
    if (!this.#isOurTurn) this.beginTurn();
  }

  endTurn(): void {
    if (this.#isOurTurn && this.#wasSettled) this.words[RECORDED_TURN] = this.#turn;
    this.#wasSettled = false;
  }

  noteDatabase({ inode, changed, modified }: FileInfo): void {
    if (!this.#isOurTurn) return;
    this.floats.set([Number(inode), changed, modified], RECORD.inode);
    this.words[MARK] = RECORDED;
  }

  noteLog(log: FileInfo | undefined): void {
    if (!this.#isOurTurn) return;
    this.floats[RECORD.logInode] = Number(log?.inode ?? 0);
    this.floats[RECORD.logModified] = log?.size ? log.modified : 0;
    this.#wasSettled = true;
  }

  /** Before files are moved about: after a crash, nothing may be concluded from the log's time. */
  doubtLog(): void {
    this.floats[RECORD.logModified] = -1;
  }

  /** False once a copy has overwritten the header, whose record must then stay as it came. */
  get #isOurTurn(): boolean {
    return this.words[TURNS] === this.#turn;
  }
}

/** Wakes the shells that wait for a variable. Names share slots, so it may wake one in vain. */
export class Bell {
  constructor(private readonly words: Int32Array, private readonly fd: number) {}

  static slotOf(key: string): number {
    let hash = 0;
    for (let i = 0; i < key.length; i++) hash = (hash * 31 + key.charCodeAt(i)) % SLOTS;
    return hash;
  }

  isAwaited(slot: number): boolean {
    return (Atomics.load(this.words, SLOTS_AT + (slot >> 5)) & 1 << slot) !== 0;
  }

  /** Needs the write lock. */
  await(slot: number): void {
    Atomics.or(this.words, SLOTS_AT + (slot >> 5), 1 << slot);
  }

  /** Under the write lock, just before a change. Those woken wait for the lock, and so see it. */
  announce(slot: number): void {
    if (!this.isAwaited(slot)) return;
    this.ring();
    Atomics.and(this.words, SLOTS_AT + (slot >> 5), ~(1 << slot));
  }

  announceAll(): void {
    this.ring();
    this.words.fill(0, SLOTS_AT, SLOTS_AT + SLOTS / 32);
  }

  /** Waiters watch the folder, which tells them that a file's time has been set. */
  ring(): void {
    touch(this.fd);
  }
}
