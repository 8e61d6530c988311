"""Lists the shunting moves that take each cut of a train to its section, from where the sections lie in the park."""

from collections.abc import Iterator, Sequence

from attrs import frozen


@frozen
class Section:
    """A section's place. `track` counts from 0 in the order that the tracks lie; `x` and `y` are the paper's."""

    number: int
    track: int
    x: int
    y: int


@frozen
class Move:
    """One half-trip between a section and the running track."""

    cut: int
    push: bool
    section: Section
    wagons: int
    columns: range
    """Columns whose running-track sections the move runs over."""
    on_lead: bool


def number_sections(section_counts: Sequence[int], running: int) -> list[Section]:
    """Number the sections row by row from 1, the running track's included."""
    places = [(track, x) for track, count in enumerate(section_counts) for x in range(1, count + 1)]
    return [Section(number, track, x, abs(track - running)) for number, (track, x) in enumerate(places, 1)]


def plan_moves(cuts: Sequence[tuple[Section, int]]) -> Iterator[Move]:
    """A push and a pull-out for each (section, wagons), in the order of uncoupling."""
    wagons = sum(size for _, size in cuts)
    columns = [1, *(section.x for section, _ in cuts), 1]
    for cut, (section, size) in enumerate(cuts):
        came_from, goes_to = columns[cut], columns[cut + 2]
        yield Move(cut, True, section, wagons, range(came_from, section.x), on_lead=cut == 0)
        wagons -= size
        yield Move(cut, False, section, wagons, range(goes_to, section.x), on_lead=cut == len(cuts) - 1)
