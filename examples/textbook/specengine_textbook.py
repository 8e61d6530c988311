"""Five textbook calculations: a queue, tables of norms, a wagon's speed, a beam and a pipe. The norms are made up."""

from typing import Annotated

import sympy

import specengine as se
from specengine import About, Choice, Label, Quantity, Value

book = se.Source("Textbook example", se._("Common engineering formulas with made-up norms; our own example"))

# A queue: a sum over a range, and factorials.

Servers = Annotated[Value, Quantity("n", "", "Number of teams", minimum=1, whole=True)]
Traffic = Annotated[Value, Quantity("a", "", "Traffic offered, in erlangs", above=0)]
Idle = Annotated[Value, Quantity("P_0", "", "Probability that all teams are idle")]
Waiting = Annotated[Value, Quantity("P_w", "", "Probability of waiting", percent=True)]
k = sympy.Symbol("k")


@book.formula("Erlang")
def idle(traffic: Traffic, teams: Servers) -> Idle:
    free = sympy.Sum(traffic**k / sympy.factorial(k), (k, 0, teams - 1))
    return 1 / (free + traffic**teams / sympy.factorial(teams) * teams / (teams - traffic))


@book.formula("Erlang")
def waiting(traffic: Traffic, teams: Servers, idle: Idle) -> Waiting:
    return traffic**teams / sympy.factorial(teams) * teams / (teams - traffic) * idle


@se.block("queue", "Queue")
class Queue(se.Block):
    teams: Servers
    traffic: Traffic

    idle = se.result(idle)
    waiting = se.result(waiting, headline=True)

    @se.validation
    def is_stable(self) -> None:
        if self.traffic >= self.teams:
            hint = se._("Add teams")
            raise self.error("out-of-range", se._("The queue grows without end"), at=self.traffic, hint=hint)


# Tables of norms: a look-up, a two-way interpolation and cases.

Length = Annotated[Value, Quantity("l", "m", "Length", above=0)]
UpTo = Annotated[Value, Quantity("l_max", "m", "Lengths up to")]
Brakes = Annotated[Value, Choice("Brakes", {"on": "Brakes connected", "off": "Brakes not connected"})]
NormBrakes = Annotated[Value, Label("Brakes of the norm")]
NormTime = Annotated[Value, Quantity("t_n", "min", "Time of the norm")]
Base = Annotated[Value, Quantity("t_0", "min", "Time by the norm")]
Gradient = Annotated[Value, Quantity("i", "‰", "Gradient")]
Mass = Annotated[Value, Quantity("Q", "t", "Mass of the train", above=0)]
NormGradient = Annotated[Value, Quantity("i_n", "‰", "Gradient of the norm")]
NormMass = Annotated[Value, Quantity("Q_n", "t", "Mass of the norm")]
NormFactor = Annotated[Value, Quantity("k_n", "", "Factor of the norm")]
Factor = Annotated[Value, Quantity("k", "", "Factor for gradient and mass")]
Air = Annotated[Value, Quantity("θ", "°C", "Air temperature")]
Time = Annotated[Value, Quantity("t_move^norm", "min", "Time of the movement")]


@book.formula("table 1")
def base_time(time: NormTime, up_to: UpTo, norm_brakes: NormBrakes, length: Length, brakes: Brakes) -> Base:
    return se.lookup(time, (norm_brakes == brakes) & (up_to >= length))


@book.formula("table 2")
def factor(value: NormFactor, slopes: NormGradient, masses: NormMass, gradient: Gradient, mass: Mass) -> Factor:
    return se.interpolate(value, slopes, gradient, masses, mass)


@book.formula("eq. 1")
def movement(base: Base, factor: Factor, air: Air) -> Time:
    return base * factor * sympy.Piecewise((1.2, air < -20), (1.1, air < 0), (1, True))


class TimeNorm(se.Row):
    norm_brakes: NormBrakes
    up_to: UpTo
    time: NormTime


class FactorNorm(se.Row):
    gradient: NormGradient
    mass: NormMass
    factor: NormFactor


