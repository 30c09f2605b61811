"""A flow plan beside shortest paths and travel-time routing, on ten scenes with bottlenecks."""

import csv
import json
import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path

from ..bench import RUN_LIMIT, Bench, person_seconds
from ..process import execute
from ..report import Result, Row, Table, Target

Ring = list[list[float]]

# In metres. People cross from west to east, between the middle thirds of the end walls.
LENGTH, WIDTH = 60, 30
# Someone who covers fewer metres than this in a second is queueing.
QUEUEING_SPEED = 0.4
PLAN, SHORTEST, QUICKEST = "Flow plan", "Shortest paths", "Travel time"
COLUMNS = ["Scene", "Routing", "Mean speed, m/s", "Queueing, s a person", "Clearance, s"]


def block(west: float, south: float, east: float, north: float) -> Ring:
    return [[west, south], [east, south], [east, north], [west, north]]


def wall(west: float, east: float, *gaps: tuple[float, float]) -> list[Ring]:
    """A wall across the hall, with gaps from south to north."""
    ends = [0, *(end for gap in gaps for end in gap), WIDTH]
    return [block(west, south, east, north) for south, north in list(pairwise(ends))[::2] if south < north]


CUP = [block(34, 6, 36, 14.25), block(34, 15.75, 36, 24), block(22, 4, 36, 6), block(22, 24, 36, 26)]
# Each with whether it has a choice of way.
SCENES: dict[str, tuple[list[Ring], bool]] = {
    "Central and outer ways": (wall(25, 35, (3, 6), (14, 16), (24, 27)), True),
    "Early split": ([block(10, 2.5, 50, 19), block(10, 21, 50, 30)], True),
    "Cup with a leak": (CUP + wall(50, 51, (11, 19)), True),
    "One door": (wall(29, 31, (13, 17)), False),
    "Funnel": ([[[15, 0], [45, 0], [45, 13]], [[15, 30], [45, 17], [45, 30]]], False),
    "Chicane": (wall(20, 22, (4, 9)) + wall(38, 40, (21, 26)), False),
    "Narrow far end": (wall(15, 42, (3, 7), (11, 19)) + wall(42, 45, (3, 7), (14.25, 15.75)), True),
    "Two walls": (wall(20, 21, (6, 9), (14, 16), (22, 24)) + wall(40, 41, (3, 5), (14, 16), (21, 24)), True),
    "Comb": (wall(28, 32, *((south, south + 1.2) for south in (2.4, 8.4, 14.4, 20.4, 26.4))), True),
    "Door and long way round": (wall(29, 31, (14.25, 15.75), (26, 30)), True),
}


@dataclass(frozen=True)
class Outcome:
    speed: float
    queueing: float
    clearance: float
    # The persons a second who came in.
    rate: float


def measure(bench: Bench) -> Result:
    # Nothing here is timed, so the scenes may share the cores.
    with ThreadPoolExecutor(4) as pool:
        results = dict(zip(SCENES, pool.map(partial(compare, bench), SCENES), strict=True))
    rows: list[Row] = [
        [name, routing, outcome.speed, outcome.queueing, outcome.clearance]
        for name, outcomes in results.items()
        for routing, outcome in outcomes.items()
    ]
    choices = [results[name] for name, (_, has_choice) in SCENES.items() if has_choice]
    ratios = [outcomes[PLAN].clearance / outcomes[SHORTEST].clearance for outcomes in choices]
    what = "The plan's clearance time over that of shortest paths, at worst where there is a choice of way"
    return Result([Table(COLUMNS, rows)], [Target(what, max(ratios), most=1)])


def compare(bench: Bench, name: str) -> dict[str, Outcome]:
    obstacles, count = SCENES[name][0], bench.choose(1000, quick=150)
    planned = scene(obstacles, {"count": count, "flow_plan": "main"}) | {"flow_plans": [{"id": "main"}]}
    outcomes = {PLAN: walk(bench, name, planned)}
    unplanned = scene(obstacles, {"count": count, "rate": outcomes[PLAN].rate})
    for routing, avoids_jams in ((SHORTEST, False), (QUICKEST, True)):
        profile = {"id": "adult", "avoids_jams": avoids_jams}
        outcomes[routing] = walk(bench, name, unplanned | {"profiles": [profile]})
    return outcomes


def scene(obstacles: list[Ring], entrance: dict[str, object]) -> dict[str, object]:
    return {
        "duration": 1800,
        "floors": [{"id": "ground", "walkable": [block(0, 0, LENGTH, WIDTH)], "obstacles": obstacles}],
        "exits": [{"id": "east", "shape": block(LENGTH - 1, 10, LENGTH, 20)}],
        "entrances": [{"id": "west", "shape": block(0, 10, 1, 20), **entrance}],
    }


def walk(bench: Bench, name: str, document: dict[str, object]) -> Outcome:
    out = bench.folder / name
    flags = ["--quiet", "--out", out, "--threads", 1, "--trajectories", "csv", "--fps", 1]
    execute([bench.binary, "run", bench.save(name, document), *flags], RUN_LIMIT)
    clearance = float(json.loads((out / "summary.json").read_text())["simulated_seconds"])
    with (out / "agents.csv").open(newline="") as file:
        people = list(csv.DictReader(file))
    metres = sum(float(person["distance"]) for person in people)
    return Outcome(
        speed=metres / person_seconds(out / "agents.csv", clearance),
        queueing=seconds_queueing(out / "trajectories.csv") / len(people),
        clearance=clearance,
        rate=len(people) / max(float(person["start_time"]) for person in people),
    )


def seconds_queueing(trajectories: Path) -> int:
    seconds = 0
    places: dict[str, tuple[float, float]] = {}
    with trajectories.open(newline="") as file:
        for row in csv.DictReader(file):
            person, place = row["id"], (float(row["x"]), float(row["y"]))
            seconds += person in places and math.dist(place, places[person]) < QUEUEING_SPEED
            places[person] = place
    return seconds
