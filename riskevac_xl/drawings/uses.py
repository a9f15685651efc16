"""The use that a space's name suggests."""

import re

from ..inputs.parse import normalise

VOID = "void"  # a lift or a shaft, where nobody is and nothing burns
# The first that matches wins, so uses that hold people or fire come before those that are safe:
# "stair store" is a store. A word between slashes must stand alone.
_WORDS = {
    "classroom": "classroom 教室 講義室 klassenz seminar",
    "dining": "cafe canteen dining restaurant kantine 食堂 レストラン カフェ",
    "assembly": "auditorium assembly veranstaltung 集会 講堂 客席",
    "meeting": "meeting conference boardroom 会議 応接 打合 konferenz besprechung",
    "": "office 事務 執務 büro buero bureau workspace lounge офис кабинет",
    "storage": "storage /stor/ /store/ storeroom closet /jan/ /files/ archive 倉庫 物入 収納 書庫 納戸 lager abstell "
    "putzmittel кладов",
    "machine_room": "/mech/ mechanical /elec/ electrical /eq/ /plant/ /server/ /ups/ 機械 電気室 サーバ technik heiz",
    "toilet": "toilet /wc/ restroom /rr/ lavatory 便所 トイレ 化粧室 /с/у/ санузел",
    "parking_bay": "garage 車庫 駐車 гараж",
    "balcony": "balcony terrace /roof/ バルコニー ベランダ テラス 屋上 balkon балкон",
    "vestibule": "vestibule /vest/ 付室 附室 前室 風除室 schleuse тамбур",
    "corridor": "corridor hallway /passage/ 廊下 通路 evホール エレベーターホール エレベータホール flur couloir "
    "коридор 走廊",
    VOID: "/elev/ /elevator/ /lift/ /shaft/ /ev/ /ps/ /eps/ /ds/ 昇降路 エレベータ シャフト aufzug schacht лифт",
    "stair": "stair 階段 treppe escalier лестни 楼梯",
}
_LIFT_HALL = re.compile(r"(lift|elev\w*|ev) ?(hall|lobby)")


def _pattern(word: str) -> str:
    return rf"(?<![^\W\d]){re.escape(word[1:-1])}(?![^\W\d])" if word.startswith("/") else re.escape(word)


_PATTERNS = {use: re.compile("|".join(map(_pattern, words.split()))) for use, words in _WORDS.items()}


def proposed_use(name: str) -> str:
    """Empty for the floor's own.

    >>> [proposed_use(name) for name in ("201 CORRIDOR", "階段下倉庫", "Lift hall", "Hall", "EV1", "Upstairs den")]
    ['corridor', 'storage', 'corridor', '', 'void', '']
    """
    text = re.sub("(up|down)stairs", "", normalise(name).casefold())
    text = _LIFT_HALL.sub("corridor", text.replace("ev ホール", "corridor"))
    return next((use for use, pattern in _PATTERNS.items() if pattern.search(text)), "")
