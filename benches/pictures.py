"""Times pictures beside another build of wxlens, taking turns: whole, after a pan, and the next frame.

The arguments are the two `release` folders, each with `wxlens` and `examples/time_redraws`.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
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

    def path(self) -> str:
        return str(min(CORPUS.glob(self.pattern)))


VIEWS = [
    View("TDWR sweep", "spg/Level3_STL_TZ0_*", 1, 38.8, -90.7),
    View("Super-resolution sweep", "spg/LSX_N0B_*", 1, 38.7, -90.7),
    View("Hurricane Harvey", "spg/KCRP_SDUS54_N0QCRP_*", 1, 27.8, -97.5),
    View("The same, at zoom 3", "spg/KCRP_SDUS54_N0QCRP_*", 3, 27.8, -97.5),
    View("Moore, at zoom 10", "volumes/moore/*N0QTLX*", 10, 35.3, -97.3),
    View("New York, at zoom 4", "spg/KOKX_*N3U*", 4, 40.9, -72.9),
    View("FY-2G infrared", "awx/ANI_IR1_R01_*", 1, 35, 100),
    View("The same, at zoom 12", "awx/ANI_IR1_R01_*", 12, 30, 119),
    View("Chart of a hemisphere", "fcm/PHKA55_*", 1, 85, -105),
]


def whole_ms(build: str, view: View, folder: str) -> float:
    options = ["--zoom", str(view.zoom), "--center", f"{view.lat},{view.lon}", "-o", f"{folder}/out.png"]
    start = time.perf_counter()
    subprocess.run([f"{build}/wxlens", "render", view.path(), *options], check=True, capture_output=True)
    return 1000 * (time.perf_counter() - start)


def redraws_ms(build: str, view: View) -> list[float]:
    """After a pan, and for the next frame."""
    command = [f"{build}/examples/time_redraws", view.path(), str(view.zoom), str(view.lat), str(view.lon)]
    return [float(word) for word in subprocess.check_output(command).split()]


def cell(pairs_ms: list[list[float]]) -> str:
    own_ms, other_ms = (statistics.median(times) for times in zip(*pairs_ms, strict=True))
    return f"{own_ms:.1f} / {other_ms:.1f} = {own_ms / other_ms:.2f}"


def main() -> None:
    builds = sys.argv[1:]
    print("Milliseconds of this build / of the other\n")
    print("| View | Whole picture | Pan | Next frame |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for view in VIEWS:
            whole = [[whole_ms(build, view, folder) for build in builds] for _ in range(WHOLE_ROUNDS)]
            redraws = [[redraws_ms(build, view) for build in builds] for _ in range(REDRAW_ROUNDS)]
            pan = [[times[0] for times in pair] for pair in redraws]
            next_frame = [[times[1] for times in pair] for pair in redraws]
            print(f"| {view.name} | {cell(whole)} | {cell(pan)} | {cell(next_frame)} |", flush=True)


if __name__ == "__main__":
    main()
