"""Table 4: the processing capacity of a hump."""

from typing import Annotated

from specengine import (
    OWN,
    About,
    Comparison,
    Label,
    Quantity,
    Row,
    Table,
    Value,
    _,
    alternative,
    block,
    key,
    optional,
    require,
    result,
    rule,
    shared,
    total,
)
from specengine_capacity.element import (
    CAPACITY_HEADINGS,
    CONFLICT_HEADINGS,
    FAILURE_HEADINGS,
    NAME_HEADINGS,
    PERMISSIBLE_HEADINGS,
    UTILISATION_HEADINGS,
    ConstantTime,
    Duration,
    Element,
    Limit,
    Maintenance,
    Operation,
    PerDay,
    VariableTime,
    WholeTime,
    Work,
    constant_time,
    minutes_in_a_day,
    paper,
    work_of,
)

_TRAINS_HEADINGS = [
    "поездов", "поезда", "составов", "количество поездов", "количество составов", "число поездов", "поездов в сутки",
    "поїздів", "поїзди", "составів", "кількість поїздів", "кількість составів", "поїздів на добу", "поїздів за добу",
]  # fmt: skip

ApproachName = Annotated[
    Value, Label("Approach", aliases=["подход", "направление", "підхід", "напрямок", *NAME_HEADINGS])
]
ApproachTrains = Annotated[
    Value,
    Quantity(
        "n_a", "trains/day", "Trains humped from an approach", minimum=0, symbols="n′_р,i", aliases=_TRAINS_HEADINGS
    ),
]
Trains = Annotated[
    Value, Quantity("n_h", "trains/day", "Trains humped", minimum=0, symbols="n′_р", aliases=_TRAINS_HEADINGS)
]
Interval = Annotated[
    Value,
    Quantity(
        "t_h",
        "min/train",
        "Hump interval",
        above=0,
        symbols={"ru": "t_гор", "uk": "t_гір"},
        aliases=["горочный интервал", "гірковий інтервал"],
    ),
]
FailureFactor = Annotated[
    Value,
    Quantity(
        "ρ",
        "",
        "Allowance for equipment failures",
        minimum=0,
        below=1,
        symbols={"ru": "ρ_гор", "uk": "ρ_гір"},
        aliases=FAILURE_HEADINGS,
    ),
]
ConflictFactor = Annotated[
    Value,
    Quantity(
        "α",
        "",
        "Factor for conflicting movements",
        above=0,
        maximum=1,
        symbols={"ru": "α_гор", "uk": "α_гір"},
        aliases=CONFLICT_HEADINGS,
    ),
]
ResortingFactor = Annotated[
    Value,
    Quantity(
        "μ",
        "",
        "Factor for wagons sorted again",
        minimum=1,
        symbols={"ru": "μ_повт", "uk": "μ_пвт"},
        aliases=["коэффициент повторной сортировки", "коефіцієнт повторного сортування"],
    ),
]
RetarderTime = Annotated[
    Value, Quantity("k_r", "min/day", "Maintenance of one bundle's retarders", minimum=0, symbols="К_з")
]
Bundles = Annotated[
    Value,
    Quantity("b", "", "Bundles of sorting tracks", minimum=1, whole=True, symbols="П", aliases=["пучков", "пучків"]),
]
Permissible = Annotated[
    Value,
    Quantity(
        "γ",
        "",
        "Permissible load",
        above=0,
        maximum=1,
        symbols={"ru": "γ_гор", "uk": "γ_гір"},
        aliases=PERMISSIBLE_HEADINGS,
    ),
]
TrainSize = Annotated[
    Value,
    Quantity("m", "wagons", "Wagons in a humped train", minimum=1, aliases=["вагонов в составе", "вагонів у составі"]),
]
WagonsATrain = Annotated[Value, Quantity("m", "wagons/train", "Wagons in a humped train")]
BowlCapacity = Annotated[
    Value,
    Quantity(
        "W",
        "wagons",
        "Wagons that the sorting park holds",
        above=0,
        symbols={"ru": "N_вмест", "uk": "N_міст"},
        aliases=["вместимость", "місткість"],
    ),
]
Destinations = Annotated[
    Value,
    Quantity(
        "n_d",
        "",
        "Destinations of the sorting park",
        minimum=1,
        whole=True,
        symbols={"ru": "n_назн", "uk": "n_приз"},
        aliases=["назначений", "призначень"],
    ),
]
OutboundSize = Annotated[
    Value,
    Quantity(
        "m_out",
        "wagons",
        "Mean size of the trains formed",
        minimum=1,
        symbols={"ru": "m_ср", "uk": "m_сер"},
        aliases=["средний состав", "середній склад"],
    ),
]

