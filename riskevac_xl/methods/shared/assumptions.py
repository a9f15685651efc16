"""The assumed rules that a verdict may use, each with the words by which it is listed."""

from enum import Enum

from riskevac_xl.core.text import Text


class AssumedRule(Enum):
    """A rule that is not published. Its value is its wording."""

    DOOR_GAP = Text("閉鎖後の扉の隙間 0.01 m/枚", "a shut door's gap of 0.01 m a leaf")
    WALKING_SPEED = Text("この用途の歩行速度 1.0 m/s", "this use's walking speed of 1.0 m/s")
    NO_LEAKAGE = Text("熱膨張モデルで壁・床の漏気なし", "no leakage in the expansion model")
    MIXED_STAIRS = Text("付室の有る階段と無い階段への配分", "the sharing between stairs with and without a vestibule")
