"""The economics of dispatchers' measures: relocating a finished train, and handling the corner flow."""

from pathlib import Path

from specengine import Registry, hookimpl
from specengine_regulation.corner_flow import CornerFlow
from specengine_regulation.relocation import Relocation


@hookimpl
def specengine_register(registry: Registry) -> None:
    registry.add(Relocation, CornerFlow)
    registry.add_translations(Path(__file__).with_name("translations.toml"))
