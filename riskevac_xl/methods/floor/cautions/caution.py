"""A floor's warning as data. The other files here find them, and wording.py says them."""

from enum import Enum, auto
from typing import NamedTuple


class Concern(Enum):
    """A kind of caution. Those that the runs show are told in this order."""

    UNREVIEWED = auto()
    NEED_HELP = auto()
    OPEN_STAIR = auto()
    UNLIMITED_STAIR = auto()
    SHUT_STAIR = auto()
    TALL_STAIR_DOOR = auto()
    EXITS_APART = auto()
    NO_DOOR = auto()
    FEW_PEOPLE = auto()
    CANNOT_BURN = auto()
    TYPED_START = auto()
    QUICK_SLEEPERS = auto()
    ROUSED_SLEEPERS = auto()
    CONNECTING_DOOR = auto()
    SHORT_WALK = auto()
    LONG_SPACE = auto()
    OCCUPIED_COMMON = auto()
    LARGE_CORE = auto()
    NO_OPEN_LEAF = auto()
    NO_EXIT = auto()
    TYPED_VENT = auto()
    STRAY_POINT = auto()
    UNUSED_FAN = auto()
    LOW_LIMIT = auto()
    SMALL_Q_MAX = auto()
    NEVER_FAILS = auto()
    NOT_INSTALLED = auto()
    SAME_FIRE = auto()
    NEVER_START = auto()
    THIN_MARGIN = auto()
    NEAR_LIMIT = auto()
    HOT_LAYER = auto()
    FAN_PRESSURE = auto()
    SHUT_IN_USE = auto()
    RAISED_Q_MAX = auto()
    OTHER_MODEL = auto()
    DISPLACED_AIR = auto()
    WINDOW = auto()
    SLOWER_FAILS = auto()
    TYPED_FIRE_FAILS = auto()


class Caution(NamedTuple):
    """One warning, as data.

    `names` are of spaces, openings or fires. `at` is the input, with the row and column of the first of them.
    """

    kind: Concern
    names: tuple[str, ...] = ()
    at: tuple[str, int | None, str | None] | None = None
