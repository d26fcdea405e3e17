"""Draws the Mexico City samples: `python sample_drawings/draw_tower.py`."""

from pathlib import Path

import ezdxf
from architect import Axis, Drafter, Floor, Point, new_drawing, ring

FLAT_WIDTH, FLAT_DEPTH, CORRIDOR, CORE = 10.2, 9.0, 2.0, 3.0
DEPTH = 2 * FLAT_DEPTH + CORRIDOR

# One flat, with its façade along y = 0 and its door to the corridor along y = 9.
WALLS = [
    ((3.2, 0), (3.2, 3.6)),
    ((6.4, 0), (6.4, 3.6)),
    ((0, 3.6), (6.4, 3.6)),
    ((0, 5.4), (3.2, 5.4)),
    ((6.4, 5.4), (10.2, 5.4)),
    ((3.2, 5.4), (3.2, 9.0)),
]
PARTITIONS = [((6.4, 6.6), (6.4, 9.0)), ((1.6, 3.6), (1.6, 4.4))]
DOORS = [((3.2, 3.6), (2.3, 3.6)), ((3.2, 3.6), (4.1, 3.6)), ((3.2, 5.4), (2.3, 5.4)), ((5.2, 9.0), (4.2, 9.0))]
WINDOWS = [((0.9, 0), (2.3, 0)), ((4.1, 0), (5.5, 0)), ((7.5, 0), (9.1, 0))]
ROOMS = {
    "RECÁMARA 1": (1.6, 1.6),
    "RECÁMARA 2": (4.8, 1.6),
    "ESTANCIA": (8.3, 2.6),
    "ESTUDIO": (1.6, 7.3),
    "COCINA": (8.3, 7.3),
}


def tower(flats_a_side: int) -> Floor:
    """Flats on both sides of a corridor and of a core with the stairs, mirrored about both axes."""
    wing = flats_a_side // 2 * FLAT_WIDTH
    length = 2 * wing + CORE

    def copies(point: Point) -> list[Point]:
        xs = [
            index * FLAT_WIDTH + (FLAT_WIDTH - point[0] if index % 2 else point[0])
            for index in range(flats_a_side // 2)
        ]
        return [
            (round(x, 3), round(y, 3))
            for left in xs
            for x in (left, length - left)
            for y in (point[1], DEPTH - point[1])
        ]

    def repeated(axes: list[Axis]) -> list[Axis]:
        return [axis for start, end in axes for axis in zip(copies(start), copies(end), strict=True)]

    outline = [(0, 0), (length, 0), (length, DEPTH), (0, DEPTH)]
    party_lines = [
        x for index in range(1, flats_a_side // 2 + 1) for x in (index * FLAT_WIDTH, length - index * FLAT_WIDTH)
    ]
    near, far = FLAT_DEPTH, FLAT_DEPTH + CORRIDOR
    return Floor(
        "PLANTA TIPO",
        walls=[
            *ring(*outline),
            *(((x, y), (x, y + FLAT_DEPTH)) for x in party_lines for y in (0, far)),
            *(((x, y), (x + wing, y)) for x in (0, wing + CORE) for y in (near, far)),
            *repeated(WALLS),
        ],
        slab=outline,
        doors=repeated(DOORS),
        windows=[
            *repeated(WINDOWS),
            *(((x, near - 1.8), (x, far + 1.8)) for x in (0, length)),
            *(((wing, y), (wing + CORE, y)) for y in (0, DEPTH)),
        ],
        partitions=repeated(PARTITIONS),
        rooms=ROOMS,
        stair=((wing + 0.3, 1.5), (wing + CORE - 0.3, 5.1)),
        stair_void=True,
        thickness=0.2,
    )


def draw(folder: Path) -> None:
    """Writes the tower and its half into the folder."""
    ezdxf.options.write_fixed_meta_data_for_testing = True
    for name, flats_a_side in (("tower", 4), ("tower_half", 2)):
        document, floor = new_drawing(), tower(flats_a_side)
        drafter = Drafter(document, (0.0, 0.0))
        drafter.architecture(floor)
        drafter.markup(floor)
        document.set_modelspace_vport(30, (floor.slab[1][0] / 2, DEPTH / 2))
        document.saveas(folder / f"{name}.dxf")


if __name__ == "__main__":
    draw(Path(__file__).parent)
