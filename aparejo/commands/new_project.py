"""What a new project is asked for: the attributes of block AP-PROYECTO, and a commented settings file."""

from engine.codes import PACKAGES
from engine.text import Text, Translate, _

# The tag in Spanish, the tag in English, and the question.
_ATTRIBUTES = (
    ("NOMBRE", "PROJECT.NAME", _("Project's name")),
    ("NORMA", "CODE", _("Code ({codes})", codes=tuple(PACKAGES))),
    ("UNITS", "UNITS", _("Drawing's unit (m, cm, mm, in, ft)")),
    ("MUNICIPIO", "SITE.MUNICIPALITY", _("Municipality")),
    ("SUELO", "SITE.SOIL", _("Soil profile (A to F)")),
    ("GRUPO", "SITE.USE_GROUP", _("Use group (I to IV)")),
    ("PISOS", "STOREYS.COUNT", _("Number of storeys")),
    ("ALTURA", "STOREYS.HEIGHT", _("Height, floor to floor (m)")),
    ("MUERTA", "STOREYS.DEAD", _("Dead load of the slab (kN/m2)")),
    ("VIVA", "STOREYS.LIVE", _("Live load (kN/m2)")),
    ("ESPESOR", "WALLS.THICKNESS", _("Wall thickness (m)")),
    ("PIEZA", "WALLS.UNIT", _("Masonry unit (clay-solid, clay-hollow...)")),
    ("FM", "WALLS.FM", _("Masonry strength f'm (MPa)")),
)

# No example is left in force: a site or a strength that nobody chose would earn a pass for nothing.
_SETTINGS: dict[str, tuple[tuple[str, Text | str], ...]] = {
    "": (
        ('code = "nsr-10"', _("Required: {codes}", codes=tuple(PACKAGES))),
        ('units = "m"', _("Of the drawing: m, cm, mm, in, ft. Inferred when absent")),
    ),
    "[project]": (('name = "Casa Las Palmas"', _("Also address, owner, designer, licence, revision")),),
    "[site]": (
        ('municipality = "Ibagué"', _("Required: its name or DANE code; or aa and av")),
        ('soil = "C"', _("Required: the soil profile, from the soil report")),
        ('use_group = "I"', _("Required: I for a dwelling")),
        ("", _('Mexico City has instead use_group = "B", and zone (2004) or a0, c, ta, tb, k, ts (2023)')),
    ),
    "[storeys]": (
        ("count = 2", _("Default: the highest storey that the drawing names")),
        ("height = 2.5", _("m, floor to floor")),
        ("dead = 4.5", _("kN/m2, with the slab's own weight. A list, [4.5, 3.8], runs from storey 1 up")),
        ("live = 1.8", "kN/m2"),
    ),
    "[walls]": (
        ("fm = 8", _('Required: MPa, or with its unit, as in "80 kg/cm2"')),
        ("", _("Mexico City also needs vm here, and live_seismic under [storeys]")),
        ('system = "confined"', "confined, reinforced, partially-reinforced, concrete"),
        ("thickness = 0.12", _("m, for the axes that have no width")),
        ('unit = "clay-solid"', "clay-solid, clay-hollow, clay-horizontal, concrete-solid, concrete-hollow"),
    ),
    "# [wall_types.EXT]": (("thickness = 0.20", _("For layer AP-MURO-EXT; any key of [walls]")),),
    "# [slab_types.CUBIERTA]": (
        ("dead = 1.0", _("For layer AP-LOSA-CUBIERTA")),
        ("live = 0.5", ""),
        ('diaphragm = "flexible"', "rigid, flexible"),
    ),
}


def project_labels(lang: str, translate: Translate) -> dict[str, str]:
    return {spanish if lang == "es" else english: translate(label) for spanish, english, label in _ATTRIBUTES}


def settings_template(translate: Translate) -> str:
    lines = [
        "# " + translate(_("Settings for Aparejo. Take the # off each line that you need, and type your own value.")),
        "# " + translate(_("What is set here wins over block AP-PROYECTO in the drawing.")),
    ]
    for table, rows in _SETTINGS.items():
        lines += ["", table] if table else [""]
        for example, remark in rows:
            parts = (f"# {example:<28}" if example else "", f"# {translate(remark)}" if remark else "")
            lines.append("".join(parts).rstrip())
    return "\n".join(lines) + "\n"
