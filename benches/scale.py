"""Measures synthetic inputs at the usual size and at ten times it, and inputs past the limits.

benches/run scale
"""

import bz2
import gzip
import math
import os
import random
import struct
import sys
import tempfile
from pathlib import Path

import process

WXLENS = sys.argv[1]
TIME = [2025, 8, 1, 6, 0]
SWEEP = min(Path(os.environ["WXLENS_CORPUS"]).glob("series/N0ROKX/*")).read_bytes()
MESSAGE = SWEEP[SWEEP.index(b"\xff\xff") - 18 :]


def words(numbers: list[int], order: str = "<") -> bytes:
    return struct.pack(f"{order}{len(numbers)}H", *(number & 0xFFFF for number in numbers))


def awx(kind: int, record_bytes: int, numbers: list[int], data: bytes) -> bytes:
    second = b"SYNTH\0\0\0" + words(numbers)
    records = math.ceil((40 + len(second)) / record_bytes)
    filling = records * record_bytes - 40 - len(second)
    top = words([0, 40, len(second), filling, record_bytes, records, len(data) // record_bytes, kind, 0])
    return b"SYNTHETI.AWX" + top + b"SAT2004\0\0\0" + second + bytes(filling) + data


def image_header(width: int, height: int) -> list[int]:
    place = [5500, 1500, 7000, 14000, 3500, 10500, 0, 0, 100, 100]
    return [*TIME, 1, 4, width, height, 0, 0, 1, *place, 0, 0, 0, 2048, 0, 0, *range(33000, 17640, -15)]


def image(tenths: int) -> bytes:
    width, height = (round(side * math.sqrt(tenths / 10)) for side in (7001, 4001))
    return awx(1, width, image_header(width, height), random.randbytes(width * height))


def winds(tenths: int) -> bytes:
    count, pick = 27_000 * tenths, random.randrange
    records = (
        words([pick(-5000, 5000), pick(5000, 15000), pick(150, 950), pick(360), pick(60), 0, 25000])
        for _ in range(count)
    )
    return awx(4, 14, [101, 7, count, *TIME, *TIME, 1, 1, -999], b"".join(records))


def block(mode: int, submode: int, data: bytes) -> bytes:
    return words([0x4000 | (2 + len(data) // 2)], ">") + bytes([mode, submode]) + data


def chart_of(blocks: list[bytes]) -> bytes:
    identification = block(1, 1, b"DEMOU\0\0SYNTHETIC\x07\xe9\x01\x0f\x0c\0")
    definition = block(4, 0o20, words([0, 0, 22 << 8, 2000, 13000, 6000, 6000, 0, 0, 0, 0], ">"))
    return identification + definition + b"".join(blocks) + block(1, 2, b"")


def chart(tenths: int) -> bytes:
    def wander() -> bytes:
        steps = bytes(random.randrange(-25, 26) & 0xFF for _ in range(400))
        return block(4, 2, words([random.randrange(2000, 6000), random.randrange(6000, 13000)], ">") + steps)

    return chart_of([wander() for _ in range(100 * tenths)])


def frames(tenths: int) -> bytes:
    return b"".join(MESSAGE[:42] + struct.pack(">I", 300 * frame) + MESSAGE[46:] for frame in range(24 * tenths))


def past_the_limits() -> dict[str, bytes]:
    bomb = bz2.compress(bytes(1 << 24))
    whole = bz2.compress(bytes(100 << 20))
    packed = MESSAGE[:8] + struct.pack(">I", 120 + len(whole)) + MESSAGE[12:100] + b"\0\1" + MESSAGE[102:120] + whole
    sequence = b"".join(b"{" + bytes([n, 255, 255]) for n in range(1, 5)) + b"".join(
        b"}" + bytes([n]) for n in range(4, 0, -1)
    )
    return {
        "gzip of 4 GiB": gzip.compress(bytes(1 << 24)) * 256,
        "bzip2 of 4 GiB": bomb * 256,
        "radar message of 100 MiB": packed,
        "image of 65,000 x 65,000": awx(1, 65000, image_header(65000, 65000), b""),
        "sequences of 65,535 to the fourth": chart_of([block(3, 0o23, b"\0\4" + sequence)]),
    }


def main() -> None:
    random.seed(1)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        print("| Input at ten times | Usual size | Ten times | Growth in time, memory |\n|---|---|---|---|")
        inputs = [
            ("28 MB image", image),
            ("270,000 winds", winds),
            ("200,000 segments", chart),
            ("240 frames to GIF", frames),
        ]
        for name, make in inputs:
            costs = []
            for tenths in (1, 10):
                path.write_bytes(make(tenths))
                costs.append(
                    process.median(3, WXLENS, "render", path, "-o", f"{path}.{'gif' if make is frames else 'png'}")
                )
            cells = " | ".join(f"{cost.seconds:.2f} s, {cost.peak_mib:.0f} MiB" for cost in costs)
            print(
                f"| {name} | {cells} | {costs[1].seconds / costs[0].seconds:.1f}, {costs[1].peak_mib / costs[0].peak_mib:.1f} |"
            )
        print("\n| Input, under a cap of 2 GiB | Refused in | Peak |\n|---|---|---|")
        for name, data in past_the_limits().items():
            path.write_bytes(data)
            cost = process.run(WXLENS, "check", path, cap_mib=2048)
            if cost.exit_code != 1 or "limit" not in cost.errors:
                raise SystemExit(f"{name} was not refused by name: {cost}")
            print(f"| {name} | {cost.seconds:.2f} s | {cost.peak_mib:.0f} MiB |")


if __name__ == "__main__":
    main()
