#!/usr/bin/env python3
"""Compares the rg link with ripgrep, on seeded random trees, options and patterns.

Usage: like_ripgrep.py LINK RIPGREP SEED CASES     It writes to the current directory.

Standard output and the exit status must be the same, but for times and the order of files. What
kg(1) lists as a difference is not drawn. Nor is what a release before 15 does otherwise. A case on
which ripgrep gives up is counted apart. In about one of 15,000, ripgrep 15 passes over the leftmost
match, and that is reported as a difference.
"""
import gzip
import os
import random
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

link, ripgrep = sys.argv[1:3]
dice = random.Random(int(sys.argv[3]))
is_current = int(re.search(rb"\d+", subprocess.check_output([ripgrep, "--version"]))[0]) >= 15
home = Path("home").absolute()
tree = Path("outer/tree").absolute()
environment = {"HOME": str(home), "PATH": os.environ["PATH"], "GIT_CONFIG_NOSYSTEM": "1", "TERM": "xterm"}
environment |= {name: value for name, value in os.environ.items() if "SAN_OPT" in name or "KGREP_" in name}

WORDS = ["a", "b", "ab", "abc", "Ab", "foo", "FOO", "bar", "k", "12", "_", "-", ".", " ", " ", "  ", "\t"]
WIDE_WORDS = ["é", "É", "жук", "Ж", "e\u0301", "語", "\u212a", "٣", "\u00a0"]
NAMES = ["a.c", "b.rs", "c.py", "A.TXT", "d.txt", ".h", ".bashrc", "Makefile", "x y", "é.md", "[z", "log"]
DIRECTORIES = ["", "", "src/", "src/sub/", "doc/", ".hid/", "log.d/", "Src/"]
RULES = ["*.c", "*.txt", "!*.txt", "!d.txt", "/a.c", "src/", "sub", "src/*.rs", "**/sub/*", "doc/**", "log*", "!.h",
         "!.hid/", "*.{c,py}", "[ab].*", "[!a-c]*", "?.md", "# c.py", "x\\ y", "c.py  ", "a.txt", "*", "!*/", "/src/sub/"]
GAVE_UP = ("none: it gave up", b"")


def chance(share):
    return dice.random() < share


def new(*choices):
    """Those that only a current release is asked."""
    return list(choices) if is_current else []


def draw_text(kind):
    words = WORDS if kind == "ASCII" else WORDS + WIDE_WORDS
    end = "\r\n" if chance(0.15) else "\n"
    lines = ["".join(dice.choices(words, k=dice.choice([0, 1, 2, 3, 5, 12]))) for _ in range(dice.randint(0, 12))]
    text = end.join(lines) + (end if lines and chance(0.85) else "")
    if chance(0.06):
        return ("\ufeff" + text).encode(dice.choice(["utf-8", "utf-16le", "utf-16be"]))
    data = bytearray(text.encode())
    for odd in dice.choice([[]] * 5 + {"NULs": [[0], [0, 0]], "strays": [[0xFF]]}.get(kind, [])):
        starts = [at for at, byte in enumerate(data) if byte not in b"\r\n" and byte < 0x80]
        data.insert(dice.choice(starts or [0]), odd)
    return bytes(data)


def write(path, data):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data if isinstance(data, bytes) else data.encode())


def draw_rules():
    return "".join(rule + "\n" for rule in dice.sample(RULES + new("[z"), dice.randint(1, 3)))


def make_tree(kind):
    for top in home, tree.parent:
        shutil.rmtree(top, ignore_errors=True)
    files = sorted({dice.choice(DIRECTORIES) + dice.choice(NAMES) for _ in range(dice.randint(2, 9))})
    for number, name in enumerate(files):
        write(tree / name, draw_text(kind))
        os.utime(tree / name, (0, 1000 * dice.randint(1, 9) + number))
    write(home / "rules", draw_rules())
    write(home / "config", "# A comment\n\n  --smart-case \n--glob\n!*.py\n")
    write(home / "patterns", "".join(dice.choice(WORDS[:9]) + "\n" for _ in range(dice.randint(1, 4))))
    for name in [".gitignore", ".ignore", ".rgignore", "src/.gitignore", "src/.ignore", ".git/info/exclude",
                 "src/.git/HEAD"] + new("../.gitignore", "../.ignore", "../.git/HEAD", "../../home/.config/git/ignore"):
        if chance(0.5 if ".git/" in name else 0.15):
            write(tree / name, draw_rules())
    if chance(0.3):
        (tree / "to_file").symlink_to(files[0])
    if chance(0.3) and (tree / "doc").exists():
        (tree / "to_doc").symlink_to("doc")
    if kind == "strays":
        write(tree / "z.gz", gzip.compress(draw_text(kind), mtime=0))
    return files


