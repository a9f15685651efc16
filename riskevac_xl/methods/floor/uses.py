"""What follows from the use of one space. Densities are those of Notifications 1441 (2000) and 510 (2020)."""

from dataclasses import dataclass
from typing import Literal

from riskevac_xl.core.inputs.fields import Choice
from riskevac_xl.core.text import Text
from riskevac_xl.methods.shared.use_words import WORDS as BUILDING_WORDS
from riskevac_xl.methods.shared.uses import USES, Use

from .use_words import WORDS

Role = Literal["room", "corridor", "vestibule", "stair"]


@dataclass(frozen=True)
class SpaceUse:
    """One use of a space, with its `density` in persons/m² and its `role` on the way out.

    With no density, the occupants must be typed. That of a space where nobody stays is 0 (assumed).
    """

    choice: Choice
    density: float | None
    role: Role = "room"


def _use(key: str, ja: str, density: float | None, role: Role = "room") -> SpaceUse:
    return SpaceUse(Choice(key, Text(ja, key.replace("_", " ")), WORDS.get(key, ())), density, role)


def _as_a_room(use: Use) -> SpaceUse:
    """A kind of building, as the use of one room."""
    key = use.choice.key
    return SpaceUse(Choice(key, use.choice.label, BUILDING_WORDS[key] + WORDS.get(key, ())), use.density)


_ALL = (
    _use("corridor", "廊下", 0, role="corridor"),
    _use("vestibule", "付室", 0, role="vestibule"),
    _use("stair", "階段", 0, role="stair"),
    _use("meeting", "会議室", 0.125),
    _use("storage", "倉庫", 0),
    _use("toilet", "便所", 0),
    _use("machine_room", "機械室", 0),
    _use("lobby", "ロビー", 0),
    *map(_as_a_room, USES.values()),
    _use("classroom", "教室", 0.7),
    _use("dwelling", "住宅の居室", 0.06),
    _use("bedroom", "寝室", 0.16),
    _use("sales", "売場", 0.5),
    _use("furniture_sales", "家具・書籍の売場", 0.5),
    _use("mall", "売場の通路", 0.25),
    _use("dining", "飲食室", 0.7),
    _use("light_dining", "簡易な食堂", 0.7),
    _use("assembly", "客席・集会室", 1.5),
    _use("fixed_seats", "固定席の客席", None),
    _use("stage", "舞台", None),
    _use("exhibition", "展示場", 0.5),
    _use("museum", "博物館・美術館", 0.5),
    _use("arena", "アリーナ", None),
    _use("balcony", "バルコニー・屋上広場", 0),
    _use("parking_bay", "車室", 0),
    _use("parking_lane", "車路", 0),
    _use("inert_storage", "不燃物の倉庫", 0),
    _use("clinic", "診療所", None),
    _use("welfare", "児童福祉施設等", None),
)
SPACE_USES = {use.choice.key: use for use in _ALL}
