"""Whether a simulator really walks: standing still and passing through each other are both very fast."""

from pathlib import Path

import numpy as np
import shapely
from numpy.typing import NDArray

from .bench import STEP, Bench
from .contenders import CROWDSMITH, Peer, job
from .process import Failure
from .report import Row, Table
from .scenes import RADIUS, Scene

# Simulated seconds, the same for everyone.
DURATION = 8

# Rows of frame, id, x and y, in order of frame.
Track = NDArray[np.float64]


def trial(bench: Bench, scene: Scene, peers: list[Peer]) -> Table:
    duration = bench.choose(DURATION, quick=1)

    def row(name: str, path: Path) -> Row:
        track = read(path)
        return [len(scene), duration, name, round(worst_overlap(track), 4), progress(track, scene)]

    bench.run(bench.save("scene", scene.document(duration)), 1, "csv")
    rows = [row(CROWDSMITH, bench.out / "trajectories.csv")]
    for peer in peers:
        path = bench.folder / f"{peer.name}.csv"
        peer.run(bench, job(scene, duration, track=path))
        rows.append(row(peer.name, path))
    return Table(["People", "Seconds walked", "Simulator", "Worst overlap, m", "Mean progress, m/s"], rows)


def read(path: Path) -> Track:
    with path.open() as file:
        header = file.readline().strip().split(",")
        return np.loadtxt(
            file, delimiter=",", usecols=[header.index(key) for key in ("frame", "id", "x", "y")]
        )


def worst_overlap(track: Track) -> float:
    """How far the two nearest bodies in any frame reach into each other, in metres."""
    nearest = 2 * RADIUS
    for frame in np.split(track[:, 2:], np.flatnonzero(np.diff(track[:, 0])) + 1):
        points = np.asarray(shapely.points(frame))
        one, other = shapely.STRtree(points).query(points, predicate="dwithin", distance=nearest)
        distances = np.linalg.norm(frame[one] - frame[other], axis=1)
        nearest = float(distances[one != other].min(initial=nearest))
    return 2 * RADIUS - nearest


def progress(track: Track, scene: Scene) -> float:
    """How fast people near their exits as the crow flies, in m/s, over all the time that they are inside."""
    first = track[np.unique(track[:, 1], return_index=True)[1]]
    last = track[::-1][np.unique(track[::-1, 1], return_index=True)[1]]
    if len(first) != len(scene):
        raise Failure(f"a track holds {len(first)} people, but its scene {len(scene)}")
    # Each simulator numbers people in its own way, so they are known by where they start.
    starts, ends = (np.asarray(shapely.points(rows[:, 2:])) for rows in (first, last))
    people = shapely.STRtree(np.asarray(shapely.points(scene.starts))).nearest(starts)
    exits = np.array(scene.exits)[scene.goals[people]]
    gained = shapely.distance(starts, exits) - shapely.distance(ends, exits)
    return float(gained.sum() / (STEP * (last[:, 0] - first[:, 0]).sum()))
