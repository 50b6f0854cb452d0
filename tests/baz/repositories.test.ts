// Plugins without a baz.env, and the options that any plugin can have.
import { expect } from "expect";
import { BazBox, DATA } from "./fixtures.ts";

class RepositoryBox extends BazBox {
  constructor(options) {
    super(options);
    const rule = `[url "${this.path("hub")}/"]\ninsteadOf = https://github.com/\n`;
    this.write(".gitconfig", this.read(".gitconfig") + rule);
  }

  folder(name, files) {
    for (const [file, text] of Object.entries(files)) this.write(`${name}/${file}`, text);
    return this.path(name);
  }

  /** Commits files to what stands for GitHub's `someone/NAME`. */
  async push(name, files, flags = "") {
    const cwd = this.folder(`hub/someone/${name}`, files);
    await this.sh(`git init -q && git add -A && git commit -qm change ${flags}`, { cwd });
  }

  add(...args) {
    return this.ok("install", "--yes", ...args);
  }

  async refusal(...args) {
    const { status, stderr } = await this.baz(args);
    expect(status).not.toBe(0);
    return stderr;
  }
}

Deno.test("the first convention that matches is sourced, and bin/ goes on PATH", async () => {
  using box = new RepositoryBox({ homeName: "it's a [home]" });
  const files = [
    "N.plugin.bash",
    "other.plugin.bash",
    "N.bash",
    "N.plugin.sh",
    "N.sh",
    "init.bash",
  ];
  const folders = files.map((_, i) =>
    box.folder(
      `p${i}`,
      Object.fromEntries(
        files.slice(i).map((file) => [file.replace("N", `p${i}`), `echo ${file}`]),
      ),
    )
  );
  box.folder("q.sh", { "q.sh": "\ufeffecho own name\r\n", "hooks/pre-install": "touch ~/ran" });
  box.folder("tools", { "bin/tool": "#!/bin/sh\necho tool", "functions/f": "echo no" });
  await box.add(...folders, "q.sh", "tools");
  expect(await box.loaded("tool; type -t f || :")).toBe(`${files.join("\n")}\nown name\ntool\n`);
  expect(box.exists("ran")).toBe(false);
  expect(await box.ok("check", "q.sh", "tools")).toBe("q.sh: no faults\ntools: no faults\n");
});

Deno.test("--use chooses the files, and a folder with nothing to load is refused", async () => {
  using box = new RepositoryBox();
  box.folder("kit", { "b.sh": "echo b", "lib/1.bash": "echo 1", "lib/2.bash": "echo 2" });
  expect(await box.refusal("install", "-y", "kit")).toBe(
    "gsh: there is no baz.env in kit, nor kit.sh or the like; name the files to source with " +
      "--use GLOB (it has b.sh, lib/1.bash, lib/2.bash)\n",
  );
  expect(await box.refusal("install", "-y", "--use", "*.zsh", "kit")).toContain("matches '*.zsh'");
  expect(await box.refusal("install", "--use", "../x", "kit")).toContain("not a path within");
  await box.add("--use", "lib/*.bash", "local", "--use", "b.sh", "kit");
  box.write(`${DATA}/plugins/kit/lib/3.bash`, "echo 3");
  expect(await box.loaded("")).toBe("1\n2\n3\nb\n");
  await box.ok("configure", "kit", "--use", "**/2*");
  expect(await box.loaded("")).toBe("2\n");
  expect(JSON.parse(await box.ok("list", "--json"))[0].use).toEqual(["**/2*"]);
});

Deno.test("what a sourced file declares is global, however it comes to load", async () => {
  using box = new RepositoryBox();
  const text =
    `declare -A MAP=([a b]=$'1\\ndeclare -x 2'); declare -ix N=3; declare BARE; show() { :; }`;
  const root = box.folder("p", { "p.sh": text });
  await box.add(root);
  const show = 'echo "${MAP[a b]}"; printenv N';
  const ways = [
    ["", {}],
    ["", { before: `touch ~/${DATA}/plugins/p` }],
    ["baz_loader", { env: { BAZ_LOADER_ENABLED: "" } }],
    ["baz_load_plugin_low p", { env: { BAZ_LOADER_ENABLED: "" } }],
    ["", { env: { BAZ_DEBUG_LOAD: "1" } }],
  ];
  for (const [code, options] of ways) {
    expect((await box.load(`${code}\n${show}`, options)).stdout).toBe("1\ndeclare -x 2\n3\n");
  }
  await box.ok("configure", "p", "--lazy", "show");
  expect(await box.loaded(`echo \${N-none}; show; ${show}`)).toBe("none\n1\ndeclare -x 2\n3\n");
});