RetarderMaintenance = Annotated[
    Value, Quantity("t_r", "min/day", "Maintenance of the retarders", minimum=0, symbols="t_з")
]
UsefulFactor = Annotated[
    Value,
    Quantity("ψ_u", "", "Share of the day in useful work", above=0, maximum=1, symbols={"ru": "ψ_п", "uk": "ψ_к"}),
]
BowlFactor = Annotated[
    Value, Quantity("ψ_b", "", "Room factor of the sorting park", above=0, symbols={"ru": "ψ_вмест", "uk": "ψ_міст"})
]
HumpUtilisation = Annotated[
    Value,
    Quantity("K", "", "Utilisation", minimum=0, symbols={"ru": "К_гор", "uk": "К_гір"}, aliases=UTILISATION_HEADINGS),
]
HumpCapacity = Annotated[
    Value,
    Quantity(
        "N_h",
        "trains/day",
        "Processing capacity",
        above=0,
        symbols="N_р",
        aliases=["перерабатывающая способность", "переробна спроможність", *CAPACITY_HEADINGS],
    ),
]
ApproachCapacity = Annotated[
    Value, Quantity("N_a", "trains/day", "Processing capacity for an approach", minimum=0, symbols="N_р,i")
]
WagonCapacity = Annotated[
    Value, Quantity("N_w", "wagons/day", "Processing capacity in wagons", above=0, symbols="N_ваг")
]
LeastReserve = Annotated[Value, Quantity("R_min", "", "Least reserve recommended", percent=True)]


@paper.formula("table 4, row 1")
def trains_of_all_approaches(trains: ApproachTrains) -> Trains:
    return total(trains)


@paper.formula("table 4, row 1")
def variable_time(
    trains: Trains, interval: Interval, duration: Duration, per_day: PerDay, failure_factor: FailureFactor
) -> VariableTime:
    """The sum is over the operations that grow with traffic."""
    return (trains * interval + total(duration * per_day)) * (1 + failure_factor)


@paper.formula("table 4, row 2")
def whole_time(conflict_factor: ConflictFactor) -> WholeTime:
    return minutes_in_a_day() * conflict_factor


@paper.formula("table 4, row 2")
def useful_factor(
    conflict_factor: ConflictFactor, constant_time: ConstantTime, resorting_factor: ResortingFactor
) -> UsefulFactor:
    return (whole_time(conflict_factor) - constant_time) / (minutes_in_a_day() * resorting_factor)


@paper.formula("table 4, row 3")
def bowl_factor(bowl_capacity: BowlCapacity, destinations: Destinations, outbound_size: OutboundSize) -> BowlFactor:
    return bowl_capacity / (destinations * outbound_size)


@paper.formula("table 4, row 4")
def utilisation(
    resorting_factor: ResortingFactor,
    variable_time: VariableTime,
    conflict_factor: ConflictFactor,
    constant_time: ConstantTime,
) -> HumpUtilisation:
    return resorting_factor * variable_time / (whole_time(conflict_factor) - constant_time)


@paper.formula("table 4, row 5")
def constant_time_without_retarders(duration: Duration, per_day: PerDay, maintenance: Maintenance) -> ConstantTime:
    """The sum is over the constant operations."""
    return constant_time(duration, per_day, maintenance)


@paper.formula("table 4, row 5")
def constant_time_with_retarders(
    duration: Duration, per_day: PerDay, maintenance: Maintenance, retarder_maintenance: RetarderMaintenance
) -> ConstantTime:
    """The sum is over the constant operations."""
    return constant_time(duration, per_day, maintenance) + retarder_maintenance


