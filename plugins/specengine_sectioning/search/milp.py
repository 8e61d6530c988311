"""Minimises a mixed-integer programme with the HiGHS solver, deterministically and within a limit on nodes."""

from collections.abc import Mapping
from math import ceil, inf, isfinite

from attrs import Factory, define, frozen

# Costs and coefficients stay under this, where HiGHS's tolerances cannot hide a whole step.
LARGEST = 10**6


@frozen
class Answer:
    values: list[int] | None
    bound: float
    """No solution costs less; minus infinity if nothing was proved."""


@define
class Programme:
    _columns: list[tuple[int, int]] = Factory(list)
    _rows: list[tuple[Mapping[int, int], float, float]] = Factory(list)

    def variable(self, cost: int = 0, most: int = 1) -> int:
        """Add a whole number from 0 to `most`, and return its index."""
        self._columns.append((cost, most))
        return len(self._columns) - 1

    def require(self, terms: Mapping[int, int], *, least: float = -inf, most: float = inf) -> None:
        self._rows.append((terms, least, most))

    def minimise(self, nodes: int) -> Answer:
        import highspy
        import numpy as np

        solver = highspy.Highs()  # type: ignore[no-untyped-call]
        options = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.25, "mip_max_nodes": nodes}
        for name, setting in options.items():
            solver.setOptionValue(name, setting)
        for column, (cost, most) in enumerate(self._columns):
            solver.addVar(0, most)
            solver.changeColCost(column, cost)
            solver.changeColIntegrality(column, highspy.HighsVarType.kInteger)
        for terms, low, high in self._rows:
            indices, factors = np.array(list(terms), dtype=np.int32), np.array(list(terms.values()), dtype=np.float64)
            solver.addRow(low, high, len(terms), indices, factors)
        solver.run()
        solution, bound = solver.getSolution(), solver.getInfo().mip_dual_bound
        trusted = (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kSolutionLimit)
        proved = solver.getModelStatus() in trusted and isfinite(bound)
        values = [round(value) for value in solution.col_value] if solution.value_valid else None
        return Answer(values, ceil(bound - 0.5) if proved else -inf)
