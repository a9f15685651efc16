"""The use that a space's name suggests.

A word anywhere in a name can make a space crowded. But a name makes it safe, or unable to burn, only if it says
nothing else: "Stair 2" is a stair, and "Stair lobby" and "EV charging" are not.
"""

import re

from riskevac_xl.core.inputs.parse import key_of, normalise
from riskevac_xl.methods.floor.uses import SPACE_USES

VOID = "void"  # a lift or a shaft, where nobody is and nothing burns
# The first that matches wins, so the most crowded come first. A word between slashes must stand alone.
_ANYWHERE = {
    "assembly": "auditorium assembly banquet ballroom theatre theater cinema chapel church /gym/ gymnasium /arena/ "
    "sportshall sports_hall function_room event_hall lecture_hall veranstaltung /aula/ hörsaal turnhalle sporthalle "
    "multipurpose_room multi_purpose_hall sanctuary night_club 多目的室 "
    "集会 講堂 客席 宴会 体育館 アリーナ 武道場 多目的ホール イベントホール 大ホール 劇場 映画館 礼拝 式場 催事",
    "dining": "cafe café canteen dining restaurant bistro /bar/ /pub/ food_court kantine mensa speisesaal 食堂 "
    "karaoke カラオケ レストラン カフェ 喫茶 飲食 居酒屋 フードコート ダイニング /バー/ ランチルーム столовая",
    "classroom": "classroom class_room lecture training_room 教室 講義室 研修室 実習室 演習室 klassenz seminar",
    "sales": "/shop/ retail sales_floor sales_area salesroom showroom supermarket department_store convenience_store "
    "book_store book_shop 書店 verkauf /laden/ 売場 売り場 売店 店舗 物販 ショールーム コンビニ",
    "exhibition": "exhibition ausstellung 展示",
    "hospital": "/ward/ patient 病室 病棟",
    "bedroom": "bedroom bed_room guest_room guestroom dormitory schlaf kinderzimmer 寝室 客室 宿泊室 仮眠 宿直 спальня",
    "meeting": "meeting conference boardroom 会議 応接 打合 konferenz besprechung",
    "": "office 事務 執務 büro buero bureau workspace lounge waiting 待合 ラウンジ офис кабинет",
    "storage": "storage /stor/ storeroom store_room closet cupboard /jan/ /files/ archive under_stair understair "
    "under_the_stair 倉庫 物入 収納 書庫 納戸 階段下 lager abstell putzmittel кладов",
    "machine_room": "/mech/ mechanical /elec/ electrical /eq/ plant_room /plant/ /server/ /ups/ boiler /motor/ "
    "machine_room 機械 電気室 サーバ technik heiz",
    "toilet": "toilet /wc/ restroom /rr/ lavatory 便所 トイレ 化粧室 /с/у/ санузел",
    "parking_bay": "garage 車庫 駐車 гараж",
    "vestibule": "vestibule /vest/ 付室 附室 前室 風除室 schleuse тамбур",
    "corridor": "corridor hallway /passage/ 廊下 通路 flur couloir коридор 走廊",
}
_LIFT = r"elevators?|elevs?|lifts?|elv|ev|エレベーター?"
_STAIR = (
    r"stair(?:s|case|cases|way|well)?|(?:flucht|not|haupt|neben)?treppe(?:nhaus|nraum)?|trh|階段室?|escaliers?"
    r"|escaleras?|trappenhuis|trap|trapp|лестни\w*(?: клетка)?|楼梯间?"
)
_BY_ITSELF = {
    "corridor": rf"(?:{_LIFT}|{_STAIR}) ?(?:hall|lobby|landing|ホール)",
    "stair": _STAIR,
    VOID: rf"(?:{_LIFT}) ?(?:shaft|シャフト|昇降路)?|(?:duct |pipe |service )?shaft|riser|e?ps|ds|昇降路|シャフト"
    r"|aufzug(?:sschacht)?|(?:installations)?schacht|лифт",
    "balcony": r"balcony|(?:roof )?terrace|roof|バルコニー|ベランダ|テラス|屋上|balkon|(?:dach)?terr?asse|балкон",
    "storage": "store",
}
# Numbers, letters, sides and storeys, and the words that say only which stair or lift it is.
_QUALIFIERS = re.compile(
    r"(?<![^\W\d])(?:[a-zа-я]|no|nr|st|nd|rd|th|[ns][ew]|north|south|east|west|nord|süd|ost|left|right|central|main"
    r"|front|rear|back|escape|fire|emergency|exit|egress|protected|internal|external|exterior|public|service|goods"
    r"|passenger|core|level|floor|[eoudk]g|fl|st)(?![^\W\d])"
    r"|特別避難|避難|非常用?|直通|屋内|屋外|内部|外部|乗用|人荷用|中央|[東西南北]側?|第|号機?|\d+階(?!段)|[\d\W_]+"
)


def _pattern(word: str) -> str:
    """The regular expression for a word of `_ANYWHERE`. An underscore stands for a space, a hyphen or nothing."""
    if word.startswith("/"):
        return rf"(?<![^\W\d]){re.escape(word[1:-1])}(?![^\W\d])"
    return re.escape(word).replace("_", "[ _-]?")


_PATTERNS = {use: re.compile("|".join(map(_pattern, words.split()))) for use, words in _ANYWHERE.items()}
_STAIR_WORD = re.compile(_STAIR.replace("|trap|trapp", "").replace("|trh", ""))
# Persons a m², for the uses that have no published density; assumed, as a hotel's and a shop's.
ASSUMED_DENSITIES = {"hospital": 0.16, "clinic": 0.16, "welfare": 0.5}
# The words that a cell takes for a room with people in it.
_PLAIN_WORDS = {
    key_of(word): key
    for key, use in SPACE_USES.items()
    if (use.density or key in ASSUMED_DENSITIES) and key != "office"
    for word in (use.choice.label.ja, *use.choice.aliases)
}


def _lowered(name: str) -> str:
    return re.sub("(up|down)stairs", "", normalise(name).casefold())


def _stem(text: str) -> str:
    """A name without its qualifiers. Latin letters beside Japanese ones are a word of their own, as in 階段A."""
    apart = re.sub(r"(?<=[a-z])(?=[\u3040-\u9fff])|(?<=[\u3040-\u9fff])(?=[a-z])", " ", text)
    return " ".join(_QUALIFIERS.sub(" ", apart).split())


def proposed_use(name: str) -> str:
    """The use that a name suggests. It is empty for the floor's own.

    >>> [proposed_use(name) for name in ("201 CORRIDOR", "階段下倉庫", "Lift hall", "Hall", "EV1", "Upstairs den")]
    ['corridor', 'storage', 'corridor', '', 'void', '']
    """
    text = _lowered(name)
    for use, pattern in _PATTERNS.items():
        if pattern.search(text):
            return use
    stem = _stem(text)
    by_itself = (use for use, pattern in _BY_ITSELF.items() if re.fullmatch(pattern, stem))
    return next(by_itself, _PLAIN_WORDS.get(key_of(stem), ""))


def only_says_which(words: str) -> bool:
    """Whether they are only numbers, sides and the like."""
    return not _stem(_lowered(words))


def speaks_of_a_stair(name: str) -> bool:
    return bool(_STAIR_WORD.search(_lowered(name)))


def says_nothing(name: str) -> bool:
    """Whether no word of it tells of any use, the floor's own included."""
    return not proposed_use(name) and not _PATTERNS[""].search(_lowered(name))
