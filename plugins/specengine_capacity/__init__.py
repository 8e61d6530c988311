"""The capacity of a marshalling yard: each element's load against its limit, and the bottleneck of each traffic."""

from pathlib import Path

from specengine import Registry, hookimpl
from specengine_capacity.hump import Hump
from specengine_capacity.lead_track import LeadTrack
from specengine_capacity.park import Park
from specengine_capacity.throat import Throat
from specengine_capacity.traffic import Traffic


@hookimpl
def specengine_register(registry: Registry) -> None:
    registry.add(Throat, Hump, Park, LeadTrack, Traffic)
    registry.add_translations(Path(__file__).with_name("translations.toml"))
