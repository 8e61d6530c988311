"""The everyday norms of a station. They are methods in the station language, so that users can copy and change them."""

from pathlib import Path

from specengine import Registry, hookimpl


@hookimpl
def specengine_register(registry: Registry) -> None:
    registry.add_methods(Path(__file__).with_name("technology.station"), gives_way=True)
    registry.add_translations(Path(__file__).with_name("translations.toml"))
