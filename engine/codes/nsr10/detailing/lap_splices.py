"""C.12.15.1: the length of a class B lap."""

from engine.calc.expression import Expr, when


def lap_length(diameter: Expr, cover: Expr, stress: Expr) -> Expr:
    """The class B lap in mm, for `stress` = fy / sqrt(f'c).

    A cover under one diameter is an "other case" of C.12.2.2.
    """
    small = diameter <= 20
    return 1.3 * stress * diameter / when(diameter <= cover, when(small, 2.1, 1.7), when(small, 1.4, 1.1))
