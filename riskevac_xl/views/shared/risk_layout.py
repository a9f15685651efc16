"""What the risk sheets of every kind show in the same way."""

from collections.abc import Iterable, Sequence

from riskevac_xl.core.text import Text
from riskevac_xl.views.layout import status
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.outputs import Column
from riskevac_xl.views.layout.styles import GENERAL, SCIENTIFIC, TENTHS

from . import labels

NOT_VERIFIED = Text("検証不要", "not needed")
RESULT_FORMATS = {
    "risk_verdict": GENERAL,
    "risk_acceptable": "0.00000",
    "p_cas_acceptable": SCIENTIFIC,
    "p_cas_needed": SCIENTIFIC,
}
SHARE_NEEDED = Text("必要な配分", "Share needed")
SHARE = Text("配分 pa,i", "Share pa,i")
CRITICAL_ALPHA = Text("限界 α", "Critical α")
DESIGN_ALPHA = Text("設計 α", "Design α")
SHARE_COLUMNS = (
    Column(Text("確率 Pi", "Probability Pi"), "0.0000##"),
    Column(SHARE_NEEDED, SCIENTIFIC),
    Column(SHARE, SCIENTIFIC),
)
ALPHA_COLUMNS = (Column(CRITICAL_ALPHA, "0.0000"), Column(DESIGN_ALPHA, "0.0000"))
VERDICT_COLUMNS = (Column(labels.MARGIN, TENTHS), Column(labels.VERDICT))
NEEDED_COLUMN = Column(Text("必要な死傷確率", "Probability needed"), SCIENTIFIC, 2)
CRITERIA_PANEL = (
    Text("許容リスクと α の分布", "Acceptable risk and α"),
    ["c0_h", "mu_ln_alpha", "sigma_ln_alpha", "allocation"],
)


def systems_panel(systems: Iterable[str]) -> tuple[Text, list[str]]:
    """The title and the inputs of the panel of reliabilities."""
    return Text("防火対策", "Protection systems"), [*(f"p_{system}" for system in systems), "show_scenario"]


def risk_page(canvas: Canvas, widths: Sequence[float], landscape: bool = False) -> Page:
    page = Page(canvas, Text("5リスク検証", "5 Risk"), widths, landscape=landscape)
    status.head(page, labels.RISK_VERIFICATION)
    return page
