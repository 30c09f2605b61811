"""What it costs to write everyone's position ten times a simulated second."""

from dataclasses import dataclass
from statistics import median

from .. import race, scenes
from ..bench import STEP, Bench
from ..contenders import JUPEDSIM, job
from ..report import Result, Row, Table, Target

FORMATS = {"none": "No trajectories", "parquet": "Parquet", "csv": "CSV", "sqlite": "SQLite"}
COLUMNS = ["Output", "Time for a sample, ns", "Processor time, ns", "Bytes", "Times the run without"]


@dataclass(frozen=True)
class Cost:
    """For one person in one frame."""

    nanoseconds: float
    processor_nanoseconds: float | None
    size: float


def measure(bench: Bench) -> Result:
    scene, duration = scenes.plaza(bench.choose(100, quick=20)), bench.choose(race.DURATION, quick=2)
    file, database = bench.save("scene", scene.document(duration)), bench.folder / "jupedsim.sqlite"
    task = job(scene, duration, bench.choose(race.BUDGET, quick=0.1)) | {"database": str(database)}

    def ours(trajectories: str) -> Cost:
        run = bench.run(file, 2, trajectories)
        samples = run.person_seconds / STEP + len(scene)
        size = sum(path.stat().st_size for path in bench.out.glob("trajectories.*"))
        seconds, used = run.process.seconds, run.process.processor_seconds
        return Cost(1e9 * seconds / samples, 1e9 * used / samples, size / samples)

    def theirs() -> Cost:
        database.unlink(missing_ok=True)
        timing = JUPEDSIM.run(bench, task)
        return Cost(
            1e9 * timing["seconds"] / timing["samples"], None, database.stat().st_size / timing["samples"]
        )

    rounds = [{key: ours(key) for key in FORMATS} | {"peer": theirs()} for _ in range(bench.rounds)]

    def ratio(key: str, base: str) -> float:
        return median(costs[key].nanoseconds / costs[base].nanoseconds for costs in rounds)

    def row(key: str, name: str) -> Row:
        cost = sorted((costs[key] for costs in rounds), key=lambda cost: cost.nanoseconds)[len(rounds) // 2]
        times = ratio(key, "none") if key in FORMATS else None
        return [name, cost.nanoseconds, cost.processor_nanoseconds, cost.size, times]

    rows = [row(key, name) for key, name in (FORMATS | {"peer": "JuPedSim's SQLite writer alone"}).items()]
    targets = [
        Target("The whole run with SQLite over JuPedSim's writer alone", ratio("sqlite", "peer"), most=1),
        Target("The run with Parquet over the run without trajectories", ratio("parquet", "none"), most=2),
    ]
    return Result([Table(COLUMNS, rows)], targets)
