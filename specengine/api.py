"""The public names for running specs and for writing plugins."""

from specengine.diagnostics import Diagnostic, Place, SpecError, suggestion
from specengine.engine.evaluation import Evaluation
from specengine.engine.verdicts import Verdict
from specengine.maths.conditions import Comparison, Condition
from specengine.maths.formula import Formula
from specengine.maths.functions import (
    ceil,
    constant,
    conversion_factor,
    erf,
    exp,
    floor,
    ln,
    maximum,
    mean,
    minimum,
    rounded,
    sqrt,
    total,
)
from specengine.maths.procedures import Evidence, Procedure
from specengine.maths.quantities import About, Choice, Flag, Label, ListOf, Moment, Quantity
from specengine.maths.selection import greatest, least, of_winner, winner
from specengine.maths.sources import OWN, Source, default, optional
from specengine.maths.unit_names import unit
from specengine.maths.units import BaseUnit, Unit
from specengine.maths.values import NotComputedError, Value, listed, require
from specengine.messages import Text, _
from specengine.model.blocks import Block, Row, Table
from specengine.model.charts import (
    Bar,
    BarChart,
    Branch,
    Chart,
    Connector,
    Curve,
    LaneChart,
    Marker,
    Plot,
    Span,
    TreeChart,
)
from specengine.model.core_blocks import Cut, Station, Train
from specengine.model.decorators import (
    Rows,
    alternative,
    block,
    chart,
    extend,
    key,
    result,
    result_table,
    rule,
    search,
    shared,
    validation,
)
from specengine.model.hosting import hookimpl
from specengine.model.registry import Registry, ReportFormat
from specengine.results import Results
from specengine.running import Engine, check, run

__all__ = [
    "OWN",
    "About",
    "Bar",
    "BarChart",
    "BaseUnit",
    "Block",
    "Branch",
    "Chart",
    "Choice",
    "Comparison",
    "Condition",
    "Connector",
    "Curve",
    "Cut",
    "Diagnostic",
    "Engine",
    "Evaluation",
    "Evidence",
    "Flag",
    "Formula",
    "Label",
    "LaneChart",
    "ListOf",
    "Marker",
    "Moment",
    "NotComputedError",
    "Place",
    "Plot",
    "Procedure",
    "Quantity",
    "Registry",
    "ReportFormat",
    "Results",
    "Row",
    "Rows",
    "Source",
    "Span",
    "SpecError",
    "Station",
    "Table",
    "Text",
    "Train",
    "TreeChart",
    "Unit",
    "Value",
    "Verdict",
    "_",
    "alternative",
    "block",
    "ceil",
    "chart",
    "check",
    "constant",
    "conversion_factor",
    "default",
    "erf",
    "exp",
    "extend",
    "floor",
    "greatest",
    "hookimpl",
    "key",
    "least",
    "listed",
    "ln",
    "maximum",
    "mean",
    "minimum",
    "of_winner",
    "optional",
    "require",
    "result",
    "result_table",
    "rounded",
    "rule",
    "run",
    "search",
    "shared",
    "sqrt",
    "suggestion",
    "total",
    "unit",
    "validation",
    "winner",
]
