"""What it costs the engine to be watched, and the page to show a large crowd."""

import json
import os
import struct
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

from websockets.sync.client import ClientConnection, connect

from .. import scenes
from ..bench import HERE, RUN_LIMIT, Bench
from ..process import Failure, execute
from ..report import Result, Row, Table, Target

FRAMES_A_SECOND = 30
HEADER = struct.Struct("<32xI4x")
VIEW = {"floor": 0, "min": [-1e4, -1e4], "max": [1e4, 1e4], "colour_by": "source", "overlays": []}
WEB = HERE.parent / "crates/studio/web"
COLUMNS = ["Watched by", "People", "Times real time", "Frames a second", "Bytes a person"]


@dataclass(frozen=True)
class Spell:
    """A few seconds of running as fast as possible."""

    speed: float
    frames_a_second: float
    # Apart from the header.
    bytes_a_person: float


def measure(bench: Bench) -> Result:
    scene, seconds = scenes.plaza(bench.choose(317, quick=40)), bench.choose(5, quick=0.5)
    with studio(bench, bench.save("studio", scene.document(3600))) as address:
        # The first spell alone pays for the snapshots.
        spell(address, seconds, is_watched=False)
        rounds = [[spell(address, seconds, flag) for flag in (False, True)] for _ in range(bench.rounds)]
        script = script_milliseconds(address, bench.choose(300, quick=5))

    alone, watched = sorted(rounds, key=lambda pair: pair[1].speed / pair[0].speed)[len(rounds) // 2]
    rows: list[Row] = [
        ["Nobody", len(scene), alone.speed, None, None],
        ["A socket client", len(scene), watched.speed, watched.frames_a_second, watched.bytes_a_person],
    ]
    targets = [
        Target("The speed with the client over the speed without", watched.speed / alone.speed, least=0.8),
        Target(f"Bytes a person in a frame, after {HEADER.size} of header", watched.bytes_a_person, most=8),
    ]
    if script is not None:
        targets.append(Target("The page's own script in a frame, in ms", script, most=4))
    return Result([Table(COLUMNS, rows)], targets)


@contextmanager
def studio(bench: Bench, scene: Path) -> Iterator[str]:
    """Gives the page's address."""
    command: list[str | Path] = [bench.binary, "studio", scene, "--no-open"]
    environment = os.environ | {"XDG_STATE_HOME": str(bench.folder / "state")}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as child:
        try:
            words = child.stdout.readline().split() if child.stdout else []
            if not words:
                raise Failure("the studio did not start")
            yield words[-1]
        finally:
            child.kill()


def join(address: str) -> ClientConnection:
    return connect(f"ws{address.removeprefix('http')}socket", max_size=None, compression=None, proxy=None)


def receive(socket: ClientConnection, kind: str) -> Any:
    """The next message of a type, or the next frame."""
    while True:
        data = socket.recv(timeout=RUN_LIMIT)
        message = {"type": "frame", "bytes": data} if isinstance(data, bytes) else json.loads(data)
        if message["type"] == "refused":
            raise Failure(f"the studio refused: {message['faults']}")
        if message["type"] == kind:
            return message


def ask(socket: ClientConnection, kind: str, **fields: object) -> None:
    socket.send(json.dumps({"type": kind, "ticket": 1, **fields}))
    receive(socket, "done")


def play_from_start(socket: ClientConnection, speed: float | None) -> None:
    ask(socket, "pause")
    ask(socket, "seek", time=0)
    ask(socket, "set_speed", speed=speed)
    socket.send(json.dumps({"type": "play"}))


def spell(address: str, seconds: float, is_watched: bool) -> Spell:
    sizes = []
    with join(address) as socket:
        ask(socket, "view", **VIEW)
        play_from_start(socket, speed=None)
        began = time.perf_counter()
        for number in range(round(seconds * FRAMES_A_SECOND) if is_watched else 0):
            time.sleep(max(0, began + number / FRAMES_A_SECOND - time.perf_counter()))
            if time.perf_counter() - began > seconds:
                break
            socket.send(json.dumps({"type": "next_frame"}))
            frame = receive(socket, "frame")["bytes"]
            # A small crowd may have left by now.
            sizes.append((len(frame) - HEADER.size) / max(HEADER.unpack_from(frame)[0], 1))
    time.sleep(max(0, began + seconds - time.perf_counter()))
    with join(address) as socket:
        # The clock is read as the page joins, however long the scene then takes to arrive.
        receive(socket, "hello")
        elapsed = time.perf_counter() - began
        return Spell(receive(socket, "clock")["time"] / elapsed, len(sizes) / seconds, max(sizes, default=0))


def script_milliseconds(address: str, frames: int) -> float | None:
    """The median, or nothing unless `./test` has installed what drives a browser."""
    if not (WEB / "node_modules").is_dir():
        return None
    with join(address) as socket:
        play_from_start(socket, speed=1)
    times: list[float] = json.loads(
        execute(["node", WEB / "tests/script-time.js", address, frames], RUN_LIMIT).output
    )
    return median(times)