def draw_atom(depth, is_perl):
    if depth < 2 and chance(0.2):
        opening = dice.choice(["(", "(", "(?:", "(?i:", "(?-i:", "(?s:", "(?U:", f"(?P<n{dice.getrandbits(24)}>"])
        return opening + "|".join(draw_branch(depth + 1, is_perl) for _ in range(dice.randint(1, 3))) + ")"
    if chance(0.55):
        return dice.choice(["a", "b", "ab", "foo", "o", "A", "k", "1", " ", "é", "ж", r"\.", r"\t", r"\x61"])
    shared = [".", r"\w", r"\d", r"\s", r"\S", r"\W", "[ab]", "[^a]", "[a-f]", r"[\w.]", r"[^\s\d]", r"\p{Han}", r"\pL"]
    own = [r"\u{e9}", r"\p{Letter}", r"\P{Lowercase_Letter}", r"\p{gc=Nd}", r"[a-z&&[^aeiou]]", r"[\w--\d]", "[a-c~~b-k]",
           "[[:alpha:]]", "[[:^digit:]]", r"(?-u:\w)", "(?x: a b )", "[]a]", "[a-]", r"\p{Cyrillic}", r"\p{sc=Han}"]
    return dice.choice(shared if is_perl else shared + own)


def draw_branch(depth, is_perl):
    """It matches no empty string."""
    pieces = [draw_atom(depth, is_perl) + dice.choice(["", "", "", "", "+", "+?", "{2}", "{1,2}"])]
    pieces += [draw_atom(depth, is_perl) + dice.choice(["", "", "*", "?", "*?"]) for _ in range(dice.choice([0, 0, 1, 1, 2]))]
    dice.shuffle(pieces)
    return "".join(pieces)


def draw_pattern(is_perl, spans, is_ascii):
    pattern = draw_branch(0, is_perl)
    if spans:
        return pattern + dice.choice([r"\n", r"\s+", r"\n.*", r"$\n^", r"\r?\n"]) + dice.choice(["", draw_branch(0, is_perl)])
    edges = [r"\b", r"\B", "^", "$"] + ([r"(?=a)", r"(?<!b)"] if is_perl else
                                        [r"(?-u:\b)"] + new(r"\<", r"\>", r"\b{start}", r"\b{end-half}", r"\A", r"\z"))
    if is_ascii and is_current and chance(0.1):
        return dice.choice(["", "^", "$", "^$", "a*", r"\b", "b?|foo", r"^\s*"])
    if chance(0.04) and not is_perl:
        return dice.choice([r"(?-u:\xFF)", r"(?-u:[^\x00-\x7F])", r"é(?-u:.)", r"(?-u)a.", "a(", "*a", "[b-a]", r"\e", r"(a)\1", "a{,2}"])
    return dice.choice([""] * 25 + edges) + pattern + dice.choice([""] * 25 + edges)


def draw_patterns(is_ascii):
    options = dice.choice([[]] * 12 + [["-P"], ["--engine", "auto"], ["-U"], ["-U", "--multiline-dotall"]] + new(["-PU"]))
    is_perl, spans = options[:1] in (["-P"], ["-PU"]), options[:1] in (["-U"], ["-PU"])
    if not options and chance(0.2):
        strings = [word for _ in range(dice.randint(1, 3)) for word in ("-e", dice.choice(WORDS[:12] + ["é", "a b", "a."]))]
        return dice.choice([["-F"], []]) + dice.choice([strings, strings, ["-f", str(home / "patterns")]])
    for _ in range(dice.choice([1, 1, 1, 1, 2])):
        options = options + ["-e", draw_pattern(is_perl, spans, is_ascii)]
    return options