@paper.formula("table 4, row 6")
def retarder_maintenance(retarder_time: RetarderTime, bundles: Bundles) -> RetarderMaintenance:
    return retarder_time * bundles


@paper.formula("table 4, row 7")
def capacity(trains: Trains, utilisation: HumpUtilisation) -> HumpCapacity:
    return trains / utilisation


@paper.formula("table 4, row 7")
def approach_capacity(trains: ApproachTrains, utilisation: HumpUtilisation) -> ApproachCapacity:
    return capacity(trains, utilisation)


@OWN.formula()
def wagon_capacity(capacity: HumpCapacity, train_size: WagonsATrain) -> WagonCapacity:
    return capacity * train_size


class Approach(Row):
    approach: ApproachName = key()
    trains: ApproachTrains

    @result
    def capacity(self) -> ApproachCapacity:
        hump = self.parent
        hump.require_traffic(hump.trains, hump.utilisation)
        return approach_capacity(self.trains, hump.utilisation)


@block(
    "hump",
    "Hump",
    assumptions=["A hump's `maintenance` leaves out its retarders where `retarder_time` and `bundles` give them."],
)
class Hump(Element):
    trains: Trains
    approaches: Annotated[Table[Approach], About("Trains by approach", aliases=["подходы", "підходи"])] = optional()
    interval: Interval
    operations: Annotated[Table[Operation], About("The day's operations", aliases=["операции", "операції"])] = (
        optional()
    )
    failure_factor: FailureFactor
    conflict_factor: ConflictFactor
    resorting_factor: ResortingFactor
    retarder_time: RetarderTime = optional()
    bundles: Bundles = optional()
    permissible: Permissible
    train_size: TrainSize = optional()
    bowl_capacity: BowlCapacity = optional()
    destinations: Destinations = optional()
    outbound_size: OutboundSize = optional()

    trains_of_all_approaches = alternative("trains", trains_of_all_approaches, trains="approaches.trains")

    @shared
    def other_work(self) -> tuple[Work, Work]:
        """The variable operations and the constant ones."""
        # A hump whose figures are only stated must not appear to have no constant work.
        if self.is_given("interval") and not self.is_given("operations"):
            message = _("`{path}` lists no `operations`, so only humping and maintenance are counted", path=self.path)
            self.note("no-operations", message)
            return Work([], []), Work([], [])
        return work_of(self.operations, constant=False), work_of(self.operations, constant=True)

    @result
    def variable_time(self) -> VariableTime:
        trains, interval, failure_factor = self.trains, self.interval, self.failure_factor
        require(trains, interval, failure_factor)
        return variable_time(trains, interval, *self.other_work[0], failure_factor)

    retarder_maintenance = result(retarder_maintenance)

    @result
    def constant_time(self) -> ConstantTime:
        if any(map(self.is_given, ("retarder_time", "bundles", "retarder_maintenance"))):
            return constant_time_with_retarders(*self.other_work[1], self.maintenance, self.retarder_maintenance)
        return constant_time_without_retarders(*self.other_work[1], self.maintenance)

    @result
    def useful_factor(self) -> UsefulFactor:
        return useful_factor(*self._with_time_left(self.conflict_factor, self.constant_time, self.resorting_factor))

    @result(headline=True)
    def utilisation(self) -> HumpUtilisation:
        return utilisation(
            *self._with_time_left(self.resorting_factor, self.variable_time, self.conflict_factor, self.constant_time)
        )

    @result
    def limit(self) -> Limit:
        return self.permissible

    @result(headline=True)
    def capacity(self) -> HumpCapacity:
        trains, load = self.trains, self.utilisation
        require(trains, load)
        self.require_traffic(trains, load)
        return capacity(trains, load)

    wagon_capacity = result(wagon_capacity, headline=True)
    bowl_factor = result(bowl_factor)

    @rule("The hump keeps the reserve that the paper recommends", binding=False, citation=paper.cite("text"))
    def keeps_a_reserve(self) -> Comparison:
        return self.reserve >= paper.constant(LeastReserve, 0.15, "text")

    def _with_time_left(self, *arguments: Value) -> tuple[Value, ...]:
        require(*arguments)
        self.require_time_left(whole_time(self.conflict_factor), self.constant_time)
        return arguments
