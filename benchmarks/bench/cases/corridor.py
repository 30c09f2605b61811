"""The corridor map of a synthetic city, beside the figures of Jaklin (2016). An example does the timing."""

import json

from ..bench import RUN_LIMIT, Bench, build_example
from ..process import execute
from ..report import Result, Row, Table, Target

# The source's city is another one of the same size, and its processor is an i7-3930K at 3.2 GHz.
MEASURES: list[tuple[str, str, int | float | None]] = [
    ("obstacles", "Obstacles", 184),
    ("corners", "Their corners", 2098),
    ("vertices", "Vertices of the axis", 1444),
    ("edges", "Edges", 1623),
    ("annotations", "Annotations", 6310),
    ("build", "Build, ms", 84.0),
    ("insertion", "Insert a 2 m square, ms", 3.70),
    ("removal", "Remove it, ms", None),
    ("visibility", "Visibility polygon, ms", 0.15),
    ("route", "Route with 0.5 m of clearance, ms", 1.17),
    ("retraction", "Retraction, ms", None),
]


def measure(bench: Bench) -> Result:
    example = build_example("corridor")
    report = json.loads(execute([example, bench.choose(1000, quick=100)], RUN_LIMIT).output)
    rows: list[Row] = [[what, report[key], source] for key, what, source in MEASURES]
    table = Table(["A city of 500 m square, one thread", "Crowdsmith", "Jaklin (2016)"], rows)
    return Result([table], [Target("Routes left unanswered", report["unanswered"], most=0)])
