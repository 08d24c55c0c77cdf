"""The design file: the one schema for files, API bodies and forms."""

from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from calculations.design.fields import Model, Name, Number, Text, quantity, refuse
from calculations.design.gear import Gear
from calculations.design.given import Given, checked_given
from calculations.design.materials import Material, completed

GEARS = ("pinion", "wheel")
MAX_PAIRS = 500


class Load(Model):
    """The load on the pinion."""

    torque: Number = quantity("T_1", low=1e-6, high=1e9)
    speed: Number = quantity("n_1", low=1e-4, high=1e6)
    hours: Number = quantity("L_h", low=1e-3, high=1e7)
    application_factor: Number = quantity("K_A", 1, low=1, high=10)
    peak_torque: Number | None = quantity("T_peak", None, low=1e-6, high=1e10, hint="Adds a static check")

    @model_validator(mode="after")
    def _peak_is_highest(self) -> Self:
        if self.peak_torque is not None and self.peak_torque < self.torque:
            raise refuse(f"must be at least the torque, {self.torque:g} N·m", "peak_torque")
        return self


class Lubricant(Model):
    """The oil."""

    viscosity_40: Number = quantity("nu_40", 220, low=1, high=5000)


class Mounting(Model):
    """The shaft that carries the smaller gear."""

    bearing_span: Number | None = quantity("l_span", None, low=1, high=20000)
    pinion_offset: Number = quantity("s_offset", 0, low=0, high=10000, hint="Of the smaller gear")
    shaft_diameter: Number | None = quantity("d_sh", None, low=0.5, high=5000)
    favourable_contact_pattern: bool = Field(False, title="Favourable contact pattern verified")

    @model_validator(mode="after")
    def _shaft_is_described(self) -> Self:
        for needed in ("bearing_span", "shaft_diameter"):
            if self.pinion_offset and getattr(self, needed) is None:
                raise refuse("is required when pinion_offset is not 0", needed)
        return self


class Pair(Model):
    """Two cylindrical gears in mesh."""

    name: Name = Field(title="Name")
    id: Name | None = Field(None, description="Follows the pair through renaming; the service assigns one")
    normal_module: Number = quantity("m_n", low=0.05, high=100)
    pressure_angle: Number = quantity("alpha_n", 20, low=5, high=50)
    coast_pressure_angle: Number | None = quantity(
        "alpha_n_coast", None, low=5, high=50, hint="The unloaded flank of an asymmetric tooth"
    )
    helix_angle: Number = quantity("beta", 0, low=0, high=60, hint="Without its hand")
    helix_hand: Literal["left", "right"] | None = Field(None, title="Hand of the pinion", description="For the drawing")
    double_helical: bool = Field(False, title="Double helical")
    centre_distance: Number | None = quantity("a_w", None, low=0.01, high=50000, hint="Left out: from the shifts")
    centre_distance_tolerance: Number | None = quantity("A_a", None, low=0, high=10, hint="Left out: js7")
    solve_for: Literal["profile_shift", "helix_angle", "pinion.tangential_shift", "wheel.tangential_shift"] = Field(
        "profile_shift", title="Solve from the centre distance", description="Leave that value out"
    )
    pinion: Gear
    wheel: Gear
    load: Load | None = Field(None, description="Left out: geometry only")
    lubricant: Lubricant = Lubricant()
    mounting: Mounting = Mounting()
    profile_modification: Literal["none", "experience", "optimised"] = Field("none", title="Profile modification")
    given: Annotated[Given, BeforeValidator(checked_given)] = Field(
        {}, title="Entered factors", description="Replace calculated factors, tolerances or cycle counts"
    )

    @property
    def gears(self) -> tuple[Gear, Gear]:
        return self.pinion, self.wheel

    @cached_property
    def materials(self) -> list[Material]:
        """Both gears', with the library's values filled in."""
        return [completed(gear.material or Material()) for gear in self.gears]

    @property
    def is_asymmetric(self) -> bool:
        return self.coast_pressure_angle is not None or any(g.rack.coast_root_radius is not None for g in self.gears)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for name, gear, other in zip(GEARS, self.gears, self.gears[::-1], strict=True):
            if gear.teeth < 0 and not 0 < other.teeth < -gear.teeth:
                raise refuse("a ring must have more teeth than its mate, which must be external", name, "teeth")
            if self.load and gear.material is None:
                raise refuse("is required for a pair with a load: a library name, or its own values", name, "material")
        if self.double_helical and not self.helix_angle and self.solve_for != "helix_angle":
            raise refuse("must be above 0 for double helical gears", "helix_angle")
        if "K_A" in self.given and self.load and "application_factor" in self.load.model_fields_set:
            raise refuse("is already entered as load.application_factor; keep one of them", "given", "K_A")
        return self

    @model_validator(mode="after")
    def _unknown_is_free(self) -> Self:
        if self.solve_for != "profile_shift":
            *gear, field = self.solve_for.split(".")
            if self.centre_distance is None:
                raise refuse(f"is required to solve for {self.solve_for}", "centre_distance")
            if field in (getattr(self, gear[0]) if gear else self).model_fields_set:
                raise refuse("is solved from the centre distance, so leave it out", *gear, field)
        return self


class RequiredSafety(Model):
    """The least safety factors with which a pair passes."""

    contact: Number = quantity("S_Hmin", 1.0, low=0.1, high=20)
    bending: Number = quantity("S_Fmin", 1.4, low=0.1, high=20)


class Rules(Model):
    """How every pair of a design is rated."""

    standard: Literal["ISO 6336:2019", "ISO 6336:2006"] = Field("ISO 6336:2019", title="Standard")
    required_safety: RequiredSafety = RequiredSafety()
    verdict_by: Literal["standard", "multi_pair"] = Field(
        "standard", title="Verdict by", description="Which rating decides for a contact ratio above 2"
    )


class Design(Rules):
    """A gearbox. Units: mm, degrees, N·m, rpm, hours, MPa; roughness, relief and tooth errors in µm."""

    format: Literal[1] = 1
    name: Name = Field(title="Name")
    description: Text = Field("", title="Description")
    pairs: list[Pair] = Field(min_length=1, max_length=MAX_PAIRS)

    def as_stated(self) -> dict[str, Any]:
        """As a design file. Defaults stay left out, so that results can tell them from entries."""
        stated = self.model_dump(mode="json", exclude_unset=True)
        return {"format": self.format, "name": self.name} | stated

    @model_validator(mode="after")
    def _pairs_are_distinct(self) -> Self:
        for field in ("name", "id"):
            values = [getattr(pair, field) for pair in self.pairs]
            for index, value in enumerate(values):
                if value is not None and (first := values.index(value)) < index:
                    raise refuse(f"must be unique, but pair {first + 1} has the same {field}", "pairs", index, field)
        return self
