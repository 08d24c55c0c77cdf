"""The schematic of a gearbox, with the power path of one speed."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from reportlab.graphics.shapes import Drawing
from reportlab.lib.colors import Color, HexColor, white

from calculations.arrays import Array
from calculations.gearbox.result import SpeedResult
from calculations.result import Result
from calculations.sheets.figure import DASHED, Figure, Panel, rectangle, slanted
from calculations.sheets.layout import CARRIER_ARM, Layout, PlacedGear, PlacedPair, layout_of
from calculations.sheets.typography import BLUE, GREY, INK, REGULAR, RULE, shortened

_WIDTH, _NAMES_LEFT, _NAMES_ABOVE, _NAMES_RIGHT = 510, 84, 70, 56
_LOADED = HexColor("#8fb2dc")
_SLEEVE = 2.6  # points between shafts that run inside each other


class _Sketch:
    def __init__(self, layout: Layout, speed: SpeedResult | None) -> None:
        self.layout = layout
        self.path, self.loaded = (speed["path"], speed["shafts"]) if speed else ([], [])
        reach = [layout.heights[g.shaft] + sign * g.radius for p in layout.pairs for g in p.gears for sign in (-1, 1)]
        low, high = min(*reach, *layout.heights.values()), max(*reach, *layout.heights.values())
        height = min(80 + 26 * len(set(layout.heights.values())), 420)
        self.drawing = Drawing(_WIDTH, height + _NAMES_ABOVE + 8)
        box = (_NAMES_LEFT, 4, _WIDTH - _NAMES_LEFT - _NAMES_RIGHT, height)
        margin = 8 * (high - low) / height
        self.panel = Panel(self.drawing, box, (-0.8, low - margin), (layout.columns - 0.3, high + margin))
        self.point: Array = (self.panel.high - self.panel.low) / self.panel.size  # in columns and mm

    @staticmethod
    def pen(is_loaded: bool) -> tuple[Color, float]:
        return (BLUE, 1.6) if is_loaded else (GREY, 0.6)

    def heading(self, column: int, words: str, is_loaded: bool) -> None:
        self.panel.line([(column, self.panel.low[1]), (column, self.panel.high[1])], RULE, 0.25, (1, 2))
        x, y = self.panel.place((column, self.panel.high[1]))
        slanted(self.drawing, x, y + 3, shortened(words, REGULAR, 7, 88), BLUE if is_loaded else GREY)

    def shafts(self, ends: list[str]) -> None:
        taken: dict[float, list[tuple[float, float]]] = {}
        names: dict[float, list[str]] = {}
        for name, stops in ((name, stops) for name, stops in self.layout.stops.items() if stops):
            y, shaft = self.layout.heights[name], self.layout.shafts[name]
            start, end = -0.8 if name == ends[0] else min(stops), self.panel.high[0] if name == ends[1] else max(stops)
            around = sum(start <= right and left <= end for left, right in taken.setdefault(y, []))
            taken[y].append((start, end))
            over = 0 if "carrier" in shaft else 5 * self.point[0]
            span = np.clip([start - over, end + over], self.panel.low[0], self.panel.high[0])
            self.panel.line(np.c_[span, [y + around * _SLEEVE * self.point[1]] * 2], *self.pen(name in self.loaded))
            if "carrier" in shaft:
                arm = [(start, y), (start, self.layout.heights[shaft["carrier"]])]
                self.panel.line(arm, *self.pen(name in self.loaded))
            if count := shaft.get("count"):
                self.panel.label((end, y), f"× {count}", (9, -2.5), "start")
            if shaft.get("fixed"):
                self.ground(end, y, -1)
            names.setdefault(y, []).append(name)
        for y, in_line in names.items():
            self.names_at(y, in_line)
        self.panel.label((-0.8, self.layout.heights[ends[0]]), "in →", (0, 3), "start")
        self.panel.label((self.panel.high[0], self.layout.heights[ends[1]]), "→ out", (2, -2.5), "start")

    def names_at(self, y: float, names: list[str]) -> None:
        shown = names if len(names) < 4 else [*names[:2], f"and {len(names) - 2} more"]
        for index, name in enumerate(shown):
            offset = (-4, 4 * (len(shown) - 1) - 8 * index - 2.5)
            words = shortened(name, REGULAR, 7, _NAMES_LEFT - 6)
            self.panel.label((-0.8, y), words, offset, "end", INK if name in self.loaded else GREY)

    def ground(self, x: float, y: float, sense: int) -> None:
        """Hatching, for what the housing holds."""
        self.panel.line((x, y) + self.point * [(-6, 0), (6, 0)], INK)
        for step in (-6, -3, 0, 3):
            self.panel.line((x, y) + self.point * [(step, 0), (step + 3, 4 * sense)], INK, 0.4)

    def block(self, x: float, low: float, high: float, is_loaded: bool) -> None:
        half = min(3 * self.point[0], 0.2)
        outline = rectangle((x - half, low), (x + half, high))
        self.panel.area(outline, _LOADED if is_loaded else white)
        self.panel.line(outline, BLUE if is_loaded else GREY, 0.9 if is_loaded else 0.5)

    def gear(self, column: int, gear: PlacedGear, is_loaded: bool) -> None:
        y, rim = self.layout.heights[gear.shaft], gear.radius + 4 * self.point[1]
        if not gear.is_ring:
            self.block(column, y - gear.radius, y + gear.radius, is_loaded)
            return
        self.block(column, y + gear.radius, y + rim, is_loaded)
        if self.layout.shafts[gear.shaft].get("fixed"):
            self.ground(column, y + rim, 1)
        else:
            web = column + CARRIER_ARM
            self.panel.line([(column, y + rim), (web, y + rim), (web, y)], *self.pen(is_loaded))

    def pair(self, pair: PlacedPair) -> None:
        is_loaded = pair.name in self.path
        (low, lower), (high, upper) = sorted(
            ((self.layout.heights[gear.shaft], gear) for gear in pair.gears), key=lambda placed: placed[0]
        )
        if high - low > 1.01 * pair.distance:
            gap = [(pair.column, low + lower.radius), (pair.column, high - upper.radius)]
            self.panel.line(gap, *self.pen(is_loaded), DASHED)
        for gear in pair.gears:
            self.gear(pair.column, gear, is_loaded)

    def clutch(self, column: int, clutch: Mapping[str, Any]) -> None:
        y, is_loaded = self.layout.heights[clutch["shaft"]], clutch["name"] in self.path
        self.heading(column, clutch["name"], is_loaded)
        for side in (-1.5, 1.5):
            self.panel.line((column, y) + self.point * [(side, -6), (side, 6)], *self.pen(is_loaded))
        if "other_shaft" not in clutch:
            self.ground(column, y + 6 * self.point[1], 1)


def schematic(design: Mapping[str, Any], result: Result, speed: SpeedResult | None) -> Figure | None:
    if (layout := layout_of(design, result)) is None:
        return None
    sketch, gearbox = _Sketch(layout, speed), design["gearbox"]
    for column in sorted({pair.column for pair in layout.pairs}):
        here = [pair for pair in layout.pairs if pair.column == column]
        numbers = ", ".join(str(pair.number) for pair in here)
        sketch.heading(column, f"{numbers}. {here[0].name}", any(pair.name in sketch.path for pair in here))
    sketch.shafts([gearbox["input"], speed["output"] if speed else gearbox["output"]])
    for pair in sorted(layout.pairs, key=lambda pair: pair.name in sketch.path):
        sketch.pair(pair)
    for column, clutch in layout.clutches:
        sketch.clutch(column, clutch)
    caption = (
        "The shafts are laid out in one plane, with the pitch diameters to scale; a dashed line joins mates that this "
        "draws apart. Filled gears and thick lines carry the load. Positions along the shafts are not to scale."
    )
    chosen = f", with the power path in speed {speed['name']}" if speed and gearbox.get("speeds") else ""
    return Figure(f"Schematic{chosen}", caption, sketch.drawing)
