"""Draw the manual's picture of the DXF convention again: python -m workbook.convention_picture"""

import matplotlib.pyplot as plt

from riskevac_xl.jobs.demo.example_drawing import LINES, ROOM_LAYER, ROOMS

from .regenerate import DOCS

_COLOURS = ("#C62828", "#00ACC1", "#6A1B9A")

if __name__ == "__main__":
    plt.rcParams["font.family"] = ["Noto Sans CJK JP", "sans-serif"]
    figure, axes = plt.subplots(figsize=(8.6, 6.6), layout="constrained")
    for number, (name, corners) in enumerate(ROOMS.items()):
        xs, ys = zip(*corners, strict=True)
        label = f"{ROOM_LAYER.en} / {ROOM_LAYER.ja}: a closed line, and a name  閉じた線と室名" * (number == 0)
        axes.fill(xs, ys, facecolor="#F6F7F9", edgecolor="#1F3864", label=label)
        axes.text(
            sum(xs) / len(xs),
            sum(ys) / len(ys) - 900 * (number == 0),
            f"{name.en}\n{name.ja}",
            ha="center",
            va="center",
        )
    for (layer, lines), colour in zip(LINES.items(), _COLOURS, strict=True):
        for number, ends in enumerate(lines):
            label = f"{layer.en} / {layer.ja}: a line of its clear width  有効幅の線" * (number == 0)
            axes.plot(*zip(*ends, strict=True), color=colour, linewidth=4, solid_capstyle="butt", label=label)
    axes.set_aspect("equal")
    axes.set_axis_off()
    figure.legend(loc="outside lower center", frameon=False)
    figure.savefig(DOCS / "images" / "dxf-convention.png", dpi=80)
