// One ssh connection, with a bash at its far end that runs one command after another.
import { type Bytes, fromBuffer, toBuffer, toText } from "../../os/bytes.ts";
import { statOrThrow } from "../../os/files.ts";
import { findProgram } from "../../os/programs.ts";

export interface Result {
  readonly status: number;
  /** Both streams. */
  readonly output: Bytes;
}

/** As scp does, this turns off what a user's configuration means for interactive sessions. */
const OPTIONS = ["-T", "-oRemoteCommand=none", "-oClearAllForwardings=yes"];

/** `$work` is a folder in which programs can run, and lasts as long as the connection. */
const START = `for place in "\${TMPDIR:-/tmp}" /var/tmp "$HOME"; do
  work=$(mktemp -d "$place/.gsh-bootstrap-XXXXXX") || continue
  : >"$work/out" && chmod +x "$work/out" && [ -x "$work/out" ] && break
  rm -rf "$work"
done
[ -d "$work" ] || exit
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
PATH=$HOME/.local/bin:$PATH
`;

export class Connection {
  readonly #ssh: Deno.ChildProcess;
  readonly #input: WritableStreamDefaultWriter<Uint8Array>;
  readonly #output: ReadableStreamDefaultReader<Uint8Array>;
  #complaints = "";
  readonly #complaintsRead: Promise<void>;
  readonly #mark = crypto.randomUUID();

  private constructor(host: Bytes, mayAsk: boolean) {
    const ssh = findProgram("ssh");
    if (!ssh) throw new Error("ssh is not installed");
    // These two words mean the same to every login shell.
    const args = [...OPTIONS, ...mayAsk ? [] : ["-oBatchMode=yes"], "--", host, "bash", "--norc"];
    const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
    this.#ssh = new Deno.Command(toText(ssh), { args: args.map(toText), ...pipes }).spawn();
    this.#input = this.#ssh.stdin.getWriter();
    this.#output = this.#ssh.stdout.getReader();
    const write = (chunk: Uint8Array) => void (this.#complaints += fromBuffer(chunk));
    this.#complaintsRead = this.#ssh.stderr.pipeTo(new WritableStream({ write }));
  }

  /** With `mayAsk`, ssh may ask for a password or about a host key. */
  static async open(host: Bytes, mayAsk: boolean): Promise<Connection> {
    const connection = new Connection(host, mayAsk);
    // This also passes over whatever the login shell's files print.
    await connection.#exchange(`${START}status=0`);
    return connection;
  }

  /** The output goes through a file, so that a daemon which a script starts cannot hold the line. */
  run(script: Bytes): Promise<Result> {
    return this.#exchange(
      `{ ${script}\n} >"$work/out" 2>&1 </dev/null; status=$?; cat "$work/out"`,
    );
  }

  /** Copies a file to `$work/NAME`. After any fault bash ends, or it would run the rest as code. */
  async send(path: Bytes, name: string): Promise<void> {
    const { size } = statOrThrow(path);
    const file = `"$work/${name}"`;
    const receive = `head -c ${size} >${file} && [ "$(wc -c <${file})" = ${size} ] || exit`;
    await this.#exchange(`${receive}; status=0`, path);
  }

  /** bash reads a pipe no further than the end of a command, so data can follow. */
  async #exchange(script: Bytes, file?: Bytes): Promise<Result> {
    try {
      await this.#input.write(toBuffer(`${script}; echo "${this.#mark} $status"\n`));
      if (file) {
        for await (const piece of (await Deno.open(toText(file))).readable) {
          await this.#input.write(piece);
        }
      }
    } catch {
      // ssh has ended, or must; what it said is reported below.
      await this.#input.close().catch(() => {});
    }
    const end = new RegExp(`${this.#mark} (\\d+)\n$`);
    for (let output = "";;) {
      const { value } = await this.#output.read();
      if (!value) throw new Error(await this.#cause());
      output += fromBuffer(value);
      const [tail, status] = end.exec(output.slice(-64)) ?? [];
      if (tail) return { status: Number(status), output: output.slice(0, -tail.length) };
    }
  }

  async #cause(): Promise<Bytes> {
    await Promise.all([this.close(), this.#complaintsRead]);
    return this.#complaints.trim().split(/\r?\n/).at(-1) || "the connection ended";
  }

  async close(): Promise<void> {
    await this.#input.close().catch(() => {});
    await this.#ssh.status;
  }
}
