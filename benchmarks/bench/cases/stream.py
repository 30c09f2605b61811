"""Whether Stream removes the deadlocks of a 3 m corridor under Moussaïd's model, as Jaklin (2016) found."""

from itertools import product
from statistics import mean

from shapely import box

from ..bench import Bench
from ..report import Result, Row, Table, Target

# By the people each way and whether Stream is on: the source's deadlocks in 50 runs, and its mean collisions.
SOURCE = {
    (50, True): (0, 170.3),
    (50, False): (49, 15799.2),
    (100, True): (15, 4787.3),
    (100, False): (50, 43070.9),
}
# The source gives neither the corridor's length nor a time limit. In metres and seconds.
LENGTH, WIDTH, LIMIT = 40, 3, 200
COLUMNS = ["People each way", "Stream", "Runs", "Deadlocked", "In the source, of 50"]
COLUMNS += ["Mean collisions", "In the source", "Mean seconds to clear"]


def measure(bench: Bench) -> Result:
    seeds = range(1, bench.choose(50, quick=1) + 1)
    rows: list[Row] = []
    targets = []
    for count, has_stream in product((50, 100), (True, False)):
        files = (bench.save("scene", corridor(count, has_stream, seed)) for seed in seeds)
        summaries = [bench.run(file, 1).summary for file in files]
        times = [summary["simulated_seconds"] for summary in summaries if summary["arrived"] == 2 * count]
        deadlocks = len(seeds) - len(times)
        collisions = mean(float(summary["metrics"]["collisions"]) for summary in summaries)
        their_deadlocks, their_collisions = SOURCE[count, has_stream]
        named: Row = [count, "on" if has_stream else "off", len(seeds)]
        clearing = mean(times) if times else None
        rows.append([*named, deadlocks, their_deadlocks, collisions, their_collisions, clearing])
        if count == 50 and has_stream:
            targets.append(Target("Deadlocks of 50 each way with Stream", deadlocks, most=0))
    return Result([Table(COLUMNS, rows)], targets)


def corridor(count: int, has_stream: bool, seed: int) -> dict[str, object]:
    """The example `stream-narrow`. A run is deadlocked if anyone is still inside at the time limit."""

    def strip(start: float, end: float) -> str:
        return str(box(start, 0, end, WIDTH).wkt)

    body = {"id": "adult", "radius": 0.24, "speed": {"min": 0.85, "max": 2.05}}
    return {
        "seed": seed,
        "duration": LIMIT,
        "floors": [{"id": "ground", "walkable": [strip(0, LENGTH)]}],
        "profiles": [body | {"model": "moussaid", "stream": has_stream}],
        "exits": [
            {"id": "west", "shape": strip(0, 0.5)},
            {"id": "east", "shape": strip(LENGTH - 0.5, LENGTH)},
        ],
        "crowds": [
            {"id": "eastbound", "count": count, "to": "east", "shape": strip(1, 16)},
            {"id": "westbound", "count": count, "to": "west", "shape": strip(LENGTH - 16, LENGTH - 1)},
        ],
    }
