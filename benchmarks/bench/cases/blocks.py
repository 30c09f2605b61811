"""A grid of city blocks, where people must also find their way. dodgy_2d cannot, so it is left out."""

from statistics import median

from .. import race, scenes, walking
from ..bench import Bench
from ..contenders import CROWDSMITH, JUPEDSIM, LANDMASS
from ..report import Result, Target

PEERS = [LANDMASS, JUPEDSIM]


def measure(bench: Bench) -> Result:
    trial = walking.trial(bench, scenes.blocks(bench.choose(2, quick=1)), PEERS)
    small, large = (scenes.blocks(count) for count in bench.choose([7, 22], quick=[1, 2]))
    lanes = [lane for scene in (small, large) for lane in race.race(bench, scene, PEERS, threads=1)]

    # Open ground for as many people shows what the navigation costs.
    duration = bench.choose(race.DURATION, quick=2)
    streets = bench.save("streets", large.document(duration))
    plaza = bench.save("plaza", scenes.plaza(round(len(large) ** 0.5)).document(duration))
    pairs = [(bench.run(streets, 2).rate, bench.run(plaza, 2).rate) for _ in range(bench.rounds)]
    lanes.append(race.Lane(CROWDSMITH, len(large), 2, [rate for rate, _ in pairs]))
    share = median(in_streets / in_the_open for in_streets, in_the_open in pairs)
    target = Target(f"Rate with {len(large):,} people on two threads, over the plaza's", share, least=0.6)
    return Result([race.table(lanes), trial], [target])
