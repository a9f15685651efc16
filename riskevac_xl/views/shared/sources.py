"""The publications that the sheets and reports of several kinds cite."""

from riskevac_xl.core.text import Text

SOURCE = Text(
    "Tanaka, Deguchi, Nii, Kujime: 建築研究報告 No. 154 (2023)。"
    "密度、速度、流動係数、限界高さは平成 12 年建設省告示第 1441 号。",
    "Tanaka, Deguchi, Nii and Kujime, Building Research Institute Report No. 154 (2023). Densities, speeds, the flow "
    "coefficient and the limit height are from Ministry of Construction Notification 1441 (2000).",
)
