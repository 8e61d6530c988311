"""What `verify` prints."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from specengine.audit.faults import Fault, excerpt
from specengine.audit.verifying import Verification
from specengine.base.messages import Text, _, first_few
from specengine.maths.locale import Locale
from specengine.output.terminal import Screen

_MOST_NAMED = 6


def verification_json(verification: Verification, lang: str) -> dict[str, Any]:
    locale, record = Locale(lang), verification.record
    return {
        "format": 1,
        "verified": verification.ok,
        "fault": fault_json(verification.fault, locale),
        "against": verification.rerun is not None,
        **{key: record[key] for key in ("station", "scenario", "settings", "digest")},
        "steps": dict(verification.counts),
        "not_proved": [locale.text(caveat) for caveat in _caveats(verification)],
    }


def verification_text(verification: Verification, lang: str, screen: Screen | None = None) -> str:
    locale, record, screen = Locale(lang), verification.record, screen or Screen()
    station = excerpt(record["station"])
    if verification.fault:
        heading = screen.paint(locale.text(_("The record of «{name}» is WRONG", name=station)), "bad")
        return "\n".join([heading, *screen.paragraph(locale.text(verification.fault.message), "  ")])
    lines = [screen.paint(locale.text(_("The record of «{name}» is verified", name=station)), "good")]
    lines += (line for fact in _facts(verification) for line in screen.paragraph(locale.text(fact), "  ", "    "))
    if caveats := list(_caveats(verification)):
        lines += ["", screen.paint(locale.text(_("What this does not prove")), "strong")]
        lines += (line for caveat in caveats for line in screen.paragraph(locale.text(caveat), "  - ", "    "))
    return "\n".join(lines)


def _facts(verification: Verification) -> Iterator[Text]:
    record = verification.record
    yield _(
        "Formula steps worked again: {steps}. Results: {results}. Verdicts: {verdicts}.",
        steps=verification.counts["formula"],
        results=len(record["results"]),
        verdicts=len(record["checks"]),
    )
    if verification.rerun is not None:
        yield _(
            "Running `{name}` again gives the same inputs, steps and verdicts.", name=verification.rerun.spec.files.main
        )
    if record["scenario"] is not None:
        yield _("It was made under the scenario «{name}».", name=excerpt(record["scenario"]))
    if record["settings"]:
        yield _("It was made with these overrides: {names}.", names=[f"`{excerpt(it)}`" for it in record["settings"]])
    if stated := [path for path, result in record["results"].items() if result["origin"] == "stated"]:
        yield _("Stated in the spec, and not computed: {names}.", names=some_of(stated))
    if not record["ok"]:
        statuses = ("fail", "warn") if record["strict"] else ("fail",)
        failed = [check["name"] for check in record["checks"] if check["status"] in statuses]
        yield _("It rightly says that the station does not pass: {names}.", names=some_of(failed or ["--strict"]))
    yield _("Digest: {digest}", digest=record["digest"])


def _caveats(verification: Verification) -> Iterator[Text]:
    record = verification.record
    if not verification.ok:
        return
    if verification.rerun is None:
        if procedures := [step["label"] for step in record["steps"] if step["kind"] == "procedure"]:
            yield _(
                "The answers of procedures are taken as recorded: {names}.",
                names=some_of(list(dict.fromkeys(procedures))),
            )
        yield _(
            "A record forged consistently, with its inputs or formulas changed and the rest worked out to match, "
            "would pass. `verify --against SPEC` runs the spec again, procedures included."
        )
    elif not verification.same_versions:
        yield _(
            "The record was made with other versions of specengine ({version}) or its plugins, so labels, messages "
            "and evidence were not compared.",
            version=excerpt(record["specengine"]),
        )


def some_of(names: Sequence[str]) -> list[Text]:
    return first_few(list(map(excerpt, names)), _MOST_NAMED, counted=True)


def fault_json(fault: Fault | None, locale: Locale) -> dict[str, Any] | None:
    return fault and {"id": fault.id, "path": fault.path, "message": locale.text(fault.message)}
