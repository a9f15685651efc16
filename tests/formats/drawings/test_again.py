"""On a second import, what was typed for a door stays with that door. A DXF has no IDs, so its place tells."""

import copy

import pytest

from riskevac_xl.formats.drawings.proposal import propose, tidied
from riskevac_xl.formats.drawings.reading import Choices, read_storey
from tests.support.drawings import box, dxf
from tests.support.imports import empty_sheets, merged_into

EXIT, BALCONY = (1, 1.0), (11, 1.8)  # where each starts along the north wall, and its width


def import_into(sheets, path, doors, east=0):
    lines = [((east + x, 10.1), (east + x + width, 10.1)) for x, width in doors]
    storey = tidied(read_storey(dxf(path, {"Office": box(east, 0, east + 20, 10)}, lines), Choices()), "en")
    return [entry.what.en for entry in merged_into(sheets, propose(storey, (), "en"))]


def with_a_balcony(path, doors):
    sheets = empty_sheets()
    import_into(sheets, path, doors)
    (number,) = (number for number, row in sheets["openings"].filled() if row["width"] == BALCONY[1])
    sheets["openings"].set(number, {"is_exit": False})
    return sheets


@pytest.mark.parametrize("east", [0, 10])
@pytest.mark.parametrize(("first", "second"), [([EXIT, BALCONY], [BALCONY]), ([BALCONY], [EXIT, BALCONY])])
def test_a_door_that_is_no_exit_stays_so_when_another_comes_or_goes(tmp_path, first, second, east):
    path = tmp_path / "plan.dxf"
    sheets = with_a_balcony(path, first)
    import_into(sheets, path, second, east)
    found = {row["width"]: row["is_exit"] for _, row in sheets["openings"].filled()}
    assert found == {width: False if width == BALCONY[1] else None for _, width in second}


def test_a_door_that_has_moved_far_is_listed(tmp_path):
    path = tmp_path / "plan.dxf"
    sheets = with_a_balcony(path, [EXIT, BALCONY])
    assert not any("Moved" in entry for entry in import_into(sheets, path, [EXIT, BALCONY]))
    assert sum("Δ Moved by 16.0 m" in entry for entry in import_into(sheets, path, [(17, 1.0), BALCONY])) == 1


@pytest.mark.parametrize("table", ["rooms", "openings"])
def test_a_name_that_was_cleared_comes_back(tmp_path, table):
    path, sheets = tmp_path / "plan.dxf", empty_sheets()
    import_into(sheets, path, [EXIT, BALCONY])
    before = copy.deepcopy({name: sheets[name].filled_rows() for name in ("rooms", "openings", "walks")})
    sheets[table].set(0, {"name": None})
    told = import_into(sheets, path, [EXIT, BALCONY])
    assert {name: sheets[name].filled_rows() for name in before} == before
    assert f"Δ Changed: — → {before[table][0]['name']}" in told
