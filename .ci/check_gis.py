"""Reads wxlens's exports back with GDAL and OGR: `check_gis.py BINARY CORPUS [FOLDER_OF_BUILT_SAMPLES]`."""

import json
import math
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

BINARY, CORPUS = sys.argv[1], Path(sys.argv[2])

# A test keeps each product that it builds in a file named after the test.
BUILT_PATTERNS = ["awx-other_proj*", "awx-mercator*", "fcm_fields-second_diff*", "fcm_fields-a_satellite*"]

Probe = tuple[float, float, float | None]


def output(*command: str | Path, given: str = "") -> str:
    return subprocess.run(command, input=given, capture_output=True, text=True, check=True).stdout


def is_finer_than_a_pixel(tiff: Path, info: dict[str, Any], lat: float, lon: float) -> bool:
    """So near the radar that a half-degree radial is narrower than a pixel's diagonal."""
    pixel = output("gdaltransform", "-i", "-t_srs", "EPSG:4326", tiff, given=f"{lon} {lat}").split()[:2]
    pixels_out = math.dist([float(word) for word in pixel], [side / 2 for side in info["size"]])
    return "Super-resolution" in info["metadata"][""]["PRODUCT"] and pixels_out * math.radians(0.5) < math.sqrt(2)


def geotiff_faults(path: Path, probes: list[Probe], unit: str | None, folder: str) -> list[str]:
    tiff = Path(folder) / "out.tif"
    output(BINARY, "export", path, "-o", tiff)
    info = json.loads(output("gdalinfo", "-json", tiff))
    band, faults = info["bands"][0], []
    if (band["type"], band["noDataValue"]) != ("Float32", "NaN") or unit not in (None, band.get("unit")):
        faults.append(f"the band is {band}")
    if "TIME" not in info["metadata"][""]:
        faults.append("it has no time")
    # GDAL does not look a turn further east for a grid that runs past 180 degrees.
    is_past_180 = (
        info["coordinateSystem"]["wkt"].startswith("GEOG") and info["cornerCoordinates"]["upperRight"][0] > 180
    )
    places = "".join(f"{lon % 360 if is_past_180 else lon} {lat}\n" for lat, lon, _ in probes)
    words = output("gdallocationinfo", "-valonly", "-wgs84", tiff, given=places).splitlines()
    for (lat, lon, wanted), word in zip(probes, words, strict=True):
        found = float(word or "nan")
        agrees = math.isnan(found) if wanted is None else math.isclose(found, wanted, rel_tol=1e-4, abs_tol=1e-3)
        if not (agrees or is_finer_than_a_pixel(tiff, info, lat, lon)):
            faults.append(f"{found} at {lat},{lon}, expected {wanted}")
    return faults


def geojson_faults(path: Path, folder: str) -> list[str]:
    geojson = Path(folder) / "out.geojson"
    output(BINARY, "export", path, "-o", geojson)
    count = len(json.loads(geojson.read_text())["features"])
    is_read = count > 0 and f"Feature Count: {count}\n" in output("ogrinfo", "-al", "-so", geojson)
    return [] if is_read else [f"OGR does not find its {count} features"]


def real_faults(case: dict[str, Any]) -> list[str]:
    path, faults = CORPUS / case["file"], []
    with tempfile.TemporaryDirectory() as folder:
        if case.get("probes"):
            faults += geotiff_faults(path, case["probes"], case.get("field", {}).get("unit"), folder)
        if case.get("points") or case.get("vertices"):
            faults += geojson_faults(path, folder)
    return [f"{path.name}: {fault}" for fault in faults]


def built_faults(path: Path) -> list[str]:
    """For projections that no real file has: GDAL must find each cell's value where the CSV export puts it."""
    with tempfile.TemporaryDirectory() as folder:
        output(BINARY, "export", path, "-o", Path(folder) / "out.csv")
        rows = [line.split(",") for line in (Path(folder) / "out.csv").read_text().splitlines()[1:]]
        faults = geotiff_faults(path, [(float(row[0]), float(row[1]), float(row[2])) for row in rows], None, folder)
    return [f"{path.name}: {fault}" for fault in faults]


def built_samples(folder: Path) -> list[Path]:
    """Exits if a pattern matches nothing, since renaming or moving a test would otherwise drop its check."""
    samples: list[Path] = []
    for pattern in BUILT_PATTERNS:
        matches = sorted(folder.glob(pattern))
        if not matches:
            sys.exit(f"no sample in {folder} matches {pattern}: was its test renamed or moved?")
        samples += matches
    return samples


def main() -> int:
    cases = [case for name in sorted(CORPUS.glob("expected/*.json")) for case in json.loads(name.read_text())]
    cases = [case for case in cases if any(case.get(key) for key in ("probes", "points", "vertices"))]
    built = [path for folder in sys.argv[3:] for path in built_samples(Path(folder))]
    with ThreadPoolExecutor(2) as pool:
        faults = [fault for found in [*pool.map(real_faults, cases), *pool.map(built_faults, built)] for fault in found]
    print(*faults, f"GDAL and OGR: {len(cases)} real and {len(built)} built files, {len(faults)} faults", sep="\n")
    return 1 if faults or not cases else 0


if __name__ == "__main__":
    sys.exit(main())
