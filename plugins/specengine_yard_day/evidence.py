"""The log of operations as tables, by which a reader can follow each train through the measured days."""

from collections import Counter
from collections.abc import Iterator

from specengine import Evidence, _
from specengine_yard_day.log import Inbound, Log, Outbound
from specengine_yard_day.study import Study
from specengine_yard_day.yard import Yard

_HUMPED_COLUMNS = (
    *(_("Measured day"), _("Train"), _("Arrives"), _("Admitted"), _("Track")),
    *(_("Inspected"), _("Run-in"), _("Push begun"), _("Roll done")),
)
_LEAVING_COLUMNS = (
    *(_("Measured day"), _("Train"), _("Closed or arrives"), _("Finishing begun"), _("On its track")),
    *(_("Track"), _("Inspected"), _("Departs"), _("On day")),
)


def outbound_names(yard: Yard, log: Log) -> dict[Outbound, str]:
    """A formed train goes by its destination and its number in the day on which it closed: `Alder/2`."""
    closed, names = Counter[tuple[int | None, int]](), {}
    for train in log.outbound:
        closed[key := (train.destination, train.appeared // yard.day)] += 1
        names[train] = train.name if train.destination is None else f"{train.name}/{closed[key]}"
    return names


def operations(study: Study) -> Iterator[Evidence]:
    yard, log, start, end = study.yard, study.log, study.start, study.end
    horizon, names = end + yard.day, outbound_names(yard, log)

    def clock(tick: int) -> str:
        if tick >= horizon:
            return "—"
        minutes, seconds = divmod((tick + yard.day_start) * 60 // yard.minute % 86400, 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + f":{seconds:02}" * bool(seconds)

    def day(tick: int) -> int | None:
        return (tick - start) // yard.day + 1 if tick < horizon else None

    def unit(number: int, taken: int) -> int | None:
        return number + 1 if taken < horizon else None

    def humped(it: Inbound) -> tuple[object, ...]:
        coming = day(it.arrived), it.name, clock(it.arrived), clock(it.admitted), unit(it.track, it.admitted)
        return *coming, *map(clock, (it.inspected, it.run_in, it.push, it.rolled))

    def leaving(it: Outbound) -> tuple[object, ...]:
        finishing = None if it.destination is None else clock(it.finishing)
        forming = day(it.appeared), names[it], clock(it.appeared), finishing, clock(it.placed)
        return *forming, unit(it.track, it.on_track), clock(it.inspected), clock(it.departed), day(it.departed)

    inbound = (it for it in log.inbound if it.arrived < end and it.rolled >= start)
    yield Evidence(_("Log of the trains that are humped"), _HUMPED_COLUMNS, list(map(humped, inbound)))
    outbound = (it for it in log.outbound if it.appeared < end and it.departed >= start)
    yield Evidence(_("Log of the trains that leave"), _LEAVING_COLUMNS, list(map(leaving, outbound)))
