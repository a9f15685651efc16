"""What follows from the use of one space. Densities are those of Notifications 1441 (2000) and 510 (2020)."""

from dataclasses import dataclass
from typing import Literal

from ..building.uses import USES
from ..inputs.fields import Choice
from ..text import Text

Role = Literal["room", "corridor", "vestibule", "stair"]


@dataclass(frozen=True)
class SpaceUse:
    """With no `density`, the occupants must be typed. That of a space where nobody stays is 0 (assumed)."""

    choice: Choice
    density: float | None
    role: Role = "room"


def _use(key: str, ja: str, density: float | None, *aliases: str, role: Role = "room") -> SpaceUse:
    return SpaceUse(Choice(key, Text(ja, key.replace("_", " ")), aliases), density, role)


_ALL = (
    _use("corridor", "廊下", 0, "通路", "hallway", role="corridor"),
    _use("vestibule", "付室", 0, "附室", "前室", role="vestibule"),
    _use("stair", "階段", 0, "階段室", "直通階段", "stairs", role="stair"),
    _use("meeting", "会議室", 0.125, "meeting room"),
    _use("storage", "倉庫", 0, "物入", "storeroom"),
    _use("toilet", "便所", 0, "トイレ", "WC"),
    _use("machine_room", "機械室", 0),
    _use("lobby", "ロビー", 0, "玄関ホール"),
    *(SpaceUse(use.choice, use.density) for use in USES.values()),
    _use("classroom", "教室", 0.7),
    _use("dwelling", "住宅の居室", 0.06),
    _use("bedroom", "寝室", 0.16, "客室"),
    _use("sales", "売場", 0.5, "sales floor"),
    _use("furniture_sales", "家具・書籍の売場", 0.5, "books", "furniture"),
    _use("mall", "売場の通路", 0.25),
    _use("dining", "飲食室", 0.7),
    _use("light_dining", "簡易な食堂", 0.7),
    _use("assembly", "客席・集会室", 1.5, "集会室"),
    _use("fixed_seats", "固定席の客席", None),
    _use("stage", "舞台", None),
    _use("exhibition", "展示場", 0.5),
    _use("museum", "博物館・美術館", 0.5),
    _use("arena", "アリーナ", None),
    _use("balcony", "バルコニー・屋上広場", 0, "バルコニー", "屋上広場", "roof plaza"),
    _use("parking_bay", "車室", 0, "parking"),
    _use("parking_lane", "車路", 0),
    _use("inert_storage", "不燃物の倉庫", 0),
    _use("clinic", "診療所", None),
    _use("welfare", "児童福祉施設等", None, "幼保連携型認定こども園"),
)
SPACE_USES = {use.choice.key: use for use in _ALL}
