"""Complete ISO ratings per CPU second: `calculations.sweep` beside python-gearbox, in one process.

pip install --editable ".[bench]"; python -m benchmarks.sweep
"""

import json
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from gearbox.standards.iso import Bending, Pitting
from gearbox.transmition.gears import Gear, Lubricant, Material, Tool, Transmition

from calculations import sweep
from calculations.examples import EXAMPLES

_ROWS, _PEER_ROWS, _ROUNDS = 200_000, 2000, 7


def design() -> dict[str, Any]:
    """Example 1 of ISO/TR 6336-30, with the centre distance and the tips left to follow the teeth."""
    example = json.loads(EXAMPLES["iso-tr-6336-30-example-1"].read_bytes())
    pair = example["pairs"][0]
    del pair["centre_distance"], pair["pinion"]["tip_diameter"], pair["wheel"]["tip_diameter"]
    return example


def variants(rows: int, every_field: bool) -> dict[str, Any]:
    random = np.random.default_rng(1)
    width = random.uniform(80, 120, rows)
    fields = {
        "pinion.teeth": random.integers(17, 31, rows),
        "wheel.teeth": random.integers(80, 121, rows),
        "pinion.profile_shift": random.uniform(0.1, 0.5, rows),
        "pinion.face_width": width,
        "wheel.face_width": width,
    }
    others = {
        "normal_module": random.choice([6, 7, 8, 9, 10], rows),
        "helix_angle": random.uniform(10, 20, rows),
        "load.torque": random.uniform(6000, 12000, rows),
    }
    return fields | others if every_field else fields


def by_peer(rows: list[dict[str, float]]) -> list[float]:
    """Returns each pinion's contact stress. The peer needs a hardness up to 470 HB, and a thick rim."""
    tool = Tool(ha_p=1, hf_p=1.4, rho_fp=0.39, x=0, rho_ao=0, delta_ao=0, nc=10, c=0.4)
    steel, oil = Material(sh_limit=1500, sf_limit=500, brinell=470, classification="Eh"), Lubricant(v40=320)
    stresses = []
    for row in rows:
        z_1, z_2, width = row["pinion.teeth"], row["wheel.teeth"], row["pinion.face_width"]
        shared = {"profile": tool, "material": steel, "b": width, "bs": width, "rz": 6, "l": 125}
        shared |= {"m": row.get("normal_module", 8), "beta": row.get("helix_angle", 15.8), "precision_grade": 5}
        shared |= {"shaft_diameter": 100, "schema": 1, "favorable_contact": False}
        teeth = (z_1, row["pinion.profile_shift"]), (z_2, 0)
        gears = [Gear(z=z, x=x, sr=shared["m"] * (z / 2 - 1.4), **shared) for z, x in teeth]
        power = row.get("load.torque", 9000) * 360 * np.pi / 30000
        pair = Transmition(oil, 360, 360 * z_1 / z_2, 2, power, 50000, gears, ka=1, sf_min=1.4, sh_min=1)
        flank, _root = Pitting(pair).calculate(), Bending(pair).calculate
        stresses.append(flank["sigmaHOne"])
    return stresses


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def compare(every_field: bool) -> str:
    """The best of several rounds, taken in turn so that both meet the same machine."""
    fields = variants(_ROWS, every_field)
    rows = [{path: column[row].item() for path, column in fields.items()} for row in range(_PEER_ROWS)]
    works = partial(by_peer, rows), partial(sweep, design(), fields)
    peer, ours = np.min([[cpu_seconds(work) for work in works] for _ in range(_ROUNDS)], axis=0) / (_PEER_ROWS, _ROWS)
    return f"{peer * 1e6:.0f} µs | {ours * 1e6:.2f} µs | {peer / ours:.0f}"


if __name__ == "__main__":
    print("| Varied | python-gearbox | sweep | Ratio |")
    print("|---|--:|--:|--:|")
    print(f"| Teeth, shift and width | {compare(every_field=False)} |", flush=True)
    print(f"| Also module, helix angle and torque | {compare(every_field=True)} |")
