"""Presorting: the cuts that a train will make at every later yard, and the humping order that makes the fewest."""

from pathlib import Path

from specengine import Registry, hookimpl
from specengine_presorting.cut_count import CutCount
from specengine_presorting.formation_plan import FormationPlan
from specengine_presorting.hump_order import HumpOrder


@hookimpl
def specengine_register(registry: Registry) -> None:
    registry.add(FormationPlan, CutCount, HumpOrder)
    registry.add_translations(Path(__file__).with_name("translations.toml"))
