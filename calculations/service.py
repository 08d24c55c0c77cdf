"""What a gearbox tells one of its pairs besides the load."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from calculations.arrays import Array
from calculations.design.models import Pair
from calculations.findings import Finding

if TYPE_CHECKING:
    from calculations.iso6336.life import Curve


@dataclass(frozen=True)
class Service:
    """The defaults are those of a pair on its own."""

    contacts: tuple[int, int] = (1, 1)  # of each gear per turn, as a sun has with its planets
    flanks: tuple[int, ...] = ()  # by step: ±1, one sign for one flank in all a gear's meshes; 0 if it makes no cycles
    both_flanks: tuple[bool, bool] = (False, False)
    mesh_load_factor: float = 1
    derived: tuple[tuple[str, int], ...] = ()  # symbols, each with a gear, that stand in the pair but were not entered
    stated: tuple[tuple[str, float], ...] = ()  # symbols that were entered for the gearbox
    findings: tuple[Finding, ...] = ()
    other_meshes: tuple["OtherMesh", ...] = ()


ALONE = Service()


@dataclass(frozen=True)
class Job:
    """A pair that can be rated without the rest of its design."""

    pair: Pair
    service: Service = ALONE


@dataclass(frozen=True)
class OtherMesh:
    side: int  # of the gear in this pair
    job: Job
    side_there: int


class Exposure(NamedTuple):
    """What one mesh does to the flanks or the roots of one gear, as (steps, rows)."""

    stress: Array
    cycles: Array
    flanks: Array
    curve: "Curve | None" = None
