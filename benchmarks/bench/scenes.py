"""Synthetic scenes that every simulator can be given: ground, exits, and where each person starts."""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon, box

# The default adult's radius in metres, and mean free speed in m/s.
RADIUS = 0.165
SPEED = 1.34
SEED = 1
# How far people stand from the points of their lattice, in metres.
JITTER = 0.2


@dataclass(frozen=True)
class Scene:
    ground: Polygon
    exits: list[Polygon]
    starts: NDArray[np.float64]
    # For each person, an index into `exits`.
    goals: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.starts)

    def document(self, duration: float, profile: dict[str, object] | None = None) -> dict[str, object]:
        """As a scene file. The radius is stated so that it cannot drift from the peers'."""
        crowds = [self.starts[self.goals == index].tolist() for index in range(len(self.exits))]
        return {
            "seed": SEED,
            "duration": duration,
            "floors": [{"id": "ground", "walkable": [self.ground.wkt]}],
            "profiles": [{"id": "adult", "radius": RADIUS} | (profile or {})],
            "exits": [{"id": f"exit {index}", "shape": shape.wkt} for index, shape in enumerate(self.exits)],
            "crowds": [
                {"id": f"crowd {index}", "positions": positions, "to": f"exit {index}"}
                for index, positions in enumerate(crowds)
            ],
        }

    def mesh(self) -> tuple[list[tuple[float, float]], list[list[int]]]:
        """Corners and anticlockwise cells that cover where a centre may be. Walls must follow the axes."""
        free = self.ground.buffer(-RADIUS, join_style="mitre")
        xs, ys = (np.unique(axis).tolist() for axis in shapely.get_coordinates(free).round(6).T)
        shapely.prepare(free)
        corners: dict[tuple[float, float], int] = {}
        cells = []
        for (left, right), (bottom, top) in product(pairwise(xs), pairwise(ys)):
            if shapely.contains_xy(free, (left + right) / 2, (bottom + top) / 2):
                ring = [(left, bottom), (right, bottom), (right, top), (left, top)]
                cells.append([corners.setdefault(corner, len(corners)) for corner in ring])
        return list(corners), cells


def plaza(side: int) -> Scene:
    """A square of people at 1 /m² who head west and east like the colours of a chessboard."""
    # Too far for anyone to arrive within half a minute.
    margin = 70
    width, height = side + 2 * margin, side + 10
    lattice = square_lattice(side)
    exits = [box(0, 0, 1, height), box(width - 1, 0, width, height)]
    starts = jittered(lattice + np.array([margin, 5]))
    return Scene(box(0, 0, width, height), exits, starts, lattice.sum(axis=1) % 2)


def blocks(count: int) -> Scene:
    """A square of 20 m blocks and 8 m streets at 0.5 persons/m², each bound for a random corner of it."""
    street, pitch, gate = 8, 28, 3
    side = count * pitch + street
    spans = [(index * pitch + street, (index + 1) * pitch) for index in range(count)]
    holes = [box(left, low, right, high).exterior for (left, right), (low, high) in product(spans, spans)]
    exits = [box(x, y, x + gate, y + gate) for x, y in product((0, side - gate), repeat=2)]

    lattice = square_lattice(side)
    is_street = (lattice % pitch < street).any(axis=1)
    is_exit = (np.minimum(lattice, side - 1 - lattice) < gate).all(axis=1)
    starts = jittered(lattice[is_street & ~is_exit & (lattice.sum(axis=1) % 2 == 0)])
    goals = np.random.default_rng(SEED).integers(len(exits), size=len(starts))
    return Scene(Polygon(box(0, 0, side, side).exterior, holes), exits, starts, goals)


def square_lattice(side: int) -> NDArray[np.int64]:
    return np.column_stack(np.divmod(np.arange(side * side), side))


def jittered(cells: NDArray[np.int64]) -> NDArray[np.float64]:
    """A point near the middle of each square metre, to the millimetre."""
    offsets = np.random.default_rng(SEED).uniform(0.5 - JITTER, 0.5 + JITTER, cells.shape)
    return (cells + offsets).round(3)
