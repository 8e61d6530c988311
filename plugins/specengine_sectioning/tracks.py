"""A track cut into sections, and the length lost to the switch zones between them (eq. 2 and 3 of the paper)."""

from collections.abc import Sequence
from typing import Annotated

from specengine import Block, Label, ListOf, Quantity, Row, Value, _, key, result, suggestion, total
from specengine_sectioning.paper import paper

TrackName = Annotated[Value, Label("Track of the park")]
RunningTrack = Annotated[Value, Label("Running track")]
UsefulLength = Annotated[Value, Quantity("L_u", "m", "Useful length of the track", above=0)]
_SECTION_LENGTH = Quantity("L_s", "m", "Useful length of a section", above=0)
SectionLength = Annotated[Value, _SECTION_LENGTH]
SectionLengths = Annotated[Value, ListOf(_SECTION_LENGTH)]
SwitchZone = Annotated[Value, Quantity("L_z", "m", "Length of a switch zone", minimum=0)]
MaxDeadShare = Annotated[
    Value, Quantity("d_max", "", "Greatest allowed share of dead length", minimum=0, maximum=1, percent=True)
]
TrackSections = Annotated[Value, Quantity("n_s", "", "Sections on the track", minimum=1, whole=True)]
SwitchZones = Annotated[Value, Quantity("N_z", "", "Switch zones on the track", minimum=0, whole=True)]
NeededLength = Annotated[Value, Quantity("L_n", "m", "Length of the sections with their switch zones")]
DeadLength = Annotated[Value, Quantity("L_d", "m", "Dead length")]
DeadShare = Annotated[Value, Quantity("d", "", "Share of dead length on the track", percent=True)]
ParkDeadShare = Annotated[Value, Quantity("d_p", "", "Share of dead length in the park", percent=True)]
SectionCount = Annotated[Value, Quantity("N_s", "", "Sections off the running track", minimum=0, whole=True)]


@paper.formula("eq. 2")
def switch_zones(section_count: TrackSections) -> SwitchZones:
    return section_count - 1


@paper.formula("eq. 3")
def needed_length(sections: SectionLength, switch_zones: SwitchZones, switch_zone: SwitchZone) -> NeededLength:
    return total(sections) + switch_zones * switch_zone


@paper.formula("table 1")
def dead_length(useful_length: UsefulLength, sections: SectionLength) -> DeadLength:
    return useful_length - total(sections)


@paper.formula("text")
def dead_share(dead_length: DeadLength, useful_length: UsefulLength) -> DeadShare:
    return dead_length / useful_length


@paper.formula("text")
def park_dead_share(dead_length: DeadLength, useful_length: UsefulLength) -> ParkDeadShare:
    return total(dead_length) / total(useful_length)


@paper.formula("table 1")
def park_section_count(section_count: TrackSections) -> SectionCount:
    return total(section_count)


class Track(Row):
    track: TrackName = key()
    useful_length: UsefulLength


class CutTrack(Track):
    """Subclasses say where `section_count` comes from."""

    sections: SectionLengths

    switch_zones = result(switch_zones)

    dead_length = result(dead_length)
    dead_share = result(dead_share)

    @property
    def zone(self) -> Value:
        park: Block = self.parent
        return park["switch_zone"]


def named_running_track(park: Block, tracks: Sequence[Track]) -> int | None:
    """The position of the track that the park's `running_track` names, if it names one."""
    names = [track.name for track in tracks]
    if len(names) < 2:
        message = _("A sectioned park needs a running track and at least one more")
        raise park.error("too-few-tracks", message, at=park["tracks"], hint=_("List every track of the park"))
    if not park.is_given("running_track"):
        return None
    named = park["running_track"]
    if named.text not in names:
        message = _("The park has no track `{name}`", name=named.text)
        raise park.error("unknown-track", message, at=named, hint=suggestion(named.text, names))
    return names.index(named.text)
