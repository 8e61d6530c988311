# The public API. Type checkers read this file, and so does __init__.py, to import each name on first use.

from .audit.diff.changes import Change as Change, Differences as Differences, diff as diff
from .audit.faults import Fault as Fault
from .audit.recording import record as record
from .audit.schema_check import record_schema as record_schema
from .audit.storage import read_record as read_record, write_record as write_record
from .audit.verifying import Verification as Verification, verify as verify
from .base.diagnostics import Diagnostic as Diagnostic, Place as Place, SpecError as SpecError, suggestion as suggestion
from .base.messages import Text as Text, _ as _
from .document import Document as Document, build_document as build_document
from .engine.evaluation import Evaluation as Evaluation
from .engine.results import Results as Results
from .engine.runner import Engine as Engine, check as check, run as run
from .engine.verdicts import Verdict as Verdict
from .maths.conditions import Comparison as Comparison, Condition as Condition
from .maths.contests import greatest as greatest, least as least, of_winner as of_winner, winner as winner
from .maths.formula import Formula as Formula
from .maths.procedures import Evidence as Evidence, Procedure as Procedure
from .maths.quantities import (
    About as About,
    Choice as Choice,
    CrossTable as CrossTable,
    Flag as Flag,
    Label as Label,
    ListOf as ListOf,
    Moment as Moment,
    Quantity as Quantity,
)
from .maths.unit_names import derived_unit as derived_unit, unit as unit
from .maths.units import BaseUnit as BaseUnit, Unit as Unit
from .maths.values import NotComputedError as NotComputedError, Value as Value, listed as listed, require as require
from .output.charts import chart_png as chart_png, chart_svg as chart_svg
from .output.reports import render_report as render_report, write_report as write_report
from .plugin.blocks import Block as Block, Row as Row, Table as Table
from .plugin.chart_descriptions import (
    Bar as Bar,
    BarChart as BarChart,
    Branch as Branch,
    Chart as Chart,
    Connector as Connector,
    Curve as Curve,
    Lane as Lane,
    LaneChart as LaneChart,
    Level as Level,
    Mark as Mark,
    Marker as Marker,
    Plot as Plot,
    ScheduleChart as ScheduleChart,
    Sign as Sign,
    Span as Span,
    TreeChart as TreeChart,
)
from .plugin.core_blocks import Cut as Cut, Station as Station, Train as Train
from .plugin.decorators import (
    Rows as Rows,
    alternative as alternative,
    block as block,
    chart as chart,
    extend as extend,
    key as key,
    result as result,
    result_table as result_table,
    rule as rule,
    search as search,
    shared as shared,
    validation as validation,
)
from .plugin.formula_functions import (
    ceil as ceil,
    constant as constant,
    conversion_factor as conversion_factor,
    erf as erf,
    exp as exp,
    floor as floor,
    interpolate as interpolate,
    ln as ln,
    lookup as lookup,
    maximum as maximum,
    mean as mean,
    minimum as minimum,
    rounded as rounded,
    sqrt as sqrt,
    total as total,
)
from .plugin.hosting import hookimpl as hookimpl
from .plugin.registry import Registry as Registry, ReportFormat as ReportFormat
from .plugin.sources import OWN as OWN, Source as Source, default as default, optional as optional
from .spec.formatter import format_spec as format_spec
from .whatif.compare.comparison import ScenarioComparison as ScenarioComparison
from .whatif.entry_points import compare as compare, sensitivity as sensitivity, solve as solve, sweep as sweep
from .whatif.sensitivity.influences import Sensitivity as Sensitivity
from .whatif.solve.solution import Solution as Solution
from .whatif.sweep.points import Sweep as Sweep

__version__: str
