"""A million people on the plaza, beside a tenth as many."""

from .. import race, scenes
from ..bench import Bench
from ..report import Result, Row, Table, Target

COLUMNS = ["People", "Seconds taken", "Person-seconds per second", "Times real time", "Peak memory, MB"]


def measure(bench: Bench) -> Result:
    duration = bench.choose(race.DURATION, quick=2)
    sides = bench.choose([316, 1000], quick=[64, 200])
    small, large = (
        bench.run(bench.save("scene", scenes.plaza(side).document(duration)), 2) for side in sides
    )
    rows: list[Row] = [
        [side**2, run.process.seconds, run.rate, run.rate / side**2, run.process.peak_megabytes]
        for side, run in zip(sides, (small, large), strict=True)
    ]
    targets = [
        Target("Rate of the larger crowd over the smaller's", large.rate / small.rate, least=0.7),
        Target("Peak memory of the larger crowd, in MB", large.process.peak_megabytes, most=500),
    ]
    return Result([Table(COLUMNS, rows)], targets)
