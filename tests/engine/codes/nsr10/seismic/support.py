"""Buildings that the tests of Title A share. The default site has Aa = 0.25, Av = 0.20 and Sa = 0.8125."""

import aparejo
from aparejo import Slab, Wall
from engine.codes.nsr10.hazard.site import resolve_site
from engine.codes.nsr10.settings import SiteSpec
from tests.support import build, corners, table_of


def site(**values):
    return resolve_site(SiteSpec(**{"use_group": "I", **values}))


ELL = [(0, 0), (8, 0), (8, 4), (4, 4), (4, 8), (0, 8)]


LOPSIDED = [
    Wall((0, 0), (0, 6)),
    Wall((10, 2.5), (10, 3.5)),
    Wall((4, 0), (6, 0)),
    Wall((4, 6), (6, 6)),
    Slab(corners(10, 6)),
]


ROOF = {"slab_types.ROOF.diaphragm": "flexible", "slab_types.ROOF.dead": 1.0}


def found(marks, settings=None):
    """The irregularities that lower R."""
    table = table_of(aparejo.design(build(marks, settings)), "irregularities")
    return {
        subject.member
        for subject, factor in zip(table.subjects, table.groups[1].columns[2].values, strict=True)
        if factor < 1
    }


CONCRETE = {"walls.system": "concrete", "walls.fc": 28}


TWO = {"storeys.count": 2}


def cross_walls(kind=Wall, **options):
    return [kind((x, 0), (x, 8), **options) for x in (3, 6, 9)]


def designed(marks, settings=None):
    return aparejo.design(build(marks, settings))
