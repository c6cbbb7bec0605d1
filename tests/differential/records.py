#!/usr/bin/env python3
"""Compares --sequences with a plain reference, on seeded random records, motifs and options: classes,
anchors, circles, headers and pairs, at any size of block.

Usage: records.py KGREP SEED CASES     It writes to the current directory.
"""
import gzip
import random
import re
import shlex
import string
import subprocess
import sys
from collections import namedtuple
from pathlib import Path

kgrep = sys.argv[1]
dice = random.Random(int(sys.argv[2]))

BASES = {"A": "A", "C": "C", "G": "G", "T": "T", "R": "AG", "Y": "CT", "N": "ACGT"}
COMPLEMENT = str.maketrans("ACGT", "TGCA")
Record = namedtuple("Record", "name header sequence text")
Motif = namedtuple("Motif", "text positions starts ends")  # each position is a set of bases or amino acids
Mode = namedtuple("Mode", "is_dna strands limit gaps circular")


def chance(share):
    return dice.random() < share


def draw_record(name, suffix, letters, is_fastq, line_end):
    header = name + suffix + dice.choice(["", "", " ab", "\tx=12 b", " 1:N:0"])
    sequence = "".join(dice.choices(letters, k=dice.choice([0, 1, 3, 6, 10, 30, 30, 200])))
    width = dice.choice([1000, 1000, 7])
    lines = [sequence[at:at + width] for at in range(0, len(sequence), width)] or [""]
    lines = ["@" + header, *lines, "+", *("@" * len(line) for line in lines)] if is_fastq else [">" + header, *lines]
    return Record(name + suffix, header, sequence, line_end.join(lines) + line_end)


def draw_motif(mode):
    every = set("ACGT" if mode.is_dna else string.ascii_uppercase)
    meanings = BASES if mode.is_dna else {"X": every, "*": "*"} | {letter: letter for letter in "ACSTP"}
    text, positions = "", []
    while sum(position != every for position in positions) < mode.limit + dice.choice([1, 2, 3, 5]):
        members = dice.choices(list(meanings), k=dice.choice([1, 1, 1, 2, 3]))
        position = set().union(*(meanings[member] for member in members))
        negated = chance(0.15) and not position >= every
        count = dice.choice([1] * 8 + [0, 2, 3])
        word = "".join(members)
        text += (f"[{'^' * negated}{word}]" if negated or len(word) > 1 else word) + (f"{{{count}}}" if count != 1 else "")
        positions += [every - position if negated else position] * count
    starts, ends = (chance(0.25) and not mode.circular for _ in range(2))
    return Motif("^" * starts + dice.choice([text, text.lower()]) + "$" * ends, positions, starts, ends)


def on_strand(motif, strand):
    if strand == "+":
        return motif
    positions = [{base.translate(COMPLEMENT) for base in position} for position in reversed(motif.positions)]
    return Motif(motif.text, positions, motif.ends, motif.starts)


def distances(motif, text, mode):
    """The differences between the motif and each start of the text that is near it, by its length."""
    def differs(position, letter):
        return not set(BASES.get(letter, "-") if mode.is_dna else letter) <= position

    count = len(motif.positions)
    if not mode.gaps:
        row = {count: sum(map(differs, motif.positions, text))} if len(text) >= count else {}
        return {length: value for length, value in row.items() if value <= mode.limit}
    text = text[:count + mode.limit]
    row = list(range(len(text) + 1))
    for position in motif.positions:
        above, row = row, [row[0] + 1]
        for at, letter in enumerate(text):
            row.append(min(row[at] + 1, above[at + 1] + 1, above[at] + differs(position, letter)))
    return {length: value for length, value in enumerate(row) if value <= mode.limit}


def stretches(record, motif, mode):
    """Every near stretch as (start, end, strand, differences)."""
    text = record.sequence * (2 if mode.circular else 1)
    found = []
    for strand in mode.strands:
        pattern = on_strand(motif, strand)
        for start in range(min(len(record.sequence), 1 if pattern.starts else len(text))):
            found += [(start, start + length, strand, value) for length, value in distances(pattern, text[start:], mode).items()
                      if not pattern.ends or start + length == len(text)]
    return found


def run(arguments):
    result = subprocess.run([kgrep, "--sequences"] + arguments, capture_output=True, check=False, timeout=60)
    return result.returncode, result.stdout.decode()


def rows_with_gaps(record, motifs, mode, options):
    """Which stretches are sites is tested elsewhere. A circle must have those of the middle one of many
    turns, and each motif must have a site at its least distance."""
    length, turns = len(record.sequence), 6 * mode.circular
    Path("line.fa").write_text(f">{record.name}\n{record.sequence * (2 * turns + 1)}\n")
    printed = run([word for word in options if word != "--circular"] + ["--bed", "line.fa"] + ["-e" + motif.text for motif in motifs])[1]
    rows = [(int(start) - turns * length, int(end) - turns * length, name, strand, int(value))
            for _, start, end, name, value, strand in map(str.split, printed.splitlines())]
    rows = [row for row in rows if 0 <= row[0] < length and row[1] <= 2 * length]
    for motif in motifs:
        near = stretches(record, motif, mode)
        own = [(start, end, strand, value) for start, end, name, strand, value in rows if name == motif.text]
        assert set(own) <= set(near), (record, motif, own)
        assert min((row[3] for row in own), default=None) == min((row[3] for row in near), default=None), (record, motif, options)
    return rows


