"""The lossless power flow of a train, load case by load case."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from calculations.design.load import MAX_BINS
from calculations.formats.rexs.drive import Body, Clutch, Mesh, Train
from calculations.formats.rexs.gears import teeth_of
from calculations.formats.rexs.model import Component, LoadCase, Model, in_case, reject
from calculations.formats.rexs.notes import Notes
from calculations.gearbox.linear import Equation, Terms, solve

ASSUMED_HOURS = 20000
_MOST_LOOK_UPS = 3_000_000
_SAME_SPEED = 0.01


class NoFlow(Exception):
    """Why the loads of a train cannot be found."""


class Given(NamedTuple):
    """What one load case prescribes. Speeds and torques count about a common sense of the parallel axes."""

    position: int
    speeds: tuple[tuple[Body, float], ...]
    torques: tuple[tuple[Body, float], ...]
    powers: tuple[tuple[Body, float], ...]
    reactions: tuple[Body, ...]


@dataclass(frozen=True)
class State:
    position: int
    share: float
    speeds: dict[Body, float]
    torques: dict[Body, float]  # from outside, and not 0
    forces: dict[Mesh, float]  # in one stage; times a gear's teeth its torque. The sign tells the flank

    def rolling_speed(self, mesh: Mesh) -> float:
        """Of the mesh's first gear, against its carrier."""
        return abs(self.speeds[mesh.bodies[0]] - (self.speeds[mesh.carrier] if mesh.carrier else 0))


class Duty(NamedTuple):
    hours: float
    states: list[State]


def tidy(number: float) -> float:
    """Without the last digits, which conversions leave behind."""
    return float(f"{number:.12g}")


def _links(train: Train, position: int) -> dict[Mesh | Clutch, dict[Body, int]]:
    """Each link holds Σ weight · speed at 0, and puts a torque of weight · force on each body."""
    links: dict[Mesh | Clutch, dict[Body, int]] = {}
    engaged = [clutch for clutch in train.clutches if position in clutch.positions]
    all_links: list[Mesh | Clutch] = [*train.meshes, *engaged]
    for link in all_links:
        weights = list(map(teeth_of, link.gears)) if isinstance(link, Mesh) else [1, -1]
        terms: dict[Body, int] = defaultdict(int)
        for body, weight in zip(link.bodies, weights, strict=True):
            terms[body] += weight
            if isinstance(link, Mesh) and link.carrier:
                terms[link.carrier] -= weight
        links[link] = {body: weight for body, weight in terms.items() if weight and not body.is_fixed}
    return {link: terms for link, terms in links.items() if terms}


def speeds_in(train: Train, position: int, given: tuple[tuple[Body, float], ...]) -> Terms:
    """Of the bodies whose speed follows from the given ones."""
    equations = [Equation(link, terms) for link, terms in _links(train, position).items()]
    equations += [Equation(body, {body: 1}) for body in train.bodies if body.is_fixed]
    speeds = solve(equations).values
    for body, speed in given:
        if body not in speeds:
            equations.append(Equation(body, {body: 1}, Fraction(speed)))
            speeds = solve(equations).values
        elif not math.isclose(abs(speeds[body]), abs(speed), rel_tol=_SAME_SPEED):
            raise NoFlow(f'"{body.name}" is to run at {speed:g} rpm, but the gears give it {float(speeds[body]):g}')
    return speeds


def balance_in(train: Train, position: int, torques: dict[Body, float], reactions: tuple[Body, ...]) -> Terms:
    """The force of each link, and the torque on each body that takes a reaction."""
    links = _links(train, position)
    on_body: dict[Body, Terms] = {body: {} for body in train.bodies if not body.is_fixed}
    for link, terms in links.items():
        for body, weight in terms.items():
            on_body[body][link] = Fraction(weight)
    for body in reactions:
        on_body[body][body] = Fraction(1)
    values, conflict = solve(Equation(body, terms, -Fraction(torques.get(body, 0))) for body, terms in on_body.items())
    if conflict:
        raise NoFlow("no load or engaged coupling takes up the torque")
    if open_meshes := [link for link in links if isinstance(link, Mesh) and link not in values]:
        raise NoFlow(f'the file leaves open how much torque passes through "{open_meshes[0].stage.label}"')
    return values


def _sense(shaft: Component) -> int:
    """A shaft's speed and torque are signed about its own axis, which may point the other way."""
    try:
        return 1 if max(map(float, shaft.value("u_axis_vector")), key=abs) > 0 else -1
    except (TypeError, ValueError, OverflowError):
        return 1


