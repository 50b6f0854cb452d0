// Pasted bash must print in gsh what it prints in bash.
import { expect } from "expect";
import fc from "fast-check";
import { Sandbox } from "../support/sandbox.ts";

const PASTES = String.raw`
for i in 1 2; do echo $i; done; echo after $i
--
for f in a "b c"
do
  # it's a comment with done in it
  for done in do; do echo "$f $done" done; done
done | sort -r
--
for ((i = 0; i < 2; i++)); do echo $i; done > out; cat out
--
printf 'a b\nc d\n' | while IFS= read -r l; do echo "<$l>"; done && echo ok
--
while read -r x y
do echo $y $x
done < <(echo 1 2)
--
while read -r l; do echo "[$l]"; done <<END && echo then
done
it's $((1 + 1))
END
echo next
--
n=0
until [ $n -ge 2 ]
do n=$((n + 1)); done
echo $n
--
while true
do
  echo once; break
done
--
while ! test -f made; do touch made; done; ls made
--
false
if [ $? -eq 0 ]; then echo no
elif grep -q x <<< x &&
  true; then echo "fi"; else echo no; fi
--
if command -v ls >/dev/null 2>&1
then
  echo "$(if true; then echo ")"; fi)" $(case a in a) echo b;; esac)
fi
--
case $(echo b) in
  a|esac_) echo a ;;
  (b) case x in x) echo nested;; esac ;&
  if) echo fell;;
  *) echo other
esac
--
[[ abc =~ ^a(b|x)c$ && -d / ]] && echo ${"$"}{BASH_REMATCH[1]} || echo no
[[ a < b ]]; echo $?; ! [[ -z "" ]]; echo $?
--
(( (1 + 2) * 3 > 8 )) && echo big; ((x = 1 << 2)); echo $x; let x++ "y = x * 2"; echo $y
--
greet() { echo "hi ${"$"}{1:-you}"; }; greet; greet 'a  b'
--
function up {
  local s=${"$"}{1^^}; echo "$s }"
}
function down()
{
  cat <<-E
	}
	E
}
sub-shell () ( cd /; pwd )
up a; down; sub-shell
--
list=(a "b c" # comment
  d); list+=(e); list[0]=z; echo "${"$"}{list[1]}" ${"$"}{#list[@]} ${"$"}{list[0]}
--
declare -A m=([k]=v); m[j]=w; for k in j k; do echo ${"$"}{m[$k]}; done; s=a; s+="b"; echo $s
--
IFS=, read -ra parts <<< "a,b"; mapfile -t rows < <(seq 3); printf -v z %03d 7; echo ${"$"}{parts[1]} ${"$"}{rows[2]} $z
--
set -- -v -o file rest
while getopts vo: opt; do echo $opt $OPTARG; done; shift $((OPTIND - 1)); echo $1
--
shopt -s extglob
for f in /e@(tc|none); do echo $f; done &> both; cat both
--
echo $(for i in 1 2; do printf $i; done) "$([[ a ]] && echo y)"; { if true; then echo in; fi; } | cat
--
for i in 1; do echo bg; done &
wait; readonly FIXED=1; echo $FIXED
`.split("\n--\n");

for (const paste of PASTES) {
  Deno.test(`as in bash: ${paste.trim().split("\n")[0]}`, async () => {
    using theirs = new Sandbox();
    const { stdout } = await theirs.run(["bash"], { stdin: paste });
    expect(stdout).not.toBe("");
    for (const args of [[], ["-c", paste]]) {
      using box = new Sandbox();
      expect(await box.gsh(args, { stdin: paste })).toMatchObject({ stdout, stderr: "" });
    }
  });
}

Deno.test("any bytes cross to bash and back as they are", async () => {
  const piece = fc.oneof(
    fc.constantFrom(
      ..."'\"\\$`\n\r\t ()[]=!*\x01\x7f",
      "$(touch ran)",
      "declare -x a=",
      "\xc3\xa9",
    ),
    fc.integer({ min: 1, max: 255 }).map((code) => String.fromCharCode(code)),
  );
  const samples = fc.sample(fc.array(piece, { minLength: 1, maxLength: 8 }), {
    seed: 13,
    numRuns: 25,
  });
  const literals = samples.map((pieces) =>
    `"${
      pieces.join("").replace(/[^]/g, (c) => `\\x${c.charCodeAt(0).toString(16).padStart(2, "0")}`)
    }"`
  );
  const code = `keep() { arg=$1; }
    For Each $sample In [${literals}]
      if true; then one=$sample all=("$sample" "$sample"); declare -A by=(); by["k$sample"]=$sample; export OUT=$sample; fi
      keep $sample
      Print $one = $sample And $all[1] = $sample And $by["k" & $sample] = $sample And $OUT = $sample And $arg = $sample
    Next
    Print Exist("ran")`;
  for (const LC_ALL of ["C", "C.UTF-8"]) {
    using box = new Sandbox();
    expect(await box.code(code, { env: { LC_ALL } }))
      .toMatchObject({ stdout: `${"True\n".repeat(samples.length)}False\n`, stderr: "" });
  }
});
