"""Files as a released version wrote them must keep opening, whole. They are never written again."""

import json
import shutil
import unittest
from pathlib import Path

from served import Served

STORED = Path(__file__).resolve().parent / "format-1"


class StoredFiles(Served):
    def output_of(self, *words: str | Path) -> str:
        ended = self.run_program(*words)
        self.assertEqual(ended.returncode, 0, ended.stdout + ended.stderr)
        return ended.stdout

    def plant_in(self, path: Path) -> object:
        self.output_of("convert", path, "-o", "plant.json")
        return json.loads((self.home / "plant.json").read_text())

    def test_tables_hold_the_same_plant_as_their_text(self) -> None:
        for tables in ("paint.xlsx", "paint", "replanned.xlsx", "reactor.xlsx", "soup.xlsx"):
            with self.subTest(tables):
                self.assertEqual(self.plant_in(STORED / tables), self.plant_in((STORED / tables).with_suffix(".yaml")))

    def test_schedules_are_valid_and_worth_what_they_were(self) -> None:
        plans = sorted(STORED.glob("*-plan.*"))
        self.assertEqual(len(plans), 7)
        for plan in plans:
            with self.subTest(plan.name):
                report = self.output_of("check", STORED / plan.stem.replace("-plan", ".yaml"), plan)
                metrics = dict(line.split() for line in report.splitlines()[1:])
                for name, value in json.loads(plan.with_suffix(".json").read_text())["metrics"].items():
                    self.assertAlmostEqual(float(metrics[name]), value, delta=1e-5 * (1 + abs(value)), msg=name)

    def test_events_still_apply(self) -> None:
        files = (STORED / "paint.yaml", STORED / "paint-plan.json", "--events", STORED / "events.yaml")
        self.assertIn("1 batch (1004-1)", self.output_of("reschedule", *files, "--work-limit", "20"))

    def test_a_boards_folder_keeps_its_front_and_its_history(self) -> None:
        shutil.copytree(STORED / "board", self.folder)
        self.start()
        self.assertEqual(self.get("two-orders", "/front")["points"], [[7, 10], [8, 0]])
        self.assertEqual(self.get("two-orders")["chart"], self.get("two-orders", "/chart?point=1"))
        self.assertEqual(self.edit("two-orders", "undo")["chart"], self.get("two-orders", "/chart?point=0"))


if __name__ == "__main__":
    unittest.main()
