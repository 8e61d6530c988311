"""Whatever a file holds, `verify` and `diff` give a result or a diagnostic."""

import json
import random
from contextlib import suppress
from pathlib import Path

import jsonschema
import pytest

from specengine import SpecError
from specengine.audit.diff.changes import diff
from specengine.audit.recording import record
from specengine.audit.schema_check import record_schema
from specengine.audit.storage import read_record
from specengine.audit.verifying import verify
from specengine.base import limits

STORED = Path(__file__).with_name("stored") / "format-1.json"
ODDITIES = [
    *(None, True, 0, -1, 2, 1.5, 10**300, 1e308, [], {}, [[]], [None], ["i1", "s1"], {"operator": "not", "parts": []}),
    *(
        "",
        "0",
        "1/0",
        "-",
        "1e300",
        "(",
        "sum()",
        "a.b[1]",
        "\x1b[31m",
        "\ud800",
        "i1",
        "i9",
        "s1",
        "s5",
        "s40",
        "m2",
        "and",
        "<",
    ),
    *("formula", "reference", "choice", "table", "procedure", "answer", "list", "decision", "input"),
]


def mutated(text, rng):
    record = json.loads(text)
    for _ in range(rng.choice([1, 1, 2, 4])):
        weights = [{"steps": 25, "verdicts": 5, "inputs": 5, "methods": 5}.get(key, 1) for key in record]
        holder, (key,) = record, rng.choices(list(record), weights)
        while isinstance(holder[key], dict | list) and holder[key] and rng.random() < 0.93:
            holder = holder[key]
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if rng.random() < 0.15:
            del holder[key]
        else:
            alike = [it for it in ODDITIES if type(it) is type(holder[key])] or ODDITIES
            holder[key] = json.loads(json.dumps(rng.choice(alike if rng.random() < 0.8 else ODDITIES)))
    return record


def fuzz(seeds):
    text = STORED.read_text("utf-8")
    original = json.loads(text)
    for seed in seeds:
        record = mutated(text, random.Random(seed))
        with suppress(SpecError):
            verification = verify(record)
            assert verification.ok == (record == original), seed
            differences = diff(*random.Random(seed).sample([original, record], 2))
            assert "\x1b" not in verification.text() + differences.text("ru"), seed
            json.dumps([verification.to_json(), differences.to_json()])


def test_mutated_records():
    fuzz(range(200))


def test_mutated_bytes(tmp_path):
    rng, file = random.Random(1), tmp_path / "record.json"
    for _ in range(100):
        data = bytearray(STORED.read_bytes())
        at = rng.randrange(len(data))
        data[at : at + rng.choice([0, 1, 1, 50, len(data)])] = rng.randbytes(rng.choice([0, 1, 2]))
        file.write_bytes(data)
        with suppress(SpecError):
            assert verify(file).ok == (json.loads(data) == json.loads(STORED.read_bytes()))


def test_the_reader_accepts_what_the_schema_does():
    text, validator = STORED.read_text("utf-8"), jsonschema.Draft202012Validator(record_schema())
    for seed in range(30):
        record, is_read = mutated(text, random.Random(seed)), False
        with suppress(SpecError):
            is_read = bool(read_record(record))
        assert is_read == validator.is_valid(record), seed


def with_formula(record, formula):
    step = next(step for step in record["steps"] if step["kind"] == "formula")
    step.update(formula=formula, substitution=formula, arguments={})
    next(method for method in record["methods"] if method["id"] == step["method"]).update(
        formula=formula, parameters={}
    )
    return record


@pytest.mark.parametrize(
    "formula",
    [
        "9^9^9^9",
        "1e999999999",
        "1" * 100_000,
        "(" * 100_000 + "1" + ")" * 100_000,
        "-" * 100_000 + "1",
        "exp(1e100)",
        "exp(exp(exp(9)))",
        " * ".join(["1e500"] * 100),
        "(" * 100 + "1.1" + "^2)" * 100,
        " + ".join(f"(1 + 1 / {n})^700" for n in range(1000, 3000)),
    ],
    ids=lambda formula: formula[:12],
)
def test_hostile_arithmetic_is_refused(stored, formula):
    with pytest.raises(SpecError) as refusal:
        verify(with_formula(stored, formula))
    assert refusal.value.diagnostic.code == "limit"


@pytest.mark.parametrize(
    "formula", ["__import__('os').getcwd()", "1 / 0", "sqrt(-1)", "ln(0)", "round(1, 0)", "0^(-1)", ""]
)
def test_a_formula_with_no_value_is_wrong(stored, formula):
    assert not verify(with_formula(stored, formula)).ok


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("", "bad-record"),
        ('station "X" {}', "bad-record"),
        ('{"format": 1, "results": {}}', "bad-record"),
        ('{"format": 2, "steps": []}', "bad-record"),
        (STORED.read_text("utf-8").replace('"ok": false', '"ok": true, "ok": false'), "bad-record"),
        (STORED.read_text("utf-8").replace('"value": 1.5,', f'"value": {"[" * 500}{"]" * 500},'), "limit"),
        ("[" * 1_000_000, "limit"),
        ("9" * 1_000_000, "limit"),
        ("1e999", "limit"),
        ("NaN", "limit"),
    ],
    ids=range(10),
)
def test_what_is_no_record_is_refused(cli, tmp_path, text, code):
    (tmp_path / "record.json").write_text(text, "utf-8")
    outcome = cli("verify", tmp_path / "record.json")
    assert outcome.exit_code == 2 and f"error[{code}]" in outcome.stderr


def test_a_file_too_large_is_not_read(monkeypatch):
    monkeypatch.setattr(limits, "RECORD_BYTES", 1000)
    with pytest.raises(SpecError, match="larger than the limit"):
        verify(STORED)


def test_a_long_chain_does_not_overflow_the_stack(run):
    chain = "\n".join(f"let x{n + 1} = x{n}" + " + 1" * (n % 10 == 0) for n in range(5000))
    differences = diff(*(record(run(f"let x0 = {start}\n{chain}")) for start in (1, 2)))
    assert differences.faults == (None, None)
    assert (differences.results[-1].name, differences.results[-1].causes) == ("x5000", ("x0",))


def test_a_long_sum_is_within_the_limits(run):
    terms = ", ".join(str(n % 977 + 1) for n in range(20_000))
    assert verify(record(run(f"let xs = [{terms}]\nlet total = sum(xs)"))).ok
