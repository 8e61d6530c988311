"""Draws a park's tracks and their sections, to scale along the tracks."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate

from specengine import Connector, LaneChart, Span, Text, _
from specengine_sectioning.moves import number_sections
from specengine_sectioning.tracks import CutTrack


def draw_park(
    title: Text, tracks: Sequence[CutTrack], running: int, names: Mapping[int, str] | None = None
) -> LaneChart:
    """Each section shows its length, and its number or its entry in `names`."""
    lanes = [_("Track {name}", name=track.name) for track in tracks]
    starts = [_starts(track) for track in tracks]
    spans, crossovers = [], []
    for section in number_sections([len(track.sections.items) for track in tracks], running):
        track, lane = tracks[section.track], lanes[section.track]
        start, length = starts[section.track][section.x - 1], track.sections.items[section.x - 1]
        name = str(section.number) if names is None else names.get(section.number)
        label = _("{section}: {length}", section=name, length=length) if name else ""
        group = _("Section") if section.y else _("Running track")
        spans.append(Span(lane, start, start + length.number, group, label))
        inner = section.track + (1 if section.track < running else -1)
        if section.y and section.x > 1:
            crossovers.append(Connector(lanes[inner], start - track.zone.number, lane, start))
    return LaneChart(title, _("Distance from the lead end, m"), spans, crossovers)


def _starts(track: CutTrack) -> list[Fraction]:
    return [Fraction(0), *accumulate(length.number + track.zone.number for length in track.sections.items)]
