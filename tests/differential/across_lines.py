#!/usr/bin/env python3
"""Compares --multiline, --replace and --passthru with ripgrep, on seeded random searches.

Usage: across_lines.py KGREP RIPGREP SEED CASES     It writes to the current directory.

Under releases of ripgrep before 15 it leaves out what they lack or do otherwise.
"""
import json
import random
import re
import shlex
import subprocess
import sys

kgrep, ripgrep = sys.argv[1:3]
dice = random.Random(int(sys.argv[3]))
release = int(re.search(rb"\d+", subprocess.check_output([ripgrep, "--version"]))[0])


def atom(depth):
    if depth < 2 and dice.random() < 0.25:
        return "(" + "|".join(branch(depth + 1) for _ in range(dice.randint(1, 2))) + ")"
    return dice.choice([*"aabbcé ", "ab", "ca", r"\n", r"\n", r"\s", r"\w", ".", "[^a]", "[ab]"])


def branch(depth):
    """No match is empty, since ripgrep's searcher and its printer disagree on those."""
    pieces = [atom(depth) + dice.choice(["", "", "", "+", "+?", "{2}"])]
    pieces += [atom(depth) + dice.choice(["", "", "*", "?", "*?"]) for _ in range(dice.randint(0, 3))]
    dice.shuffle(pieces)
    return "".join(pieces)


def pattern_across_lines():
    """No anchor comes first, since ripgrep forgets what is before the place where it goes on."""
    joint = dice.choice([r"\n", r"\s", r"\s+", r"\n+", r"$\n^", r"[^b]*\b", r"\n.*?"])
    return branch(0) + joint + dice.choice(["", branch(0), branch(0)])


def draw_case():
    spans = dice.random() < 0.75
    pattern = pattern_across_lines() if spans else branch(0).replace(r"\n", "b") + dice.choice(["", "|x*"])
    options = ["--multiline"] + dice.choice([[], [], ["--multiline-dotall"]]) if spans else []
    options += dice.choice([[], [], [], ["-i"]]) + dice.choice([["-n"], ["-n"], ["-nb"], []])
    layouts = [[], ["-o"], ["-C1"], ["-o", "-A1"], ["--passthru"], ["--color=always"], ["--json"], ["-v", "-B1"]]
    if release >= 15:
        layouts += [["--vimgrep"], ["--count-matches"], ["--json", "-C1"], ["-v"], ["-m2", "-o"], ["-m1"]]
    layout = dice.choice(layouts)
    may_replace = not any(option[:2] == "-m" for option in layout) and (release >= 15 or not spans)
    if not spans or (may_replace and dice.random() < 0.3):
        group = "$1" if "(" in pattern else "$0"
        options.append("--replace=" + dice.choice(["X", "<$0>", "$$", f"[{group}]", f"{group}\n."] + [""] * (layout != ["--vimgrep"])))
        layout = [] if layout == ["--json"] and release < 15 else layout
    if "--vimgrep" in layout:
        options = [option for option in options if option != "-nb"]
    return options + layout + ["-e", pattern]


def output_of(command):
    """Colours are reduced to which bytes of the text are red."""
    result = subprocess.run(command + ["text"], capture_output=True, check=False)
    if "--json" in command:
        messages = map(json.loads, result.stdout.splitlines())
        return result.returncode, [message for message in messages if message["type"] in ("match", "context")]
    marked = re.sub(rb"\x1b\[(?:01;)?31m(?:\x1b\[K)?([^\x1b]*)", lambda red: red[1].upper(), result.stdout)
    return result.returncode, re.sub(rb"\x1b\[[0-9;]*[mK]", b"", marked)


differences = 0
for case in range(int(sys.argv[4])):
    text = "".join(dice.choices("aaabbbcé  \n\n\n", k=dice.choice([8, 30, 100]))) + dice.choice(["\n", "\n", "c"])
    arguments = draw_case()
    if arguments[-1].endswith("|x*"):
        # ripgrep finds empty matches inside a character, and none at the end of an unfinished line.
        text = text.replace("é", "c") + "\n"
    with open("text", "w", encoding="utf-8") as file:
        file.write(text)
    tuning = dice.choice([[], ["--buffer-size=1"], ["--buffer-size=9", "-j3"], ["--buffer-size=40"], ["--engine=pcre2"]])
    ours = output_of([kgrep, "-P", "--unicode", *tuning, *arguments])
    if ours[0] == 2 and "--engine=pcre2" in tuning:  # backtracking may reach its limit
        ours = output_of([kgrep, "-P", "--unicode", *arguments])
    if ours != output_of([ripgrep, "--no-config", "--include-zero", *arguments]):
        differences += 1
        print(f"printf %s {shlex.quote(text)} >text; kgrep -P --unicode {shlex.join(tuning + arguments)} text")
print(f"{case + 1} cases, {differences} differences")
sys.exit(differences > 0)
