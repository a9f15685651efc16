"""Inputs that more than one kind of workbook has."""

from riskevac_xl.core.text import Text

from .fields import OPTIONAL, YES_NO, Choice, Field, Standing, choice, words

LONGEST_RUN = 21_600.0  # s
KRC = {"gypsum": 0.16, "lightweight_concrete": 1.33}  # kρc of each ceiling finish, in kW²s/m⁴K²
FINISHES = (
    Choice("gypsum", Text("石膏ボード", "gypsum board"), ("せっこうボード", "石こうボード")),
    Choice("lightweight_concrete", Text("軽量コンクリート", "lightweight concrete")),
)

PROJECT = words("project_name", Text("件名", "Project"), automatic=OPTIONAL)
FLOOR_NAME = words("floor_name", Text("階", "Floor"), automatic=OPTIONAL)
CASE = words("case_name", Text("ケース", "Case"), automatic=OPTIONAL)
CEILING_FINISH = choice("ceiling_finish", Text("天井の仕上げ", "Ceiling finish"), FINISHES, "gypsum")
CEILING_KRC = Field(
    "ceiling_krc",
    Text("天井の kρc", "Ceiling kρc"),
    "kW²s/m⁴K²",
    0.001,
    200,
    automatic=Text("石膏ボード 0.16、軽量コンクリート 1.33", "0.16 for gypsum, 1.33 for lightweight concrete"),
    standing=Standing.PUBLISHED,
)
AIR_TEMP = Field("air_temp", Text("初期温度", "Air temperature"), "°C", -30, 50, 20)
ALPHA = Field("alpha", Text("火災成長係数 α", "Growth coefficient α"), "kW/s²", 1e-5, 2, 0.05)
SPRINKLER = choice("sprinkler", Text("スプリンクラー", "Sprinklers"), YES_NO, "no")
Q_MAX = Field(
    "q_max",
    Text("最大発熱速度 Qmax", "Peak heat release"),
    "kW",
    1,
    1_000_000,
    automatic=Text(
        "スプリンクラー作動時 150 H^1.5。それ以外は窓の 1500 B h^1.5 (扉による値と前者を下限と仮定)",
        "150 H^1.5 with sprinklers, else 1500 B h^1.5 of the window (assumed: at least the doors', and the former)",
    ),
    standing=Standing.PUBLISHED,
)
FAN_RAMP_TIME = Field(
    "fan_ramp_time", Text("定格風量到達時間", "Time to rated flow"), "s", 0, 3600, 60, standing=Standing.PUBLISHED
)
HRR_PER_AREA = Field(
    "hrr_per_area",
    Text("単位面積発熱速度", "Heat release per area"),
    "kW/m²",
    50,
    5000,
    500,
    standing=Standing.PUBLISHED,
)
LIMIT_HEIGHT = Field(
    "limit_height", Text("限界煙層高さ", "Limit height"), "m", 0.5, 20, 1.8, standing=Standing.PUBLISHED
)
DT = Field(
    "dt",
    Text("時間刻み Dt", "Time step Dt"),
    "s",
    0.01,
    600,
    0.5,
    note=Text(
        "刻みは自動で伸縮します。小さいほど精密で、1 s を超える値は 1 s と同じです。",
        "Steps adapt. A smaller Dt is more exact; one above 1 s acts as 1 s.",
    ),
)
SMOKE_MODEL = choice(
    "smoke_model",
    Text("煙モデル", "Smoke model"),
    (
        Choice("published", Text("公表モデル", "published"), ("公表",)),
        Choice("expansion", Text("熱膨張モデル", "expansion"), ("熱膨張", "膨張")),
        Choice("both", Text("両方", "both"), ("両モデル",)),
    ),
    "both",
    automatic=Text("公表モデル", "published"),
    note=Text(
        "熱膨張モデルは本ツールの導出です。「両方」は悪いほうで判定します。",
        "The expansion model is ours (derived). With both, the worse decides.",
    ),
    since=2,
)
LEAKAGE = choice(
    "leakage",
    Text("壁・床の漏気", "Leakage"),
    (
        Choice("none", Text("無し", "none"), ("なし", "無", "no")),
        Choice("average", Text("平均的", "average"), ("平均", "標準")),
    ),
    automatic=Text("無し (膨張分はすべて開口から出る)", "none, so that all expansion leaves by the openings"),
    standing=Standing.ASSUMED,
    note=Text("熱膨張モデルだけが使います。", "Only the expansion model uses it."),
    since=2,
)
T_MAX = Field("t_max", Text("最大計算時間", "Length of the run"), "s", 1, LONGEST_RUN, 1800)
OUTPUT_INTERVAL = Field("output_interval", Text("出力間隔", "Output interval"), "s", 0.01, 3600, 5)


def seconds(name: str, label: Text, automatic: Text | None = None, standing: Standing | None = None) -> Field:
    """A time within a run."""
    return Field(name, label, "s", 0, LONGEST_RUN, automatic=automatic, standing=standing)
