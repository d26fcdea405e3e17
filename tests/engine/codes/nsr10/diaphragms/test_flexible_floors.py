"""The masonry buildings that may have flexible floors."""

import pytest

import aparejo
from tests.engine.codes.nsr10.plans import LOW, REINFORCED
from tests.support import checks, corners, result_of, ring


@pytest.mark.parametrize("system", [{}, REINFORCED], ids=["confined", "reinforced"])
@pytest.mark.parametrize(("storeys", "group", "floors"), [(2, "I", []), (2, "II", [1]), (3, "I", [1, 2])])
def test_masonry_has_flexible_floors_only_in_small_buildings(system, storeys, group, floors):
    """D.4.7.1.1: one or two storeys, in use group I."""
    marks = [*ring(corners(4, 4)), aparejo.Slab(corners(4, 4), "TIMBER")]
    settings = {"slab_types.TIMBER.diaphragm": "flexible", "storeys.count": storeys, "site.use_group": group}
    result = result_of(marks, system | LOW | settings)
    assert [check["storey"] for check in checks(result, "flexible-floor")] == floors
