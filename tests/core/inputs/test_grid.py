"""Tables that come to a worksheet function: as a range, or as one text."""

import pytest

from riskevac_xl import InputError
from riskevac_xl.core.inputs.form import table_cells
from riskevac_xl.core.inputs.grid import rows_by_headings
from riskevac_xl.methods.building.form import BUILDING
from riskevac_xl.methods.floor.tables import ROOMS
from riskevac_xl.methods.functions.declaration import OMITTED, FunctionError
from riskevac_xl.methods.functions.registry import FUNCTIONS

OTHER_ROOMS = BUILDING.by_name["other_rooms"]
HEADINGS = "name|occupants|door_width|walk|corridor_walk"


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADINGS}|#1|55|1.2|10|20",
        "walk|name|door_width|corridor_walk|occupants|10|#1|1.2|20|55",
        "name|備考|occupants|door_width|walk|corridor_walk|#1|east|55|1.2|10|20",
        f"{HEADINGS}|備考|#1|55|1.2|10|20|east",
        f"{HEADINGS}|Tenant|#1|55|1.2|10|20|A & Co.",
        "a|b|c|d|e|#1|55|1.2|10|20",
    ],
)
def test_a_text_is_read_by_its_headings(text):
    assert table_cells(OTHER_ROOMS, text) == [["#1", "55", "1.2", "10", "20"]]


@pytest.mark.parametrize("text", ["East|55|1.2|10|20|West|10|1|8|5", "name|55|door_width|walk|corridor_walk|E|5|1|8|5"])
def test_a_text_that_has_lost_a_heading_is_refused(text):
    with pytest.raises(InputError, match="lacks"):
        table_cells(OTHER_ROOMS, text)


@pytest.mark.parametrize("heading", ["Ocupants", "人数 (m)", None, "面積"])
def test_a_range_with_values_under_a_bad_heading_is_refused(heading):
    with pytest.raises(InputError, match="heading"):
        rows_by_headings(ROOMS, [["名称", "面積", "天井高さ", heading], ["Office", 200.0, 2.8, 300.0]])


def test_the_function_reads_remarks_notes_and_dashes():
    def margin(rooms, fans=OMITTED):
        door = [["Exit", "Office", "outside", 1.2, 2.1]]
        return FUNCTIONS["RB_ANY_FLOOR"].call([[["example"]], rooms, door, [["margin"]], OMITTED, fans])

    rooms = [
        ["人数", "備考", "天井高さ (m)", "名称", "面積 (㎡)", "用途"],
        [55.0, "南側", 2.8, "Office", 200.0, "-"],
        ["※ 面積は壁芯による", None, None, None, None, None],
    ]
    by_position = margin([["Office", 200.0, 2.8, None, 55.0]])
    assert margin(rooms, [["name", "room", "job", "flow"]]) == by_position != margin([["Office", 200.0, 2.8]])
    rooms[0][2] = None
    with pytest.raises(FunctionError, match="lacks these headings: Height"):
        margin(rooms)
