"""The report of a sampling. It goes on to that of the workbook as it stands, if its kind has one."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from riskevac_xl.core.text import Text
from riskevac_xl.engines.sampling.statistics import Histogram, histogram
from riskevac_xl.engines.sampling.summary import Summary
from riskevac_xl.views.layout import styles
from riskevac_xl.views.layout.charts import Axis
from riskevac_xl.views.layout.outputs import NEVER, Column

from .document import Document, Section, Words, grid
from .plots import Curve, Plots, plot

FIGURE_HEADINGS = (
    Text("項目", "Figure"),
    Text("推定値", "Estimate"),
    Text("95% 区間 下限", "95 %: from"),
    Text("上限", "to"),
)
DISTRIBUTION_HEADINGS: tuple[Text | str, ...] = (Text("入力", "Input"), Text("分布", "Distribution"), "a", "b", "c")
HISTOGRAM = Text("ヒストグラム: ", "Histogram: ")
INFLUENCE = Text("影響の大きい入力 (全効果 Sobol' 指標)", "Inputs by influence (total Sobol' index)")
_NOT_CAUSES = Text(
    "この指標は、結果のばらつきのうち各入力による割合です。"
    "まれにしか起きないことは、OK でない試行の原因であっても小さく出ます。",
    "This is each input's share of the spread. A rare event has a small share, even if it causes every failure.",
)
METHOD = Text(
    "入力は互いに独立とし、スクランブルした Sobol' 列で標本化しました。区間は標本数による誤差だけを表し、"
    "モデルや分布の誤りは含みません。各試行の警告は集計していません。",
    "Inputs are taken as independent, and sampled by a scrambled Sobol' sequence. The intervals cover only the error "
    "of a finite sample, not that of the model or of the distributions. The runs' own warnings are not collected.",
)


@dataclass(frozen=True)
class Bars:
    """Each label with its share of 1."""

    shares: Sequence[tuple[str, float]]
    macro = "bars"


def distribution_rows(summary: Summary) -> list[tuple[Any, ...]]:
    """A row for each input, with blanks for the parameters that its distribution does not have."""
    width = len(DISTRIBUTION_HEADINGS)
    return [(each.path, each.shape, *each.parameters, None, None)[:width] for each in summary.design.inputs]


def histogram_note(found: Histogram) -> list[Text]:
    """A note of the runs that the histogram leaves out, if there are any."""
    if not (found.below or found.above):
        return []
    note = Text(
        f"範囲外: 下に {found.below:,} 回、上に {found.above:,} 回。",
        f"Beyond it: {found.below:,} runs below, {found.above:,} above.",
    )
    return [note]


def _histogram(summary: Summary) -> list[Any]:
    """The blocks of the histogram, in which the bins below 0 are red."""
    found = histogram(summary.values)
    if not found.counts:
        return []
    negative: list[tuple[float, int]] = []
    others: list[tuple[float, int]] = []
    for (low, high), count in zip(pairwise(found.edges), found.counts, strict=True):
        outline = negative if low < 0 else others
        outline += [(low, count), (high, count)]
    curves = (Curve("< 0", styles.RED, negative, "area"), Curve("≥ 0", styles.BLUE, others, "area"))
    drawn = plot(HISTOGRAM + summary.label, Axis(summary.label, low=None), Axis(Text("回数", "Runs")), curves)
    return [Plots([drawn]), Words(histogram_note(found), "note")]


def _headline_figure(summary: Summary) -> str:
    """The first figure, which stands where a verdict would. It is a percentage if a verdict was sampled."""
    first = next((estimate.value for _, estimate in summary.figures()), None)
    if first is None:
        return NEVER
    return f"{100 * first:.3g} %" if summary.verdict else f"{first:.3g}"


def sampling_report(summary: Summary, base: Document, notes: Sequence[Text]) -> Document:
    """The report of a sampling, followed by `base`, which is that of the workbook as it stands."""
    rows = ((label, *(float(f"{number:.4g}") for number in estimate)) for label, estimate in summary.figures())
    figures = grid(list(map(Column, FIGURE_HEADINGS)), rows)
    given = grid(list(map(Column, DISTRIBUTION_HEADINGS)), distribution_rows(summary))
    method = Words([METHOD + f" seed = {summary.design.seed}"], "note")
    sections = [
        Section(Text("ばらつき", "The spread"), [figures, *_histogram(summary)]),
        Section(INFLUENCE, [Bars(summary.influence), Words([_NOT_CAUSES], "note")]),
        Section(Text("分布", "The distributions"), [given, method]),
    ]
    if base.sections:
        as_it_stands = Text("ブックの入力のままでの判定: ", "The workbook as it stands: ") + base.verdict
        sections += [Section(as_it_stands, [Words(base.lead)], starts_page=True), *base.sections]
    return Document(
        title=Text("入力のばらつきに対する結果の確かさ", "How sure is the result"),
        verdict=_headline_figure(summary),
        lead=[summary.headline(), *summary.findings()],
        warnings=[*summary.warnings(), *notes],
        sections=sections,
    )
