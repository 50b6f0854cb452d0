// Makes HTTP requests, which need an event loop that runs. The shell's thread has none.
import http from "node:http";
import https from "node:https";
import type { Readable } from "node:stream";
import zlib from "node:zlib";
import { type Bytes, fromText } from "../../../os/bytes.ts";
import { writeAll } from "../../../os/descriptors.ts";
import type { Failure, Order, Request } from "./transfers.ts";

const MOST_REDIRECTS = 30;

/** By the start of Node's code for an error. The first that fits counts. */
const FAILURES: readonly [RegExp, Failure][] = [
  [/^ERR_INVALID_PROTOCOL/, "UnsupportedProtocol"],
  [/^(ENOTFOUND|EAI_)/, "UnableToResolveHost"],
  [/^(ECONNREFUSED|E\w+UNREACH|EADDRNOTAVAIL|ETIMEDOUT|ERR_PROXY)/, "UnableToConnect"],
  [/CERT|SIGNATURE|ISSUER/i, "PeerFailedVerification"],
  [/SSL|TLS|EPROTO/, "SSLConnectError"],
  [/^(Z_|ERR__ERROR)/, "BadContentEncoding"],
  [/^ECONNRESET/, "GotNothing"],
];

const running = new Map<number, AbortController>();

function send(url: URL, request: Request, signal: AbortSignal): Promise<http.IncomingMessage> {
  const { method, headers, body, authorities: ca, verifiesPeer, verifiesHost, proxyEnv } = request;
  const { Agent, request: start } = url.protocol === "https:" ? https : http;
  const agent = new Agent({
    ...{ ca, proxyEnv, rejectUnauthorized: verifiesPeer },
    ...verifiesHost ? {} : { checkServerIdentity: () => undefined },
  });
  return new Promise((resolve, reject) => {
    start(url, { method, headers, agent, signal }, resolve).on("error", reject).end(body);
  });
}

/** The request that a redirection asks for. What proves who asks goes only to the same server. */
function redirected(
  request: Request,
  response: http.IncomingMessage,
  isSameServer: boolean,
): Request {
  const { method } = request;
  const becomesGet = response.statusCode === 303
    ? method !== "HEAD"
    : response.statusCode! < 303 && method === "POST";
  const isDropped = (name: string) =>
    (becomesGet && /^content-/i.test(name)) ||
    (!isSameServer && /^(authorization|cookie|host)$/i.test(name));
  const headers = Object.fromEntries(
    Object.entries(request.headers).filter(([name]) => !isDropped(name)),
  );
  return { ...request, headers, ...becomesGet ? { method: "GET", body: undefined } : {} };
}

function decoded(response: http.IncomingMessage): Readable {
  const encoding = response.headers["content-encoding"] ?? "";
  const decoder = /^br$/i.test(encoding)
    ? zlib.createBrotliDecompress()
    : /gzip|deflate/i.test(encoding) && zlib.createUnzip();
  if (!decoder) return response;
  return response.on("error", (error) => decoder.destroy(error)).pipe(decoder);
}

type Report = (kind: "head" | "data" | "end", payload: Bytes | Uint8Array) => void;

/** Gives the failure and its cause, if there is one. */
async function transfer(request: Request, signal: AbortSignal, report: Report): Promise<Bytes> {
  if (!URL.canParse(request.url)) return "URLMalformat";
  const cookies = new Map<string, Map<string, string>>();
  let hasAnswer = false;
  try {
    let url = new URL(request.url);
    for (let count = 0; count <= MOST_REDIRECTS; count++) {
      const jar = cookies.get(url.origin) ?? cookies.set(url.origin, new Map()).get(url.origin)!;
      const Cookie = [...jar.values()].join("; ");
      const response = await send(
        url,
        Cookie ? { ...request, headers: { Cookie, ...request.headers } } : request,
        signal,
      );
      const { httpVersion, statusCode = 0, statusMessage, rawHeaders, headers } = response;
      const lines = rawHeaders.map((text, i) => i % 2 === 0 ? `\n${text}: ` : text).join("");
      report("head", `HTTP/${httpVersion} ${statusCode} ${statusMessage}${lines}`);
      if (!request.follows || statusCode < 300 || statusCode > 399 || !headers.location) {
        hasAnswer = true;
        const decodes = request.decodes && request.method !== "HEAD";
        for await (const chunk of decodes ? decoded(response) : response) report("data", chunk);
        return "";
      }
      response.destroy();
      for (const cookie of headers["set-cookie"] ?? []) {
        jar.set(cookie.split("=")[0], cookie.split(";")[0]);
      }
      const next = new URL(headers.location, url);
      request = redirected(request, response, next.origin === url.origin);
      url = next;
    }
    return "TooManyRedirects";
  } catch (error) {
    const { code = "", message } = error as Error & { code?: string };
    const failure = FAILURES.find(([pattern]) => pattern.test(code))?.[1] ?? "RecvError";
    return `${hasAnswer && failure === "GotNothing" ? "PartialFile" : failure} ${
      fromText(message)
    }`;
  }
}

addEventListener("message", async (event) => {
  const { id, fd, request } = (event as MessageEvent<Order>).data;
  if (!request) return running.get(id)?.abort();
  const report: Report = (kind, payload) => {
    writeAll(fd, `${id} ${kind} ${payload.length}\n`);
    writeAll(fd, payload);
  };
  const controller = new AbortController();
  running.set(id, controller);
  report("end", await transfer(request, controller.signal, report));
  running.delete(id);
});
