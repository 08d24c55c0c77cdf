"""Whether the gearbox can be put together: centre distances and planets."""

import math
from collections.abc import Iterator

from calculations.design.gearbox import Gearbox, Shaft
from calculations.design.models import Pair, Rules
from calculations.findings import Finding
from calculations.gearbox.links import listed
from calculations.gearbox.result import finding
from calculations.gearbox.shared import sizes_of

_SAME_DISTANCE = 0.01  # mm


def axes_of(gearbox: Gearbox, pairs: list[Pair]) -> dict[str, str]:
    """For each shaft, the first shaft on its axis."""
    shafts = gearbox.shaft_by_name
    in_line = [(shaft.name, shaft.coaxial_with) for shaft in gearbox.shafts]
    in_line += [(clutch.shaft, clutch.other_shaft) for clutch in gearbox.clutches]
    for pair in pairs:
        ends = [shafts[str(gear.shaft)] for gear in pair.gears]
        in_line += [(one.name, other.carrier) for one, other in (ends, ends[::-1]) if not one.carrier]
    order = list(shafts)
    axes = {name: name for name in order}
    for one, other in ((one, other) for one, other in in_line if other):
        kept, dropped = sorted((axes[one], axes[other]), key=order.index)
        axes = {name: kept if axis == dropped else axis for name, axis in axes.items()}
    return axes


def check_assembly(gearbox: Gearbox, pairs: list[Pair], rules: Rules) -> Iterator[Finding]:
    yield from _check_centre_distances(gearbox, pairs, rules)
    for planet in (shaft for shaft in gearbox.shafts if shaft.carrier and shaft.count > 1):
        yield from _check_planets(planet, gearbox, pairs, rules)


def _check_centre_distances(gearbox: Gearbox, pairs: list[Pair], rules: Rules) -> Iterator[Finding]:
    axes = axes_of(gearbox, pairs)
    between: dict[frozenset[str], list[Pair]] = {}
    for pair in pairs:
        between.setdefault(frozenset(axes[str(gear.shaft)] for gear in pair.gears), []).append(pair)
    for ends, group in between.items():
        shafts = listed("shaft", (str(gear.shaft) for pair in group for gear in pair.gears))
        if len(ends) == 1:
            message = f"The {shafts} are in line, so {listed('pair', (pair.name for pair in group))} cannot mesh."
            yield finding("error", "centre_distances_differ", message)
        elif len(group) > 1:
            distances = [pair.centre_distance or abs(sizes_of(pair, rules).a_w[0]) for pair in group]
            if max(distances) - min(distances) > _SAME_DISTANCE:
                each = ", ".join(f'"{pair.name}" {a_w:.3f} mm' for pair, a_w in zip(group, distances, strict=True))
                message = f"The pairs between {shafts} need one centre distance, but have: {each}."
                yield finding("error", "centre_distances_differ", message)


def _check_planets(planet: Shaft, gearbox: Gearbox, pairs: list[Pair], rules: Rules) -> Iterator[Finding]:
    meshes = [(pair, side) for pair in pairs for side in (0, 1) if pair.gears[side].shaft == planet.name]
    mates = [pair.gears[1 - side] for pair, side in meshes]
    central = [not gearbox.shaft_by_name[str(mate.shaft)].carrier for mate in mates]
    these = f'The {planet.count} planets "{planet.name}"'
    for pair, side in (mesh for mesh, is_central in zip(meshes, central, strict=True) if is_central):
        w = sizes_of(pair, rules)
        if (tip := w.d_a[side, 0]) >= (room := 2 * abs(w.a_w[0]) * math.sin(math.pi / planet.count)):
            message = f"{these} touch each other: their tips are {tip:.2f} mm across, their axes {room:.2f} mm apart."
            yield finding("error", "planets_collide", message)
    if len(meshes) < 2:
        return
    names = {pair.gears[side].name for pair, side in meshes}
    if len(meshes) > 2 or not all(central) or len(names) > 1 or None in names:
        limit = "That is checked only for one planet gear, shared by its name between two central gears."
        yield finding("warning", "assembly_not_checked", f"{these} may not fit at equal spacing. {limit}")
    elif (teeth := abs(mates[0].teeth - mates[1].teeth)) % planet.count:
        in_pairs = listed("pair", (pair.name for pair, _ in meshes))
        why = f"the {teeth} teeth of sun and ring do not divide by {planet.count}"
        message = f"{these} do not fit at equal spacing in {in_pairs}: {why}."
        yield finding("error", "planets_do_not_assemble", message)
