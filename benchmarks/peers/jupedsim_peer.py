"""Usage: jupedsim_peer.py JOB.json. JuPedSim's counterpart of `src/main.rs`.

The model is the one that its guides begin with, at its own defaults but for the radius and the speed.
A job that names a `database` times its SQLite writer instead of its steps.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import jupedsim
import shapely

FRAME_SECONDS = 0.1


def populated(job: dict[str, Any], **options: float) -> Any:
    model = jupedsim.CollisionFreeSpeedModel()
    simulation = jupedsim.Simulation(model=model, geometry=job["ground"], **options)
    routes = []
    for bounds in job["exits"]:
        stage = simulation.add_exit_stage(shapely.box(*bounds["min"], *bounds["max"]))
        journey = simulation.add_journey(jupedsim.JourneyDescription([stage]))
        routes.append({"stage_id": stage, "journey_id": journey})
    body = {"radius": job["radius"], "desired_speed": job["speed"]}
    for (x, y), goal in job["people"]:
        person = jupedsim.CollisionFreeSpeedModelAgentParameters(position=(x, y), **body, **routes[goal])
        simulation.add_agent(person)
    return simulation


def time_steps(job: dict[str, Any]) -> dict[str, float]:
    simulation = populated(job)
    step = simulation.delta_time()
    steps_per_frame = round(FRAME_SECONDS / step)
    rows = ["frame,id,x,y\n"]

    def record() -> None:
        frame, rest = divmod(simulation.iteration_count(), steps_per_frame)
        if job["track"] and not rest:
            rows.extend("{},{},{},{}\n".format(frame, one.id, *one.position) for one in simulation.agents())

    record()
    # As for the other peers, the first step is not timed.
    simulation.iterate()
    person_seconds = seconds = 0.0
    while simulation.iteration_count() < round(job["duration"] / step) and seconds < job["budget"]:
        person_seconds += simulation.agent_count() * step
        began = time.perf_counter()
        simulation.iterate()
        seconds += time.perf_counter() - began
        record()
    if job["track"]:
        Path(job["track"]).write_text("".join(rows))
    return {"person_seconds": person_seconds, "seconds": seconds, "steps": simulation.iteration_count() - 1}


def time_writer(job: dict[str, Any]) -> dict[str, float]:
    # Only the writer is timed, so the steps between frames may as well be long.
    simulation = populated(job, dt=FRAME_SECONDS)
    writer = jupedsim.SqliteTrajectoryWriter(output_file=Path(job["database"]), every_nth_frame=1)
    writer.begin_writing(simulation)
    samples, seconds = 0, 0.0
    while simulation.elapsed_time() < job["duration"] and seconds < job["budget"]:
        simulation.iterate()
        samples += simulation.agent_count()
        began = time.perf_counter()
        writer.write_iteration_state(simulation)
        seconds += time.perf_counter() - began
    began = time.perf_counter()
    writer.close()
    return {"samples": samples, "seconds": seconds + time.perf_counter() - began}


def main() -> None:
    job = json.loads(Path(sys.argv[1]).read_text())
    print(json.dumps(time_writer(job) if "database" in job else time_steps(job)))


if __name__ == "__main__":
    main()