@se.block("movement", "Shunting movement")
class Movement(se.Block):
    length: Length
    brakes: Brakes
    gradient: Gradient
    mass: Mass
    air: Air
    times: Annotated[se.Table[TimeNorm], About("Norms of time")] = book.table(
        ["norm_brakes", "up_to", "time"],
        [("on", 100, 0.8), ("on", 300, 1.4), ("on", 800, 2.5), ("off", 100, 1), ("off", 300, 1.9), ("off", 800, 3.4)],
        "table 1",
    )
    factors: Annotated[se.Table[FactorNorm], About("Factors for gradient and mass")] = book.table(
        ["gradient", "mass", "factor"],
        [(0, 500, 1), (0, 3000, 1.1), (2, 500, 1.05), (2, 3000, 1.3), (6, 500, 1.2), (6, 3000, 1.8)],
        "table 2",
    )

    factor = se.result(factor, value="factors.factor", slopes="factors.gradient", masses="factors.mass")
    time = se.result(movement, headline=True)

    @se.result
    def base(self) -> Base:
        return self.apply(base_time, self.times)


# A wagon rolling down a hump: each row starts from the row above.

Speed = Annotated[Value, Quantity("v", "m/s", "Speed at the end of the section", minimum=0)]
Entry = Annotated[Value, Quantity("v_0", "m/s", "Speed at the start", minimum=0)]
Wind = Annotated[Value, Quantity("u", "m/s", "Speed of the wind", minimum=0)]
Angle = Annotated[Value, Quantity("β", "°", "Angle of the wind to the track", minimum=0, maximum=180)]
Area = Annotated[Value, Quantity("S", "m²", "Frontal area", above=0)]
Weight = Annotated[Value, Quantity("q", "tf", "Weight of the wagon", above=0)]
Rolling = Annotated[Value, Quantity("w_0", "kgf/tf", "Rolling resistance", minimum=0)]
Drag = Annotated[Value, Quantity("w_a", "kgf/tf", "Resistance of the air")]


@book.formula("eq. 2", empirical=True)
def drag(area: Area, weight: Weight, air: Air, entry: Entry, wind: Wind, angle: Angle) -> Drag:
    return 17.8 * area / ((273 + air) * weight) * (entry**2 + wind**2 + 2 * entry * wind * sympy.cos(angle))


@book.formula("eq. 3")
def speed(entry: Entry, length: Length, gradient: Gradient, rolling: Rolling, drag: Drag) -> Speed:
    gravity = se.constant(9.6, "m/s²", "Gravity, less the wheels' inertia")
    return sympy.sqrt(entry**2 + 2 * gravity * length * (gradient - rolling - drag) / se.conversion_factor("‰"))


class Section(se.Row):
    length: Length
    gradient: Gradient

    drag = se.result(drag)
    speed = se.result(speed)

    @se.result
    def entry(self) -> Entry:
        return self.previous("speed", self.parent.release)


@se.block("roll", "Roll of a wagon")
class Roll(se.Block):
    release: Entry
    weight: Weight
    area: Area
    rolling: Rolling
    air: Air
    wind: Wind
    angle: Angle
    sections: Annotated[se.Table[Section], About("Sections of the hump")]

    @se.result(headline=True)
    def speed(self) -> Speed:
        return self.sections[-1].speed


# A round beam on two supports: π, kN and MPa.

Load = Annotated[Value, Quantity("F", "kN", "Load at midspan", minimum=0)]
Diameter = Annotated[Value, Quantity("d", "mm", "Diameter", above=0)]
Stress = Annotated[Value, Quantity("σ", "MPa", "Bending stress")]


@book.formula("bending")
def stress(load: Load, length: Length, diameter: Diameter) -> Stress:
    return load * length / 4 / (sympy.pi * diameter**3 / 32) * se.conversion_factor("MPa*mm³/(kN*m)")


@se.block("beam", "Beam")
class Beam(se.Block):
    load: Load
    length: Length
    diameter: Diameter

    stress = se.result(stress, headline=True)


# Friction in a pipe: an equation with no closed form.

Friction = Annotated[Value, Quantity("λ", "", "Friction factor", above=0, below=1)]
Roughness = Annotated[Value, Quantity("ε", "mm", "Roughness", minimum=0)]
Reynolds = Annotated[Value, Quantity("Re", "", "Reynolds number", above=0)]


@book.equation("Colebrook", solve_for="friction")
def friction(friction: Friction, roughness: Roughness, diameter: Diameter, reynolds: Reynolds) -> tuple[Value, Value]:
    root = sympy.sqrt(friction)
    return 1 / root, -2 * sympy.log(roughness / (3.7 * diameter) + 2.51 / (reynolds * root), 10)


@se.block("pipe", "Pipe")
class Pipe(se.Block):
    roughness: Roughness
    diameter: Diameter
    reynolds: Reynolds

    friction = se.result(friction, headline=True)


@se.hookimpl
def specengine_register(registry: se.Registry) -> None:
    registry.add(Queue, Movement, Roll, Beam, Pipe)
