// Of gb.net.curl, the class HttpClient.
import { type Bytes, lowerCase, toBuffer, toText } from "../../../os/bytes.ts";
import type { PollRequest } from "../../../os/descriptors.ts";
import { readFile } from "../../../os/files.ts";
import { type GbClass, NativeClass } from "../../../runtime/classes.ts";
import { toString } from "../../../runtime/convert.ts";
import { GbError, nullObject } from "../../../runtime/errors.ts";
import { hasHandler, raise } from "../../../runtime/events.ts";
import { OpenMode } from "../../../syntax/modes.ts";
import { type GbArray, stringArray, variants } from "../../arrays/array.ts";
import { type File, readingPath } from "../../files/file.ts";
import { open } from "../../files/open.ts";
import { type EventSource, liveSources, raiseLater, turn } from "../../streams/event_loop.ts";
import { STREAM } from "../../streams/stream.ts";
import { constantsOf, each, objectOf } from "../members.ts";
import { Inbox, NetStream } from "../net/net_stream.ts";
import { NET, Net } from "../net/status.ts";
import {
  authorities,
  type Failure,
  FAILURES,
  proxiesFromEnvironment,
  type Request,
  Transfers,
  withScheme,
} from "./transfers.ts";
import { printError } from "../../files/standard.ts";

const statusOf = (failure: Failure) => -1000 - FAILURES[failure][0];

const CONSTANTS = {
  ...{ Synchronous: 0, Asynchronous: 1, AuthNone: 0, AuthBasic: 1, ProxyHTTP: 0 },
  ...Object.fromEntries((Object.keys(FAILURES) as Failure[]).map((name) => [name, statusOf(name)])),
  SSLCacert: statusOf("PeerFailedVerification"),
};

let transfers: Transfers | undefined;

type Extras = [headers?: GbArray | null, target?: Bytes];

interface Body {
  readonly type: Bytes;
  readonly data: Bytes;
}

class HttpClient extends NetStream implements EventSource {
  Async = true;
  /** In seconds, for the whole request. */
  Timeout = 0;
  User: Bytes = "";
  Password: Bytes = "";
  Auth = CONSTANTS.AuthNone;
  UserAgent: Bytes = "Gambas/3.18 (gb.net.curl; Linux)";
  Encoding: Bytes = "";
  Redirect = false;
  TargetFile: Bytes = "";
  Debug = false;
  /** Only a wish, to libcurl too. */
  BufferSize = 0;
  readonly SSL = objectOf(SSL, { VerifyPeer: true, VerifyHost: true });
  readonly Proxy = objectOf(PROXY, { Host: "", User: "", Password: "", Type: 0, Auth: 0 });
  Code = 0;
  Reason: Bytes = "";
  Headers: GbArray | null = null;
  ErrorText: Bytes = "";
  Downloaded = 0;
  TotalDownloaded = 0;
  Uploaded = 0;
  TotalUploaded = 0;
  readonly keepsAlive = true;
  #url: Bytes = "http://127.0.0.1:80";
  #inbox = new Inbox();
  #file: File | undefined;
  #cancel: (() => void) | undefined;
  #givesUpAt = Infinity;
  /** What has happened since the last events, and how the request has ended, if it has. */
  readonly #news = new Set<"Connect" | "Progress" | "Read">();
  #outcome: Bytes | undefined;

  override get gbClass(): GbClass {
    return HTTP_CLIENT;
  }

  get URL(): Bytes {
    return this.#url;
  }

  set URL(url: Bytes) {
    if (this.Status > 0) throw new GbError("Property is read-only while client is active");
    if (!/^https?:/i.test(withScheme(url))) throw new GbError("Unknown protocol");
    this.#url = withScheme(url);
  }

  Get(headers?: GbArray | null, target?: Bytes): void {
    this.#start("GET", headers, target);
  }

  Head(headers?: GbArray | null): void {
    this.#start("HEAD", headers);
  }

  Post(type: Bytes, data: Bytes, ...[headers, target]: Extras): void {
    this.#start("POST", headers, target, { type, data });
  }

  Put(type: Bytes, data: Bytes, ...[headers, target]: Extras): void {
    this.#start("PUT", headers, target, { type, data });
  }

  PostFile(type: Bytes, path: Bytes, ...extras: Extras): void {
    this.Post(type, readingPath(path, readFile), ...extras);
  }

  PutFile(type: Bytes, path: Bytes, ...extras: Extras): void {
    this.Put(type, readingPath(path, readFile), ...extras);
  }

