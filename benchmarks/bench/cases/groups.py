"""A crowd that is wholly in groups, beside the same crowd of individuals."""

from statistics import median

from shapely import box

from ..bench import Bench
from ..report import Result, Row, Table, Target

ALONE = "Individuals"
SIZES: dict[str, object] = {
    ALONE: 1,
    "Pairs": 2,
    "Threes": 3,
    "Fours": 4,
    "Two to eight": {"2": 60, "3": 22, "4": 12, "5": 4, "8": 2},
}
COLUMNS = ["Persons/m²", "People", "Who", "Person-seconds per second", "Share of the individuals' rate"]
# In metres: too far for anyone to arrive within the run.
MARGIN = 130


def measure(bench: Bench) -> Result:
    count, duration = bench.choose(100_000, quick=2_000), bench.choose(60, quick=5)
    rows: list[Row] = []
    targets = []
    for density in (0.25, 1.0):
        files = {
            name: bench.save(f"scene {index}", square(count, density, sizes) | {"duration": duration})
            for index, (name, sizes) in enumerate(SIZES.items())
        }
        rounds = [
            {name: bench.run(file, 2).rate for name, file in files.items()} for _ in range(bench.rounds)
        ]
        shares = {name: median(rates[name] / rates[ALONE] for rates in rounds) for name in SIZES}
        rows += [
            [density, count, name, median(rates[name] for rates in rounds), share]
            for name, share in shares.items()
        ]
        what = f"The slowest groups' share of the individuals' rate at {density} persons/m²"
        targets.append(Target(what, min(shares.values()), least=0.5))
    return Result([Table(COLUMNS, rows)], targets)


def square(count: int, density: float, sizes: object) -> dict[str, object]:
    """People scattered over a square, of whom half head west and half east."""
    side = (count / density) ** 0.5
    crowd = {"id": "everyone", "count": count, "groups": sizes, "to": {"west": 1, "east": 1}}
    return {
        "floors": [{"id": "ground", "walkable": [box(-MARGIN, 0, side + MARGIN, side).wkt]}],
        "exits": [
            {"id": "west", "shape": box(-MARGIN, 0, 1 - MARGIN, side).wkt},
            {"id": "east", "shape": box(side + MARGIN - 1, 0, side + MARGIN, side).wkt},
        ],
        "crowds": [crowd | {"shape": box(0, 0, side, side).wkt}],
    }
