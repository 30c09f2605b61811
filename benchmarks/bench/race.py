"""Crowdsmith and its peers take turns on one scene, so that a busy machine slows them alike."""

from dataclasses import dataclass, field
from statistics import median

from .bench import Bench
from .contenders import CROWDSMITH, Peer, job
from .process import TimedOut
from .report import Row, Table, figure
from .scenes import Scene

# Simulated seconds.
DURATION = 20
# Real seconds: for a peer's timed steps, and for its whole process.
BUDGET = 1.0
LIMIT = 12


@dataclass
class Lane:
    """One simulator on some threads, and its person-seconds per second in each round that it finished."""

    name: str
    people: int
    threads: int
    rates: list[float] = field(default_factory=list)
    # Crowdsmith's rate over this one's, round by round.
    leads: list[float] = field(default_factory=list)

    def row(self) -> Row:
        named: Row = [self.people, self.threads, self.name]
        if not self.rates:
            return [*named, f"stopped after {LIMIT} s", None, None, None]
        rate = median(self.rates)
        spread = f"{figure(min(self.rates))} to {figure(max(self.rates))}" if len(self.rates) > 1 else None
        return [*named, rate, spread, rate / self.people, median(self.leads) if self.leads else None]


def race(
    bench: Bench, scene: Scene, peers: list[Peer], threads: int, profile: dict[str, object] | None = None
) -> list[Lane]:
    """Crowdsmith's lane, then those of the peers that can use this many threads."""
    duration = bench.choose(DURATION, quick=2)
    file = bench.save("scene", scene.document(duration, profile))
    task = job(scene, duration, bench.choose(BUDGET, quick=0.1)) | {"threads": threads}
    ours = Lane(CROWDSMITH, len(scene), threads)
    lanes = {peer: Lane(peer.name, len(scene), threads) for peer in peers if peer.has_threads or threads == 1}
    for turn in range(bench.rounds):
        ours.rates.append(bench.run(file, threads).rate)
        for peer, lane in lanes.items():
            if turn > 0 and (peer.is_slow or not lane.rates):
                continue
            try:
                timing = peer.run(bench, task, LIMIT)
            except TimedOut:
                continue
            lane.rates.append(timing["person_seconds"] / timing["seconds"])
            lane.leads.append(ours.rates[-1] / lane.rates[-1])
    return [ours, *lanes.values()]


def table(lanes: list[Lane]) -> Table:
    columns = ["People", "Threads", "Simulator", "Person-seconds per second", "Range of the rounds"]
    return Table([*columns, "Times real time", "Crowdsmith's lead"], [lane.row() for lane in lanes])
