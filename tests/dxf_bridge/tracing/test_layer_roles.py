"""What the name of an architect's layer says that it holds."""

import pytest

from dxf_bridge.tracing.layer_roles import Role, role_of


@pytest.mark.parametrize(
    ("role", "names"),
    [
        (Role.WALL, "MUROS|A-WALL|ARQ_Alvenaria|Paredes externas|MAMPOSTER\\U+00CDA|x$0$A-WALL|MurosPB|01-muro15"),
        (
            Role.WALL,
            "Muros planta baja|MURO DE TABIQUE|Muros en corte|wall high|A-WALL-PATT|ExteriorWalls|Muros y ventanas",
        ),
        (Role.LOW_WALL, "MURO BAJO.|wall low|Mureta|L-SITE-WALL|A-WALL-DEMO|Muro de contención|ANTEPECHOS"),
        (Role.PARTITION, "TABIQUES|Muro drywall|A-WALL-PRTN|Divisórias"),
        (Role.DOOR, "PUERTAS|A-DOOR|Portas|A-DOOR-GLAZ"),
        (Role.WINDOW, "Ventanas|A-GLAZ|JANELAS|Esquadrias"),
        (Role.OTHER, "COTAS MUROS|A-WALL-IDEN|Ejes de muros|Muebles|ESCALERA|muros-sección"),
        (Role.UNKNOWN, "0|Layer1|wallpaper|walls$0$Capa 3"),
    ],
)
def test_layer_names(role, names):
    assert {name: role_of(name) for name in names.split("|")} == dict.fromkeys(names.split("|"), role)


def test_abbreviated_names():
    names = {"ARQ_ESQ CT": Role.WINDOW, "ARQ_ALV VS": Role.LOW_WALL, "FORRO DE GESSO": Role.OTHER}
    assert {name: role_of(name) for name in names} == names
