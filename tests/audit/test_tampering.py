"""Any single edit is caught by working the record again: each edited record is given a fresh, right digest."""

import re
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings, strategies as st

from specengine import SpecError
from specengine.audit.storage import write_record
from specengine.audit.verifying import verify

STATUSES = ("pass", "fail", "warn", "disputed", "skipped")


def replaced(record, section, key, **changes):
    part = record[section].copy()
    part[key] = {**part[key], **changes}
    return {**record, section: part}


def other_digit(draw, text):
    position = draw(st.sampled_from([found.start() for found in re.finditer(r"\d", text)]))
    digit = draw(st.sampled_from(sorted(set("0123456789") - {text[position]})))
    return text[:position] + digit + text[position + 1 :]


def other_sign(draw, text):
    signs = [found.start() for found in re.finditer(r"(?<= )[-+*/](?= )", text)]
    if not signs:
        return f"{text} + 1"
    position = draw(st.sampled_from(signs))
    return text[:position] + draw(st.sampled_from(sorted(set("+-*/") - {text[position]}))) + text[position + 1 :]


def pick(draw, entries, test=lambda entry: True):
    keys = [key for key in (entries if isinstance(entries, dict) else range(len(entries))) if test(entries[key])]
    assume(keys)
    key = draw(st.sampled_from(keys))
    return key, entries[key]


def formula_step(draw, record):
    key, step = pick(draw, record["steps"], lambda step: step["kind"] == "formula")
    field, edit = draw(
        st.sampled_from(
            [
                ("exact", other_digit),
                ("shown", other_digit),
                ("substitution", other_digit),
                ("substitution", other_sign),
                ("formula", other_sign),
            ]
        )
    )
    text = edit(draw, step[field])
    assume(field != "exact" or not re.fullmatch(r"0+/\d+", text))
    return replaced(record, "steps", key, **{field: text}), step


def step_and_its_double(draw, record):
    key, step = pick(
        draw, record["steps"], lambda step: step["kind"] in ("formula", "reference", "choice") and "exact" in step
    )
    number = Fraction(step["exact"]) + draw(st.sampled_from([1, Fraction(1, 10**20)]))
    return replaced(record, "steps", key, exact=str(number), value=float(number)), step


def argument(draw, record):
    key, step = pick(draw, record["steps"], lambda step: any(step.get("arguments", {}).values()))
    name, given = pick(draw, step["arguments"], bool)
    entries = {entry["id"]: entry for entry in (*record["inputs"], *record["steps"])}
    old = entries[given[0] if isinstance(given, list) else given]
    new, _entry = pick(draw, entries, lambda entry: entry.get("value") != old["value"])
    arguments = {**step["arguments"], name: [new, *given[1:]] if isinstance(given, list) else new}
    return replaced(record, "steps", key, arguments=arguments), step


def an_input(draw, record):
    key, entry = pick(draw, record["inputs"], lambda entry: "exact" in entry)
    changes = draw(st.sampled_from([{"value": entry["value"] + 1}, {"exact": str(Fraction(entry["exact"]) + 1)}]))
    return replaced(record, "inputs", key, **changes), entry


def an_input_of_a_formula(draw, record):
    """Not of one with cases: with another number in a row that it passes over, the record is as true as before."""
    plain = [
        step for step in record["steps"] if not re.search(r"\b(?:if|lookup|interpolate)\(", step.get("formula", ""))
    ]
    arguments = [given for step in plain for given in step.get("arguments", {}).values()]
    used = {name for given in arguments for name in (given if isinstance(given, list) else [given])}
    key, entry = pick(draw, record["inputs"], lambda entry: entry["id"] in used and entry.get("exact"))
    number = Fraction(entry["exact"]) + 1
    return replaced(record, "inputs", key, exact=str(number), value=float(number)), None


