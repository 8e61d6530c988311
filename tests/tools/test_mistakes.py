"""A plugin's mistake is shown at its author's line, with what to do. Each is one edit of the tutorial's plugin."""

import shutil
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[2] / "examples/on_time"
SOURCE = (EXAMPLE / "specengine_on_time.py").read_text("utf-8")
HERE = "  # here"
SUM = "    return se.total(time)"
PROBABILITY = "    probability = se.result(probability, headline=True)"
HOOK = "@se.hookimpl\ndef specengine_register(registry: se.Registry) -> None:"
REGISTER = "    registry.add(Delivery)"
METHOD = "    @se.result\n    def probability(self) -> Probability:"

# The text to replace, its replacement with the faulty line marked, and words of the advice.
MISTAKES = {
    "wrong units": (SUM, f"    return se.total(time * time){HERE}", "constant("),
    "unlike terms": (SUM, f"    return se.total(time) + 2{HERE}", "constant("),
    "wrong scale": (
        f"MeanTime:\n{SUM}",
        f'Annotated[Value, Quantity("μ", "min", "Mean")]:\n{SUM}{HERE}',
        "conversion_factor(",
    ),
    "if on a symbol": (SUM, f"    if time > 0:{HERE}\n        return time\n{SUM}", "maximum"),
    "max on a symbol": (SUM, f"    return max(time, 2 * time){HERE}", "maximum"),
    "math on a symbol": (SUM, f"    import math\n    return math.sqrt(time){HERE}", "sqrt"),
    "bare number": (PROBABILITY, f"{METHOD}\n        return 0.97{HERE}", "Return a formula's value"),
    "arithmetic on values": (PROBABILITY, f"{METHOD}\n        return self.mean_time / self.deadline{HERE}", "formula"),
    "bare truth": (
        "Comparison:\n        return self.probability >= self.required",
        f"Comparison:\n        return True{HERE}",
        "Return a comparison",
    ),
    "misspelt hook": (HOOK, f"@se.hookimpl\ndef specengine_regsiter(registry):{HERE}", "def specengine_register("),
    "unmarked hook": (HOOK, f"def specengine_register(registry):{HERE}", "@hookimpl"),
    "misspelt member": ("self.required", f"self.requird{HERE}", "Did you mean `required`?"),
    "unknown unit": ('"h", "Time allowed", above=0)]', f'"hourz", "Time allowed")]{HERE}', "Did you mean `hour"),
    "unmatched parameter": (', time="legs.time")', f"){HERE}", 'time="other"'),
    "misspelt column": ('"legs.time")', f'"legs.tme"){HERE}', "Did you mean `time`?"),
    "stray argument": (
        PROBABILITY,
        f'    probability = se.result(probability, deadlin="deadline"){HERE}',
        "`deadline`",
    ),
    "member in other units": (
        PROBABILITY,
        f'    probability = se.result(probability, deadline="required"){HERE}',
        "same",
    ),
    "undescribed field": ("    deadline: Deadline\n", f"    deadline: float{HERE}\n", "Annotate"),
    "default out of range": ("se.default(0.9)", f"se.default(90){HERE}", "Check how it is declared"),
}


@pytest.fixture
def tried(cli, tmp_path):
    def tried(old, new, *options, spec=True):
        assert SOURCE.count(old) == 1
        (tmp_path / "mine.py").write_text(SOURCE.replace(old, new), "utf-8")
        if spec:
            shutil.copy(EXAMPLE / "delivery.station", tmp_path)
        return cli("plugin", "test", tmp_path / "mine.py", *options)

    return tried


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_mistake_is_shown_at_its_line_with_advice(tried, mistake):
    old, new, advice = MISTAKES[mistake]
    outcome = tried(old, new)
    assert outcome.exit_code == 2, outcome.output
    lines = SOURCE.replace(old, new).split("\n")
    blamed = [next(number for number, line in enumerate(lines, 1) if HERE in line)]
    while lines[blamed[-1] - 2].lstrip().startswith(("def ", "@")):  # A function's mistake may be shown at its head.
        blamed.append(blamed[-1] - 1)
    assert any(f"mine.py:{number}:" in outcome.stderr for number in blamed), outcome.stderr
    assert any(advice in line for line in outcome.stderr.split("\n") if "hint:" in line), outcome.stderr


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('@se.block("delivery"', '@se.block("train"', "provided by both `specengine` and `mine`"),
        ('"On-time example"', '""', "has no name or no title"),
        (REGISTER, "    pass", "registers nothing"),
        (REGISTER, f"{REGISTER}\n    registry.add_translations('absent.toml')", "Cannot read `absent.toml`"),
        ("import About,", "import Abut,", "mine.py:6"),
        (
            '@note.formula("sum of means")\ndef mean_time(time: LegTime) -> MeanTime:\n' + SUM,
            '@note.equation(solve_for="x")\ndef mean_time(x: MeanTime, time: LegTime):\n    return x * x, time * time',
            "no single solution",
        ),
    ],
)
def test_a_faulty_declaration_is_found_without_an_example(tried, old, new, complaint):
    outcome = tried(old, new, spec=False)
    assert outcome.exit_code == 2
    assert complaint in outcome.stderr


@pytest.mark.parametrize("entry", ['ru = "Срок"', 'de = "Frist {name}"', "ru = 1", "ru ="])
def test_a_damaged_translation_is_found(tried, tmp_path, entry):
    file = tmp_path / "translations.toml"
    file.write_text(f'["Deadline {{name}}"]\n{entry}\n', "utf-8")
    outcome = tried(REGISTER, f"{REGISTER}\n    registry.add_translations({str(file)!r})")
    assert outcome.exit_code == 2
    assert "error[plugin-translation]" in outcome.stderr


def test_a_wrong_formula_fails_its_example(tried):
    outcome = tried("se.sqrt(se.total(leg_deviation**2))", "se.total(leg_deviation)")
    assert outcome.exit_code == 1
    assert "1 of 3" in outcome.stdout and "computed 11 h, printed 7 h" in outcome.stdout


def test_what_no_example_reaches_is_pointed_out(tried):
    unreached = f'    later: Deadline\n    late = se.result(probability, deadline="later")\n{PROBABILITY}'
    outcome = tried(PROBABILITY, unreached)
    assert outcome.exit_code == 0
    assert "No example works out these results of `delivery`: late" in outcome.stderr
    assert tried(PROBABILITY, unreached, "--strict").exit_code == 1


def test_a_plugin_without_examples_is_warned_of(tried):
    assert "No example has an `expect` line" in tried(SUM, SUM, spec=False).stderr


def test_a_formula_from_a_paper_should_name_its_place(tried):
    outcome = tried('@note.formula("sum of means")', '@se.Source("A", "Title", authors="An author").formula()')
    assert "`mean_time` does not say where" in outcome.stderr
