"""Sorting tracks cut into sections: the park, the time to break a train up on it, and the best way to cut it."""

from pathlib import Path

from specengine import Registry, hookimpl
from specengine_sectioning.breakup import Breakup
from specengine_sectioning.section_plan import SectionPlan
from specengine_sectioning.sectioned_park import SectionedPark


@hookimpl
def specengine_register(registry: Registry) -> None:
    registry.add(SectionedPark, Breakup, SectionPlan)
    registry.add_translations(Path(__file__).with_name("translations.toml"))