  /** A later line replaces an earlier of its name, and one without a value removes it. */
  #headers(
    own: GbArray | null | undefined,
    body?: Body,
  ): Request["headers"] {
    if (this.Auth > CONSTANTS.AuthBasic) throw new GbError("Unknown authentication method");
    const lines = [
      `Authorization: ${this.Auth ? `Basic ${btoa(`${this.User}:${this.Password}`)}` : ""}`,
      `User-Agent: ${this.UserAgent}`,
      "Accept: */*",
      `Accept-Encoding: ${this.Encoding}`,
      ...body ? [`Content-Type: ${body.type}`, `Content-Length: ${body.data.length}`] : [],
      ...own ? variants(own).map(toString) : [],
    ];
    const byName = new Map(lines.map((line) => {
      const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):[\t ]*([\t -~\x80-\xff]*)$/.exec(line) ?? [];
      if (!name) {
        throw new GbError(
          "Bad argument",
          20,
          `${JSON.stringify(line.split(":")[0])} is not a good header`,
        );
      }
      return [lowerCase(name), [name, value]];
    }));
    return Object.fromEntries(byName.values().filter(([, value]) => value));
  }

  #proxies(): Request["proxyEnv"] {
    const { Host, User, Password, Type } = this.Proxy;
    if (!Host) return proxiesFromEnvironment();
    if (Type !== CONSTANTS.ProxyHTTP) throw new GbError("Unknown proxy type");
    const login = User &&
      `${[User, Password].map((part) => encodeURIComponent(toText(part))).join(":")}@`;
    const url = withScheme(Host).replace("//", () => `//${login}`);
    return { http_proxy: url, https_proxy: url };
  }

  #start(
    method: string,
    headers?: GbArray | null,
    target = this.TargetFile,
    body?: Body,
  ): void {
    if (this.Status > 0) throw new GbError("Still active");
    if (body?.type === "") throw new GbError("Invalid content type");
    const request: Request = {
      method,
      url: toText(this.#url),
      headers: this.#headers(headers, body),
      body: body && toBuffer(body.data),
      follows: this.Redirect,
      decodes: this.Encoding !== "",
      verifiesPeer: this.SSL.VerifyPeer,
      verifiesHost: this.SSL.VerifyHost,
      authorities: this.Redirect || /^https/i.test(this.#url) ? authorities() : undefined,
      proxyEnv: this.#proxies(),
    };
    if (this.Debug) printError(`> ${method} ${this.#url}\n`);
    this.#file = target ? open(target, OpenMode.write | OpenMode.create) : undefined;
    Object.assign(this, {
      Code: 0,
      Reason: "",
      ErrorText: "",
      Headers: stringArray([]),
      Status: Net.Connecting,
    });
    Object.assign(this, {
      Downloaded: 0,
      TotalDownloaded: 0,
      Uploaded: 0,
      TotalUploaded: body?.data.length ?? 0,
    });
    this.channel = this.#inbox = new Inbox();
    this.#givesUpAt = this.Timeout > 0 ? performance.now() + this.Timeout * 1000 : Infinity;
    this.#cancel = (transfers ??= new Transfers()).start(request, {
      head: (text) => this.#takeHead(text),
      data: (bytes) => this.#takeData(bytes),
      end: (outcome) => this.#outcome ??= outcome,
    });
    liveSources.add(this);
    try {
      while (!this.Async && this.Status > 0) turn([this], Infinity);
    } finally {
      if (!this.Async && this.Status > 0) this.Close();
    }
  }

  #takeHead(text: Bytes): void {
    if (this.Debug) printError(`${text.replace(/^/gm, "< ")}\n`);
    const [, code, reason] = /^\S+ (\d+) (.*)/.exec(text)!;
    [this.Code, this.Reason] = [Number(code), reason];
    this.Headers = stringArray([...variants(this.Headers!).map(toString), ...text.split("\n")]);
    this.TotalDownloaded = Number(/^content-length: (\d+)/im.exec(text)?.[1] ?? 0);
    this.Uploaded = this.TotalUploaded;
    if (this.Status === Net.Connecting) this.#news.add("Connect");
    this.Status = Net.ReceivingData;
  }

  #takeData(bytes: Bytes): void {
    this.Downloaded += bytes.length;
    this.#news.add("Progress");
    if (!this.#file) return void (this.#inbox.add(bytes), this.#news.add("Read"));
    try {
      this.#file.write(bytes);
      this.#file.flush();
    } catch (error) {
      if (!(error instanceof GbError)) throw error;
      this.#outcome ??= "WriteError";
    }
  }

  requests = (): PollRequest[] => transfers!.requests();

  deadline(): number {
    return this.#news.size > 0 || this.#outcome !== undefined ? 0 : this.#givesUpAt;
  }

  dispatch(): boolean {
    transfers!.receive();
    if (performance.now() >= this.#givesUpAt) this.#outcome ??= "OperationTimeout";
    const [event] = this.#news;
    if (event && this.Async) return this.#announce(event);
    this.#news.clear();
    if (this.#outcome === undefined) return false;
    const failure = this.#outcome.split(" ")[0] as Failure | "";
    if (failure) {
      this.ErrorText = FAILURES[failure][1];
      this.fail(statusOf(failure));
    } else {
      this.#end();
      raiseLater(this, "Finished");
    }
    return false;
  }

  #announce(event: "Connect" | "Progress" | "Read"): boolean {
    const [inbox, before] = [this.#inbox, this.#inbox.size()];
    this.#news.delete(event);
    raise(this, event, []);
    // A handler may take one line at a time.
    const isLeft = this.Status > 0 && inbox.size() > 0 && inbox.size() < before;
    if (event === "Read" && isLeft) this.#news.add(event);
    return hasHandler(this, event);
  }

  #end(): void {
    this.#cancel?.();
    this.#file?.Close();
    this.#cancel = this.#file = this.#outcome = undefined;
    this.#news.clear();
    this.Status = Net.Inactive;
    liveSources.delete(this);
  }

  override Close(): void {
    this.#end();
    super.Close();
  }

  Stop(): void {
    if (this.Status > 0) raiseLater(this, "Cancel");
    this.#end();
  }

  Peek(): Bytes {
    return this.isClosed ? "" : this.#inbox.peek();
  }

  CopyFrom(source: HttpClient | null): void {
    this.resume((source ?? nullObject()).suspend());
  }

  suspend() {
    const { URL, Async, Timeout, User, Password, Auth, UserAgent, Encoding, Redirect } = this;
    const own = { URL, Async, Timeout, User, Password, Auth, UserAgent, Encoding, Redirect };
    return { own, ssl: { ...this.SSL }, proxy: { ...this.Proxy } };
  }

  resume({ own, ssl, proxy }: ReturnType<HttpClient["suspend"]>): void {
    Object.assign(this, own);
    Object.assign(this.SSL, ssl);
    Object.assign(this.Proxy, proxy);
  }
}

