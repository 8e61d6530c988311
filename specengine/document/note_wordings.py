"""The sections that both styles share are written in an audit's words. These are what a note says instead."""

from specengine.base.messages import _

OF_NAMES = (_("{names}").template, _("needs {names}").template)
"""These list the fields that a result lacks."""
_THE_REST = _("The other rows are worked in the same way; table {number} gives the results.")
IN_A_NOTE = {
    _("An extract: only `{paths}` and what that rests on").template: _(
        "An extract: only {paths} and what that rests on"
    ),
    _("What the scenarios set").template: _("Inputs of the scenarios"),
    _("Used for").template: _("In section"),
    _("This step is repeated for each row of table {number}.").template: _THE_REST,
    _("Step {steps} is repeated for each row; table {number} gives the results.").template: _THE_REST,
    _("Steps {steps} are repeated for each row; table {number} gives the results.").template: _THE_REST,
    _("{title}: too large to show here; `--full` shows it.").template: _("{title}: too large to show here."),
    _("Rows read in `{table}`: {rows}").template: _("The rows read in the table `{table}` are {rows}"),
    _("Table {number} gives the values that come from the methods, not from the spec.").template: _(
        "Table {number} gives the values that are taken by default or from the methods."
    ),
    _("The results in table {number} are stated in the spec, and are used as they are.").template: _(
        "The values in table {number} are stated, and were not worked out."
    ),
    _("The steps above are those of the base case. `--scenario NAME` reports a scenario's own.").template: _(
        "The calculation above is that of the base case. The scenarios are worked by the same formulas."
    ),
    _("`expect` lines are about the base, and are not compared").template: _(
        "Printed figures are compared with the base case only"
    ),
}
