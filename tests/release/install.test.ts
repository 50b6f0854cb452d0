// Each way of installing, tried from outside the checkout by running a script and loading a plugin.
import { join } from "node:path";
import { expect } from "expect";
import { VERSION } from "../../lib/version.ts";
import { GSH, ROOT, Sandbox } from "../support/sandbox.ts";

const { HOME, ...OUTER } = Deno.env.toObject();

/** Gives npm the user's registry, certificates and cache, but not the user's HOME. */
const NPM = {
  npm_config_userconfig: `${HOME}/.npmrc`,
  npm_config_cache: `${HOME}/.npm`,
  npm_config_audit: "false",
  npm_config_update_notifier: "false",
  ...Object.fromEntries(
    Object.entries(OUTER).filter(([name]) => /^(PATH$|npm_|NODE_|SSL_|\w+_proxy$)/i.test(name)),
  ),
};

/** From source, there is no single file to install. */
const ignore = GSH === join(ROOT, "scripts/gsh");

/** Runs a script that must succeed, with the checkout in $ROOT. */
async function bash(box, script, env = {}) {
  const options = { env: { ...env, ROOT, GSH_BIN: GSH }, seconds: 900 };
  const { status, stdout, stderr } = await box.run(["bash", "-ec", script], options);
  expect({ status, stderr: status ? stderr : "" }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

/** Makes ~/origin, a repository of the working tree as it is now. */
function makeOrigin(box) {
  return bash(
    box,
    `mkdir origin
    tar -cC "$ROOT" --exclude=./{.git,node_modules,dist} . | tar -xC origin
    cd origin; git init -q; git add -A
    git -c user.name=Test -c user.email=test@example.org commit -qm all`,
  );
}

async function expectWorking(box, bin) {
  box.write(
    "sum",
    "#!/usr/bin/env gsh\nPrint CInt($1) + 1\necho b a | tr ' ' '\\n' | sort\n",
    0o755,
  );
  box.write("script.ts", "const word: string = 'zx';\necho(await $`echo ${word}`);\n");
  const printed = await bash(
    box,
    `./sum 41; gsh run script.ts
    gsh baz install --yes local "$ROOT/examples/dotfiles/plugins/shortcuts" >/dev/null
    BAZ_LOADER_ENABLED=true source .local/share/baz/loader.sh; type -t mkcd`,
    { PATH: `${box.path(bin)}:/usr/bin:/bin` },
  );
  expect(printed).toBe("42\na\nb\nzx\nfunction\n");
}

async function expectInstallation(box, prefix) {
  await expectWorking(box, `${prefix}/bin`);
  expect(await bash(box, `${prefix}/bin/baz list`)).toContain("shortcuts");
  const completion = `source ${prefix}/share/bash-completion/completions/baz; complete -p gsh baz`;
  expect(await bash(box, completion)).toMatch(/gsh\n.*baz\n/);
  const manual = await box.run(["man", "--warnings", "-M", box.path(`${prefix}/share/man`), "baz"]);
  expect(manual.stderr).toBe("");
  expect(manual.stdout).toMatch(/--norc[^]*gsh bootstrap[^]*--undo[^]*gsh baz install/);
}

Deno.test("a fresh clone sets itself up, quietly and for several at once, builds and installs", async () => {
  using box = new Sandbox();
  await makeOrigin(box);
  await bash(
    box,
    'git clone -q "file://$PWD/origin" "my clone"; ln -s "my clone/scripts/gsh" linked',
  );
  const starts = [1, 2, 3].map(() => bash(box, "./linked --version", NPM));
  expect(await Promise.all(starts)).toEqual(Array(3).fill((await box.gsh(["--version"])).stdout));

  box.write("prefix/bin/baz", "the real baz");
  await bash(box, 'GSH_BIN= GSH_BUILD=unpack "my clone/scripts/install" --prefix prefix', NPM);
  expect(await bash(box, "git -C 'my clone' status --porcelain")).toBe("");

  box.write(
    "program.ts",
    `import { gsh } from "./my clone/mod.ts";
    console.log((await gsh\`Print \${20} + 22\`).stdout.trim());`,
  );
  expect(await bash(box, `"${Deno.execPath()}" run -A --quiet program.ts`)).toBe("42\n");

  await bash(box, "mv 'my clone' moved");
  await expectInstallation(box, "prefix");
  await bash(box, "moved/scripts/install --prefix prefix --uninstall");
  expect(await bash(box, "find prefix ! -type d")).toBe("prefix/bin/baz.before-gsh\n");
  expect(box.read("prefix/bin/baz.before-gsh")).toBe("the real baz");
});

Deno.test("the archive and the .deb match their checksums, and work", { ignore }, async () => {
  using box = new Sandbox();
  const checked = await bash(
    box,
    '"$ROOT/scripts/package" out >&2; cd out; sha256sum -c SHA256SUMS',
  );
  expect(checked).toMatch(/^gsh-.*\.tar\.gz: OK\ngsh_.*\.deb: OK\n$/);
  await bash(box, "mkdir prefix; tar -xzf out/*.tar.gz --strip-components=1 -C prefix");
  await expectInstallation(box, "prefix");

  expect(await bash(box, "dpkg-deb --field out/*.deb Version")).toBe(`${VERSION}\n`);
  await bash(
    box,
    "rm -r .local; dpkg-deb --raw-extract out/*.deb deb; cd deb; md5sum -c DEBIAN/md5sums",
  );
  await expectInstallation(box, "deb/usr");
});

Deno.test("the npm package works, from git and from npm pack", async () => {
  using box = new Sandbox();
  await makeOrigin(box);
  box.write("project/package.json", "{}");
  await bash(box, 'cd project; npm install --prefer-offline "git+file://$PWD/../origin"', NPM);
  await expectWorking(box, "project/node_modules/.bin");
  box.write("project/main.mjs", 'import { gsh } from "gsh"; console.log(`${await gsh`? 6 * 7`}`);');
  expect(await bash(box, `cd project; "${Deno.execPath()}" run -A --quiet main.mjs`)).toMatch(
    /^42\n/,
  );
  const prompt =
    "PATH=$PWD/project/node_modules/.bin:$PATH; gsh plugin enable :ui:prompt; gsh plugin call :ui:prompt:render 7";
  expect(await bash(box, prompt)).toContain("[7]");
  box.write(
    "project/typed.mts",
    'import { baz } from "gsh"; const n: number = (await baz.list())[0].name;',
  );
  expect(await bash(box, `cd project; ! NO_COLOR=1 "${Deno.execPath()}" check typed.mts 2>&1`))
    .toContain(
      "Type 'string' is not assignable to type 'number'",
    );

  await bash(
    box,
    `rm -r .local project; (cd origin; npm pack --pack-destination ..); rm -rf origin
    npm install --prefer-offline --global --prefix "$PWD/global" ./gsh-${VERSION}.tgz`,
    NPM,
  );
  await expectWorking(box, "global/bin");
});

Deno.test("package.json has gsh's version", () => {
  expect(JSON.parse(Deno.readTextFileSync(join(ROOT, "package.json"))).version).toBe(VERSION);
});

Deno.test("where denort cannot be had, the build says so and writes the other kind", async () => {
  using box = new Sandbox();
  const refuse = () => new Response(null, { status: 502 });
  await using proxy = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, refuse);
  const env = { HTTPS_PROXY: `http://127.0.0.1:${proxy.addr.port}`, GSH_BUILD: "" };
  const build = join(ROOT, "scripts/build");
  const built = await box.run([build, "bin/gsh"], { env, seconds: 600 });
  expect(built.stderr).toContain("writing the self-unpacking gsh instead");
  await expectWorking(box, "bin");

  const insisted = await box.run([build, "bin/gsh"], { env: { ...env, GSH_BUILD: "compile" } });
  expect(insisted).toMatchObject({ status: 1, stderr: expect.stringContaining("denort") });
  expect(await bash(box, "ls -A bin; bin/gsh -c 'Print 1'")).toBe("gsh\n1\n");
});
