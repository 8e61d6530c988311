"""Sends a command's JSON or CSV where `--format` and `-o` ask: to standard output, or into a file."""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path

from specengine.base.file_writing import write_atomically
from specengine.base.messages import _
from specengine.cli.session import Session


def chosen_form(session: Session, form: str | None, output: Path | None) -> str:
    """`--format`, or else what the file's name says."""
    if output is None:
        if form == "excel-csv":  # PowerShell's `>` would re-encode it.
            session.refuse(_("excel-csv is written straight to a file: add, for example, -o results.csv"))
        return form or "text"
    suffix = output.suffix.lower()
    if form and form != "excel-csv" and suffix != f".{form}":
        session.refuse(_("With -o, the file's name gives the format: leave --format out."))
    if suffix not in (known := (".csv",) if form == "excel-csv" else (".csv", ".json")):
        session.refuse(_("The name after -o must end in: {names}", names=known))
    return form or suffix[1:]


def give_data(
    session: Session,
    form: str,
    output: Path | None,
    as_json: Callable[[str], object],
    as_csv: Callable[[bool], str],
    is_sound: bool,
) -> None:
    """`as_json` takes the language, and `as_csv` whether it is for Excel. After an error, an old file is left alone."""
    if output is None and form == "json":
        session.say_json(as_json(session.lang))
    elif output is None:
        session.say_data(as_csv(False))
    elif is_sound and session.results is not None:
        session.results.spec.files.refuse_to_overwrite(output)
        if form == "json":
            text = json.dumps(as_json(session.lang), ensure_ascii=False, indent=2) + "\n"
        else:
            text = as_csv(form == "excel-csv")
        write_atomically(output, text.encode(errors="replace"))
        session.say(_("Wrote {file}", file=str(output)))
