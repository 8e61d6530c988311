"""Random stations against the plain definitions, and against changes that must not matter."""

from fractions import Fraction
from typing import NamedTuple

from hypothesis import given, settings, strategies as st

ELEMENTS = ("throat", "hump", "park")


class Job(NamedTuple):
    groups: list[str]
    minutes: int
    count: int
    constant: bool


def jobs(constant):
    groups = st.lists(st.sampled_from("abcd"), min_size=1, unique=True)
    return st.builds(Job, groups, st.integers(1, 12), st.integers(1, 15), constant)


days = st.builds(lambda first, rest: [first, *rest], jobs(st.just(False)), st.lists(jobs(st.booleans()), max_size=5))
few = settings(max_examples=25)


def station(day, scale=1, unit="min"):
    def time(minutes):
        return f"{minutes * {'min': 1, 's': 60}[unit]} {unit}"

    cells = [
        f"| {time(job.minutes)} | {job.count * (1 if job.constant else scale)} | {'yes' if job.constant else 'no'} |"
        for job in day
    ]
    operations = (
        "table {\n| operation | duration | per_day | constant |\n" + "".join(f"| x {row}\n" for row in cells) + "}"
    )
    routes = "".join(f"| x | {' '.join(job.groups)} | yes {row}\n" for job, row in zip(day, cells, strict=True))
    return f"""
    throat {{ failure_factor = 0.01; conflict_factor = 0.9; maintenance = {time(20)}
      routes = table {{\n| route | elements | trains | duration | per_day | constant |\n{routes}}} }}
    hump {{ trains = {20 * scale}; interval = {time(11)}; failure_factor = 0.05; conflict_factor = 0.95
      resorting_factor = 1.1; permissible = 0.75; maintenance = {time(30)}; operations = {operations} }}
    park {{ role = transit; tracks = 3; unevenness = 0.3; conflict_factor = 0.8; passenger_factor = 0.9
      maintenance = {time(60)}; occupations = {operations} }}
    lead_track {{ operations = {operations} }}
    traffic {{ through = [throat, hump, park] }}"""


def figures(results, name, elements=ELEMENTS):
    return [results[f"{element}.{name}"].number for element in elements]


def minutes(day, constant, group=None):
    return sum(job.minutes * job.count for job in day if job.constant == constant and group in (None, *job.groups))


def group_times(day):
    groups = dict.fromkeys(group for job in day for group in job.groups)
    return [(minutes(day, False, group) * Fraction("1.01"), minutes(day, True, group) + 20) for group in groups]


@few
@given(days)
def test_each_element_is_exactly_full_at_its_capacity(run, day):
    variable, constant = minutes(day, False), minutes(day, True)
    trains = sum(job.count for job in day if not job.constant)
    throat, hump, park = figures(run(station(day)), "capacity")
    busiest, its_constant = max(group_times(day), key=lambda times: times[0] / (1440 - times[1]))
    assert throat / trains * busiest + its_constant == 1296
    assert hump / 20 * (220 + variable) * Fraction("1.05") * Fraction("1.1") + constant + 30 == 1368
    assert park / trains * variable * Fraction("1.3") + constant + 60 == Fraction("3110.4")


@few
@given(days, st.integers(2, 9))
def test_scaling_the_traffic_scales_utilisation_and_keeps_capacity(run, day, scale):
    before, after = run(station(day)), run(station(day, scale))
    loaded, passing = (*ELEMENTS, "lead_track"), (*ELEMENTS, "traffic")
    assert figures(after, "utilisation", loaded) == [scale * load for load in figures(before, "utilisation", loaded)]
    assert figures(after, "capacity", passing) == figures(before, "capacity", passing)


@few
@given(days, jobs(st.just(True)))
def test_more_constant_work_lowers_a_humps_capacity(run, day, extra):
    assert run(station([*day, extra]))["hump.capacity"].number < run(station(day))["hump.capacity"].number


@few
@given(days, st.randoms())
def test_units_and_row_order_do_not_matter(run, day, random):
    loads = [variable / (1440 - constant) for variable, constant in set(group_times(day))]
    # Where unlike groups tie, the first named is the design element, so there the order may matter.
    elements = ELEMENTS if loads.count(max(loads)) == 1 else ELEMENTS[1:]
    before, after = run(station(day)), run(station(random.sample(day, len(day)), unit="s"))
    for name in ("utilisation", "capacity"):
        assert figures(after, name, elements) == figures(before, name, elements)