def draw_options():
    number = str(dice.choice([0, 1, 1, 2, 3]))
    text = dice.choice(["X", "", "<$0>", "[$1]", "${1}x$$", "$2$1", "$none"])
    search = [["-i"], ["-S"], ["-s"], ["-w"], ["-x"], ["-v"], ["-a"], ["--binary"], ["--no-mmap"], ["-z"], ["--no-unicode"],
              ["-E", "latin1"], ["--encoding=none"], ["-j1"], ["--no-text"]]
    search += new(["-m", number], ["--crlf"], ["--null-data"], ["--stop-on-nonmatch"], ["--mmap"], ["--no-invert-match"])
    files = [["--hidden"], ["-."], ["-L"], ["-u"], ["-uu"], ["-uuu"], ["--no-ignore"], ["--ignore"], ["--no-ignore-dot"],
             ["--no-ignore-vcs"], ["--no-ignore-exclude"], ["--no-ignore-global"], ["--no-ignore-parent"], ["--no-require-git"],
             ["--ignore-file", str(home / "rules")], ["--no-ignore-files"], ["--ignore-file-case-insensitive"],
             ["-g", dice.choice(RULES)], ["-g!" + dice.choice(RULES[:2] + RULES[4:10])], ["--iglob", dice.choice(RULES)],
             ["--glob-case-insensitive"], ["-t", dice.choice(["c", "sh", "txt", "all"])], ["-T=rust"], ["--max-depth", number],
             ["--type-add", "t:*.md", "-tt"], ["--type-clear", "c", "-Tall"], ["--max-filesize", "40"], ["--no-config"]]
    layout = [["-n"], ["-N"], ["-b"], ["--column"], ["-H"], ["-I"], ["--heading"], ["--no-heading"], ["-0"], ["-o"], ["--vimgrep"],
              ["-A", number], ["-B" + number], ["-C", number], ["--passthru"], ["-r", text], ["--color", "always"], ["-p"],
              ["--context-separator", r"\t"], ["--no-context-separator"], ["--field-match-separator=||"], ["--path-separator", "+"],
              ["--field-context-separator", ""], ["--sort", "path"], ["--sortr=path"], ["--line-buffered"],
              ["-p", "--colors", dice.choice(["match:none", "path:fg:200", "line:bg:1,2,0x33", "column:style:underline"])]]
    layout += new(["--trim"], ["-M", "9"], ["-M12", "--max-columns-preview"], ["--stats"], ["--no-column"],
                  ["-p", "--colors=highlight:bg:blue"], ["--color=ansi", "--hyperlink-format", dice.choice(["default", "vscode"])])
    modes = [["-c"], ["--count-matches"], ["-l"], ["--files-without-match"], ["-q"], ["-c", "--include-zero"]] + new(["--json"], ["--json"])
    chosen = dice.sample(search, dice.choice([0, 0, 1, 1, 2])) + dice.sample(files, dice.choice([0, 1, 1, 2, 3]))
    chosen += dice.sample(layout, dice.choice([0, 1, 2, 3])) + dice.sample(modes, dice.choice([0, 0, 0, 1, 1] + new(2)))
    dice.shuffle(chosen)
    return [word for option in chosen for word in option]


def draw_case(files, is_ascii):
    """Returns the arguments, and the file that is piped in or None."""
    paths = dice.choice([[]] * 4 + [["."], ["./"], ["src"], ["src/", "doc"], [str(tree)], ["-"], [files[0], "missing"],
                                    dice.sample(files, 1), dice.sample(files, min(len(files), 2))])
    if chance(0.1) and paths != ["-"]:
        return draw_options() + ["--files", "--"] + paths, None
    piped = dice.choice(files) if paths == ["-"] or (not paths and chance(0.1)) else None
    return draw_options() + draw_patterns(is_ascii) + ["--"] + paths, piped


def outcome_of(program, arguments, piped, variables):
    source = {"input": (tree / piped).read_bytes()} if piped else {"stdin": subprocess.DEVNULL}
    try:
        result = subprocess.run([program] + arguments, cwd=tree, env=environment | variables, capture_output=True,
                                check=False, timeout=60, **source)
    except subprocess.TimeoutExpired:
        return GAVE_UP
    if b"match limit exceeded" in result.stderr:
        return GAVE_UP
    output = re.sub(rb'\d+\.\d{6}( seconds|s")|"(nanos|secs)":\d+', b"TIME", result.stdout)
    if "-m" in arguments and any(re.match("-[vUPABC]", word) for word in arguments):
        output = re.sub(rb'\d+ bytes searched|"bytes_searched":\d+', b"BYTES", output)
    if not any(word.startswith("--sort") for word in arguments):
        output = b"\n".join(sorted(re.split(b"[\n\0]", output)))
    return result.returncode, output


