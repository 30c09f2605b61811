"""Known answers for the benchmark's own measures."""

import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
import shapely

from bench import cases, report, scenes, walking
from bench.bench import HERE, person_seconds
from bench.cases import strokes
from bench.process import Failure, TimedOut, execute


class Strokes(unittest.TestCase):
    def test_each_stroke_is_compared_with_its_own_ordinary_steps(self) -> None:
        slow = {
            "repair": 2,
            "apply": 3,
            "steps": [20, 15],
            "ordinary_steps": [9, 10, 50],
            "is_finished": True,
        }
        quick = slow | {"repair": 4, "steps": [6, 8, 3], "ordinary_steps": [2]}
        city = {"triangles": 9, "exits": 1, "people": 5, "inside_at_the_end": 4, "builds": [90, 100, 400]}
        result = strokes.summarised(city | {"strokes": [slow, quick]}, "town")
        self.assertEqual([target.measured for target in result.targets], [25, 4])
        self.assertEqual([row[1:] for row in result.tables[1].rows[-2:]], [[26, 35], [2.5, 3]])
        with self.assertRaises(Failure):
            strokes.summarised(city | {"strokes": [slow | {"is_finished": False}]}, "town")


class Scenes(unittest.TestCase):
    def test_people_start_apart_on_the_ground_at_the_stated_density(self) -> None:
        for scene in (scenes.plaza(10), scenes.blocks(2)):
            free = scene.ground.buffer(-scenes.RADIUS)
            self.assertTrue(shapely.contains_xy(free, scene.starts[:, 0], scene.starts[:, 1]).all())
            self.assertEqual(walking.worst_overlap(np.pad(scene.starts, ((0, 0), (2, 0)))), 0)
        self.assertEqual(np.bincount(scenes.plaza(10).goals).tolist(), [50, 50])
        self.assertAlmostEqual(len(scenes.blocks(7)) / scenes.blocks(7).ground.area, 0.5, places=2)

    def test_the_mesh_covers_where_a_centre_may_be(self) -> None:
        corners, cells = scenes.blocks(2).mesh()
        rings = [shapely.LinearRing([corners[index] for index in cell]) for cell in cells]
        self.assertEqual([ring.is_ccw for ring in rings], [True] * (9 + 12))
        area = (64 - 2 * scenes.RADIUS) ** 2 - 4 * (20 + 2 * scenes.RADIUS) ** 2
        self.assertAlmostEqual(sum(shapely.Polygon(ring).area for ring in rings), area)


class Walking(unittest.TestCase):
    def test_overlap_counts_only_within_a_frame(self) -> None:
        track = np.array([[0, 0, 0, 0], [0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 1, 0.25]])
        self.assertAlmostEqual(walking.worst_overlap(track), 2 * scenes.RADIUS - 0.25)
        self.assertAlmostEqual(walking.worst_overlap(np.ones((2, 4))), 2 * scenes.RADIUS)

    def test_progress_is_towards_ones_own_exit_however_people_are_numbered(self) -> None:
        scene = scenes.plaza(4)
        ids = 100 - np.arange(len(scene))
        forwards = np.outer(2 * scene.goals - 1, [1, 0])
        for walked, expected in [(forwards, 0.5), (-forwards, -0.5), (forwards[:, ::-1], 0)]:
            frames = [(0, scene.starts), (20, scene.starts + walked)]
            track = np.vstack([np.column_stack([np.full(len(ids), n), ids, places]) for n, places in frames])
            self.assertAlmostEqual(walking.progress(track, scene), expected)

    def test_person_seconds_end_when_someone_leaves(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            agents = Path(folder, "agents.csv")
            agents.write_text("id,start_time,end_time\n0,1.0,4.0\n1,2.5,\n")
            self.assertEqual(person_seconds(agents, until=10), 3 + 7.5)


class Processes(unittest.TestCase):
    def test_peak_memory_is_the_childs_own(self) -> None:
        ballast = b"x" * 200_000_000
        code = "import time; block = b'x' * 50_000_000; del block; time.sleep(1)"
        peak = execute([sys.executable, "-c", code], limit=60).peak_megabytes
        self.assertTrue(50 < peak < 100 < len(ballast) / 1e6, peak)

    def test_hangs_and_failures_are_told_apart(self) -> None:
        self.assertRaises(TimedOut, execute, ["sleep", 60], limit=0.05)
        self.assertRaisesRegex(Failure, "status 1", execute, ["false"], limit=60)


class Reports(unittest.TestCase):
    def test_measurements_are_rounded_and_counts_are_not(self) -> None:
        cells: report.Row = [1234567.0, 99856, 9.996, 0.01234, 0.0, None]
        self.assertEqual([*map(report.figure, cells)], ["1,230,000", "99,856", "10.0", "0.0123", "0", ""])

    def test_a_missed_target_says_so(self) -> None:
        targets = [report.Target("Lead", lead, least=5, most=6) for lead in (4.9, 5.0, 6.1)]
        self.assertEqual(["missed" in target.line() for target in targets], [True, False, True])

    def test_filling_replaces_only_its_section(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder, "page.md")
            page.write_text("a\n<!-- day -->\nold\n<!-- /day -->\nb\n")
            report.fill(page, {"day": "new"})
            self.assertRaisesRegex(Failure, "no place for night", report.fill, page, {"night": ""})
            self.assertEqual(page.read_text(), "a\n<!-- day -->\n\nnew\n\n<!-- /day -->\nb\n")

    def test_every_case_has_a_place_in_the_manual(self) -> None:
        sections = {name: f"figures of {name}" for name in cases.names()}
        text = report.filled(HERE.parent / "docs/figures.md", sections)
        self.assertEqual(text.count("figures of "), len(sections))
