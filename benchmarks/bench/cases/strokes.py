"""Barriers drawn across the streets of a city while a crowd walks. The example `strokes` does the timing."""

import json
from collections.abc import Sequence
from statistics import median
from typing import Any

from ..bench import RUN_LIMIT, Bench, build_example
from ..process import Failure, execute
from ..report import Result, Row, Table, Target

EXITS = 10


def measure(bench: Bench) -> Result:
    sizes = [bench.people or bench.choose(50_000, quick=500), EXITS, bench.choose(36, quick=3)]
    command = [build_example("strokes"), *sizes, *([bench.map] if bench.map else [])]
    report = json.loads(execute(["env", "RAYON_NUM_THREADS=2", *command], RUN_LIMIT).output)
    return summarised(report, bench.map.name if bench.map else "Synthetic blocks")


def summarised(report: dict[str, Any], name: str) -> Result:
    strokes = report["strokes"]
    if not all(stroke["is_finished"] and stroke["ordinary_steps"] for stroke in strokes):
        raise Failure(
            "routes were worked out without pause, so a stroke's share is unknown; try fewer people"
        )
    repairs = [stroke["repair"] for stroke in strokes]
    longest = [max(stroke["steps"]) for stroke in strokes]
    # The crowd thins out, so each stroke is compared with the steps just before it.
    ordinary = [median(stroke["ordinary_steps"]) for stroke in strokes]
    ratios = [step / usual for step, usual in zip(longest, ordinary, strict=True)]

    def row(what: str, values: Sequence[float]) -> Row:
        return [what, median(values), max(values)]

    city: Row = [name, *(report[key] for key in ("triangles", "exits", "people", "inside_at_the_end"))]
    rows = [
        row("Full build of the mesh, ms", report["builds"]),
        row("Repair of the mesh, ms", repairs),
        row("Making the edit, repair included, ms", [stroke["apply"] for stroke in strokes]),
        row("Ordinary step, ms", ordinary),
        row("Longest step of a stroke, edit included, ms", longest),
        row("The same in ordinary steps", ratios),
        row("From stroke to new routes, ms", [sum(stroke["steps"]) for stroke in strokes]),
        row("From stroke to new routes, steps", [len(stroke["steps"]) for stroke in strokes]),
    ]
    tables = [
        Table(["Map", "Triangles", "Exits", "People at first", "At the end"], [city]),
        Table([f"Over {len(strokes)} strokes", "Median", "Largest"], rows),
    ]
    targets = [
        Target("A full build over the slowest repair", median(report["builds"]) / max(repairs), least=20),
        Target("The longest step of any stroke, in ordinary steps", max(ratios), most=3),
    ]
    return Result(tables, targets)
