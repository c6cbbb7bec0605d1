#!/usr/bin/env python3
"""Compares searches with an index and without it, on a seeded random tree that keeps changing.

Usage: with_index.py KG SEED ROUNDS     It writes to the current directory.

Standard output, standard error and the exit status must be the same, but for times. The programs kgrep
and rg are taken from beside KG.
"""
import gzip
import io
import json
import os
import random
import re
import shlex
import subprocess
import sys
import tarfile
import unicodedata
import zipfile
from pathlib import Path

kg = Path(sys.argv[1]).absolute()
dice = random.Random(int(sys.argv[2]))
tree = Path("tree").absolute()
preprocessor = Path("preprocessor").absolute()
environment = os.environ | {"XDG_CACHE_HOME": str(Path("cache").absolute()), "XDG_CONFIG_HOME": str(tree / "none"), "LC_ALL": "C.UTF-8"}

WORDS = ["needle", "Needle", "NEEDLE", "haystack", "hay\u017ftac\u212a", "pitchfork", "café-noir", "CAFÉ-NOIR", "cafe\u0301-noir",
         "привет", "ПРИВЕТ", "при\u1c80ет", "λόγος-word", "ΛΌΓΟΣ-word", "İstanbul", "ıstanbul", "a.b[c]d", "0f3a9c1e-77b2", "語語語語",
         "semi;colon", "GATTACAGATTACA", "x" * 70 + "tail"]
FILLERS = ["a", "the", "of", "12", "-", "fork", "need", "stack"]
DOCUMENT = '<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:body>{}</w:body></w:document>'
RELATIONS = ('<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r" Target="word/document.xml"'
             ' Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/></Relationships>')


def chance(share):
    return dice.random() < share


def draw_text():
    words = dice.sample(WORDS, dice.choice([0, 1, 2])) + dice.choices(FILLERS, k=dice.choice([0, 3, 30]))
    dice.shuffle(words)
    return "".join(word + dice.choice([" ", " ", "\n", "\r\n", ""]) for word in words)


def as_tar():
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w") as archive:
        for name in dice.sample(["m.c", "n.txt", "o.gz"], dice.randint(1, 3)):
            data = draw_content(nested=True)
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return out.getvalue()


def as_docx(text):
    out = io.BytesIO()
    runs = "".join(f"<w:r><w:t>{letter}</w:t></w:r>" for letter in text)
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
        archive.writestr("_rels/.rels", RELATIONS)
        archive.writestr("word/document.xml", DOCUMENT.format(f"<w:p>{runs}</w:p>"))
    return out.getvalue()


def across_chunks(text):
    """The text lies where the index cuts a file, in bytes whose frequencies call for long keys or not."""
    letters = dice.choice([b"ACGT", b"0123456789abcdef", bytes(range(33, 127))])
    filler = bytes(dice.choices(letters + b"\n", k=4096)) * 256
    return filler[:len(filler) - dice.randint(0, 100)] + text.encode() + filler[:dice.choice([0, 99, 300000])]


def draw_content(nested=False):
    text = draw_text()
    plain = text.encode()
    makers = [lambda: plain] * 8 + [
        lambda: gzip.compress(plain), lambda: gzip.compress(plain)[:-6], lambda: text.encode("utf-16"), lambda: text.encode("utf-8-sig"),
        lambda: text.encode("latin-1", "ignore"), lambda: plain.replace(b"\n", b"\r"), lambda: b"\0" + plain, lambda: as_docx(text)]
    if not nested:
        makers += [as_tar, lambda: gzip.compress(as_tar())] + [lambda: across_chunks(text), lambda: b"a\n" * 60000 + b"\0" + plain] * chance(0.5)
    return dice.choice(makers)()


def draw_path():
    return tree / dice.choice(["", "sub", "sub/deep"]) / (dice.choice("abcdefgh") + dice.choice([".c", ".txt", ".gz"]))


