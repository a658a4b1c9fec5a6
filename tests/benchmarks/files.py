"""Reading logbooks and weather beside pandas: processor time and peak memory."""

import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd

import uavcov as uc
from tests.benchmarks.timing import report

REMARKS = ["", "routine patrol of the northern ridge and the lake shore", "wind, then light rain"]


def narrow(rows):
    """Synthetic flights in two columns: the least for pandas to do."""
    lives = uc.Weibull(shape=0.8, mean=30).sample(np.random.default_rng(1), rows)
    hours = np.ceil(1e6 * np.minimum(lives, 6)) / 1e6
    return pd.DataFrame({"duration_hours": hours, "failed": np.where(lives < 6, "yes", "no")})


def wide(rows):
    """The same with a date and time, an aircraft and remarks: about 100 bytes a row."""
    rng = np.random.default_rng(2)
    return narrow(rows).assign(
        date=pd.date_range("2020-01-01", periods=rows, freq="min"),
        aircraft=rng.choice([f"UAV-{number:03}" for number in range(200)], rows),
        pilot=rng.choice([f"Pilot {number}" for number in range(50)], rows),
        battery=rng.integers(10, 100, rows),
        latitude=rng.uniform(40, 41, rows).round(6),
        longitude=rng.uniform(-74, -73, rows).round(6),
        remarks=rng.choice(REMARKS, rows),
    )


def weather(rows):
    rng = np.random.default_rng(3)
    return pd.DataFrame(
        {
            "time": pd.date_range("1990-01-01", periods=rows, freq="h"),
            "temperature_2m (°C)": rng.normal(12, 8, rows).round(1),
            "precipitation (mm)": (rng.random(rows) < 0.1) * 0.4,
            "wind_speed_10m (km/h)": rng.gamma(4, 5, rows).round(1),
        }
    )


def processor_seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def compare(name, path, read, peer):
    ours, theirs = processor_seconds(read, path), processor_seconds(peer, path)
    tracemalloc.start()  # in a run of its own, because tracing slows Python down
    read(path)
    peak, size = tracemalloc.get_traced_memory()[1], path.stat().st_size
    tracemalloc.stop()
    report(
        f"{name}, {size / 1e6:.0f} MB",
        f"{ours:.2f} s, {ours / theirs:.1f} times pandas ({theirs:.2f} s); "
        f"peak {peak / 1e6:.0f} MB, {peak / size:.1f} times the file",
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        text, book = Path(folder, "table.csv"), Path(folder, "table.xlsx")
        for make, rows, read in [
            (narrow, 1_000_000, uc.read_log),
            (wide, 1_950_000, uc.read_log),
            (weather, 300_000, uc.read_weather),
        ]:
            make(rows).to_csv(text, index=False)
            compare(f"{make.__name__} CSV, {rows:,} rows", text, read, pd.read_csv)
        narrow(100_000).to_excel(book, index=False)
        compare("narrow xlsx, 100,000 rows", book, uc.read_log, pd.read_excel)
    flights = narrow(1_000_000)
    fitting = processor_seconds(uc.fit, flights["duration_hours"], flights["failed"] == "yes")
    report("fit of four families to 1,000,000 flights", f"{fitting:.2f} s")
