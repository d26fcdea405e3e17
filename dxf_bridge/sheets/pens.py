"""The pens of the sheets: the layer, lineweight, colour and line type of each thing that is drawn."""

from dataclasses import dataclass
from enum import Enum

from dxf_bridge.conventions import RESULT_PREFIX

Colour = tuple[int, int, int]
BLACK, GREY, RED = (0, 0, 0), (128, 128, 128), (255, 0, 0)
DASHED, CHAIN = (2.0, 1.0), (6.0, 1.0, 0.5, 1.0)


@dataclass(frozen=True)
class PenStyle:
    """A pen's layer, lineweight, colour and dash pattern."""

    layer: str
    weight: float
    """The lineweight. It is in millimetres of paper, as are the dashes."""
    colour: Colour = BLACK
    dashes: tuple[float, ...] = ()


class Pen(Enum):
    """What a shape represents, which decides its layer and how it is plotted."""

    BORDER = PenStyle("MARCO", 0.70)
    TABLE = PenStyle("CUADROS", 0.18)
    TEXT = PenStyle("TEXTOS", 0.18)
    DIMENSION = PenStyle("COTAS", 0.13)
    GRID = PenStyle("EJES", 0.13, GREY, CHAIN)
    WALL = PenStyle("MUROS", 0.35)
    MASONRY = PenStyle("MAMPOSTERIA", 0.09, (214, 214, 214))
    CONCRETE = PenStyle("CONCRETO", 0.09, (173, 173, 173))
    GROUT = PenStyle("RELLENO", 0.09, (228, 228, 228))
    INFILL = PenStyle("NO-ESTRUCTURAL", 0.09, (250, 243, 222))
    DISCONTINUOUS = PenStyle("SIN-APOYO", 0.09, (246, 205, 170))
    MASK = PenStyle("FONDOS", 0.09, (255, 255, 255))
    PARTITION = PenStyle("DIVISORIOS", 0.18, GREY)
    OPENING = PenStyle("VANOS", 0.13, GREY)
    SLAB = PenStyle("LOSAS", 0.18)
    BEAM = PenStyle("VIGAS", 0.18, BLACK, DASHED)
    BOND_BEAM = PenStyle("VIGAS-AMARRE", 0.25, (0, 63, 165))
    COUPLING = PenStyle("VIGAS-ACOPLE", 0.50, (0, 63, 165))
    COLUMN = PenStyle("COLUMNETAS", 0.25)
    OUTLINE = PenStyle("CONTORNOS", 0.18)
    BAR = PenStyle("REFUERZO", 0.35, (0, 63, 165))
    STIRRUP = PenStyle("ESTRIBOS", 0.18, (0, 104, 104))
    WEB = PenStyle("MALLAS", 0.13, (82, 124, 165))
    FAILURE = PenStyle("NO-CUMPLE", 0.50, RED)

    @property
    def layer(self) -> str:
        """The name of the pen's CAD layer, with the prefix of Aparejo's results."""
        return RESULT_PREFIX + self.value.layer