Deno.test("OWNER/REPO is on GitHub, is updated at each commit, and follows a rewrite if forced", async () => {
  using box = new RepositoryBox();
  await box.push("z", { "z.sh": "echo one" });
  expect(await box.add("someone/z", "--after", "y")).toMatch(/^Installed z [0-9a-f]{7}\n/);
  expect(await box.ok("info", "exist", "z")).toContain("https://github.com/someone/z");
  expect(await box.ok("update")).toContain("is up to date");
  await box.push("z", { "z.sh": "echo two" });
  expect(await box.ok("update")).toMatch(/^Updated z from \w{7} to \w{7}\n$/);
  await box.push("z", { "z.sh": "echo three" }, "--amend");
  expect(await box.refusal("update")).toContain("rewritten; to follow it, update --force z");
  expect(await box.loaded("")).toBe("two\n");
  await box.ok("update", "--force");
  expect(await box.loaded("")).toBe("three\n");
  await box.ok("rollback", "z");
  expect(await box.loaded("")).toBe("two\n");
  expect(await box.ok("info", "exist", "z")).toMatch(/after: +y/);
  expect(await box.ok("uninstall", "-y", "z")).toBe("Uninstalled z\n");
});

Deno.test("a copied folder is updated when it changes, and with --force whatever its version", async () => {
  using box = new RepositoryBox();
  await box.add(
    box.folder("a", { "a.sh": "echo a1" }),
    box.plugin("b", { "runners/1": "echo b1" }),
  );
  expect((await box.ok("update")).match(/up to date/g)).toHaveLength(2);
  box.folder("a", { "a.sh": "echo a2" });
  box.plugin("b", { "runners/1": "echo b2" });
  await box.ok("update");
  expect(await box.loaded("")).toBe("a2\nb1\n");
  await box.ok("update", "--force");
  expect(await box.loaded("")).toBe("a2\nb2\n");
});

Deno.test("--after orders plugins, and refuses a circle", async () => {
  using box = new RepositoryBox();
  for (const name of "abcd") box.folder(name, { [`${name}.sh`]: `printf ${name}` });
  expect(await box.add("a", "--after", "c")).toContain(
    "a is to load after c, which is not installed",
  );
  await box.add("b", "d");
  await box.add("c", "--after", "d,b");
  expect(await box.loaded("")).toBe("bdca");
  expect(await box.refusal("configure", "d", "--after", "a")).toBe(
    "gsh: d would load after a would load after c would load after d\n",
  );
  await box.ok("configure", "a", "--after", "");
  expect(await box.loaded("")).toBe("abdc");
});

Deno.test("--lazy loads once, at the first use of a function, an alias or a program", async () => {
  using box = new RepositoryBox();
  box.folder("base", { "base.sh": "echo loading base; BASE=1" });
  box.folder("my-kit", {
    "my-kit.sh": `[[ \${KIT-} ]] && return; KIT=$BASE; echo loading kit
      fn() { printf '<%s>' "$@" "$(cat)"; return 3; }; alias al='fn alias'`,
    "bin/prog": '#!/bin/sh\necho "prog $1"',
  });
  await box.add("base", "--lazy", "never");
  await box.add("my-kit", "--lazy", "fn,al", "--lazy", "prog,absent", "--after", "base");
  expect(await box.loaded("echo ${KIT-unloaded}")).toBe("unloaded\n");
  const uses = {
    "fn 'a b' '$(x)' <<<in || echo $?; fn <<<again || :": "<a b><$(x)><in>3\n<again>",
    "al '*' <<<in || echo $-": "<alias><*><in>ehuBc\n",
    "prog a; baz_loader >&2; prog b; type -t fn": "prog a\nprog b\nfunction\n",
    "absent 2>/dev/null || echo $?": "127\n",
  };
  for (const [code, stdout] of Object.entries(uses)) {
    expect(await box.load(code, { before: "set -eu" })).toMatchObject({ stdout, status: 0 });
  }
  expect((await box.load("prog; prog")).stderr).toBe("loading base\nloading kit\n");

  await box.loaded("{ declare -f; declare -p ${!__baz@} HOME; complete -p; } > state");
  const tab =
    `. ./state; $(complete -p fn | cut -d' ' -f3) fn 2>/dev/null; echo $? $KIT; complete -p fn`;
  expect((await box.run(["bash", "-c", tab])).stdout).toBe("124 1\n");
});

Deno.test("damaged options skip their plugin, until they are set again", async () => {
  using box = new RepositoryBox();
  await box.add(box.folder("p", { "p.sh": "echo p" }), "--lazy", "x");
  box.write(`${DATA}/plugins/p/.gsh-options`, '{"format":1,"use":[],"after":[],"lazy":["a;b"]}');
  expect((await box.load("", { flags: ["-i"] })).stderr).toContain(".gsh-options: it is damaged");
  await box.ok("configure", "p", "--lazy", "");
  expect(await box.loaded("")).toBe("p\n");
});
