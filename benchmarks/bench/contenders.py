"""The simulators, behind one interface. A peer reads a job as `peers/src/job.rs` describes it."""

import json
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .bench import HERE, RUN_LIMIT, Bench, build_peers
from .process import execute
from .scenes import RADIUS, SPEED, Scene

CROWDSMITH = "Crowdsmith"


@dataclass(frozen=True)
class Peer:
    name: str
    command: Callable[[], list[object]]
    has_threads: bool = False
    # A slow peer is timed in the first round only.
    is_slow: bool = False

    def run(self, bench: Bench, job: dict[str, object], limit: float = RUN_LIMIT) -> dict[str, float]:
        """Returns the `person_seconds` of its timed `steps`, and the `seconds` that they took."""
        timing: dict[str, float] = json.loads(
            execute([*self.command(), bench.save("job", job)], limit).output
        )
        return timing


DODGY = Peer("dodgy_2d", lambda: [build_peers(), "dodgy_2d"], has_threads=True)
LANDMASS = Peer("landmass", lambda: [build_peers(), "landmass"], is_slow=True)
JUPEDSIM = Peer("JuPedSim", lambda: [sys.executable, HERE / "peers/jupedsim_peer.py"], is_slow=True)


def job(
    scene: Scene, duration: float, budget: float = RUN_LIMIT, track: Path | None = None
) -> dict[str, object]:
    return {
        "ground": scene.ground.wkt,
        "mesh": scene.mesh(),
        "exits": [{"min": shape.bounds[:2], "max": shape.bounds[2:]} for shape in scene.exits],
        "people": list(zip(scene.starts.tolist(), scene.goals.tolist(), strict=True)),
        "radius": RADIUS,
        "speed": SPEED,
        "threads": 1,
        "duration": duration,
        "budget": budget,
        "track": track and str(track),
    }
