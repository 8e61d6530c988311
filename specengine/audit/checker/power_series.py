"""The functions that Python's decimals lack, each from its power series. They work in the current decimal context."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal

PI = Decimal("3.141592653589793238462643383279502884197169399375105820974944592307816406286208998628034825")
_ERF_IS_ONE_FROM = 15
_HALVINGS = 4
_LEFT_OF_PI = Decimal("1e-38")


def _summed(term: Decimal, ratio: Callable[[int], Decimal]) -> Decimal:
    """`ratio(n)` is what leads to the nth term after this one."""
    total, count = Decimal(0), 0
    while total + term != total:
        count += 1
        total, term = total + term, term * ratio(count)
    return total


def _erf(x: Decimal) -> Decimal:
    """By 2/√π · exp(-x²) · Σ 2ⁿ x²ⁿ⁺¹ / (2n+1)!!, whose terms do not cancel."""
    if abs(x) >= _ERF_IS_ONE_FROM:
        return Decimal(1).copy_sign(x)
    return 2 / PI.sqrt() * (-x * x).exp() * _summed(x, lambda n: 2 * x * x / (2 * n + 1))


def _sin(angle: Decimal, shift: Decimal = Decimal(0)) -> Decimal:
    """What the fortieth digit of an angle leaves of a whole turn is 0."""
    x = (angle + shift).remainder_near(2 * PI)
    found = _summed(x, lambda n: -x * x / (2 * n * (2 * n + 1)))
    return Decimal(0) if abs(found) < abs(angle) * _LEFT_OF_PI else found


def _atan(x: Decimal) -> Decimal:
    for _halving in range(_HALVINGS):
        x /= 1 + (1 + x * x).sqrt()
    return _summed(x, lambda n: -x * x * (2 * n - 1) / (2 * n + 1)) * (1 << _HALVINGS)


def _asin(x: Decimal) -> Decimal:
    return 2 * _atan(x / (1 + (1 - x * x).sqrt()))


SERIES: dict[str, Callable[..., Decimal]] = {
    "pi": lambda: PI,
    "erf": _erf,
    "sin": _sin,
    "cos": lambda x: _sin(x, PI / 2),
    "tan": lambda x: _sin(x) / _sin(x, PI / 2),
    "asin": _asin,
    "acos": lambda x: 2 * _asin(((1 - x) / 2).sqrt()),
    "atan": _atan,
}
