"""Shortest paths beside the polyanya crate, on one thread. The package `pathfinding` does the timing."""

import json
from statistics import median
from typing import Any

from ..bench import CACHE, HERE, RUN_LIMIT, Bench, build
from ..process import execute
from ..report import Result, Row, Table, Target

PLANNERS = {
    "landmarks": "Crowdsmith",
    "plain": "Crowdsmith without landmarks",
    "polyanya": "polyanya",
    "merged": "polyanya with merged polygons",
    "disc": "Crowdsmith, radius 0.165 m",
}


def measure(bench: Bench) -> Result:
    flags = ["--target-dir", CACHE / "pathfinding"]
    binary = build(HERE / "pathfinding/Cargo.toml", "crowdsmith-pathfinding", *flags)
    arguments = [bench.rounds, bench.choose(2000, quick=100), *([bench.level] if bench.level else [])]
    report = json.loads(execute(["env", "RAYON_NUM_THREADS=1", binary, *arguments], RUN_LIMIT).output)
    return summarised(report, bench.level.name if bench.level else "Synthetic buildings")


def summarised(report: dict[str, Any], name: str) -> Result:
    rounds, count = report["rounds"], len(report["optima"])
    lengths = {key: rounds[0][key]["lengths"] for key in PLANNERS}

    def optimum(query: int) -> float:
        """Where none is published, the least that any planner finds."""
        found = (answers[query] for answers in lengths.values() if answers[query] is not None)
        return float(report["optima"][query] or min(found, default=0))

    optima = [optimum(query) for query in range(count)]

    def row(key: str) -> Row:
        answered = [pair for pair in zip(lengths[key], optima, strict=True) if pair[0] is not None]
        optimal = sum(abs(length - least) <= 0.001 + 1e-5 * least for length, least in answered)
        preparing, answering = (
            median(one[key][part] for one in rounds) for part in ("preparing", "answering")
        )
        counts: Row = [count - len(answered), None if key == "disc" else optimal]
        return [PLANNERS[key], 1e3 * preparing, 1e6 * answering / count, *counts]

    def lead(one: dict[str, Any]) -> float:
        best = min(one["polyanya"]["answering"], one["merged"]["answering"])
        return float(best / one["landmarks"]["answering"])

    columns = [f"{name}, {count:,} queries", "Preparing, ms", "A query, µs", "No path", "Optimal"]
    targets = [
        Target("Crowdsmith's lead over the faster polyanya", median(map(lead, rounds)), least=2),
        Target(
            "Queries of a point that Crowdsmith leaves unanswered", lengths["landmarks"].count(None), most=0
        ),
    ]
    return Result([Table(columns, [row(key) for key in PLANNERS])], targets)
