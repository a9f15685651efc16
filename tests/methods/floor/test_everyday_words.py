"""Everyday words for uses and doors are read where their meaning is plain, and never flatter."""

import pytest

import riskevac_xl
from riskevac_xl import InputError
from riskevac_xl.core.inputs.parse import BadValueError, key_of, parse
from riskevac_xl.methods.building.form import BUILDING
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.floor.tables import OPENINGS, ROOMS
from riskevac_xl.methods.floor.uses import SPACE_USES
from tests.support.floors import OUT, calculate, opening, room

ROOM_USE, DOOR_TYPE = ROOMS.columns[ROOMS.index("use")], OPENINGS.columns[OPENINGS.index("type")]
FLOOR_USES = (BUILDING.field("use"), FLOOR.field("use"))


def read(field, words):
    return {word: parse(word, field) for word in words}


def test_the_uses_of_rooms():
    expected = {
        "執務室": "office",
        "応接室": "meeting",
        "更衣室": "office",
        "給湯室": "office",
        "電気室": "machine_room",
        "EVホール": "corridor",
        "ＥＶ　ﾎｰﾙ": "corridor",
        "食堂": "dining",
        "病室": "hospital",
        "特別避難階段": "stair",
        "売り場": "sales",
        "宴会場": "assembly",
        "仮眠室": "bedroom",
        "保育室": "welfare",
        "サーバー室": "storage",
        "Conference Room": "meeting",
    }
    assert read(ROOM_USE, expected) == expected


@pytest.mark.parametrize("field", FLOOR_USES)
def test_the_uses_of_floors(field):
    expected = {"旅館": "hotel", "食堂": "restaurant", "売り場": "store", "小学校": "school", "マンション": "apartment"}
    assert read(field, expected) == expected


def test_a_door_has_a_closer_only_where_the_word_says_so():
    expected = dict.fromkeys(("防火戸", "引戸", "自動ドア", "随時閉鎖", "常開", "fire door"), "door")
    expected |= dict.fromkeys(("常閉", "常時閉鎖式防火戸", "防火戸（常閉）", "Self closing"), "closing_door")
    assert read(DOOR_TYPE, expected) == expected


@pytest.mark.parametrize(
    ("field", "words"),
    [
        (ROOM_USE, "ホール ラウンジ 待合室 和室 居室 テラス 階段ホール 階段下 バックヤード hall"),
        (DOOR_TYPE, "シャッター 防火シャッター 回転扉 開口部 防火設備 点検口"),
        (FLOOR_USES[0], "住宅 寮 倉庫 更衣室 幼稚園"),
    ],
)
def test_a_word_that_is_not_plain_is_refused(field, words):
    for word in words.split():
        with pytest.raises(BadValueError):
            parse(word, field)


@pytest.mark.parametrize("field", [ROOM_USE, DOOR_TYPE, *FLOOR_USES])
def test_no_word_has_two_meanings(field):
    spelt = {(key_of(word), c.key) for c in field.choices for word in (c.key, c.label.ja, c.label.en, *c.aliases)}
    assert len(spelt) == len(dict(spelt))


def test_only_a_word_for_a_stair_is_a_place_of_safety():
    assert all("階段" in word or "stair" in word for word in SPACE_USES["stair"].choice.aliases)


def test_a_floor_in_everyday_words_is_the_floor_in_keys():
    def run(floor, dining, hall, stair, sliding, shut):
        rooms = [room("A", 80, use=dining), room("H", 30, use=hall, walk=8), room("S", 15, use=stair)]
        return calculate(rooms, [opening("A", "H", 1.6, sliding), opening("H", "S", 1.2, shut)], use=floor)

    worded = run("オフィスビル", "食堂", "EVホール", "特別避難階段", "引戸", "常閉")
    assert worded["margin"] == run("office", "dining", "corridor", "stair", "door", "closing_door")["margin"]
    with pytest.raises(InputError, match="Allowed: corridor / vestibule / stair"):
        calculate([room("A", 80, use="ホール")], [opening("A", OUT)])
    assert (
        riskevac_xl.calculate("building", riskevac_xl.example_inputs("building") | {"use": "執務室"})["verdict"] == "OK"
    )
