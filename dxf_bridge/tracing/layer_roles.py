"""What the name of an architect's layer or block says that it holds, in Spanish, Portuguese and English."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache

from dxf_bridge.conventions import without_xref_prefix
from engine.text import fold


class Role(Enum):
    """What an architect's layer or block holds. OTHER is known not to be walls; UNKNOWN may be anything."""

    WALL = auto()
    PARTITION = auto()
    LOW_WALL = auto()
    """Sills, parapets, garden and retaining walls, and walls that are to be demolished."""
    DOOR = auto()
    WINDOW = auto()
    COLUMN = auto()
    OTHER = auto()
    UNKNOWN = auto()


def _any_word(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(words.split())})(?:e?s)?\b")


_WALL = _any_word(
    r"mur muro pared parede wall [aie]wall (?:ext|int)wall wall(?:ext|int) muros?(?:ext|int|carga|estr|port)\w* "
    r"mampost\w* alvenaria alv albanileria masonry medianer[ao] ladrillo brick brickwork blockwork cmu "
    r"alven\w* cerramiento tapia adobe wand waende wande muri murature mura"
)
_BRICK_OR_PARTITION = _any_word("tabique tabiqueria")
_PARTITION = _any_word(
    r"divisori[ao] partition prtn particion drywall tablaroca durlock pladur superboard gesso nonbearing"
)
_LOW = _any_word(
    r"baj[oa]? baix[oa] low half pony knee dwarf medio meia jardin jardim garden site retaining contencion arrimo "
    r"stem foundation fndn cimiento cimentacion fundacao demo\w* demoler curtain cortina lindero divisa "
    r"comp[ou]+nd boundary vs"
)
_LOW_ALONE = _any_word(
    r"murete mureta muros?baj\w* antepecho alfeizar peitoril sill parapeto? pretil platibanda barda cerco cerca fence"
)
_DOOR = _any_word("puerta porta porton portao door pta porte")
_WINDOW = _any_word(
    r"ventana\w* vent janela window win glaz glazing glass vidrio vidro cristal canceleria carpinteria esquadria esq "
    r"caixilho abertura vano vao opening doorswindow mampara"
)
_COLUMN = _any_word("col column columna coluna columneta castillo pilar pilastra pillar")
_ANNOTATION = _any_word(
    r"texto? txt cota dim dimension acot\w* anno\w* note nota iden tag label eje eixo axis axe grid rotulo "
    r"corte seccion secao section sect elev elevacion elevacao elevation alzado detalle detail detl "
    r"proyeccion projecao projection ovhd above below acabado finish revoque reboco revestimiento panete "
    r"proj proy revestimento plaster forro plafon cielorraso ceiling"
)
_OTHER = _any_word(
    r"muebl\w* mobili\w* movei movel furn\w* equip\w* sanit\w* fixt\w* case casework escalera escada stair strs "
    r"viga beam header joist roof techo cubierta teja telhado cobertura losa laje slab footer footing zapata "
    r"topo\w* plants tree arbol\w* arvore vegeta\w* baranda\w* hral railing vereda calcada elec\w* eletr\w* hidr\w* "
    r"plumb\w* hvac defpoints cuadro cajetin carimbo hoja border title marco "
    r"bed cama sofa mesa table desk silla chair cadeira closet wardrobe armario "
    r"mob louca gradil guarda corpo corrimao"
)
_MURO = _any_word("muro")
# "Paredes" is Spanish too.
_PORTUGUESE_WALL = re.compile(r"\b(?:parede|alv|alvenarias?)\b")
# "Planta baja" is a storey, not a low wall.
_GROUND_FLOOR = re.compile(r"\b(?:planta|piso|p) baj[ao]\b")


def _words(name: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", without_xref_prefix(name))
    return _GROUND_FLOOR.sub("", re.sub(r"[\W\d_]+", " ", fold(spaced)))


def boundary_walls(layers: Sequence[str]) -> list[str]:
    """The layers of boundary walls in a Portuguese drawing, where a "muro" is one and a "parede" is not."""
    if not any(_PORTUGUESE_WALL.search(_words(layer)) and not _MURO.search(_words(layer)) for layer in layers):
        return []
    return [layer for layer in layers if _MURO.search(_words(layer))]


@lru_cache(maxsize=4096)
def role_of(name: str) -> Role:
    """The role that the words of a layer's or block's name give it."""
    words = _words(name)
    wall = _WALL.search(words)
    # "Muros en corte" are the walls that the plan cuts, and "muros de corte" shear walls; a "corte" is a section.
    if _ANNOTATION.search(words.replace("corte", "") if wall else words):
        return Role.OTHER
    if _LOW_ALONE.search(words) or (wall and _LOW.search(words)):
        return Role.LOW_WALL
    if wall and re.search(r"\w (?:y|e|and) \w", words):
        return Role.WALL
    if _WINDOW.search(words):
        return Role.DOOR if words.split()[:2] == ["a", "door"] else Role.WINDOW
    if _DOOR.search(words):
        return Role.DOOR
    # In Mexico a "muro de tabique" is a brick wall; elsewhere a "tabique" is a partition.
    if _PARTITION.search(words) or (_BRICK_OR_PARTITION.search(words) and not wall):
        return Role.PARTITION
    if wall:
        return Role.WALL
    if _COLUMN.search(words):
        return Role.COLUMN
    return Role.OTHER if _OTHER.search(words) else Role.UNKNOWN
