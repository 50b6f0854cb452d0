import { Buffer } from "node:buffer";
import { connect, createServer } from "node:net";
import { gzipSync } from "node:zlib";
import { expect } from "expect";
import { ROOT, Sandbox } from "../../support/sandbox.ts";

/** A server on loopback. Use it with `await using`. */
function serve(handler, tls = {}) {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {}, ...tls }, handler);
  const { port } = server.addr;
  const url = `${tls.cert ? "https" : "http"}://127.0.0.1:${port}`;
  return { port, url, [Symbol.asyncDispose]: () => server.shutdown() };
}

const FETCH = `Use "gb.net.curl"
Dim web As New HttpClient
web.Async = False
Sub Fetch(address As String, Optional headers As String[])
  web.URL = address
  web.Get(headers)
  Print If(web.Status < 0, web.ErrorText, web.Peek())
End
`;

async function linesOf(box, code, options) {
  const { stdout, stderr } = await box.gsh([box.write("fetch.gsh", FETCH + code)], options);
  expect(stderr).toBe("");
  return stdout.trimEnd().split("\n");
}

async function certify(box) {
  const { status } = await box.run([
    ...[
      "openssl",
      "req",
      "-x509",
      "-newkey",
      "ec",
      "-pkeyopt",
      "ec_paramgen_curve:P-256",
      "-nodes",
    ],
    ...["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"],
    ...["-addext", "basicConstraints=critical,CA:FALSE", "-keyout", "key.pem", "-out", "cert.pem"],
  ]);
  expect(status).toBe(0);
  return { cert: box.read("cert.pem"), key: box.read("key.pem") };
}

const REFUSED = "SSL peer certificate or SSH remote key was not OK";

Deno.test("a certificate must be trusted and name the host, unless the script says otherwise", async () => {
  using box = new Sandbox();
  await using server = serve(() => new Response("secret"), await certify(box));
  await using plain = serve(() => new Response("plain"));
  const named = `https://localhost:${server.port}`;
  expect(
    await linesOf(
      box,
      `Fetch("${named}")
      web.SSL.VerifyHost = False :; Fetch("${named}") :; web.SSL.VerifyHost = True
      Env["SSL_CERT_FILE"] = "cert.pem"
      Fetch("${named}")
      Fetch("${server.url}")
      web.SSL.VerifyHost = False :; Fetch("${server.url}")
      Env["SSL_CERT_FILE"] = ""
      web.SSL.VerifyPeer = False :; Fetch("${named}")
      Fetch("https://127.0.0.1:${plain.port}")`,
    ),
  ).toEqual([REFUSED, REFUSED, "secret", REFUSED, "secret", "secret", "SSL connect error"]);
});

Deno.test("a redirection takes the password and cookies only to the same server", async () => {
  using box = new Sandbox();
  const echo = async (request) => {
    const { method, headers } = request;
    return new Response(
      [method, headers.get("authorization"), headers.get("cookie"), await request.text()].join(),
    );
  };
  await using other = serve(echo);
  await using server = serve((request) => {
    const [, status, to] = new URL(request.url).pathname.split("/");
    const location = { same: "/", other: other.url, loop: request.url, file: "file:///none" }[to];
    const headers = { location, "set-cookie": "id=1; Path=/" };
    return location ? new Response(null, { status: Number(status), headers }) : echo(request);
  });
  expect(
    await linesOf(
      box,
      `web.Redirect = True :; web.Auth = Net.AuthBasic :; web.User = "a" :; web.Password = "b"
      For Each path As String In ["302/same", "302/other", "302/loop", "302/file"]
        Fetch("${server.url}/" & path)
      Next
      For Each status As Integer In [302, 307]
        web.URL = "${server.url}/" & status & "/other"
        web.Post("text/plain", "data")
        Print web.Code;; web.Peek()
      Next
      Try Fetch("${server.url}", ["X-Name: a\\r\\nX-Other: b"])
      Print Error.Text
      Fetch("http://")`,
    ),
  ).toEqual([
    "GET,Basic YTpi,id=1,",
    "GET,,,",
    "Number of redirects hit maximum amount",
    "Unsupported protocol",
    "200 GET,,,",
    "200 POST,,,data",
    "Bad argument",
    "URL using bad/illegal format or missing URL",
  ]);
});

