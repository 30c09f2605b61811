"""The weighted planners side by side on synthetic tiles. The example `weighted_planners` does the timing."""

import json
from statistics import mean
from typing import Any

from ..bench import RUN_LIMIT, Bench, build_example
from ..process import execute
from ..report import Result, Row, Table, Target

NAMES = {
    "weighted": "Default",
    "steiner": "Full Steiner graph, ε = 0.3",
    "steiner_refined": "The same, refined",
    "steiner_coarse": "Full Steiner graph, ε = 0.5",
    "triangle_pruning": "Triangle pruning, ε = 0.3",
    "edge_pruning": "Edge pruning, ε = 0.3",
    "vertex_pruning": "Vertex pruning, ε = 0.3",
    "grid": "Grid of 2 m cells",
}


def measure(bench: Bench) -> Result:
    example = build_example("weighted_planners")
    side, queries = bench.choose((16, 65), quick=(2, 3))
    mesh, *planners = map(json.loads, execute([example, side, queries], RUN_LIMIT).output.splitlines())
    scene: Row = [side * side, mesh["triangles"], mesh["meshing"], queries]
    return summarised(scene, {planner["planner"]: planner for planner in planners})


def summarised(scene: Row, planners: dict[str, dict[str, Any]]) -> Result:
    def excesses(name: str) -> list[float]:
        pairs = zip(planners[name]["costs"], planners["steiner"]["costs"], strict=True)
        return [100 * (cost / full - 1) for cost, full in pairs]

    def first_query(name: str) -> float:
        return float(planners[name]["preparation"] + mean(planners[name]["times"]))

    rows: list[Row] = [
        [
            NAMES[name],
            planner["preparation"],
            mean(planner["times"]),
            mean(excesses(name)),
            max(excesses(name)),
        ]
        for name, planner in planners.items()
    ]
    tables = [
        Table(["Tiles", "Triangles", "Meshing, shared by all, ms", "Queries"], [scene]),
        Table(["Planner", "Preparation, ms", "A query, ms", "Mean extra cost, %", "Largest, %"], rows),
    ]
    speed = first_query("steiner") / first_query("weighted")
    targets = [
        Target("Preparation and a query, the full Steiner graph's over the default's", speed, least=10),
        Target("The default's mean extra cost, %", mean(excesses("weighted")), most=1),
        Target("Its largest extra cost, %", max(excesses("weighted")), most=5),
    ]
    return Result(tables, targets)