def result(draw, record):
    path, entry = pick(draw, record["results"])
    value = entry["value"]
    changes = [
        {"value": value + 1 if type(value) in (int, float) else [value]},
        {"exact": other_digit(draw, entry["exact"]) if entry["exact"] else "1"},
        {"unit": "h" if entry["unit"] != "h" else "min"},
        {"origin": "formula" if entry["origin"] != "formula" else "stated"},
    ]
    return replaced(record, "results", path, **draw(st.sampled_from(changes))), {"id": None, "path": path}


def status(draw, record):
    key, check = pick(draw, record["checks"])
    return replaced(
        record, "checks", key, status=draw(st.sampled_from([it for it in STATUSES if it != check["status"]]))
    ), None


def ok(draw, record):
    return {**record, "ok": not record["ok"]}, None


def deletion(draw, record):
    section = draw(st.sampled_from(["steps", "inputs", "checks", "verdicts"]))
    key, _entry = pick(draw, record[section])
    return {**record, section: record[section][:key] + record[section][key + 1 :]}, None


def reordering(draw, record):
    steps = record["steps"].copy()
    first, second = draw(st.lists(st.integers(0, len(steps) - 1), min_size=2, max_size=2, unique=True))
    steps[first], steps[second] = steps[second], steps[first]
    return {**record, "steps": steps}, None


EDITS = [
    formula_step,
    step_and_its_double,
    argument,
    an_input,
    an_input_of_a_formula,
    result,
    status,
    ok,
    deletion,
    reordering,
]


@pytest.mark.parametrize("edit", EDITS, ids=lambda edit: edit.__name__)
@settings(max_examples=25)
@given(data=st.data())
def test_a_single_edit_is_caught_and_named(records, sealed, edit, data):
    names = [name for name in sorted(records) if len(records[name]["inputs"]) < 2000]  # The rest are only slower.
    edited, culprit = edit(data.draw, records[data.draw(st.sampled_from(names))])
    fault = verify(sealed(edited)).fault
    assert fault is not None
    if culprit:
        assert (fault.id, fault.path) == (culprit["id"], culprit["path"])


def leaves(thing, trail=()):
    if isinstance(thing, dict | list):
        for key in thing if isinstance(thing, dict) else range(len(thing)):
            yield from leaves(thing[key], (*trail, key))
    else:
        yield trail


def with_leaf(thing, trail, change):
    if not trail:
        return change(thing)
    copy = thing.copy()
    copy[trail[0]] = with_leaf(thing[trail[0]], trail[1:], change)
    return copy


def test_the_digest_catches_what_no_arithmetic_rests_on(stored):
    def nudged(leaf):
        return not leaf if isinstance(leaf, bool) else "x" if leaf is None else leaf + type(leaf)(1)

    for trail in list(leaves(stored))[::5]:
        try:
            assert not verify(with_leaf(stored, trail, nudged)).ok, trail
        except SpecError as error:
            assert error.diagnostic.code == "bad-record"


def test_a_forged_winner_is_caught(stored, sealed):
    step = next(step for step in stored["steps"] if step["path"] == "inbound.bottleneck")
    step.update(value="entry", winner=1)
    stored["results"]["inbound.bottleneck"]["value"] = "entry"
    assert verify(sealed(stored)).fault.path == "inbound.bottleneck"


def test_the_last_digit_of_a_root_counts(stored, sealed):
    step = next(step for step in stored["steps"] if step["path"] == "diagonal")
    step["exact"] = step["exact"][:-1] + str((int(step["exact"][-1]) + 1) % 10)
    assert verify(sealed(stored)).fault.path == "diagonal"


def test_the_command_names_the_step_and_exits_1(cli, stored, tmp_path):
    step = next(step for step in stored["steps"] if step["path"] == "entry.utilisation")
    step["exact"] = "1/10"
    write_record(stored, tmp_path / "record.json")
    outcome = cli("verify", tmp_path / "record.json")
    assert outcome.exit_code == 1
    assert f"step {step['id']} (entry.utilisation): it says 0.1, but its formula gives 0.167" in outcome.stdout
    assert cli("verify", tmp_path / "record.json", "--format", "json").json()["fault"]["path"] == "entry.utilisation"
