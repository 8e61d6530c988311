"""The cost of accumulating wagons into trains, from averages or from a log of arriving groups."""

from pathlib import Path

from specengine import Registry, hookimpl
from specengine_accumulation.accumulation import Accumulation


@hookimpl
def specengine_register(registry: Registry) -> None:
    registry.add(Accumulation)
    registry.add_translations(Path(__file__).with_name("translations.toml"))
