"""The yard's day: a simulation of its timetable, the daily plan-graph, and the indicators that follow from it."""

from pathlib import Path

from specengine import Registry, hookimpl
from specengine_yard_day.yard_day import YardDay


@hookimpl
def specengine_register(registry: Registry) -> None:
    registry.add(YardDay, gives_way=True)
    registry.add_translations(Path(__file__).with_name("translations.toml"))
