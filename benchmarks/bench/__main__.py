"""Times Crowdsmith beside other simulators. Prints Markdown, then the same as one last line of JSON."""

import argparse
import json
import sys
import tempfile
import time
from dataclasses import asdict
from pathlib import Path

from . import cases, report
from .bench import CACHE, Bench, build_crowdsmith
from .process import Failure


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    add = parser.add_argument
    add("--quick", action="store_true", help="tiny sizes and one round, only to see that it all works")
    add("--only", action="append", choices=cases.names(), help="run this case alone; may be repeated")
    add("--crowdsmith", type=Path, metavar="PATH", help="time this binary instead of building one")
    add("--fill", type=Path, metavar="PAGE", help="also put the tables between their markers in this page")
    add("--map", type=Path, metavar="FILE", help="a real map for the cases of strokes and flow")
    add("--people", type=int, metavar="N", help="the crowd among which strokes are drawn (default: 50,000)")
    add(
        "--level",
        type=Path,
        metavar="FILE",
        help="find shortest paths on this mesh, with FILE.scen's queries",
    )
    options = parser.parse_args()
    for file in (options.crowdsmith, options.map, options.level):
        if file and not file.is_file():
            parser.error(f"there is no file {file}")
    if options.people is not None and options.people < 1:
        parser.error("--people must be at least 1")
    return options


def main() -> None:
    options = arguments()
    names = options.only or cases.names()
    if options.fill:
        # A missing marker should not come to light only after minutes of measuring.
        report.filled(options.fill, dict.fromkeys(names, ""))
    binary = options.crowdsmith.resolve() if options.crowdsmith else build_crowdsmith()
    machine = report.machine(binary, options.quick)

    results, sections = {}, {}
    with tempfile.TemporaryDirectory(prefix="run-", dir=CACHE) as folder:
        for name in names:
            print(f"Measuring {name}", file=sys.stderr)
            began = time.perf_counter()
            bench = Bench(binary, Path(folder), options.quick, options.map, options.people, options.level)
            result = cases.load(name)(bench)
            results[name] = asdict(result) | {"elapsed_seconds": round(time.perf_counter() - began, 1)}
            sections[name] = report.markdown(result, machine)
            print(f"### {name}\n\n{sections[name]}\n", flush=True)
    print(json.dumps({"machine": asdict(machine), "cases": results}))
    if options.fill:
        report.fill(options.fill, sections)


if __name__ == "__main__":
    try:
        main()
    except (Failure, OSError) as failure:
        sys.exit(f"error: {failure}")
    except KeyboardInterrupt:
        sys.exit("interrupted")
