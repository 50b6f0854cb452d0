import type { Bench } from "./harness.ts";

const FILES = 2000;
const PER_FOLDER = 20;

export default async function (bench: Bench): Promise<void> {
  if (!bench.has("stow")) return;
  for (let i = 0; i < FILES; i++) {
    bench.write(`dots/home/.config/tool${Math.floor(i / PER_FOLDER)}/file${i}`, `${i}\n`);
  }
  bench.write("dots/gsh.toml", '[[tree]]\nfrom = "home"\n');
  Deno.mkdirSync(`${bench.home}/stowed`);

  // Each has made one link for each file before it is timed.
  const gsh = [bench.gsh, "bootstrap", "--yes", "dots"];
  const stow = ["stow", "--no-folding", "--dir=dots", "--target=stowed", "home"];
  await bench.run(gsh);
  await bench.run(stow);
  await bench.compare({
    name: `bootstrap ${FILES} files, with nothing to do`,
    gsh: { argv: gsh, output: "Nothing to do: this account matches ~/dots.\n" },
    peer: { name: "Stow", argv: stow, output: "" },
    target: { within: 2 },
  });
}
