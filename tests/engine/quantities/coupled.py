import aparejo
from tests.support import box, build


def coupled_walls(depth, count, door=(2.5, 3.5)):
    """A concrete box of 6 × 6 m, with a door in two of its sides."""
    doors = [aparejo.Opening((door[0], y), (door[1], y), height=2.0) for y in (0, 6)]
    settings = {"walls.system": "concrete", "walls.fc": 28, "walls.thickness": 0.25, "storeys.count": count}
    settings |= {"analysis.model": "wide-column", "beams.depth": depth, "beams.width": 0.25, "walls.unit_weight": 24}
    return build([*box(6, 6), *doors], settings)
