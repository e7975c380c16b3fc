"""Times pictures beside another build of wxlens, taking turns: whole, after a pan, and the next frame.

The arguments are the two `release` folders, each with `wxlens` and `examples/time_redraws`.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

WHOLE_ROUNDS = 21
# Each of these is itself the median of many redraws.
REDRAW_ROUNDS = 15
CORPUS = Path(os.environ["WXLENS_CORPUS"])


@dataclass
class View:
    """A file, given by a pattern, and the part of it that is drawn."""

    name: str
    pattern: str
    zoom: float
    lat: float
    lon: float
    # Of longitude. It moves the picture by a few pixels, as a drag does between two frames.
    pan_step_deg: float

    def path(self) -> str:
        return str(min(CORPUS.glob(self.pattern)))


VIEWS = [
    View("TDWR sweep", "spg/Level3_STL_TZ0_*", 1, 38.8, -90.7, 0.007),
    View("Super-resolution sweep", "spg/LSX_N0B_*", 1, 38.7, -90.7, 0.03),
    View("Hurricane Harvey", "spg/KCRP_SDUS54_N0QCRP_*", 1, 27.8, -97.5, 0.03),
    View("The same, at zoom 3", "spg/KCRP_SDUS54_N0QCRP_*", 3, 27.8, -97.5, 0.01),
    View("Moore, at zoom 10", "volumes/moore/*N0QTLX*", 10, 35.3, -97.3, 0.003),
    View("New York, at zoom 4", "spg/KOKX_*N3U*", 4, 40.9, -72.9, 0.005),
    View("FY-2G infrared", "awx/ANI_IR1_R01_*", 1, 35, 100, 0.25),
    View("The same, at zoom 12", "awx/ANI_IR1_R01_*", 12, 30, 119, 0.02),
    View("Chart of a hemisphere", "fcm/PHKA55_*", 1, 85, -105, 4),
]


def whole_ms(view: View, folder: str, build: str) -> list[float]:
    """From launch to exit."""
    options = ["--zoom", str(view.zoom), "--center", f"{view.lat},{view.lon}", "-o", f"{folder}/out.png"]
    start = time.perf_counter()
    subprocess.run([f"{build}/wxlens", "render", view.path(), *options], check=True, capture_output=True)
    return [1000 * (time.perf_counter() - start)]


def redraws_ms(view: View, build: str) -> list[float]:
    """After a pan, and for the next frame."""
    numbers = [view.zoom, view.lat, view.lon, view.pan_step_deg]
    command = [f"{build}/examples/time_redraws", view.path(), *map(str, numbers)]
    return [float(word) for word in subprocess.check_output(command).split()]


def cells(measure: Callable[[str], list[float]], own: str, other: str, rounds: int) -> list[str]:
    """A cell of the table for each time that `measure` gives. Each build goes first in every other round."""
    runs: dict[str, list[list[float]]] = {own: [], other: []}
    for index in range(rounds):
        for build in (other, own) if index % 2 else (own, other):
            runs[build].append(measure(build))
    medians = [map(statistics.median, zip(*runs[build], strict=True)) for build in (own, other)]
    return [
        f"{own_ms:.1f} / {other_ms:.1f} = {own_ms / other_ms:.2f}" for own_ms, other_ms in zip(*medians, strict=True)
    ]


def main() -> None:
    own, other = sys.argv[1:]
    print("Milliseconds of this build / of the other\n")
    print("| View | File to PNG, 1200 x 900 | Pan, 1920 x 1080 | Next frame, 1920 x 1080 |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for view in VIEWS:
            row = [view.name, *cells(partial(whole_ms, view, folder), own, other, WHOLE_ROUNDS)]
            row += cells(partial(redraws_ms, view), own, other, REDRAW_ROUNDS)
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
