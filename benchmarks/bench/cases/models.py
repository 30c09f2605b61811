"""Each walking model on the plaza: how its cost grows with the crowd, and our ORCA beside dodgy_2d's."""

from statistics import median

from .. import race, scenes
from ..bench import Bench
from ..contenders import DODGY
from ..report import Result, Row, Table, Target

MODELS = ["default", "social_force", "moussaid", "karamouzas", "orca", "reynolds"]
WAYS: dict[str, dict[str, object]] = {model: {"model": model} for model in MODELS}
WAYS["default with Stream"] = {"stream": True}
# As `peers/src/dodgy.rs` has them.
LIKE_DODGY: dict[str, object] = {
    "model": "orca",
    "speed": scenes.SPEED,
    "model_parameters": {"range": 2, "neighbours": 10, "time_horizon": 2},
}


def measure(bench: Bench) -> Result:
    small, large = (scenes.plaza(side) for side in bench.choose([100, 316], quick=[10, 20]))
    duration = bench.choose(5, quick=1)
    rows: list[Row] = []
    targets = []
    for name, profile in WAYS.items():
        files = [
            bench.save(f"scene {len(scene)}", scene.document(duration, profile)) for scene in (small, large)
        ]
        rounds = [[bench.run(file, 2).rate for file in files] for _ in range(bench.rounds)]
        growth = median(few / many for few, many in rounds)
        rows.append([name, *(median(rates) for rates in zip(*rounds, strict=True)), growth])
        targets.append(Target(f"Growth of the cost for each person, {name}", growth, most=1.3))

    lanes = [lane for threads in (1, 2) for lane in race.race(bench, large, [DODGY], threads, LIKE_DODGY)]
    targets += [
        Target(f"ORCA's lead over {lane.name}, threads: {lane.threads}", median(lane.leads), least=1.5)
        for lane in lanes
        if lane.leads
    ]
    rates = [f"Person-seconds per second, {len(scene):,} people" for scene in (small, large)]
    return Result([Table(["Model", *rates, "Growth of the cost for each"], rows), race.table(lanes)], targets)
