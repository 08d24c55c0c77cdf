"""A pair's whole rating beside two finite-element form factors of the same accuracy.

pip install --editable ".[bench]"; python -m benchmarks.tooth_analysis
"""

import time
from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks import finite_elements
from calculations import rate
from calculations.quantities import Quantities
from calculations.root_stress.body import VirtualGear
from calculations.root_stress.tooth import solve_tooth

_DEEP = {"addendum": 1.25, "dedendum": 1.48, "root_radius": 0.352}
_PAIRS = {"Spur": (0, {}), "Spur, deep rack": (0, _DEEP), "Helical": (15, {}), "Helical, deep rack": (10, _DEEP)}
_FINENESSES = np.arange(1, 12.1, 0.5)


def design_of(helix_angle: float, rack: dict[str, float]) -> dict[str, Any]:
    gear = {"face_width": 30, "rack": rack, "material": "16MnCr5", "accuracy_grade": 6}
    pair = {"name": "Pair", "normal_module": 4.5, "helix_angle": helix_angle}
    pair |= {"pinion": gear | {"teeth": 35}, "wheel": gear | {"teeth": 50}}
    return {"name": "Benchmark", "pairs": [pair | {"load": {"torque": 641, "speed": 420, "hours": 10000}}]}


def seconds(work: Callable[[], object]) -> float:
    """The least of seven, with no gear's solution kept from before."""
    times = []
    for _ in range(7):
        solve_tooth.cache_clear()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def compare(design: dict[str, Any]) -> str:
    values = rate(design)["pairs"][0]["values"]
    gears = [VirtualGear.of(Quantities.of_result(values), gear) for gear in (0, 1)]
    converged = np.array([finite_elements.form_factor(gear, 24) for gear in gears])

    def by_elements(fineness: float) -> list[float]:
        return [finite_elements.form_factor(gear, fineness) for gear in gears]

    ours = np.abs(values["Y_FS_bem"] / converged - 1).max()
    errors = np.array([np.abs(by_elements(fineness) / converged - 1).max() for fineness in _FINENESSES])
    # The coarsest mesh from which on every finer one is as accurate, so that a lucky one does not count.
    index = min(int(np.flatnonzero(np.r_[True, errors > ours])[-1]), len(errors) - 1)
    rating, elements = seconds(lambda: rate(design)), seconds(lambda: by_elements(_FINENESSES[index]))
    return f"{ours:.2%} | {errors[index]:.2%} | {1000 * rating:.0f} | {1000 * elements:.0f} | {rating / elements:.2f}"


if __name__ == "__main__":
    print("| Pair | Our error | FE error | Rating, ms | Two FE, ms | Ratio |\n|---|--:|--:|--:|--:|--:|")
    for name, (helix_angle, rack) in _PAIRS.items():
        print(f"| {name} | {compare(design_of(helix_angle, rack))} |", flush=True)
