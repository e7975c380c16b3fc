"""Runs wxlens beside MetPy, recast-radar, awx and matplotlib on the same files, and prints a table.

benches/run compare
"""

import io
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import peers
import process
import recast_radar
from metpy.io import Level3File

WXLENS = sys.argv[1]
CORPUS = Path(os.environ["WXLENS_CORPUS"])
SWEEP = CORPUS / "spg/Level3_STL_TZ0_20211211_0200.nids"
IMAGE = CORPUS / "awx/ANI_IR1_R01_20241105_1500_FY2G.AWX"


def milliseconds(work: Callable[[int], object], rounds: int) -> float:
    def once(number: int) -> float:
        started = time.perf_counter()
        work(number)
        return 1000 * (time.perf_counter() - started)

    return statistics.median(map(once, range(rounds)))


def row(work: str, own: float, peer: str, theirs: float, unit: str, target: float | None) -> None:
    verdict = "" if target is None else f"{target:.3g}, {'met' if theirs / own >= target else 'MISSED'}"
    print(f"| {work} | {own:.1f} {unit} | {peer} {theirs:.1f} {unit} | {theirs / own:.2f} | {verdict} |", flush=True)


def whole_processes(folder: Path) -> None:
    for kind, peer, path in [("radar", "MetPy", SWEEP), ("satellite", "awx", IMAGE)]:
        own = process.median(21, WXLENS, "render", path, "-o", folder / "own.png")
        theirs = process.median(5, sys.executable, peers.__file__, kind, path, folder / "peer.png")
        row(f"File to PNG, {kind}", 1000 * own.seconds, peer, 1000 * theirs.seconds, "ms", 20)
        row("Its peak memory", own.peak_mib, peer, theirs.peak_mib, "MiB", 3)


def redraws(own: dict[str, float]) -> None:
    figure, mesh, values = peers.sweep_figure(str(SWEEP), 1920, 1080)

    def pan(number: int) -> None:
        mesh.axes.set_xlim(-90 + 0.6 * number, 90 + 0.6 * number)
        figure.canvas.draw()

    def next_frame(_: int) -> None:
        mesh.set_array(values.copy())
        figure.canvas.draw()

    row("Redraw after a pan", own["pan"], "matplotlib", milliseconds(pan, 21), "ms", 6)
    row("Next frame of a loop", own["next_frame"], "matplotlib", milliseconds(next_frame, 21), "ms", 15)


def decodes(own: dict[str, float]) -> None:
    series = [path.read_bytes() for path in CORPUS.glob("series/*/*")]
    packed = [path.read_bytes() for path in CORPUS.glob("spg/Level3_STL_T*")]

    def recast(files: list[bytes]) -> float:
        return milliseconds(lambda _: [recast_radar.read(data) for data in files], 61)

    metpy = milliseconds(lambda _: [Level3File(io.BytesIO(data)) for data in series], 5)
    row(f"Decode {len(series)} run-length sweeps", own["decode_run_length"], "recast-radar", recast(series), "ms", 1)
    row("The same", own["decode_run_length"], "MetPy", metpy, "ms", None)
    row(f"Decode {len(packed)} bzip2 sweeps", own["decode_bzip2"], "bzip2 alone", own["bzip2_alone"], "ms", 1 / 1.15)
    row("The same", own["decode_bzip2"], "recast-radar", recast(packed), "ms", None)


def batch(folder: Path) -> None:
    (folder / "in").mkdir()
    for copy in range(10):
        for path in CORPUS.glob("series/*/*"):
            shutil.copy(path, folder / "in" / f"{path.name}-{copy}")
    command = [WXLENS, "render", str(folder / "in"), "--each", "-o", str(folder / "out/{name}.png"), "--jobs"]

    def seconds(jobs: str) -> float:
        cost = process.median(1, *command, jobs)
        # Writing over old pictures waits on the disk, so every run starts without them.
        shutil.rmtree(folder / "out")
        return cost.seconds

    # In turns, so that a slow spell of the machine falls on both.
    pairs = [(seconds("1"), seconds("2")) for _ in range(11)]
    one, two = map(statistics.median, zip(*pairs, strict=True))
    row("400 pictures on two threads", two, "one thread", one, "s", 1.7)
    ratios = [slow / fast for slow, fast in pairs]
    print(f"\nThe batch's {len(pairs)} pairs of runs range from {min(ratios):.2f} to {max(ratios):.2f}.")


def main() -> None:
    lines = subprocess.run(["cargo", "bench", "-q", "--bench", "speed"], stdout=subprocess.PIPE, text=True, check=True)
    own = {name: float(figure) for name, figure in map(str.split, lines.stdout.splitlines())}
    print("| Work | wxlens | Peer | Ratio | Target |\n|---|---|---|---|---|")
    decodes(own)
    redraws(own)
    with tempfile.TemporaryDirectory() as folder:
        whole_processes(Path(folder))
        batch(Path(folder))


if __name__ == "__main__":
    main()
