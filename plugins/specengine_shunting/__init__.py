"""Everyday figures that the other plugins take as given: the hump's cycle, flat sorting and a wagon's dwell."""

from pathlib import Path

from specengine import Registry, hookimpl
from specengine_shunting.dwell import Dwell
from specengine_shunting.flat_sorting import FlatSorting
from specengine_shunting.hump_cycle import HumpCycle


@hookimpl
def specengine_register(registry: Registry) -> None:
    registry.add(HumpCycle, FlatSorting, Dwell)
    registry.add_translations(Path(__file__).with_name("translations.toml"))