def rows_of(record, motifs, mode, options):
    if mode.gaps:
        return rows_with_gaps(record, motifs, mode, options)
    rows = sorted((start, end, number, strand, value) for number, motif in enumerate(motifs)
                  for start, end, strand, value in stretches(record, motif, mode))
    return [(start, end, motifs[number].text, strand, value) for start, end, number, strand, value in rows]


def draw_motif_search(is_dna):
    """Returns the options, a maker of patterns, a test of a record, and a maker of its rows."""
    strand = dice.choice(["both", "both", "forward", "reverse"]) if is_dna else "forward"
    limit = dice.choice([0, 0, 1, 2])
    mode = Mode(is_dna, {"both": "+-", "forward": "+", "reverse": "-"}[strand], limit, limit > 0 and chance(0.5), chance(0.35))
    options = ["--strand=" + strand] if is_dna else ["--sequences=protein"]
    options += [f"--{'errors' if mode.gaps else 'mismatches'}={limit}"] + ["--circular"] * mode.circular
    return (mode, options, lambda: draw_motif(mode), lambda record, motif: bool(stretches(record, motif, mode)),
            lambda record, motifs: rows_of(record, motifs, mode, options))


def draw_header_search():
    syntax, extent, folds = dice.choice(["-F", "-E", "-P"]), dice.choice(["", "", "-w", "-x"]), chance(0.2)
    choices = ["r1", "r2", "R3", "ab", "r1/2", "b", "x=12", "", "1"] + (syntax != "-F") * ["^r[1-4]$", "2$", "r.*b", "^.?$", "(a|N):?"]
    frame = {"": "{}", "-w": r"(?<!\w)(?:{})(?!\w)", "-x": "^(?:{})$"}[extent]

    def holds(record, pattern):
        return bool(re.search(frame.format(re.escape(pattern.text) if syntax == "-F" else pattern.text), record.header, re.I * folds))

    options = ["--headers", syntax] + [extent] * bool(extent) + ["-i"] * folds
    return None, options, lambda: Motif(dice.choice(choices), [], False, False), holds, None


def write(name, records):
    data = "".join(record.text for record in records).encode()
    Path(name).write_bytes(gzip.compress(data) if chance(0.2) else data)
    return name


def draw_case():
    """Returns the arguments, and the status and output that they must give."""
    is_dna = chance(0.6)
    mode, options, draw_pattern, holds, rows = draw_header_search() if chance(0.2) else draw_motif_search(is_dna)
    terms = [list({pattern.text: pattern for pattern in (draw_pattern() for _ in range(dice.choice([1, 1, 2, 12])))}.values())]
    terms += [[draw_pattern()] for _ in range(dice.choice([0, 0, 0, 1, 2]))]
    unwanted = [draw_pattern() for _ in range(chance(0.2))]

    style = ("ACGT" * 6 + "NR-" if is_dna else "ACSTPW" * 3 + "X*-", chance(0.5), dice.choice(["\n", "\n", "\r\n"]))
    suffixes = dice.choice([[""], ["", ""], ["/1", "/2"]])
    units = [[draw_record(f"r{number}", suffix, *style) for suffix in suffixes] for number in range(dice.choice([0, 1, 3, 8]))]
    if mode and mode.circular and mode.gaps:
        longest = max(len(pattern.positions) for term in terms + [unwanted] for pattern in term) + mode.limit
        units = [unit for unit in units if all(len(record.sequence) >= longest for record in unit)]
    if len(suffixes) == 2 and chance(0.6):
        files = [write(f"mates{side}", [unit[side] for unit in units]) for side in range(2)]
    else:
        files = [write("records", [record for unit in units for record in unit])]

    def has(unit, patterns):
        return any(holds(record, pattern) for record in unit for pattern in patterns)

    output = dice.choice(["", "", "-c"] + ["--bed"] * 2 * (rows is not None and len(terms) == 1))
    inverts, most = output != "--bed" and chance(0.25), dice.choice([100, 100, 100, 2])
    selected = [unit for unit in units if (all(has(unit, term) for term in terms) and not has(unit, unwanted)) != inverts][:most]
    records = [record for unit in selected for record in unit]
    if output == "--bed":
        expected = "".join(f"{record.name}\t{start}\t{end}\t{name}\t{value}\t{strand}\n" for record in records
                           for start, end, name, strand, value in rows(record, terms[0]))
    else:
        expected = f"{len(selected)}\n" if output else "".join(record.text for record in records)

    options = options + [output] * bool(output) + ["-v"] * inverts + ["--paired"] * (len(suffixes) - 1) + [f"-m{most}"] * (most < 100)
    options += [f"-j{dice.choice([1, 3])}", f"--buffer-size={dice.choice([1, 2, 13, 100, 500, 9999])}"]
    options += [word for pattern in terms[0] for word in ("-e", pattern.text)]
    options += ["--and=" + term[0].text for term in terms[1:]] + ["--not=" + pattern.text for pattern in unwanted]
    return options + files, (0 if selected else 1, expected)


for case in range(int(sys.argv[3])):
    arguments, expected = draw_case()
    actual = run(arguments)
    if actual != expected:
        sys.exit(f"case {case}: kgrep --sequences {shlex.join(arguments)}\nexpected {expected}\nactual   {actual}")
