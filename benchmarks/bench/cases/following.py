"""A crowd that follows routes of its own by disc MIRAN, beside the same crowd on the shared maps."""

from statistics import median

from shapely import MultiPolygon, box

from .. import scenes
from ..bench import Bench
from ..report import Result, Row, Table, Target

DEFAULT, FOLLOWING = "Shared maps", "Disc MIRAN on the shared map's way"
MIRAN: dict[str, object] = {"follower": "disc_miran", "look_ahead": 5, "sampling": 1}
MANNERS: dict[str, dict[str, object]] = {
    DEFAULT: {},
    FOLLOWING: MIRAN,
    "Disc MIRAN, shortest planner": MIRAN | {"planner": "shortest"},
    "Disc MIRAN, weighted planner": MIRAN | {"planner": "weighted"},
    "IRM, corridor planner": {"follower": "irm", "planner": "corridor"},
}
COLUMNS = ["Ground", "People", "Way of walking", "Person-seconds per second", "Share of the default's rate"]
# In metres, as `scenes.blocks` lays them out.
STREET, PITCH, PAVEMENT = 8, 28, 2
ROAD_WEIGHT = 4


def measure(bench: Bench) -> Result:
    count, duration = bench.choose(7, quick=2), bench.choose(60, quick=5)
    scene = scenes.blocks(count)
    rows: list[Row] = []
    targets = []
    for ground, weights in {"Plain": {}, "Weighted": {"road": ROAD_WEIGHT}}.items():
        document = scene.document(duration) | {"regions": [roads(count)]}
        adult = {"id": "adult", "radius": scenes.RADIUS, "weights": weights}
        files = {
            name: bench.save(f"scene {index}", document | {"profiles": [adult | manner]})
            for index, (name, manner) in enumerate(MANNERS.items())
        }
        rounds = [
            {name: bench.run(file, 2).rate for name, file in files.items()} for _ in range(bench.rounds)
        ]
        shares = {name: median(rates[name] / rates[DEFAULT] for rates in rounds) for name in MANNERS}
        rows += [
            [ground, len(scene), name, median(rates[name] for rates in rounds), share]
            for name, share in shares.items()
        ]
        what = f"Disc MIRAN's share of the default's rate on {ground.lower()} ground"
        targets.append(Target(what, shares[FOLLOWING], least=0.1))
    return Result([Table(COLUMNS, rows)], targets)


def roads(count: int) -> dict[str, object]:
    """A carriageway between two pavements along each side of each block. The junctions are plain ground."""
    across = [(index * PITCH + PAVEMENT, index * PITCH + STREET - PAVEMENT) for index in range(count + 1)]
    along = [(index * PITCH + STREET, (index + 1) * PITCH) for index in range(count)]
    strips = [
        strip
        for near, far in across
        for start, end in along
        for strip in (box(near, start, far, end), box(start, near, end, far))
    ]
    return {"id": "roads", "kind": "road", "shape": MultiPolygon(strips).wkt}
