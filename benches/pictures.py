"""Times `wxlens render` beside another build of it, such as the last release, taking turns."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUNDS = 21
CORPUS = Path(os.environ["WXLENS_CORPUS"])
# Each picture's name, the pattern of its file, and its options.
PICTURES: list[tuple[str, str, list[str]]] = [
    ("TDWR sweep", "spg/Level3_STL_TZ0_*", []),
    ("Super-resolution sweep", "spg/LSX_N0B_*", []),
    ("Hurricane Harvey", "spg/KCRP_SDUS54_N0QCRP_*", []),
    ("The same, at zoom 3", "spg/KCRP_SDUS54_N0QCRP_*", ["--zoom", "3"]),
    ("Moore, at zoom 10", "volumes/moore/*N0QTLX*", ["--zoom", "10"]),
    ("New York, at zoom 4", "spg/KOKX_*N3U*", ["--zoom", "4"]),
    ("FY-2G infrared", "awx/ANI_IR1_R01_*", []),
    ("The same, at zoom 12", "awx/ANI_IR1_R01_*", ["--zoom", "12", "--center", "30,119"]),
    ("Chart of a hemisphere", "fcm/PHKA55_*", []),
]


def milliseconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    own, other = sys.argv[1:]
    print("| Picture | This build | The other | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, pattern, options in PICTURES:
            arguments = ["render", str(next(CORPUS.glob(pattern))), *options, "-o", f"{folder}/out.png"]
            pairs = [[milliseconds([program, *arguments]) for program in (own, other)] for _ in range(ROUNDS)]
            own_ms, other_ms = (statistics.median(times) for times in zip(*pairs, strict=True))
            print(f"| {name} | {own_ms:.0f} ms | {other_ms:.0f} ms | {own_ms / other_ms:.2f} |")


if __name__ == "__main__":
    main()
