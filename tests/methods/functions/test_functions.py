"""The worksheet functions, called as Excel calls them: with rows of cells."""

import pytest

from riskevac_xl.core.inputs.parse import CellError
from riskevac_xl.methods.building.form import BUILDING
from riskevac_xl.methods.functions import building
from riskevac_xl.methods.functions.declaration import OMITTED, FunctionError
from riskevac_xl.methods.functions.registry import FUNCTIONS
from tests.support.functions import EXPECTED, last_cell


def as_cells(argument):
    return argument if argument is OMITTED or isinstance(argument, list) else [[argument]]


def call(name, *arguments):
    return FUNCTIONS[name].call([as_cells(argument) for argument in arguments])


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_example(name):
    assert last_cell(call(name, *FUNCTIONS[name].example)) == EXPECTED[name]


@pytest.mark.parametrize("bad", [None, CellError("#DIV/0!"), "abc"])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_bad_argument_anywhere_is_an_error_never_a_default(name, bad):
    function = FUNCTIONS[name]
    for index in range(len(function.arguments)):
        arguments = [*function.example, *[OMITTED] * (len(function.arguments) - len(function.example))]
        arguments[index] = bad
        with pytest.raises(FunctionError, match=function.arguments[index].name) as caught:
            call(name, *arguments)
        assert caught.value.code == "#VALUE!"


def test_arguments_as_people_type_them():
    assert call("RB_PCAS", "事務所", "２,０００㎡", "250人") == call("RB_PCAS", "Office", 2000, 250)
    assert call("RB_QMAX", "4 m", "あり") == 1200


def test_egress_without_vestibules_and_on_one_room():
    assert call("RB_EGRESS", 2000, 500, 200, 0, 0, 1.7, 2.4, 60, 130) == pytest.approx(130 + 40 / 1.3 + 187.5 / 2.55)
    assert [row[0] for row in call("RB_EGRESS_TABLE", 500, 500, 50, 0, 0, 1.7, 2.4, 60, 130)] == ["factor", "D"]


@pytest.mark.parametrize("name", ["RB_EGRESS", "RB_EGRESS_TABLE"])
def test_egress_refuses_a_door_in_centimetres_by_its_argument(name):
    with pytest.raises(FunctionError, match="room_door_width = 90"):
        call(name, 200, 48, 60, 0, 0, 1.7, 90, 60, 130)
    with pytest.raises(FunctionError, match="stair_door_width = 170"):
        call(name, 2000, 500, 200, 30, 3, 170, 2.4, 60, 130)


def test_a_time_never_reached_is_not_available():
    with pytest.raises(FunctionError) as caught:
        call("RB_FLOOR", "example", "corridor_t_limit", [["t_max", 200]])
    assert caught.value.code == "#N/A"


def test_a_range_of_inputs_needs_every_required_one_and_no_unknown_one():
    pairs = [list(pair) for pair in BUILDING.example().items() if pair[1] not in (None, [])]
    assert call("RB_FLOOR", [*pairs, [None, None]], "VERDICT") == "OK"
    for inputs, message in ((pairs[1:], "use: "), ([*pairs, ["alfa", 1]], "alfa"), ([*pairs, ["Alpha", 1]], "twice")):
        with pytest.raises(FunctionError, match=message):
            call("RB_FLOOR", inputs, "verdict")


def test_smoke_runs_are_cached_within_a_bound():
    building.building_runs.cache_clear()
    for result in ("verdict", "margin", "corridor_t10"):
        call("RB_FLOOR", "example", result)
    info = building.building_runs.cache_info()
    assert (info.misses, info.hits, info.maxsize) == (1, 2, building.CACHED_RESULTS)
