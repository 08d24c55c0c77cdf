"""The speeds and torques in one shift position, per unit of input speed and input torque."""

from dataclasses import dataclass
from fractions import Fraction

from calculations.design.gearbox import Gearbox, Speed
from calculations.gearbox.linear import Equation, solve
from calculations.gearbox.links import Link, engaged_in, listed, named, shafts_named

_OUTPUT = "output torque"
_MOST_ROUNDS = 8
_LARGEST_RATIO = 1e12


class FlowError(Exception):
    """A speed in which the gearbox cannot run."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Torques:
    forces: dict[Link, Fraction]  # of the links that carry load; a mesh's times a gear's teeth is its torque
    output: Fraction  # delivered, in the sense of the input's torque


@dataclass(frozen=True)
class Flow:
    speed: Speed
    input: str
    output: str
    links: list[Link]
    turns: dict[str, Fraction]  # a shaft that nothing drives has none

    @property
    def ratio(self) -> Fraction:
        return 1 / self.turns[self.output]

    def rolling(self, link: Link) -> Fraction:
        """The speed of the link's first shaft against its carrier."""
        turn = self.turns.get(link.shafts[0]) or Fraction(0)
        return turn - self.turns.get(link.carrier, 0) if link.carrier else turn

    def torques(self, input_drives: bool = True) -> Torques:
        """Each mesh loses a part of the power that rolls through it, so the losses depend on the power's direction."""
        sense = 1 if input_drives else -1
        # Without planets, losses turn no power round, so any first guess is safe; mostly the pinions drive.
        lossy = [] if any(link.carrier for link in self.links) else [link for link in self.links if link.efficiency < 1]
        driven = dict.fromkeys(lossy, int(input_drives))
        for _ in range(_MOST_ROUNDS):
            torques = self._in_balance(driven)
            into_first = {link: sense * f * link.weights[0] * self.rolling(link) for link, f in torques.forces.items()}
            found = {link: int(power < 0) for link, power in into_first.items() if power and link.efficiency < 1}
            if (
                found == {link: side for link, side in driven.items() if link in torques.forces}
                and torques.output / self.ratio > 0
            ):
                return torques
            driven = found
        meshes = [link for link in torques.forces if link.kind == "pair"]
        end = "input" if input_drives else "output"
        raise FlowError(
            "gearbox_locked", f"friction in {named(meshes)} locks {shafts_named(meshes)} when the {end} drives"
        )

    def _in_balance(self, driven: dict[Link, int]) -> Torques:
        on_shaft: dict[str, dict[Link | str, Fraction]] = {self.input: {}, self.output: {_OUTPUT: Fraction(-1)}}
        for link in self.links:
            for shaft, torque in link.terms[driven.get(link)].items():
                on_shaft.setdefault(shaft, {})[link] = torque
        values, conflict = solve(Equation(shaft, terms, -(shaft == self.input)) for shaft, terms in on_shaft.items())
        if conflict:
            raise FlowError("gearbox_locked", f"friction locks {listed('shaft', conflict)}")
        if open_meshes := [link for link in self.links if link.kind == "pair" and link not in values]:
            raise FlowError(
                "gearbox_ambiguous",
                f"the power can take more than one path through {named(open_meshes)}, between "
                f"{shafts_named(open_meshes)}. Release one path; for equal countershafts, describe one with a count",
            )
        return Torques({link: values[link] for link in self.links if values.get(link)}, values[_OUTPUT])


def flow_in(speed: Speed, gearbox: Gearbox, all_links: list[Link]) -> Flow:
    links, output = engaged_in(speed, gearbox, all_links), speed.output or gearbox.output
    equations = [Equation(link, link.terms[None]) for link in links]
    turns, conflict = solve([Equation(None, {gearbox.input: 1}, 1), *equations])
    if turns.get(output) == 0:
        conflict = solve([Equation(None, {output: 1}, 1), *equations]).conflict
    if locking := [link for link in links if link in conflict]:
        raise FlowError("gearbox_locked", f"{shafts_named(locking)} cannot turn, held by {named(locking)}")
    if output not in turns:
        raise _why_output_is_free(gearbox.input, output, links, turns)
    if any(turn and not 1 / _LARGEST_RATIO < abs(turn) < _LARGEST_RATIO for turn in turns.values()):
        raise FlowError("not_calculable", f"a shaft's ratio to the input is beyond {_LARGEST_RATIO:.0e}")
    return Flow(speed, gearbox.input, output, links, turns)


def _why_output_is_free(start: str, output: str, links: list[Link], turns: dict[str, Fraction]) -> FlowError:
    reached, used = {start: None}, []
    while onward := [link for link in links if link not in used and reached.keys() & link.touched]:
        used += onward
        reached |= {shaft: None for link in onward for shaft in link.touched if turns.get(shaft) != 0}
    if output not in reached:
        through = f" through {named(used)}" if used else ""
        message = f'nothing leads to the output "{output}"; the input reaches only {listed("shaft", reached)}{through}'
        return FlowError("gearbox_disconnected", message)
    free = [shaft for shaft in reached if shaft not in turns]
    around = [link for link in used if set(free) & set(link.touched)]
    return FlowError(
        "gearbox_ambiguous",
        f"{named(around)} leave the speed of {listed('shaft', free)} open. Fix or brake one of them",
    )