def change_a_file():
    path, other = draw_path(), draw_path()
    how = dice.choice(["write", "overwrite", "overwrite", "append", "replace", "rename", "remove", "link"]) if path.is_file() else "write"
    before = path.stat() if how != "write" else None
    if how == "write":
        path.write_bytes(draw_content())
    elif how in ("overwrite", "replace"):
        # The size and the time of modification stay as they were.
        data = (dice.choice(WORDS).encode() + b"\n" + path.read_bytes())[:before.st_size]
        if how == "replace":
            path.unlink()
        path.write_bytes(data)
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    elif how == "append":
        path.write_bytes(path.read_bytes() + draw_text().encode())
    elif how == "rename":
        path.rename(other)
    elif how == "remove":
        path.unlink()
    elif not other.exists():
        os.link(path, other)


def draw_reading():
    return [word for options in dice.sample([["--unpack=all"], ["--unpack=all"], ["--documents"], ["-a"], ["--raw"], ["--encoding=latin1"],
                                             ["-g", "*.c"], ["--max-nesting=1"], ["-I"]], dice.choice([0, 0, 1, 2])) for word in options]


def draw_pattern():
    first, second = (re.escape(unicodedata.normalize("NFC", word) if chance(0.5) else word) for word in dice.sample(WORDS, 2))
    first = first.replace("\\-", "-")
    return dice.choice([first] * 4 + [first.lower(), f"{first}|{second}", rf"{first}\s+{second}", f"({first})?fork", f"(?i){first}", f"^{first}$",
                                      rf"{first[:3]}[a-z]{first[4:]}" if first.isalpha() else first, f"(?!{first})need", rf"({first}) ?\1", "semi\u037ecolon"])


def draw_search(reading):
    if chance(0.15):
        return [kg.with_name("rg"), "--sort=path"] + dice.choice([[], ["-i"], ["-z"], ["-c"], ["-a"], ["--stats"], ["--files-without-match"]]) + ["-e", draw_pattern()]
    program = [kg] if chance(0.7) else [kg.with_name("kgrep"), "-r", dice.choice(["-P", "-E", "-F"])]
    modes = [["-i"], ["-i"], ["-v"], ["-c"], ["-l"], ["-L"], ["-w"], ["-o"], ["--json"], ["--multiline"], ["--normalize"], ["--errors=1", "-F"],
             ["-C1"], ["--and", draw_pattern()], ["--not", draw_pattern()], ["-e", draw_pattern()], ["--passthru"], ["-z"], ["-q"],
             [f"--pre={preprocessor}"], [f"--pre={preprocessor}", "--pre-glob=*.txt"]]
    options = [word for mode in dice.sample(modes, dice.choice([0, 0, 1, 1, 2])) for word in mode]
    paths = dice.choice([[], [], ["sub"], [str(path) for path in sorted(tree.glob("*.*"))[:6]]])
    return program + ["--sort=path"] + (reading if chance(0.7) else draw_reading()) + options + ["-e", draw_pattern()] + paths


def run(command):
    result = subprocess.run(command, cwd=tree, env=environment, stdin=subprocess.DEVNULL, capture_output=True, check=False, timeout=60)
    return result.returncode, re.sub(rb'\d+\.\d{6}|"(nanos|secs)":\d+', b"TIME", result.stdout), result.stderr


(tree / "sub/deep").mkdir(parents=True, exist_ok=True)
preprocessor.write_text("#!/bin/sh\nexec sed s/fork/needle/g\n")
preprocessor.chmod(0o755)
ruled_out = 0
for turn in range(int(sys.argv[3])):
    for _ in range(40 if turn == 0 else 8):
        change_a_file()
    reading = draw_reading()
    run([kg, "--build-index"] + reading)
    for _ in range(40):
        for _ in range(dice.choice([0, 0, 0, 1])):
            change_a_file()
        command = draw_search(reading)
        ours, expected = run(command + ["--index"]), run(command + ["--no-index"])
        if ours != expected:
            sys.exit(f"round {turn}, built with {reading}: {shlex.join(map(str, command))}\nwith    {ours!s:.2000}\nwithout {expected!s:.2000}")
    report = run([kg, "--stats=json", "-q", "pitchfork"] + reading)[2].splitlines()[-1]
    ruled_out += (json.loads(report)["files_ruled_out"] or 0) if report.startswith(b"{") else 0
print(f"{ruled_out} files were ruled out")
sys.exit(ruled_out == 0)
