"""From a design to jobs: each pair with its own load, and with what its gears meet elsewhere."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from pydantic import ValidationError

from calculations.design.gearbox import Gearbox
from calculations.design.globoid import GloboidDrive
from calculations.design.load import Bin, Load, Machines
from calculations.design.models import GEARS, Design, Pair
from calculations.findings import Finding
from calculations.gearbox.assembly import check_assembly
from calculations.gearbox.cycle import Cycle, State, cycle_of
from calculations.gearbox.links import Link, links_of, listed
from calculations.gearbox.result import finding
from calculations.gearbox.shared import Settled, settle
from calculations.service import Job, OtherMesh, Service

# K_γ by the number of meshes that share the load: for 3 to 7 the planet values of IEC 61400-4.
_MESH_LOAD_FACTORS = {1: 1.0, 2: 1.1, 3: 1.1, 4: 1.25, 5: 1.35, 6: 1.44, 7: 1.47}
_FOR_MORE_MESHES = 1.6
_CREEPING = 1e-4  # rpm; stands for a mesh that carries torque without rolling
_AN_INSTANT = 1e-12


@dataclass(frozen=True)
class Plan:
    design: Design
    jobs: list[Job]  # in the order of the pairs
    cycle: Cycle | None = None

    @cached_property
    def parts(self) -> list[Pair | GloboidDrive]:
        """All that is rated on its own: the pairs, then the globoid drives."""
        return [*(job.pair for job in self.jobs), *self.design.globoid_drives]


def plan_of(design: Design) -> Plan:
    if (gearbox := design.gearbox) is None:
        return Plan(design, [Job(pair) for pair in design.pairs])
    settled = settle((pair for pair in design.pairs if pair.is_on_shafts), design)
    pairs = [one.pair for one in settled]
    links = links_of(gearbox, pairs)
    cycle = cycle_of(gearbox, links)
    meshes = [link for link in links if link.kind == "pair"]
    alone = [_job(one, link, gearbox, cycle.states) for one, link in zip(settled, meshes, strict=True)]
    jobs = {job.pair.name: _with_other_meshes(job, alone) for job in alone}
    cycle = replace(cycle, findings=[*check_assembly(gearbox, pairs, design), *cycle.findings])
    return Plan(design, [jobs.get(pair.name) or Job(pair) for pair in design.pairs], cycle)


def mesh_load_factor(count: int) -> float:
    return _MESH_LOAD_FACTORS.get(count, _FOR_MORE_MESHES)


def _job(settled: Settled, link: Link, gearbox: Gearbox, states: list[State]) -> Job:
    pair, findings = settled.pair, list(_taken_notes(settled))
    shafts = [gearbox.shaft_by_name[name] for name in link.shafts]
    many = max(shafts, key=lambda shaft: (shaft.count, shaft.mesh_load_factor or 0))
    forces = [state.force(link) / many.count for state in states]
    load = None
    if any(forces):
        try:
            load = _load(gearbox, [abs(force * pair.pinion.teeth) for force in forces], link, states)
        except ValidationError:
            message = "The gearbox gives this pair a torque or a speed outside the range that can be rated."
            findings.append(finding("error", "not_calculable", message))
    else:
        why = "carries no load in any row of the duty cycle" if states else "has no load; see the gearbox's findings"
        findings.append(finding("note", "not_loaded", f"This pair {why}."))
    service = Service(
        contacts=(many.count // shafts[0].count, many.count // shafts[1].count),
        flanks=tuple(int(math.copysign(1, force)) for force in forces),
        mesh_load_factor=mesh_load_factor(many.count),
        derived=(*settled.taken, ("T_1", 0), ("n_1", 0)),
        stated=(("K_gamma", many.mesh_load_factor),) if many.mesh_load_factor and load else (),
        findings=tuple(findings),
    )
    return Job(pair.model_copy(update={"load": load}), service)


def _load(gearbox: Gearbox, torques: list[float], link: Link, states: list[State]) -> Load:
    """A step for each row of the duty cycle. The nominal load is the chosen row's, or the highest that lasts."""
    lasts = any(torque and state.row.share for torque, state in zip(torques, states, strict=True))
    steps = [
        Bin(
            torque=torque,
            share=state.row.share or _AN_INSTANT * (not lasts),
            speed=max(state.rolling_speed(link), _CREEPING),
        )
        if torque
        else Bin(torque=0, share=state.row.share)
        for torque, state in zip(torques, states, strict=True)
    ]
    highest = max((step for step in steps if step.share), key=lambda step: (float(f"{step.torque:.9g}"), step.share))
    chosen = steps[gearbox.nominal_row - 1] if gearbox.nominal_row else highest
    nominal = chosen if chosen.torque else highest
    machines = gearbox.model_dump(include=set(Machines.model_fields), exclude_unset=True)
    return Load(
        torque=nominal.torque, speed=nominal.speed or _CREEPING, hours=gearbox.hours, spectrum=steps, **machines
    )


def _taken_notes(settled: Settled) -> Iterator[Finding]:
    for (symbol, side), source in settled.taken.items():
        size = "profile shift" if symbol == "x" else "tip diameter"
        message = f'The {GEARS[side]}\'s {size} is the one that follows from pair "{source}".'
        yield finding("note", "shared_gear", message, GEARS[side])


def _loaded_flanks(job: Job) -> set[int]:
    steps = job.pair.load.spectrum if job.pair.load else None
    return {flank for flank, step in zip(job.service.flanks, steps or (), strict=False) if step.torque and step.share}


def _with_other_meshes(job: Job, jobs: list[Job]) -> Job:
    if not (own := _loaded_flanks(job)):
        return job
    findings, others, both_flanks = list(job.service.findings), [], []
    for side, gear in enumerate(job.pair.gears):
        elsewhere = [
            OtherMesh(side, other, there)
            for other in jobs
            for there, same in enumerate(other.pair.gears)
            if gear.name and same.name == gear.name and other is not job
        ]
        both_flanks.append(len(own.union(*(_loaded_flanks(mesh.job) for mesh in elsewhere))) > 1)
        if on_same_flank := [mesh for mesh in elsewhere if own & _loaded_flanks(mesh.job)]:
            others += on_same_flank
            names = listed("pair", (mesh.job.pair.name for mesh in on_same_flank))
            message = f"The {GEARS[side]}'s cycles, damage and safety include its work on the same flank in {names}."
            findings.append(finding("note", "shared_gear", message, GEARS[side]))
    if len(own) > 1 and job.pair.is_asymmetric:
        message = "The duty loads both flanks of these asymmetric teeth, but only the drive flank's form is rated."
        findings.append(finding("warning", "coast_flank_not_rated", message))
    service = replace(
        job.service, both_flanks=(both_flanks[0], both_flanks[1]), findings=tuple(findings), other_meshes=tuple(others)
    )
    return Job(job.pair, service)
