"""The plots of the validation page."""

from pathlib import Path

from matplotlib.figure import Figure

from riskevac_xl.building.model import CORRIDOR, FIRE_ROOM

from .experiments import STECKLER_LOW_K, Comparison, History
from .floor_grid import LENGTH, Floor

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
    figure, top = Figure((10, 4.6), layout="constrained"), 1.15 * LENGTH
    groups = (
        (
            "door open, fire room to 200 m²",
            "tab:green",
            [f for f in floors if not f.run.floor.room_door.closes and f.run.floor.fire_room.area <= 200],
        ),
        (
            "door open, 500 and 1000 m²",
            "tab:orange",
            [f for f in floors if not f.run.floor.room_door.closes and f.run.floor.fire_room.area > 200],
        ),
        ("door shuts", "tab:purple", [f for f in floors if f.run.floor.room_door.closes]),
    )
    for axes, (room, title) in zip(
        figure.subplots(1, 2), ((FIRE_ROOM, "Fire room"), (CORRIDOR, "Corridor")), strict=True
    ):
        for label, colour, members in groups:
            pairs = [(theirs, min(ours, top)) for ours, theirs in (f.times(room) for f in members) if theirs <= LENGTH]
            axes.scatter(*zip(*pairs, strict=True), 14, colour, label=label)
        axes.axline((0, 0), slope=1, color="grey", linewidth=0.8)
        axes.set(
            title=f"{title}: time to 1.8 m",
            xlabel="CFAST (s)",
            ylabel=f"riskevac-xl (s); later than {top:.0f} is drawn at {top:.0f}",
        )
        axes.set(xlim=(0, LENGTH), ylim=(0, 1.04 * top))
    axes.legend(fontsize=8, loc="lower right")
    figure.savefig(path, dpi=_DPI)
