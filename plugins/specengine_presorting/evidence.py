"""Builds the report tables of trains and cuts by which a dispatcher can check a count by hand."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from specengine import Evidence, Text, _
from specengine_presorting.cuts import Cut, total_cuts
from specengine_presorting.humping import Counted, Outbound
from specengine_presorting.yard_tree import Plan, Way


def notation() -> Text:
    return _("A×3 stands for three adjacent wagons for A. At a yard, a wagon goes by the next yard on its way.")


def yard_headings() -> list[Text]:
    return [_("Level"), _("Yard"), _("Cuts"), _("The cuts, by next yard")]


def yard_rows(plan: Plan, found: Mapping[Way, Sequence[Cut]]) -> list[tuple[object, ...]]:
    return [
        (len(yard), plan.names[yard], len(cuts), [_run(_towards(cut), cut.wagons) for cut in cuts])
        for yard, cuts in found.items()
    ]


def order_table(order: Sequence[int], names: Sequence[str]) -> Evidence:
    rows = [(place + 1, names[train], train + 1, max(0, place - train)) for place, train in enumerate(order)]
    return Evidence(_("Humping order"), [_("Humped"), _("Train"), _("Arrived"), _("Places late")], rows)


def outbound_table(plan: Plan, counted: Sequence[Counted]) -> Evidence:
    rows = [
        (
            _name(train),
            len(train.wagons),
            total_cuts(found),
            [_("{yard}: {cuts}", yard=plan.names[yard], cuts=len(cuts)) for yard, cuts in found.items()],
        )
        for train, found in counted
    ]
    return Evidence(
        _("Cuts of each outbound train"), [_("Outbound train"), _("Wagons"), _("Cuts"), _("Cuts by yard")], rows
    )


def consist_table(counted: Sequence[Counted], names: Sequence[str]) -> Evidence:
    rows = [
        (_name(train), _("on the track") if source is None else names[source], _runs(way[-1] for _from, way in part))
        for train, _found in counted
        for source, part in groupby(zip(train.sources, train.wagons, strict=True), lambda wagon: wagon[0])
    ]
    headings = [_("Outbound train"), _("From train"), _("Destinations of the wagons")]
    return Evidence(_("What each outbound train is made of"), headings, rows)


def cut_table(plan: Plan, counted: Sequence[Counted]) -> Evidence:
    rows = [(_name(train), *row) for train, found in counted for row in yard_rows(plan, found)]
    return Evidence(_("Cuts at each later yard"), [_("Outbound train"), *yard_headings()], rows)


def _name(train: Outbound) -> Text:
    return _("{leg} #{number}", leg=train.leg, number=train.number)


def _towards(cut: Cut) -> Text:
    return _("local") if cut.towards is None else cut.towards


def _runs(labels: Iterable[str]) -> list[Text]:
    return [_run(label, len(list(run))) for label, run in groupby(labels)]


def _run(label: Text, wagons: int) -> Text:
    return label if wagons == 1 else _("{label}×{wagons}", label=label, wagons=wagons)
