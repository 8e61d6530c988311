"""Splits a `.cases` file into cases: their files, their options and what they expect."""

import re
from collections import defaultdict
from copy import deepcopy
from dataclasses import dataclass, field

SPEC = "test.station"
OPTIONS = re.compile(r"(set|scenario|lang) (?!=)(.+)|(strict|check)")
FILE = re.compile(r"file (\S+)(?: ([\w-]+))?")


@dataclass
class Case:
    title: str = ""
    line: int = 0
    files: dict = field(default_factory=dict)  # Name: (lines, encoding).
    options: dict = field(default_factory=lambda: defaultdict(list))
    expectations: list = field(default_factory=list)  # (its own line, its text, the file and line that it is about).


def read_cases(text):
    text = re.sub(r"<U\+([0-9A-F]{4})>", lambda code: chr(int(code[1], 16)), text)
    head, *parts = re.split(r"^## ", text, flags=re.MULTILINE)
    shared, line, cases = _read(Case(), head, 1), head.count("\n") + 1, {}
    if not parts or shared.expectations or _statements(shared.files.pop(SPEC)[0][1:-1]):
        raise ValueError("Only comments, options and side files go above the first `## title`, and there must be one")
    for part in parts:
        title, _, body = part.partition("\n")
        if title in cases:
            raise ValueError(f"Lines {cases[title].line} and {line} have the same title")
        cases[title] = _read(Case(title, line, dict(shared.files), deepcopy(shared.options)), body, line + 1)
        line += part.count("\n")
    return list(cases.values())


def _read(case, body, first_line):
    is_whole = re.match(r"(station|станция|станція|language)\b", "".join(_statements(body.split("\n"))[:1]))
    spec = lines = [] if is_whole else ['station "Test" {']
    name, about = SPEC, None
    case.files[SPEC] = (spec, "utf-8")
    for number, line in enumerate(body.rstrip("\n").split("\n"), first_line):
        content, mark, directive = line.partition("#:")
        directive = directive.strip()
        if lines is spec:
            lines.append(line)
        elif content.strip() or not mark:  # A CSV has no comments.
            lines.append(content.rstrip() if mark else content)
        if content.strip():
            about = (name, len(lines))
        if opened := FILE.fullmatch(directive):
            name, lines, about = opened[1], [], (opened[1], 1)
            case.files[name] = (lines, opened[2] or "utf-8")
        elif option := OPTIONS.fullmatch(directive):
            case.options[option[1] or option[3]].append(option[2])
            about = ("--set", len(case.options["set"])) if option[1] == "set" else None
        elif mark:
            case.expectations.append((number, directive, about))
    spec += [] if is_whole else ["}"]
    return case


def _statements(lines):
    return [line.strip() for line in lines if line.strip() and not line.lstrip().startswith("#")]
