"""The public names of reports, records, what-if studies and the authors' tools."""

from specengine.audit.changes import Change, Differences, diff
from specengine.audit.recording import record
from specengine.audit.shape import record_schema
from specengine.audit.storage import read_record, write_record
from specengine.audit.verifying import Fault, Verification, verify
from specengine.authoring.formatting import format_spec
from specengine.charts import chart_png, chart_svg
from specengine.document import Document, build_document
from specengine.whatif.api import ScenarioComparison, Sensitivity, Solution, Sweep, compare, sensitivity, solve, sweep
from specengine.writers import render_report, write_report

__all__ = [
    "Change",
    "Differences",
    "Document",
    "Fault",
    "ScenarioComparison",
    "Sensitivity",
    "Solution",
    "Sweep",
    "Verification",
    "build_document",
    "chart_png",
    "chart_svg",
    "compare",
    "diff",
    "format_spec",
    "read_record",
    "record",
    "record_schema",
    "render_report",
    "sensitivity",
    "solve",
    "sweep",
    "verify",
    "write_record",
    "write_report",
]
