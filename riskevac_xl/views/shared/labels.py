"""The titles and headings that several sheets and reports have."""

from riskevac_xl.core.text import Text

ASSUMED_VALUES = Text("使用している仮定値", "Assumed values in use")
FIRE_ROOM = Text("火災室", "Fire room")
INPUT_SHEET = Text("1入力(基本)", "1 Input")
INPUTS = Text("入力", "Inputs")
LIST_SHEET = Text("4出力(リスト表示)", "4 List")
MARGIN = Text("余裕 (s)", "Margin (s)")
RISK_VERIFICATION = Text("リスク基盤検証", "Risk-based verification")
SETTINGS = Text("諸元", "Settings")
SMOKE_MODEL = Text("煙モデル", "Smoke model")
TIME = Text("時間 (s)", "Time (s)")
VERDICT = Text("判定", "Verdict")
WHAT_TO_CHANGE = Text("合格させるには", "What to change")