def is_known_to_differ(arguments, kind, is_piped):
    def has(expression):
        return any(re.search(expression, word) for word in arguments)

    def several(expression):
        return sum(re.search(expression, word) is not None for word in arguments) > 1

    shows_matches = has("^-[orpb]|^--(json|col|vimgrep|stats|count-)")
    has_changed_since = (
        several("^-u|^--no-ignore$")
        or several("^-[ABC]|^--passthru")
        or (has("^-p") and has("^-N|^--no-heading"))
        or (has("^--vimgrep") and has("^-p|^--color"))
        or (has(r"^-[wxU]$|\\[bB]|\^") and shows_matches)
        or (has("^-U") and has("^-[cv]"))
        or (has("^-v") and has("^-o|^--count-"))
        or (has("^-w") and has("^-x"))
        or (has("^--no-unicode") and has(r"[^ -~]|\\[pPu]"))
        or (has("^--sort") and len(arguments) - arguments.index("--") > 2)
        or has(r"^--no-ignore-dot|^--ignore$|^src/?$|\\p.Cyrillic|^-P|^--no-require|^--ignore-file$|^sh$|^-Tall")
    )
    is_binary = kind in ("NULs", "strays") or has("^--encoding=none")
    return (
        (has_changed_since and not is_current)
        # The link refuses these.
        or (has("^-P?U$") and has("^--null-data"))
        or (has(r"\(\?-u(:[^\\]|:\\x|\))") and has(r"^-w|\\[bB<>]"))
        # Here it takes a stray byte for one that is in no word, or depends on the release of PCRE2.
        or (kind == "strays" and has(r"^-w|^-P|\\[bB<>]"))
        or (has("^auto$") and has("{,"))
        # Here it depends on how much has been read when a NUL is met.
        or (is_binary and has("^-P?U") and has("^--stats"))
        or (is_binary and has("^-E") and is_piped)
        # Here ripgrep contradicts itself or its manual.
        or (is_binary and has(r"^-[ABCv]|^--passthru|^--files-without"))
        or (has("^-v") and has("^--stop-on-nonmatch"))
        or (has(r"\\[Az]") and shows_matches)
        or (has("^-P|^--null-data") and has(r"^[$^]|\^$|\^.*[*?]|^$"))
        or (has("^--crlf") and has(r"^-P|^-U|^--passthru|^--stop|\\z"))
        or (has("^-m$") and has("^-[AC]") and has(r"^--stop|\\[Az]"))
        or (has("highlight") and has("^--vimgrep") and has("^-P?U"))
        or (has("^-m$") and has("^-[ABC]") and has("^-[clqvU]|^-PU|^--count-|^--files-"))
        or (has("^match:none|^-M") and has("^-P?U"))
        or (has("^-m$") and (has("^--passthru") or has("^-v") and has("^-P?U")))
        or (has("^--type-clear") and has("^all$"))
        or (has("^--path-separator") and has("^--hyperlink"))
    )


differences = unanswered = 0
for case in range(int(sys.argv[4])):
    if case % 20 == 0:
        kind = dice.choice(["ASCII", "ASCII", "UTF-8", "UTF-8"] + new("NULs", "strays"))
        files = make_tree(kind)
    arguments, piped = draw_case(files, kind == "ASCII")
    while is_known_to_differ(arguments, kind, piped is not None):
        arguments, piped = draw_case(files, kind == "ASCII")
    variables = {"RIPGREP_CONFIG_PATH": str(home / "config")} if chance(0.05) else {}
    ours, theirs = (outcome_of(program, arguments, piped, variables) for program in (link, ripgrep))
    if theirs == GAVE_UP:
        unanswered += 1
    elif ours != theirs:
        differences += 1
        print(f"case {case}: rg {shlex.join(arguments)} {variables or ''} {'< ' + piped if piped else ''}")
        print(f"  status {ours[0]}, and ripgrep's {theirs[0]}")
        for name, one, other in ("link", ours, theirs), ("ripgrep", theirs, ours):
            print(f"  only {name}:", [line for line in one[1].split(b"\n") if one[1].split(b"\n").count(line) > other[1].split(b"\n").count(line)][:3])
        shutil.copytree(tree.parent, f"case{case}", symlinks=True)
print(f"{differences} of {sys.argv[4]} cases differ" + (f"; ripgrep gave up on {unanswered}" if unanswered else ""))
sys.exit(differences > 0)