def _given(model: Model, bodies: list[Body], case: LoadCase) -> Given:
    shafts = [(body, in_case(shaft, case)) for body in bodies for shaft in body.shafts]
    loads = [(body, in_case(load, case), _sense(shaft)) for body in bodies for load, shaft in body.loads]
    # Where nothing is flagged as defining, any value does; elsewhere an unflagged value is a result.
    defining = [(body, shaft) for body, shaft in shafts if shaft.flag("defines_speed")]
    defining = defining or [(body, shaft) for body, shaft in shafts if not body.carrier]
    speeds = [(body, n * _sense(shaft)) for body, shaft in defining if (n := shaft.number("rotational_speed"))]
    speeds += [
        (body, 0.0) for body, shaft in defining if shaft.flag("defines_speed") and shaft.number("rotational_speed") == 0
    ]
    are_flagged = any(load.flag("defines_torque") for _, load, _ in loads)
    torques, powers, reactions = [], [], []
    for body, load, sense in loads:
        if load.flag("transmits_torque") is False:
            continue
        torque, power = load.number("torque_around_u_axis"), load.number("power")
        defines = load.flag("defines_torque") if are_flagged else torque or power
        if defines and torque:
            torques.append((body, torque * sense))
        elif defines and power:
            powers.append((body, power))
        elif not defines and load.flag("transmits_torque"):
            reactions.append(body)
    position = round(in_case(model.unit, case).number("gear_shift_index") or 1)
    return Given(position, tuple(speeds), tuple(torques), tuple(powers), tuple(dict.fromkeys(reactions)))


def _state(train: Train, given: Given, notes: Notes) -> State:
    speeds = {body: float(speed) for body, speed in speeds_in(train, given.position, given.speeds).items()}
    torques: dict[Body, float] = defaultdict(float)
    for body, torque in given.torques:
        torques[body] += torque
    for body, power in given.powers:
        if not speeds.get(body):
            raise NoFlow(f'"{body.name}" has a power, but no speed')
        torques[body] += 30000 * power / (math.pi * speeds[body])
    reactions = given.reactions
    if not reactions and len(torques) > 1:
        reactions = (min(torques, key=lambda body: torques[body] * speeds.get(body, 0)),)
        del torques[reactions[0]]
        notes.add("set_aside", "The output torque, which follows from the other loads", reactions[0].name)
    if len(torques) > 1 and not all(mesh.is_cylindrical for mesh in train.meshes):
        notes.add("assumed", "A bevel or worm stage reverses the sense of rotation, which decides how loads add up")
    values = balance_in(train, given.position, torques, reactions) if torques else {}
    forces = {mesh: float(values[mesh]) / mesh.count for mesh in train.meshes if values.get(mesh)}
    for mesh in forces:
        if any(body not in speeds for body in (*mesh.bodies, mesh.carrier) if body):
            raise NoFlow(f'the speed of "{mesh.stage.label}" is left open')
    for body in reactions:
        torques[body] += float(values.get(body, 0))
    return State(given.position, 0, speeds, {body: torque for body, torque in torques.items() if torque}, forces)


def times_of(model: Model, notes: Notes) -> list[float]:
    """The hours of each load case."""
    base = model.unit
    units = [in_case(base, case) for case in model.cases] or [base]
    if len(units) * (len(model.of_type("shaft")) + len(model.of_type("external_load"))) > _MOST_LOOK_UPS:
        reject(f"The model's load cases times its shafts and loads exceed the limit of {_MOST_LOOK_UPS:,}")
    hours = [max(unit.number("operating_time") or 0, 0) for unit in units]
    fractions = [max(unit.number("operating_time_fraction") or 0, 0) for unit in units]
    if not any(fractions) and len(set(hours)) > 1:
        return hours
    if not (life := max(hours)):
        life = ASSUMED_HOURS
        notes.add("assumed", f"A life of {ASSUMED_HOURS} h, as the file gives no operating time")
    if len(units) == 1:
        return [life]
    if not any(fractions):
        fractions = [100 / len(units)] * len(units)
        notes.add("assumed", "Equal shares of the time for the load cases")
    elif any(unit.number("operating_time_fraction") is None for unit in units):
        notes.add("assumed", "No time for the load cases that give no share; they are checked statically")
    if abs((total := sum(fractions)) - 100) > 0.5:
        notes.add("assumed", f"The shares of the load cases, which sum to {total:g} %, fill the whole life")
    return [life * fraction / total for fraction in fractions]


def duty_of(model: Model, train: Train, times: list[float], notes: Notes) -> Duty:
    """Time in which the train stands still does not count."""
    bodies = [body for body in train.bodies if not body.is_fixed]
    cases = []
    for number, (case, time) in enumerate(zip(model.cases or [{}], times, strict=True), start=1):
        given = _given(model, bodies, case)
        if any(speed for _, speed in given.speeds):
            cases.append((number, given, time))
        elif given.torques or given.powers:
            notes.add("set_aside", "Torque without any speed", f"load case {number}")
    if len(cases) > MAX_BINS:
        merged: dict[Given, tuple[int, Given, float]] = {}
        for number, given, time in cases:
            merged[given] = (number, given, time + merged.get(given, (0, given, 0))[2])
        if len(cases := list(merged.values())) > MAX_BINS:
            reject(f"The model has {len(cases)} different load cases, more than the limit of {MAX_BINS}")
    hours, states = sum(time for *_, time in cases), []
    for number, given, time in cases:
        try:
            states.append(replace(_state(train, given, notes), share=tidy(time / (hours or 1))))
        except NoFlow as reason:
            raise NoFlow(f"in load case {number} {reason}" if model.cases else str(reason)) from None
    if not any(state.forces and state.share for state in states):
        raise NoFlow("the file gives them no torque" if cases else "the file gives them no speed")
    return Duty(tidy(hours), states)
