"""Whether the shafts can stand where their pairs need them."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from calculations.design.models import Pair, Rules
from calculations.findings import Finding
from calculations.gearbox.links import listed
from calculations.gearbox.result import finding
from calculations.gearbox.shared import sizes_of

_SAME_DISTANCE = 0.01  # mm

Ends = frozenset[str]


def check_distances(axes: dict[str, str], pairs: list[Pair], rules: Rules) -> Iterator[Finding]:
    between: dict[Ends, list[Pair]] = {}
    for pair in pairs:
        between.setdefault(frozenset(axes[str(gear.shaft)] for gear in pair.gears), []).append(pair)
    distances: dict[Ends, float] = {}
    for ends, group in between.items():
        of_each = [pair.centre_distance or abs(sizes_of(pair, rules).a_w[0]) for pair in group]
        if len(ends) == 1:
            message = f"The {_shafts(group)} are in line, so {_pairs(group)} cannot mesh."
            yield finding("error", "centre_distances_differ", message)
        elif max(of_each) - min(of_each) > _SAME_DISTANCE:
            each = ", ".join(f'"{pair.name}" {a_w:.3f} mm' for pair, a_w in zip(group, of_each, strict=True))
            message = f"The pairs between {_shafts(group)} need one centre distance, but have: {each}."
            yield finding("error", "centre_distances_differ", message)
        elif np.isfinite(of_each[0]):
            distances[ends] = of_each[0]
    yield from _check_reach(distances, between)
    yield from _check_mates(axes, pairs, distances, rules)


def _shafts(pairs: list[Pair]) -> str:
    return listed("shaft", (str(gear.shaft) for pair in pairs for gear in pair.gears))


def _pairs(pairs: list[Pair]) -> str:
    return listed("pair", (pair.name for pair in pairs))


def _check_reach(distances: dict[Ends, float], between: dict[Ends, list[Pair]]) -> Iterator[Finding]:
    """No centre distance may exceed a way round over other shafts; the shortest ways are Floyd's."""
    place = {axis: index for index, axis in enumerate(sorted({axis for ends in distances for axis in ends}))}
    shortest = np.full((len(place), len(place)), np.inf)
    for (one, other), distance in distances.items():
        shortest[place[one], place[other]] = shortest[place[other], place[one]] = distance
    for via in range(len(place)):
        shortest = np.minimum(shortest, shortest[:, [via]] + shortest[via])
    for ends, distance in distances.items():
        if distance > (reach := shortest[tuple(place[axis] for axis in ends)]) + _SAME_DISTANCE:
            apart = f"The {_shafts(between[ends])} stand {distance:.3f} mm apart for {_pairs(between[ends])}"
            message = f"{apart}, but the pairs that join them over other shafts reach only {reach:.3f} mm."
            yield finding("error", "shafts_out_of_reach", message)


def _check_mates(
    axes: dict[str, str], pairs: list[Pair], distances: dict[Ends, float], rules: Rules
) -> Iterator[Finding]:
    """Two mates of one gear run in one plane, unless that gear is wide enough for both."""
    meshes: dict[str, list[tuple[Pair, int]]] = {}
    for pair in pairs:
        for side, gear in enumerate(pair.gears):
            if gear.name and pair.gears[1 - side].teeth > 0:
                meshes.setdefault(gear.name, []).append((pair, 1 - side))
    for name, both in ((name, both) for name, own in meshes.items() for both in combinations(own, 2)):
        mates, shared = [pair.gears[side] for pair, side in both], both[0][0].gears[1 - both[0][1]]
        room = distances.get(frozenset(axes[str(mate.shaft)] for mate in mates))
        if room is None or (mates[0].name and mates[0].name in _mates_of(mates[1].name, pairs)):
            continue
        needed = sum(sizes_of(pair, rules).d_a[side, 0] for pair, side in both) / 2
        if needed > room and shared.face_width < sum(mate.face_width for mate in mates):
            these = f'The mates of gear "{name}" in {_pairs([pair for pair, _ in both])}'
            message = (
                f"{these} hit each other: their tips need {needed:.2f} mm, and their shafts stand {room:.2f} mm apart."
            )
            yield finding("error", "gears_collide", f"{message} Part them, or make that gear as wide as both together.")


def _mates_of(name: str | None, pairs: list[Pair]) -> list[str | None]:
    return [pair.gears[1 - side].name for pair in pairs for side in (0, 1) if name and pair.gears[side].name == name]
