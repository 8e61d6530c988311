import pytest

from specengine.plugin.core_blocks import has_right_check_digit


def test_size_cuts_and_groups(run):
    results = run(
        "train t { wagons = table {\n| destination | count |\n| 007 | 3 |\n| 007 | |\n| 7 | 2 |\n| 007 | 1 |\n} }"
    )
    assert [results[f"t.{name}"].number for name in ("size", "cuts", "groups")] == [7, 3, 2]


def test_check_digit():
    # 7435468 weighs 14 4 6 5 8 6 16, whose digits add up to 41; 9 completes that to ten.
    assert [digit for digit in "0123456789" if has_right_check_digit(f"7435468{digit}")] == ["9"]


def test_wrong_numbers_give_one_warning_a_train(engine, specs):
    (warning,) = [
        found for found in engine.run(specs / "sectioning.station").diagnostics if found.code == "check-digit"
    ]
    assert "18 of 20" in str(warning.message)


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ("destinations = []", "empty"),
        ("", "missing-input"),
        ("destinations = [1]; wagons = table {\n| destination |\n| 1 |\n}", "duplicate"),
    ],
)
def test_a_train_has_one_consist(run, fields, code):
    assert [error.code for error in run(f"train t {{ {fields} }}").errors] == [code]
