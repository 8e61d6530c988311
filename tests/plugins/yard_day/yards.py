"""Made-up yards in whole minutes, and a second simulation that steps through them minute by minute without SimPy."""

from itertools import count
from types import SimpleNamespace

from hypothesis import strategies as st

from specengine_yard_day import yard as y

DAY = 1440


@st.composite
def yards(draw):
    """Trains bunch on a five-minute grid round midnight, so that queues, ties and the day's edge are all common."""
    minutes = st.integers(1, 6).map(lambda steps: 5 * steps)
    whens = st.integers(-12, 12).map(lambda steps: y.When(5 * steps % DAY))
    directions = st.sampled_from("NS")
    destinations = [
        y.Destination(f"D{row}", draw(st.integers(20, 50)), draw(st.integers(0, 19)), draw(directions), draw(minutes))
        for row in range(draw(st.integers(1, 3)))
    ]
    groups = st.dictionaries(st.integers(0, len(destinations) - 1), st.integers(1, 40), min_size=1)
    arrivals = [
        y.Arrival(f"T{row}", draw(whens), sorted(draw(groups).items()), draw(minutes))
        for row in range(draw(st.integers(2, 7)))
    ]
    transit = [y.Transit(f"X{row}", draw(whens), 50, draw(directions)) for row in range(draw(st.integers(0, 2)))]
    paths = [y.Departure(name, y.When(tick)) for name in "NS" for tick in range(draw(minutes), DAY, 8 * draw(minutes))]
    breaks = st.builds(y.Break, st.sampled_from(y.RESOURCES), whens, minutes.map(lambda it: 3 * it), st.integers(0, 1))
    return y.Yard(
        1,
        {name: 1 if name == y.HUMP else draw(st.integers(1, 3)) for name in y.RESOURCES},
        y.Times(*(draw(minutes) for _time in range(7)), draw(st.none() | minutes)),
        arrivals,
        destinations,
        paths if draw(st.booleans()) else None,
        transit,
        draw(st.lists(breaks, max_size=2)),
        draw(st.booleans()),
    )


def stepped(yard, days):
    """The rules as the manual words them. Returns the humped trains and the leaving ones, each with its times."""
    times, end, serial = yard.times, days * DAY, count()
    busy_until = {name: [0] * units for name, units in yard.counts.items()}
    queues = {name: [] for name in (*y.RESOURCES, y.PATHS)}
    stock = [it.stock for it in yard.destinations]
    paths = sorted((day * DAY + it.when.tick, it.direction) for day in range(9) for it in yard.departures or ())
    humped, leaving, turns = [], [], count()

    def is_on_a_break(resource, unit, now):
        own = (it for it in yard.breaks if it.resource == resource and it.number in (0, unit + 1))
        return any((now - it.when.tick) % DAY < it.duration for it in own)

    def served(resource, now, key=lambda train: 0, lag=0):
        for unit, until in enumerate(busy_until[resource]):
            ready = [entry for entry in queues[resource] if entry[0] <= now]
            if ready and until <= now + lag and not is_on_a_break(resource, unit, now + lag):
                entry = min(ready, key=lambda entry: (key(entry[-1]), *entry[:3]))
                queues[resource].remove(entry)
                busy_until[resource][unit] = float("inf")
                yield entry[-1], unit

    def wait(resource, since, rank, train):
        queues[resource].append((since, rank, next(serial), train))

    def closes(train):
        coming = [it for it in humped if hasattr(it, "run_in") and getattr(it, "rolled", end) > now]
        return sum(
            (stock[to] + sum(dict(it.groups).get(to, 0) for it in coming)) % size + wagons >= size * nth
            for to, wagons in train.groups
            for size in [yard.destinations[to].train_size]
            for nth in (1, 2, 3)
        )

    for now in range(0, end, 5):
        for row, it in enumerate(yard.arrivals):
            if it.when.tick == now % DAY:
                humped.append(SimpleNamespace(name=it.train, row=row, groups=it.groups, roll=it.roll, arrived=now))
                wait(y.RECEIVING_TRACKS, now, row, humped[-1])
        for row, it in enumerate(yard.transit, 100):
            if it.when.tick == now % DAY:
                leaving.append(SimpleNamespace(name=it.train, row=row, direction=it.direction, appeared=now))
                wait(y.DEPARTURE_TRACKS, now, row, leaving[-1])
        for train in (it for it in humped if getattr(it, "rolled", None) == now):
            for to, wagons in train.groups:
                stock[to], goal = stock[to] + wagons, yard.destinations[to]
                while stock[to] >= goal.train_size:
                    stock[to] -= goal.train_size
                    leaving.append(SimpleNamespace(name=goal.name, row=to, direction=goal.direction, appeared=now))
                    wait(y.FORMATION_LOCOMOTIVES, now, to, leaving[-1])
        for train, train.track in served(y.RECEIVING_TRACKS, now):
            train.admitted = now
            wait(y.ARRIVAL_CREWS, now, train.row, train)
        for train, train.crew in served(y.ARRIVAL_CREWS, now):
            train.inspected = busy_until[y.ARRIVAL_CREWS][train.crew] = now + times.arrival_inspection
            wait(y.HUMP_LOCOMOTIVES, train.inspected, train.row, train)
        for train, train.locomotive in served(y.HUMP_LOCOMOTIVES, now, lambda it: -closes(it) * yard.closing_first):
            train.run_in = now
            wait(y.HUMP, now + times.run_in, next(turns), train)
        for train, _unit in served(y.HUMP, now, lag=0 if times.gap is None else times.push):
            train.push, train.rolled = now, now + times.push + train.roll
            busy_until[y.RECEIVING_TRACKS][train.track] = now + times.push
            busy_until[y.HUMP_LOCOMOTIVES][train.locomotive] = train.rolled + times.trim
            busy_until[y.HUMP][0] = train.rolled + times.trim + (times.gap or 0)
        for train, train.locomotive in served(y.FORMATION_LOCOMOTIVES, now):
            train.finishing = now
            wait(y.DEPARTURE_TRACKS, now + yard.destinations[train.row].finishing, train.row, train)
        for train, train.track in served(y.DEPARTURE_TRACKS, now):
            train.placed = now + times.transfer * (train.row < 100)
            if train.row < 100:
                busy_until[y.FORMATION_LOCOMOTIVES][train.locomotive] = train.placed + times.locomotive_return
            wait(y.DEPARTURE_CREWS, train.placed, train.row, train)
        for train, train.crew in sorted(served(y.DEPARTURE_CREWS, now), key=lambda pair: pair[0].row):
            train.departed = busy_until[y.DEPARTURE_CREWS][train.crew] = now + times.departure_inspection
            if yard.departures:
                path = next(it for it in paths if it[0] >= train.departed and it[1] == train.direction)
                paths.remove(path)
                train.departed = path[0]
            busy_until[y.DEPARTURE_TRACKS][train.track] = train.departed
    return humped, leaving