Deno.test("large, binary and compressed bodies arrive whole, also side by side", async () => {
  using box = new Sandbox();
  const data = Buffer.alloc(3_000_000).map((_, i) => i * 7 + (i >> 12));
  box.write("expected", data);
  await using server = serve(async (request) => {
    if (request.method === "PUT") return new Response(await request.arrayBuffer());
    const isZipped = request.headers.has("accept-encoding");
    const headers = isZipped ? { "content-encoding": "gzip" } : {};
    return new Response(isZipped ? gzipSync(data) : data, { headers });
  });
  expect(
    await linesOf(
      box,
      `Dim whole As String = File.Load("expected")
      Dim second As New HttpClient
      second.URL = "${server.url}"
      second.Get(Null, "saved")
      web.URL = second.URL
      web.PutFile("application/octet-stream", "expected")
      Print web.Peek() = whole
      web.Encoding = "gzip"
      web.Get()
      Print web.Peek() = whole
      While second.Status > 0 :; Wait 0.01 :; Wend
      Print File.Load("saved") = whole
      web.Get(Null, "/dev/full")
      Print web.Status = Net.WriteError`,
    ),
  ).toEqual(["True", "True", "True", "True"]);
});

Deno.test("requests go through the proxy of the script or of the environment", async () => {
  using box = new Sandbox();
  await using plain = serve(() => new Response("plain"));
  await using secure = serve(() => new Response("secure"), await certify(box));
  const [asked, clients] = [[], []];
  const proxy = createServer((client) => {
    clients.push(client);
    client.on("error", () => {}).once("data", (head) => {
      const [method] = String(head).split(" ");
      asked.push(`${method} ${/^proxy-authorization: (.*)/im.exec(head)?.[1] ?? "anonymous"}`);
      if (method !== "CONNECT") return client.end("HTTP/1.0 200 OK\r\n\r\nproxied");
      client.write("HTTP/1.1 200 OK\r\n\r\n");
      client.pipe(connect(secure.port, "127.0.0.1").on("error", () => {})).pipe(client);
    });
  });
  await new Promise((resolve) => proxy.listen(0, "127.0.0.1", resolve));
  const address = `127.0.0.1:${proxy.address().port}`;
  const lines = await linesOf(
    box,
    `Fetch("${plain.url}")
    Fetch("https://localhost:${secure.port}")
    Env["no_proxy"] = "127.0.0.1"
    Fetch("${plain.url}")
    web.Proxy.Host = "${address}" :; web.Proxy.User = "a" :; web.Proxy.Password = "b"
    Fetch("${plain.url}")`,
    { env: { http_proxy: address, HTTPS_PROXY: `http://${address}`, SSL_CERT_FILE: "cert.pem" } },
  ).finally(() => {
    for (const client of clients) client.destroy();
    proxy.close();
  });
  expect(lines).toEqual(["proxied", "secure", "plain", "proxied"]);
  expect(asked).toEqual(["GET anonymous", "CONNECT anonymous", "GET Basic YTpi"]);
});

Deno.test("stages get the client's settings, and Ctrl-C ends a request", async () => {
  using box = new Sandbox();
  const ended = Promise.withResolvers();
  await using server = serve(async ({ url, headers }) => {
    const pid = new URL(url).searchParams.get("pid");
    if (pid) Deno.kill(Number(pid), "SIGINT"), await ended.promise;
    return new Response(headers.get("user-agent"));
  });
  const script = `${FETCH}web.UserAgent = "mine"
    Sub Pass() :; cat :; Fetch("${server.url}") :; End
    Fetch ${server.url} | Pass | cat
    Fetch("${server.url}?pid=" & Application.Id)`;
  const { stdout, status } = await box.run([
    "sh",
    "-c",
    `gsh ${box.write("s.gsh", script)}; echo $?`,
  ]);
  ended.resolve();
  expect({ stdout, status }).toEqual({ stdout: "mine\nmine\n130\n", status: 0 });
});

Deno.test("examples/health_check.gsh records each answer and sums them up", async () => {
  using box = new Sandbox();
  let status = 200;
  await using flaky = serve(() => new Response("", { status }));
  const gone = serve(() => new Response());
  await gone[Symbol.asyncDispose]();
  const check = async (...args) => {
    const { stdout, stderr, status } = await box.run([
      `${ROOT}/examples/health_check.gsh`,
      ...args,
    ]);
    return { lines: (stdout + stderr).trimEnd().split("\n").sort(), status };
  };
  expect(await check(flaky.url)).toEqual({ lines: [`up   ${flaky.url}: 200 OK`], status: 0 });
  status = 503;
  expect(await check("--timeout", "50", flaky.url, gone.url)).toEqual({
    lines: [
      `DOWN ${flaky.url}: 503 Service Unavailable`,
      `DOWN ${gone.url}: Couldn't connect to server`,
    ].sort(),
    status: 1,
  });
  expect(await check("--report", "--database=health.db")).toEqual({
    lines: [`${flaky.url}: up 1 of 2`, `${gone.url}: up 0 of 1`].sort(),
    status: 0,
  });
});
