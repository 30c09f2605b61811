"""Counterflow on open ground, where nearly all the work is avoiding each other."""

from statistics import median

from .. import race, scenes, walking
from ..bench import Bench
from ..contenders import DODGY, JUPEDSIM, LANDMASS
from ..report import Result, Target

PEERS = [DODGY, LANDMASS, JUPEDSIM]
THREADS = {1: "one thread", 2: "two threads"}


def measure(bench: Bench) -> Result:
    trial = walking.trial(bench, scenes.plaza(bench.choose(32, quick=12)), PEERS)
    plazas = [scenes.plaza(side) for side in bench.choose([100, 316], quick=[20])]
    lanes = [
        lane for scene in plazas for threads in THREADS for lane in race.race(bench, scene, PEERS, threads)
    ]
    targets = [
        Target(
            f"Lead over {lane.name}, {lane.people:,} people, {THREADS[lane.threads]}",
            median(lane.leads),
            least=5,
        )
        for lane in lanes
        if lane.name == DODGY.name and lane.people == len(plazas[-1]) and lane.leads
    ]
    return Result([race.table(lanes), trial], targets)
