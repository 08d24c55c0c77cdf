"""The tools that cut a flank, and the fillet that their rounded tip leaves.

A fillet point is (diameter, angle from the tooth's centre line). Its parameter t runs from 0 on
the root circle to 1 where the round joins the tool's flank; a protuberance goes on cutting past 1.
"""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import Array
from calculations.geometry.involute import half_angle, profile_angle, scale_for_gain, slope_sum
from calculations.quantities import Quantities


class RackCutter:
    """A hob or rack. In the transverse section its round is an ellipse."""

    def __init__(self, flank: Quantities, x: Array, rho: Array) -> None:
        m, alpha = flank.m_n, flank.alpha_n
        self.flank, self.rho = flank, rho * m
        self.depth = m * (flank.h_fP - x - rho)  # of the round's centre below the rolling line
        self.offset = (  # of that centre from the centre line of the gear's tooth
            m * (np.pi / 4 + flank.x_tau / 2 + (flank.h_fP - rho) * np.tan(alpha))
            + (self.rho - flank.s_pr) / np.cos(alpha)
        )
        self.half_land = m * np.pi / 2 - self.offset
        end_depth = self.depth + self.rho * np.sin(alpha)
        self.rho_end = flank.d / 2 * np.sin(flank.alpha_t) - end_depth / np.sin(flank.alpha_t)
        self.t_limit = np.pi / 2 / (np.pi / 2 - alpha)

    def fillet(self, t: Array) -> tuple[Array, Array]:
        r, cos_beta = self.flank.d / 2, np.cos(self.flank.beta)
        turn = t * (np.pi / 2 - self.flank.alpha_n)
        depth = self.depth + self.rho * np.cos(turn)
        along = -depth * np.tan(turn) * cos_beta  # the normal passes through the pitch point
        rolled = along - (self.offset - self.rho * np.sin(turn)) / cos_beta
        return 2 * np.hypot(along, r - depth), np.arctan2(along, r - depth) - rolled / r


class ShaperCutter:
    """A pinion-type cutter, with a circular round in the transverse section."""

    def __init__(self, flank: Quantities, x: Array, rho: Array) -> None:
        m, drive = flank.m_n, flank.drive
        gain = 2 * (x + flank.x_0) * slope_sum(drive) / (flank.z + flank.z_0)
        scale = scale_for_gain(gain, drive.alpha_t, drive.coast.alpha_t)
        r_0 = m * flank.z_0 / (2 * np.cos(flank.beta))
        r_b0 = r_0 * np.cos(flank.alpha_t)
        self.flank, self.rho = flank, rho * m
        self.r_w, self.r_w0 = scale * flank.d / 2, scale * r_0
        self.r_centre = r_0 + m * (flank.h_fP + flank.x_0 - rho)
        alpha_centre = profile_angle(self.r_centre, r_b0)
        self.offset = (  # angle of the round's centre from the centre line of the cutter's tooth
            half_angle(flank.z_0, flank.x_0, -flank.x_tau, flank.alpha_n, flank.alpha_t, alpha_centre)
            - (self.rho - flank.s_pr) / r_b0
        )
        self.half_land = self.offset * self.r_centre
        self.end_turn = np.pi / 2 - alpha_centre
        alpha_w0 = profile_angle(self.r_w0, r_b0)
        self.line_of_action = (self.r_w + self.r_w0) * np.sin(alpha_w0)
        self.rho_end = self.line_of_action - r_b0 * np.tan(alpha_centre) - self.rho
        self.t_limit = np.arcsin(np.minimum(self.r_w0 / self.r_centre, 1)) / self.end_turn

    def fillet(self, t: Array) -> tuple[Array, Array]:
        turn = t * self.end_turn
        normal = np.arcsin(self.r_centre * np.sin(turn) / self.r_w0)  # against the line of centres
        reach = self.r_centre * np.cos(turn) - self.r_w0 * np.cos(normal) + self.rho
        along, height = -reach * np.sin(normal), self.r_w - reach * np.cos(normal)
        tooth_centre = (self.offset - normal + turn) * self.r_w0 / self.r_w - np.pi / self.flank.z
        sign = np.sign(self.r_w)
        return 2 * sign * np.hypot(along, height), np.arctan2(sign * along, sign * height) - tooth_centre


def is_shaped(w: Quantities) -> Array:
    return np.isfinite(w.z_0)


@dataclass
class Cut:
    """One flank of both gears, each cut by its own kind of tool with the generating shift x."""

    shaped: Array
    rack: RackCutter
    shaper: ShaperCutter | RackCutter

    @classmethod
    def of(cls, flank: Quantities, x: Array, rho: Array = None) -> "Cut":
        rho = flank.rho_fP if rho is None else rho
        shaped, rack = is_shaped(flank), RackCutter(flank, x, rho)
        return cls(shaped, rack, ShaperCutter(flank, x, rho) if shaped.any() else rack)

    @property
    def half_land(self) -> Array:
        """Half the flat on the tool's tip, in mm; negative if the round does not fit."""
        return np.where(self.shaped, self.shaper.half_land, self.rack.half_land)

    @property
    def rho_end(self) -> Array:
        """Where on the line of action the tool's flank ends; below 0 an external gear is undercut."""
        return np.where(self.shaped, self.shaper.rho_end, self.rack.rho_end)

    @property
    def t_limit(self) -> Array:
        return np.where(self.shaped, self.shaper.t_limit, self.rack.t_limit)

    def fillet(self, t: Array) -> tuple[Array, Array]:
        d, angle = self.rack.fillet(t)
        if not self.shaped.any():
            return d, angle
        d_shaped, angle_shaped = self.shaper.fillet(t)
        return np.where(self.shaped, d_shaped, d), np.where(self.shaped, angle_shaped, angle)
