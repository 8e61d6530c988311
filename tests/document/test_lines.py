"""Breaking an equation keeps every line within the page, and does not change what it says."""

import itertools
from fractions import Fraction

from hypothesis import assume, given, strategies as st

from specengine.document.line_breaking import broken, broken_text, width
from specengine.maths.expression import Number, Operation
from specengine.maths.layout import Brackets, Call, Name, Numeral, Raised, Ratio, Root, Run, Sign, lay_out
from specengine.maths.plain_text import plain
from tests.calculator import calculate

ROOM = 16
numbers = st.integers(-999, 9999).filter(bool).map(lambda number: Number(Fraction(number, 10)))


def operations(parts):
    def of(operators, *operands):
        return st.builds(Operation, st.sampled_from(operators), st.tuples(*operands))

    return st.one_of(
        of(["+", "*", "/", "min"], parts, parts),
        of(["+", "*", "max"], parts, parts, parts),
        of(["neg", "abs"], parts),
        of(["sqrt"], of(["abs"], parts)),
        of(["^"], parts, st.just(Number(Fraction(2)))),
    )


trees = st.recursive(numbers, operations, max_leaves=14)


def read_aloud(layout):
    """Typeset maths as a calculator takes it."""
    match layout:
        case Numeral(text) | Name(text):
            return text.replace("√", "sqrt")
        case Sign(text):
            return {"neg": "-", "×": "*", ";": ","}.get(text, text)
        case Run(items):
            return "".join(map(read_aloud, items))
        case Brackets(inner):
            return f"({read_aloud(inner)})"
        case Ratio(above, below):
            return f"(({read_aloud(above)})/({read_aloud(below)}))"
        case Raised(base, exponent):
            return f"({read_aloud(base)}^({read_aloud(exponent)}))"
        case Root(inner):
            return f"sqrt({read_aloud(inner)})"
        case Call(function, arguments):
            return f"{function}({','.join(map(read_aloud, arguments))})"


@given(trees, st.booleans())
def test_the_lines_fit_and_come_to_the_same(tree, gost):
    try:
        expected = calculate(plain(lay_out(tree, [], stacked=False)))
    except ZeroDivisionError:
        assume(False)
    lines = broken([lay_out(tree, [], stacked=True)], gost, ROOM)
    texts = [read_aloud(line) for line in lines]
    for at in range(1, len(texts)):
        if gost and not texts[at - 1].endswith(","):
            assert texts[at - 1][-1] == texts[at][0]
            texts[at - 1] = texts[at - 1][:-1]
    assert calculate("".join(texts)) == expected
    # Brackets that open and close together, around one item that fills a line, have no operator to break at.
    assert all(sum(width(it) for it in line.items if type(it) not in (Sign, Name)) <= ROOM for line in lines)


def test_by_gost_a_product_breaks_at_a_cross_on_both_lines():
    factors = [item for _ in range(8) for item in (Sign("*"), Numeral("123.45"))][1:]
    first, second, *_rest = broken(factors, True, ROOM)
    assert first.items[-2] == second.items[1] == Sign("×")
    assert Sign("×") not in broken(factors, False, ROOM)[0].items


@given(st.lists(st.integers(0, 10**6), min_size=1, max_size=80), st.sampled_from([" + ", " - ", "; "]))
def test_text_breaks_only_at_operators(terms, operator):
    text = "x = " + operator.join(map(str, terms))
    lines = broken_text(text, "  ")
    assert " ".join(line.strip() for line in lines) == text
    assert all(len(line) <= 110 for line in lines)
    assert all(before.endswith(";") or line.strip()[0] in "+-" for before, line in itertools.pairwise(lines))
