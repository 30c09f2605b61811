"""A day of arrivals and departures. Whatever is kept for people who have left would show as growth."""

import csv
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import numpy as np
from shapely import box

from .. import process
from ..bench import STEP, Bench
from ..report import Result, Row, Table, Target

HOUR = 3600
COLUMNS = ["Hours", "Left so far", "Mean people inside", "Time for a step, µs", "Resident memory, MB"]


def concourse(duration: float) -> dict[str, object]:
    """A hall of 30 by 12 m round a kiosk, which one person a second enters from each end."""
    ends = {"west": (0, 1, "east"), "east": (29, 27, "west")}
    return {
        "duration": duration,
        "floors": [{"id": "hall", "walkable": [box(0, 0, 30, 12).wkt], "obstacles": [box(13, 5, 17, 7).wkt]}],
        "exits": [{"id": name, "shape": box(x, 2, x + 1, 10).wkt} for name, (x, _, _) in ends.items()],
        "entrances": [
            {"id": name, "shape": box(x, 1, x + 2, 11).wkt, "rate": 1, "to": to}
            for name, (_, x, to) in ends.items()
        ],
    }


@dataclass(frozen=True)
class Reading:
    simulated_seconds: float
    processor_seconds: float
    megabytes: float


@dataclass
class Watcher:
    """Tells the simulated time from outside: `agents.csv` grows in batches, as people leave."""

    agents: Path
    size: int = 0
    readings: list[Reading] = field(default_factory=list)

    def __call__(self, pid: int) -> None:
        if not self.agents.exists() or (size := self.agents.stat().st_size) == self.size:
            return
        self.size = size
        used, memory = process.processor_seconds(pid), process.megabytes(pid, "VmRSS")
        with self.agents.open() as file:
            header = file.readline()
            file.seek(max(size - 1000, 0))
            # The first line may be the header or a part of a row, and so may the last.
            whole = file.read().split("\n")[1:-1]
        if whole and memory and (end := next(csv.DictReader([header, whole[-1]]))["end_time"]):
            self.readings.append(Reading(float(end), used, memory))


def step_microseconds(first: Reading, last: Reading) -> float:
    steps = (last.simulated_seconds - first.simulated_seconds) / STEP
    return 1e6 * (last.processor_seconds - first.processor_seconds) / steps


def measure(bench: Bench) -> Result:
    hours, parts = bench.choose((24, 4), quick=(2, 2))
    watcher = Watcher(bench.out / "agents.csv")
    bench.run(bench.save("scene", concourse(hours * HOUR)), threads=1, watch=watcher)
    readings = watcher.readings
    if len(readings) <= parts:
        raise process.Failure(f"agents.csv grew only {len(readings)} times, too few to follow the day by")
    spans = list(pairwise(readings[part * (len(readings) - 1) // parts] for part in range(parts + 1)))

    with watcher.agents.open(newline="") as file:
        visits = [(row["start_time"], row["end_time"] or "inf") for row in csv.DictReader(file)]
    starts, ends = np.array(visits, dtype=float).T
    rows: list[Row] = []
    for first, last in spans:
        since, until = first.simulated_seconds, last.simulated_seconds
        inside = float((ends.clip(since, until) - starts.clip(since, until)).sum() / (until - since))
        when = f"{since / HOUR:.1f} to {until / HOUR:.1f}"
        rows.append(
            [when, int((ends <= until).sum()), inside, step_microseconds(first, last), last.megabytes]
        )

    early, late = spans[0], spans[-1]
    targets = [
        Target(
            "Time for a step, late over early", step_microseconds(*late) / step_microseconds(*early), most=1.2
        ),
        Target("Resident memory, late over early", late[1].megabytes / early[1].megabytes, most=1.05),
    ]
    return Result([Table(COLUMNS, rows)], targets)