function download(url: Bytes, headers?: GbArray | null): Bytes {
  const client = Object.assign(new HttpClient(), { URL: url, Async: false });
  client.Get(headers);
  return client.Peek();
}

const SSL = new NativeClass({
  name: ".Curl.SSL",
  members: each("* As Boolean", "VerifyHost VerifyPeer"),
});

const PROXY = new NativeClass({
  name: ".Curl.Proxy",
  members: [...each("* As String", "Host Password User"), ...each("* As Integer", "Auth Type")],
});

const REST = "Optional Headers As String[], TargetFile As String";

const HTTP_CLIENT: NativeClass = new NativeClass({
  name: "HttpClient",
  parent: STREAM,
  help:
    "Makes an HTTP request, and is the stream of its answer. With Async = False it waits for it.",
  members: [
    "Static Download(URL As String, Optional Headers As String[]) As String",
    `Get(${REST})`,
    "Head(Optional Headers As String[])",
    ...each(`*(ContentType As String, Data As String, ${REST})`, "Post Put"),
    ...each(`*(ContentType As String, Path As String, ${REST})`, "PostFile PutFile"),
    "CopyFrom(Source As HttpClient)",
    "Peek() As String",
    "Stop()",
    ...each("* As String", "Encoding Password TargetFile URL User UserAgent"),
    ...each("* As Boolean", "Async Debug Redirect"),
    ...each("* As Integer", "Auth BufferSize Timeout"),
    ...each("Read * As Integer", "Code Status"),
    ...each("Read * As String", "ErrorText Reason"),
    ...each("Read * As Long", "Downloaded TotalDownloaded TotalUploaded Uploaded"),
    "Read Headers As String[]",
    "Read Proxy As .Curl.Proxy",
    "Read SSL As .Curl.SSL",
    ...each("Event *()", "Cancel Connect Error Finished Progress Read"),
  ],
  omitted: ["CookiesFile", "DefaultProxy", "UpdateCookies"],
  statics: { Download: download },
  create: () => new HttpClient(),
  instances: HttpClient,
});

const CURL_NET = new NativeClass({
  name: "Net",
  parent: NET,
  help: NET.options.help,
  members: constantsOf(CONSTANTS),
  omitted: [
    "ProxySocks5",
    ...each("Auth*", "Any AnySafe Digest DigestIE GssNegotiate Ntlm NtlmWb"),
  ],
  statics: CONSTANTS,
});

export const CLASSES: NativeClass[] = [HTTP_CLIENT, CURL_NET, PROXY, SSL];
