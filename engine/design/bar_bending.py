"""Bar shapes and their cut lengths."""

from typing import Literal, NamedTuple

from engine.design.detailing import Bar, round_up

Shape = Literal["straight", "L", "U", "hoop", "tie", "mesh", "bulk"]
Use = Literal["main", "diagonal", "stirrup", "cross-tie", "vertical", "horizontal", "mesh", "end", "starter", "bulk"]


class BentBar(NamedTuple):
    """A bar as it is cut and bent. `sides` are its outside dimensions with the hook last, and `length` is as cut."""

    bar: Bar
    shape: Shape
    sides: tuple[float, ...]
    length: float


Cut = tuple[Use, BentBar, int]
"""What some equal bars are for, their shape, and their number."""


def hooked_bar(bar: Bar, length: float, hook: float = 0.0, hooks: int = 0) -> BentBar:
    """A bar with a 90° hook at none, one or both of its ends."""
    length = round_up(length)
    if not (hook and hooks):
        return BentBar(bar, "straight", (length,), length)
    return BentBar(bar, "L" if hooks == 1 else "U", (length, hook), round(length + hooks * hook, 6))


def closed_hoop(bar: Bar, width: float, depth: float, hook: float) -> BentBar:
    """A stirrup or hoop of these outside dimensions, with two 135° hooks."""
    sides = (round(width, 3), round(depth, 3), hook)
    return BentBar(bar, "hoop", sides, round_up(2 * sum(sides)))


def cross_tie(bar: Bar, span: float, hook: float) -> BentBar:
    """A single leg across the core, hooked at both ends."""
    return BentBar(bar, "tie", (round(span, 3), hook), round_up(span + 2 * hook))
