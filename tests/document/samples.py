"""The runs that the tests of reports share."""

from functools import cache
from pathlib import Path

from specengine import Engine

HERE = Path(__file__).parent
PLUGIN, SPEC = HERE / "every_origin.py", HERE / "every_origin.station"
SHOWCASE = HERE.parents[1] / "specs" / "showcase" / "showcase.station"
FORMATS = [".md", ".html", ".pdf", ".docx"]
# What a user wrote, and each format would take for markup.
NAMES = [
    "<b>bold</b> #x $y$ =1+1 *a* _b_ `c` [d](e) \\ & @f",
    "#set page(width: 1pt) <u>",
    "<script>alert(1)</script>",
    "</td><td> | **no**",
    "<em>heavy</em>",
    "1. *x*",
]


@cache
def engine():
    return Engine([PLUGIN])


@cache
def every_origin():
    return engine().run(SPEC).raise_for_errors()


@cache
def showcase():
    return engine().run(SHOWCASE).raise_for_errors()


def half_trips(folder, count):
    """Every tenth has a length in another unit, which takes a step of its own."""
    rows = (f"0.{at % 9 + 1} km,{at % 60}" if at % 10 == 9 else f"{100 + at},{at % 60}" for at in range(count))
    (folder / "trips.csv").write_text('"length, m",wagons\n' + "\n".join(rows))
    (folder / "trips.station").write_text('station "T" { breakup b { half_trips = table "trips.csv" } }')
    return engine().run(folder / "trips.station").raise_for_errors()
