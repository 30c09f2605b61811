"""What a case is given: the programs, a folder to work in, and whether to hurry."""

import csv
import json
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from .process import Failure, Finished, execute

HERE = Path(__file__).resolve().parents[1]
CACHE = Path(os.environ["BENCHMARK_CACHE"])
STEP = 0.1
# In seconds. Only a hang should reach them.
BUILD_LIMIT = 3600
RUN_LIMIT = 600

Size = TypeVar("Size")


@dataclass(frozen=True)
class Run:
    """A run of Crowdsmith."""

    process: Finished
    summary: dict[str, Any]
    person_seconds: float

    @property
    def rate(self) -> float:
        """Person-seconds per second of the whole process."""
        return self.person_seconds / self.process.seconds


@dataclass(frozen=True)
class Bench:
    binary: Path
    folder: Path
    is_quick: bool
    # For the cases that can take a real map, and how many people to put on it.
    map: Path | None = None
    people: int | None = None
    # A navigation mesh with queries, for the case of shortest paths.
    level: Path | None = None

    @property
    def out(self) -> Path:
        """The results of the latest run."""
        return self.folder / "out"

    @property
    def rounds(self) -> int:
        return self.choose(3, quick=1)

    def choose(self, full: Size, quick: Size) -> Size:
        return quick if self.is_quick else full

    def save(self, name: str, document: object) -> Path:
        path = self.folder / f"{name}.json"
        path.write_text(json.dumps(document, separators=(",", ":")))
        return path

    def run(
        self,
        scene: Path,
        threads: int,
        trajectories: str = "none",
        watch: Callable[[int], None] | None = None,
    ) -> Run:
        # Or else the run would be charged for removing the last one's trajectories.
        for file in self.out.glob("*"):
            file.unlink()
        flags = ["--quiet", "--out", self.out, "--threads", threads, "--trajectories", trajectories]
        process = execute([self.binary, "run", scene, *flags], RUN_LIMIT, watch)
        summary = json.loads((self.out / "summary.json").read_text())
        return Run(process, summary, person_seconds(self.out / "agents.csv", summary["simulated_seconds"]))


def person_seconds(agents: Path, until: float) -> float:
    """The time that everyone spent inside."""
    with agents.open(newline="") as file:
        rows = csv.reader(file)
        header = next(rows)
        start, end = header.index("start_time"), header.index("end_time")
        return sum(float(row[end] or until) - float(row[start]) for row in rows)


def build(manifest: Path, binary: str, *flags: object, kind: str = "bin") -> Path:
    """Builds in release, and asks Cargo where the binary is."""
    command = ["cargo", "build", "--release", "--locked", "--message-format=json-render-diagnostics"]
    built = execute([*command, "--manifest-path", manifest, f"--{kind}", binary, *flags], BUILD_LIMIT)
    for line in built.output.splitlines():
        if path := json.loads(line).get("executable"):
            return Path(path)
    raise Failure(f"cargo built no {binary}")


def build_crowdsmith() -> Path:
    return build(HERE.parent / "crates/crowdsmith/Cargo.toml", "crowdsmith")


def build_example(name: str) -> Path:
    # With the whole workspace's features, so that all examples share what is built.
    return build(HERE.parent / "Cargo.toml", name, "--workspace", kind="example")


@cache
def build_peers() -> Path:
    return build(HERE / "peers/Cargo.toml", "crowdsmith-peers", "--target-dir", CACHE / "peers")
