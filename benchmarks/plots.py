"""The plots of the validation page."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from riskevac_xl.engines.smoke.wording import MODELS

from .experiments import STECKLER_LOW_K, Comparison, History
from .random_floors import Floor

_DPI = 90


def plot_comparisons(comparisons: list[Comparison], path: Path) -> None:
    figure = Figure((10, 4.6), layout="constrained")
    quantities = (("rise", "Temperature rise (K)"), ("depth", "Layer depth (m)"))
    for axes, (quantity, title) in zip(figure.subplots(1, 2), quantities, strict=True):
        for series, marker in (("Steckler", "o"), ("NBS", "s"), ("VTT", "^")):
            measured, ours, cfast = zip(
                *(
                    getattr(c, quantity)
                    for c in comparisons
                    if c.group.startswith(series) and c.group != STECKLER_LOW_K
                ),
                strict=True,
            )
            axes.scatter(measured, ours, 22, "tab:red", marker, label=f"{series}, riskevac-xl")
            axes.scatter(measured, cfast, 22, "none", marker, edgecolors="tab:blue", label=f"{series}, CFAST")
        axes.set(xscale="log", yscale="log", title=title, xlabel="Measured", ylabel="Predicted")
        axes.axline((1, 1), (10, 10), color="grey", linewidth=0.8)
        axes.set(xlim=(limits := (20, 500) if quantity == "rise" else (0.4, 25)), ylim=limits)
        axes.tick_params(which="minor", labelbottom=False, labelleft=False)
    axes.legend(fontsize=8)
    figure.savefig(path, dpi=_DPI)


def plot_histories(histories: list[History], path: Path) -> None:
    figure = Figure((12, 5.4), layout="constrained")
    for column, history in zip(figure.subplots(2, len(histories), sharex="col").T, histories, strict=True):
        times = [float(row["t_s"]) for row in history.measured]
        for axes, (ours, theirs, label) in zip(
            column, (("z", "z_m", "Layer height (m)"), ("temp", "Tu_C", "Layer temperature (°C)")), strict=True
        ):
            axes.plot(
                times, [float(row[f"meas_{theirs}"]) for row in history.measured], "k.", markersize=4, label="measured"
            )
            axes.plot(times, [float(row[f"cfast_{theirs}"]) for row in history.measured], "tab:blue", label="CFAST")
            axes.plot(history.ours.times, history.ours.rooms[ours][:, history.room], "tab:red", label="riskevac-xl")
            axes.set(ylabel=label, ylim=(0, None))
        column[0].set_title(history.title)
        column[1].set_xlabel("Time (s)")
    axes.legend(fontsize=8)
    figure.savefig(path, dpi=_DPI)


def plot_floors(floors: list[Floor], path: Path) -> None:
    """Each floor that CFAST judged, by the two margins. The lower right quarter holds our false OKs, if it is right."""
    figure, most = Figure((12, 4.2), layout="constrained"), 150
    judged = [(floor, floor.cfast.judgement) for floor in floors if floor.cfast]
    for axes, (model, name) in zip(figure.subplots(1, len(MODELS), sharey=True), MODELS.items(), strict=True):
        for closes, label, colour in ((False, "door open", "tab:green"), (True, "door shuts", "tab:purple")):
            alike = [(floor, cfast) for floor, cfast in judged if floor.runs.building.room_door.closes == closes]
            margins = np.array([(floor.runs.of(model).judgement.margin, cfast.margin) for floor, cfast in alike])
            axes.scatter(*np.clip(margins.reshape(-1, 2), -most, most).T, 12, colour, label=label)
        axes.axhline(0, color="grey", linewidth=0.8)
        axes.axvline(0, color="grey", linewidth=0.8)
        axes.set(title=name.en, xlabel=f"Our margin (s), drawn to ±{most}", xlim=(-1.05 * most, 1.05 * most))
    figure.axes[0].set_ylabel("Margin with CFAST's times (s)")
    figure.axes[0].legend(fontsize=8, loc="upper left")
    figure.savefig(path, dpi=_DPI)
