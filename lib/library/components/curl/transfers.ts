// The shell's side of the Worker that makes HTTP requests. Its reports come back through a pipe.
import { type Bytes, toText } from "../../../os/bytes.ts";
import { makePipe, PollEvents, type PollRequest } from "../../../os/descriptors.ts";
import { allEnv, getEnv } from "../../../os/environment.ts";
import { readFile, stat } from "../../../os/files.ts";
import { DescriptorChannel } from "../../streams/descriptor_channel.ts";
import { attempt } from "../../streams/failures.ts";
import { moduleUrl } from "../../../os/embedded.ts";
import { startWorker } from "../../processes/worker.ts";

/** The ways in which a request fails here, each with libcurl's number and words for it. */
export const FAILURES = {
  UnsupportedProtocol: [1, "Unsupported protocol"],
  URLMalformat: [3, "URL using bad/illegal format or missing URL"],
  UnableToResolveHost: [6, "Couldn't resolve host name"],
  UnableToConnect: [7, "Couldn't connect to server"],
  PartialFile: [18, "Transferred a partial file"],
  WriteError: [23, "Failed writing received data to disk/application"],
  OperationTimeout: [28, "Timeout was reached"],
  SSLConnectError: [35, "SSL connect error"],
  TooManyRedirects: [47, "Number of redirects hit maximum amount"],
  GotNothing: [52, "Server returned nothing (no headers, no data)"],
  RecvError: [56, "Failure when receiving data from the peer"],
  PeerFailedVerification: [60, "SSL peer certificate or SSH remote key was not OK"],
  BadContentEncoding: [61, "Unrecognized or bad HTTP Content or Transfer-Encoding"],
} as const;

export type Failure = keyof typeof FAILURES;

export interface Request {
  readonly url: string;
  readonly method: string;
  readonly headers: Record<string, Bytes>;
  readonly body: Uint8Array | undefined;
  readonly follows: boolean;
  readonly decodes: boolean;
  readonly verifiesPeer: boolean;
  readonly verifiesHost: boolean;
  /** Certificates in PEM. Without them the runtime's own count. */
  readonly authorities: string | undefined;
  /** `http_proxy` and its kin. */
  readonly proxyEnv: Record<string, string>;
}

/** Without a request it cancels one. */
export interface Order {
  readonly id: number;
  readonly fd: number;
  readonly request?: Request;
}

/** Gets the head of each response, the parts of the last one's body, and "" or the failure. */
export type Listener = Record<"head" | "data" | "end", (payload: Bytes) => void>;

const SYSTEM_AUTHORITIES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
];

/** Those that curl would trust. */
export function authorities(): string | undefined {
  const path = getEnv("CURL_CA_BUNDLE") || getEnv("SSL_CERT_FILE") ||
    SYSTEM_AUTHORITIES.find((one) => stat(one));
  return path && attempt(() => toText(readFile(path)), path);
}

/** As curl does, this ignores `HTTP_PROXY`, which a request to a CGI script can set. */
export function proxiesFromEnvironment(): Record<string, string> {
  const found = [...allEnv()].filter(([name]) =>
    /^(http|https|no)_proxy$|^(HTTPS|NO)_PROXY$/.test(name)
  );
  return Object.fromEntries(
    found.map(([name, value]) => [name, /^no/i.test(name) ? value : value && withScheme(value)]),
  );
}

export function withScheme(url: Bytes): Bytes {
  return /^[a-z][a-z\d+.-]*:\/\//i.test(url) ? url : `http://${url}`;
}

export class Transfers {
  readonly #pipe = attempt(makePipe);
  readonly #reports = new DescriptorChannel(this.#pipe[0], "pipe");
  readonly #worker = startWorker(new URL("./transfer.worker.ts", moduleUrl(import.meta.url)));
  readonly #listeners = new Map<number, Listener>();
  /** The line that announces a report, if Ctrl-C came before the report did. */
  #announced: Bytes | undefined;
  #payload: Bytes = "";
  #lastId = 0;

  /** Gives the way to cancel it. */
  start(request: Request, listener: Listener): () => void {
    const [id, fd] = [++this.#lastId, this.#pipe[1]];
    this.#listeners.set(id, listener);
    this.#worker.postMessage({ id, fd, request } satisfies Order);
    return () => this.#listeners.delete(id) && this.#worker.postMessage({ id, fd } satisfies Order);
  }

  requests(): PollRequest[] {
    return [{ fd: this.#pipe[0], events: PollEvents.read }];
  }

  /** Passes on the reports of one read, for whichever requests they are. It does not wait. */
  receive(): void {
    const reports = this.#reports;
    if (reports.atEnd(1 << 16, false)) return;
    while (reports.unread > 0) {
      const [id, kind, size] = (this.#announced ??= reports.readUntil("\n")!).split(" ");
      if (reports.unread > 0) {
        this.#payload += reports.readSome(Number(size) - this.#payload.length);
      }
      if (this.#payload.length < Number(size)) return;
      const payload = this.#payload;
      [this.#announced, this.#payload] = [undefined, ""];
      this.#listeners.get(Number(id))?.[kind as keyof Listener](payload);
    }
  }
}
