"""Flow planning on synthetic cities of growing size, and on a real map if one is given."""

import json
import math
from pathlib import Path

from ..bench import RUN_LIMIT, Bench, build_example
from ..process import Failure, execute
from ..report import Result, Row, Table, Target

COLUMNS = {
    "plan": "Plan, ms",
    "topology": "Field, flowlines and Reeb graph, ms",
    "capacity": "Capacity, m",
    "routes": "Routes",
}
# The city of Barnett (2014) has as many, and took 6.69 s on an Intel E8400.
CITY = 26


def measure(bench: Bench) -> Result:
    example = build_example("flow")
    counts = bench.choose([CITY, 100, 300, 1000], quick=[CITY, 100])
    reports = {count: json.loads(execute([example, count], RUN_LIMIT).output) for count in counts}
    rows: list[Row] = [[count, *(report[key] for key in COLUMNS)] for count, report in reports.items()]
    tables = [Table(["Buildings", *COLUMNS.values()], rows)]
    whole = {count: report["plan"] + report["topology"] for count, report in reports.items()}
    small, large = bench.choose((100, 1000), quick=(CITY, 100))
    power = math.log(whole[large] / whole[small]) / math.log(large / small)
    targets = [
        Target(f"Plan and views for {CITY} buildings, ms", whole[CITY], most=100),
        Target(f"Power by which time grows from {small} to {large} buildings", power, most=1.25),
    ]
    if bench.map is not None:
        table, target = across_map(bench, bench.map)
        tables.append(table)
        targets.append(target)
    return Result(tables, targets)


def across_map(bench: Bench, source: Path) -> tuple[Table, Target]:
    """From the western half of the map's exits to the others, by the command."""
    path = bench.folder / "map.json"
    path.unlink(missing_ok=True)
    execute([bench.binary, "import", source, "--out", path], RUN_LIMIT)
    scene = json.loads(path.read_text())
    outlined = [exit for exit in scene.get("exits", []) if isinstance(exit["shape"], list)]
    exits = sorted(outlined, key=lambda exit: exit["shape"][0])
    if len(exits) < 2:
        raise Failure(f"{source} has fewer than two exits to plan between")
    half = len(exits) // 2
    entrances = [{"id": exit["id"], "shape": exit["shape"], "rate": 1} for exit in exits[:half]]
    crossing = bench.save("crossing", scene | {"entrances": entrances, "exits": exits[half:], "crowds": []})
    finished = execute([bench.binary, "flow", crossing, "--json", "--widen", 0], RUN_LIMIT)
    plan = json.loads(finished.output)
    row: Row = [source.name, half, len(exits) - half, plan["capacity"], len(plan["routes"]), finished.seconds]
    table = Table(["Map", "Starts", "Goals", "Capacity, m", "Routes", "Whole command, s"], [row])
    return table, Target("Seconds to plan the map", finished.seconds, most=10)
