"""Measures the real window under Xvfb, driven by xdotool. Linux only.

benches/run window
"""

import os
import statistics
import struct
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import scale

WXLENS = sys.argv[1]
CORPUS = Path(os.environ["WXLENS_CORPUS"])


class Window:
    """Each frame is its time since the launch, the seconds in layout, the seconds in all, and the pictures shown."""

    def __init__(self, paths: list[Path], settings: str) -> None:
        environment = os.environ | {"WXLENS_LOG_FRAMES": "1", "XDG_CONFIG_HOME": settings}
        self.frames: list[list[float]] = []
        self.started = time.perf_counter()
        self.process = subprocess.Popen([WXLENS, *paths], env=environment, stderr=subprocess.PIPE, text=True)
        threading.Thread(target=self.read, daemon=True).start()

    def read(self) -> None:
        for line in self.process.stderr or []:
            if line.startswith("frame "):
                self.frames.append([time.perf_counter() - self.started, *map(float, line.split()[1:])])

    def first_picture(self) -> float:
        while self.process.poll() is None and time.perf_counter() < self.started + 60:
            if shown := [frame[0] for frame in self.frames if frame[3]]:
                return shown[0]
            time.sleep(0.005)
        raise SystemExit("the window showed no picture")

    def focus(self) -> None:
        xdotool("search --sync --onlyvisible --name wxlens$ windowmove 0 0 windowfocus")

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().split()
        return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")

    def peak_mib(self) -> float:
        return int(Path(f"/proc/{self.process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


def xdotool(words: str) -> None:
    subprocess.run(["xdotool", *words.split()], check=True, stdout=subprocess.DEVNULL)


@contextmanager
def opened(*paths: Path) -> Iterator[Window]:
    with tempfile.TemporaryDirectory() as settings:
        window = Window(list(paths), settings)
        try:
            window.first_picture()
            yield window
        finally:
            window.process.kill()
            window.process.wait()


def print_frames(name: str, frames: list[list[float]]) -> None:
    for part, column in [("wxlens's own part", 1), ("with software GL", 2)]:
        times = sorted(1000 * frame[column] for frame in frames)
        print(
            f"| {name}, {part} | median {statistics.median(times):.1f} ms, 95th percentile {times[len(times) * 95 // 100]:.1f} ms |"
        )


def drag(window: Window) -> list[list[float]]:
    first = len(window.frames)
    moves = " ".join(
        f"mousemove {550 + abs(step % 120 - 60) * 2} {200 + step % 120 // 2} sleep 0.016" for step in range(400)
    )
    xdotool(f"mousemove 670 200 mousedown 1 {moves} mouseup 1")
    return window.frames[first:]


def write_loops(folder: Path, series: int, frames: int) -> None:
    """Copies of one real sweep, with the elevation and the time rewritten."""
    sweep = (CORPUS / "spg/Level3_STL_TZ0_20211211_0200.nids").read_bytes()
    message = bytearray(sweep[sweep.index(b"\xff\xff") - 18 :])
    for number in range(series * frames):
        struct.pack_into(">I", message, 42, 60 * (number // series))
        struct.pack_into(">H", message, 58, 3 + 10 * (number % series))
        (folder / f"{number:05}").write_bytes(message)


def write_day(folder: Path, volumes: int) -> int:
    """Copies of one real volume, five minutes apart. Gives the number of files."""
    paths = sorted((CORPUS / "volumes/moore").iterdir())
    for path in paths:
        product = path.read_bytes()
        message = bytearray(product[product.index(b"\xff\xff") - 18 :])
        (first_day,) = struct.unpack_from(">H", message, 40)
        for volume in range(volumes):
            days, seconds = divmod(300 * volume, 86_400)
            struct.pack_into(">HI", message, 40, first_day + days, seconds)
            (folder / f"{path.name}-{volume:03}").write_bytes(message)
    return volumes * len(paths)


def browse(window: Window, file_count: int) -> None:
    """The slowest frame is given too, since only a few frames rebuild the tree or search."""
    while time.perf_counter() - window.started - window.frames[-1][0] < 2:
        time.sleep(0.2)
    window.focus()
    first = len(window.frames)
    xdotool("mousemove 120 300 click --repeat 30 --delay 25 5 click --repeat 30 --delay 25 4")
    for keys in ("ctrl+k", "ctrl+f"):
        for word in ("velocity", "zdr", "tvs"):
            xdotool(f"key {keys} sleep 0.3 key ctrl+a type --delay 80 {word}")
            xdotool("key Return sleep 0.5")
    times = sorted(1000 * frame[1] for frame in window.frames[first:])
    print(
        f"| A frame, scrolling, filtering and searching {file_count:,} files, wxlens's own part "
        f"| median {statistics.median(times):.1f} ms, slowest {times[-1]:.1f} ms |"
    )


def log_of(components: int) -> bytes:
    """A status log (product 152) of that many text components."""
    component = struct.pack(">4I", 1, 4, 0, 12) + b"ALL IS WELL."
    data = bytes(76) + struct.pack(">2I", components, components) + component * components
    packet = struct.pack(">2HI", 28, 0, len(data)) + data
    block = struct.pack(">2hI2hI", -1, 1, 16 + len(packet), 1, -1, len(packet)) + packet
    header = bytearray(scale.MESSAGE[:120])
    struct.pack_into(">h6xI", header, 0, 152, 120 + len(block))
    return bytes(header) + block


def scroll_inspector(name: str, data: bytes, offset: int) -> None:
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(data)
        with opened(Path(file.name)) as window:
            window.focus()
            xdotool(f"key i sleep 2 mousemove 1125 492 sleep 0.2 click 1 sleep 0.2 type {offset}")
            xdotool("key Return sleep 1")
            first = len(window.frames)
            for y in (300, 700):
                xdotool(f"mousemove 1100 {y} click --repeat 100 --delay 25 5")
            print_frames(f"A frame, scrolling the inspector on {name}", window.frames[first:])


def main() -> None:
    print("| Measure | Figure |\n|---|---|")
    launches = []
    for _ in range(7):
        with opened(CORPUS / "spg/Level3_STL_TZ0_20211211_0200.nids") as window:
            launches.append(window.first_picture())
    print(f"| Launch to the first picture | {1000 * statistics.median(launches):.0f} ms |")
    with opened(CORPUS / "series") as window:
        time.sleep(3)
        frames, cpu_seconds = len(window.frames), window.cpu_seconds()
        time.sleep(10)
        print(
            f"| Idle for 10 s, watching 40 files | {len(window.frames) - frames} frames, {window.cpu_seconds() - cpu_seconds:.2f} s of CPU |"
        )
    scroll_inspector("a 28 MB image", scale.image(10), 14_000_000)
    scroll_inspector("5,000 components", log_of(5000), 70_000)
    with tempfile.TemporaryDirectory() as folder:
        file_count = write_day(Path(folder), 305)
        with opened(Path(folder)) as window:
            browse(window, file_count)
    for frames in (10, 500):
        with tempfile.TemporaryDirectory() as folder:
            write_loops(Path(folder), 4, frames)
            with opened(Path(folder)) as window:
                while time.perf_counter() - window.started - window.frames[-1][0] < 1:
                    time.sleep(0.2)
                loaded = window.frames[-1][0]
                window.focus()
                xdotool("key 4 sleep 1 key space sleep 1")
                print_frames(f"A frame, dragging four looping panes of {4 * frames} files", drag(window))
                print(f"| Loading those files, and peak memory | {loaded:.1f} s, {window.peak_mib():.0f} MiB |")


if __name__ == "__main__":
    main()
