"""The peers' side of the comparison. `peers.py radar|satellite FILE OUT.png` draws one picture, with no base map."""

import sys
from typing import Any

import matplotlib
import numpy as np

matplotlib.use("Agg")
from matplotlib import pyplot


def sweep_figure(path: str, width: int, height: int) -> tuple[Any, Any, Any]:
    """The figure, its mesh and the values, drawn as MetPy's own example does."""
    from metpy.io import Level3File

    file = Level3File(path)
    packet = file.sym_block[0][0]
    values = file.map_data(packet["data"])
    azimuths = np.deg2rad(np.array(packet["start_az"] + [packet["end_az"][-1]]))[:, None]
    ranges = np.linspace(0, file.max_range, values.shape[-1] + 1)
    figure, axes = pyplot.subplots(figsize=(width / 100, height / 100), dpi=100)
    mesh = axes.pcolormesh(ranges * np.sin(azimuths), ranges * np.cos(azimuths), values)
    axes.set_aspect("equal")
    figure.colorbar(mesh)
    return figure, mesh, values


def satellite_figure(path: str) -> Any:
    from awx import Awx

    figure, axes = pyplot.subplots(figsize=(12, 9), dpi=100)
    figure.colorbar(axes.imshow(Awx(path).values.squeeze()))
    return figure


if __name__ == "__main__":
    kind, source, output = sys.argv[1:]
    (sweep_figure(source, 1200, 900)[0] if kind == "radar" else satellite_figure(source)).savefig(output)
