"""Runs a program and measures it."""

import resource
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Cost:
    seconds: float
    peak_mib: float
    exit_code: int
    errors: str


def run(*command: str | Path, cap_mib: int | None = None) -> Cost:
    """GNU time reports the peak: a child of this process would inherit this process's own."""

    def limit() -> None:
        if cap_mib:
            resource.setrlimit(resource.RLIMIT_AS, (cap_mib << 20, cap_mib << 20))

    started = time.perf_counter()
    done = subprocess.run(
        ["/usr/bin/time", "--quiet", "--format=%M", *command],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=limit,
        check=False,
    )
    *errors, peak_kib = done.stderr.splitlines()
    return Cost(time.perf_counter() - started, int(peak_kib) / 1024, done.returncode, "\n".join(errors))


def median(rounds: int, *command: str | Path) -> Cost:
    costs = [run(*command) for _ in range(rounds)]
    if failed := [cost for cost in costs if cost.exit_code]:
        raise SystemExit(f"{command}: {failed[0].errors}")
    return Cost(statistics.median(cost.seconds for cost in costs), max(cost.peak_mib for cost in costs), 0, "")
