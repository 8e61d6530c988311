"""The `sectioned_park` block: a park whose tracks are already cut into sections (tables 1 and 4 of the paper)."""

from typing import Annotated

from specengine import (
    About,
    Block,
    Comparison,
    Evidence,
    LaneChart,
    ListOf,
    Procedure,
    Quantity,
    Table,
    Text,
    Value,
    _,
    block,
    chart,
    listed,
    optional,
    result,
    rule,
    shared,
    validation,
)
from specengine_sectioning.drawing import draw_park
from specengine_sectioning.moves import Section, number_sections
from specengine_sectioning.paper import WagonLength, paper
from specengine_sectioning.tracks import (
    CutTrack,
    MaxDeadShare,
    NeededLength,
    RunningTrack,
    SectionCount,
    SwitchZone,
    TrackSections,
    named_running_track,
    needed_length,
    park_dead_share,
    park_section_count,
)

Crossover = Annotated[Value, Quantity("L_c", "m", "Length of a crossover", minimum=0)]
_MATRIX = ListOf(ListOf(Quantity("L_x,y", "m", "Matrix of sections, a row a track")))
Matrix = Annotated[Value, _MATRIX]
Coordinates = Annotated[Value, ListOf(ListOf(Quantity("", "", "Each section's number, x and y")))]


class ParkTrack(CutTrack):
    switch_zone: SwitchZone = optional()

    @result
    def section_count(self) -> TrackSections:
        numbering: Procedure = self.parent.numbering
        return numbering.answer(TrackSections, len(self.sections.items))

    @property
    def zone(self) -> Value:
        return self.switch_zone if self.is_given("switch_zone") else super().zone

    @result
    def needed_length(self) -> NeededLength:
        return needed_length(self.sections, self.switch_zones, self.zone)

    @rule("The sections and switch zones fit the track", citation=paper.cite("eq. 3"))
    def fits(self) -> Comparison:
        return self.needed_length <= self.useful_length


@block("sectioned_park", "Sectioned sorting park")
class SectionedPark(Block):
    tracks: Annotated[Table[ParkTrack], About("Tracks, in the order that they lie")]
    running_track: RunningTrack = optional()
    switch_zone: SwitchZone = paper.default(40, "text")
    crossover: Crossover
    wagon_length: WagonLength
    max_dead_share: MaxDeadShare = paper.default(0.1, "text")

    @shared
    def running(self) -> int:
        return named_running_track(self, self.tracks) or 0

    @validation
    def columns_reach_the_running_track(self) -> None:
        if bare := next((track for track in self.tracks if not track.sections.items), None):
            message = _("Track {name} has no sections", name=bare.name)
            raise self.error("empty", message, at=bare, hint=_("Give an uncut track one section, of its whole length"))
        running = self.tracks[self.running]
        if (columns := max(len(track.sections.items) for track in self.tracks)) > len(running.sections.items):
            message = _(
                "The running track {name} has fewer sections than the park has columns ({columns})",
                name=running.name,
                columns=columns,
            )
            hint = _("Moves are measured along it: give it a section in every column")
            self.warn("short-running-track", message, at=running.sections, hint=hint)

    @shared
    def sections(self) -> dict[str, Section]:
        counts = [len(track.sections.items) for track in self.tracks]
        return {str(section.number): section for section in number_sections(counts, self.running)}

    @shared
    def running_lengths(self) -> tuple[Value, ...]:
        return self.tracks[self.running].sections.items

    def length_of(self, section: Section) -> Value:
        return self.tracks[section.track].sections.items[section.x - 1]

    @property
    def geometry(self) -> list[Value]:
        """The inputs that place the sections."""
        return [self.tracks.as_value, *self.given("running_track")]

    @shared
    def numbering(self) -> Procedure:
        columns = max(section.x for section in self.sections.values())
        cells: list[list[object]] = [[None] * columns for _track in self.tracks]
        for number, section in self.sections.items():
            cells[section.track][section.x - 1] = _(
                "{section}: {length}", section=number, length=self.length_of(section)
            )
        rows = [(track.name, abs(at - self.running), *cells[at]) for at, track in enumerate(self.tracks)]
        headings: list[Text] = [_("Track of the park"), "y", *(f"x = {x}" for x in range(1, columns + 1))]
        return paper.procedure(
            "Numbering the sections",
            "table 4",
            inputs=self.geometry,
            evidence=[Evidence(_("Sections by their coordinates: number and length"), headings, rows)],
            notes=[_("Track {name} is the running track.", name=self.tracks[self.running].name)],
        )

    @result(headline=True)
    def section_count(self) -> SectionCount:
        return park_section_count([track.section_count for at, track in enumerate(self.tracks) if at != self.running])

    dead_share = result(
        park_dead_share, headline=True, dead_length="tracks.dead_length", useful_length="tracks.useful_length"
    )

    @result
    def matrix(self) -> Matrix:
        return listed(self.tracks.column("sections"), _MATRIX)

    @result
    def coordinates(self) -> Coordinates:
        return self.numbering.answer(Coordinates, [(each.number, each.x, each.y) for each in self.sections.values()])

    @rule("The dead length is within its limit", binding=False, citation=paper.cite("text"))
    def wastes_little(self) -> Comparison:
        return self.dead_share <= self.max_dead_share

    @chart
    def plan(self) -> LaneChart:
        return draw_park(_("Sections of the park: number and length"), self.tracks, self.running)
