"""What a planner does, through the API."""

import io
import unittest
import zipfile
from typing import Any

from served import SMALL_PLANT, Served


def starts(chart: Any) -> dict[tuple[str, int], float]:
    return {(chart["batches"][task[0]][0], task[1]): task[3] for task in chart["tasks"]}


# O1 weighs more, so it goes first. O2 then ends at 6, three hours late.
SOLVED = {("O1-1", 1): 0, ("O1-1", 2): 2, ("O2-1", 2): 5}


class Planning(Served):
    def setUp(self) -> None:
        super().setUp()
        self.start()

    def test_a_solved_plant_is_ready_to_draw(self) -> None:
        small = self.upload()
        self.assertEqual(self.get(small)["status"], "none")
        solved = self.solve(small)
        chart = solved["chart"]
        self.assertLessEqual(SOLVED.items(), starts(chart).items())
        self.assertEqual((chart["start"], chart["figures"][0]["text"]), ("2026-03-02T06:00:00", "3 h"))
        self.assertEqual(chart["batches"][1], ["O2-1", 1, "O2", 3, 3])
        self.assertIn("O2 is 3 h late", self.get(small, "/batches/1")["why_late"])
        self.assertIsNone(self.get(small, "/batches/0")["why_late"])
        self.assertEqual([row["follows"] for row in self.get(small, "/rows/1")["rows"]], ["O1-1", "O2-1"])
        self.assertEqual(self.get(small, "/tables")[0]["heading"], "Late orders")
        for part in ("/batches/2", "/rows/2", "/files/front.json"):
            self.assertEqual(self.ask("GET", f"/api/scenarios/{small}{part}").status, 404)
        self.assert_checks(small)

    def test_each_kind_of_plant_has_its_marks(self) -> None:
        names = [example["name"] for example in self.take("GET", "/api/workspace")["examples"]]
        for name, kinds in {
            "dairy-week": {"closed", "down", "cleaning", "demand", "capacity"},
            "kondili": {"process"},
            "dynamic-reactor": {"process"},
        }.items():
            self.assertIn(name, names)
            scenario = self.take("POST", "/api/scenarios", {"example": name})["id"]
            chart = self.solve(scenario, work_limit=100)["chart"]
            self.assertLessEqual(kinds, {kind["id"] for kind in chart["kinds"]})
            self.assertEqual(bool(chart["curves"]), name == "kondili")
            self.assertEqual(bool(self.get(scenario, "/batches/0")["profiles"]), name == "dynamic-reactor")
            self.assertTrue(self.get(scenario, "/tables"))

    def test_a_route_is_in_order_of_stage_where_a_later_one_is_prepared_first(self) -> None:
        small = self.upload(SMALL_PLANT.replace("{units: {U2: 3}}", "{units: {U2: 3}, prepare: 2.5}"))
        self.solve(small)
        self.edit(small, "move", batch="O1-1", stage=2, start=20)
        self.assertEqual([row["cells"][1] for row in self.get(small, "/batches/0")["route"]["rows"]], ["U1", "U2"])

    def test_a_move_is_pinned_solved_around_and_undone(self) -> None:
        small = self.upload()
        solved = self.solve(small)
        moved = self.edit(small, "move", batch="O2-1", stage=1, start=0, revision=solved["revision"])
        self.assertEqual(starts(moved["chart"]), {("O2-1", 1): 0, ("O2-1", 2): 2, ("O1-1", 1): 2, ("O1-1", 2): 4})
        self.assertEqual(len(moved["chart"]["changes"]["moved"]), 4)
        self.assertEqual(self.refusal(small, "undo", revision=solved["revision"])["code"], "outdated")
        self.assertEqual(self.refusal(small, "move", batch="O2-1", stage=1, unit="U2")["violations"][0]["rule"], "unit")

        self.edit(small, "pin", batch="O2-1", stage=1)
        in_the_way = self.refusal(small, "move", batch="O1-1", stage=1, start=0)
        self.assertEqual(in_the_way["violations"][0]["rule"], "pin")
        self.assertIn("Unpin O2-1", in_the_way["fix"])
        pins = self.edit(small, "move", batch="O2-1", stage=1, start=0.5)["pins"]
        self.assertEqual(pins, [{"batch": "O2-1", "stage": 1, "unit": "U1", "start": 0.5}])
        self.assertEqual(starts(self.solve(small)["chart"])["O2-1", 1], 0.5)
        self.assert_checks(small)
        # What was proven with the pin does not hold without it.
        self.assertEqual(self.edit(small, "unpin")["status"], "feasible")
        self.assertEqual(self.get(small, "/plant")["text"], SMALL_PLANT)

        for _ in range(5):
            undone = self.edit(small, "undo")
        self.assertEqual((undone["chart"], undone["redo"]), (solved["chart"], "Move O2-1"))
        self.assertEqual(self.edit(small, "redo")["chart"], moved["chart"])

    def test_a_move_past_the_horizon_says_how_to_make_room(self) -> None:
        full = self.upload(SMALL_PLANT + "horizon: 6\n")
        self.solve(full)
        self.assertIn("raise 'horizon'", self.refusal(full, "move", batch="O2-1", stage=1, start=0)["fix"])

    def test_a_milp_is_given_or_the_reason_why_not(self) -> None:
        network = self.take("POST", "/api/scenarios", {"example": "kondili"})
        self.assertIn("plant.mps", [file["name"] for file in network["files"]])
        self.assertIn(b"ENDATA", self.ask("GET", f"/api/scenarios/{network['id']}/files/plant.mps").body)
        pinned = self.upload(SMALL_PLANT + "pins: [{batch: O1-1, stage: 1, start: 0}]\n")
        refused = self.ask("GET", f"/api/scenarios/{pinned}/files/plant.lp").json
        self.assertEqual(refused["cause"], "This plant cannot be written as a MILP.")
        self.assertEqual([(reason["key"], reason["fix"]) for reason in refused["diagnostics"]], [("pins", "")])

    def test_an_edit_makes_the_schedule_stale_until_it_fits_again(self) -> None:
        small = self.upload()
        self.solve(small)
        broken = SMALL_PLANT.replace("U2: 1", "U3: 1")
        self.assertEqual(self.take("POST", "/api/diagnostics", {"text": broken})[0]["line"], 9)
        self.assertTrue(self.edit(small, "plant", text=broken)["stale"])
        self.assertEqual(self.ask("POST", "/api/jobs", {"scenario": small, "type": "solve"}).status, 422)
        self.assertFalse(self.edit(small, "plant", text=SMALL_PLANT)["stale"])

        orders = self.get(small, "/plant")["orders"]
        bad = self.refusal(small, "orders", orders=[*orders, {"id": "O3", "product": "B", "due": "soon"}])
        self.assertEqual(bad["diagnostics"][0]["key"], "orders[3].due")
        longer = self.edit(small, "orders", orders=[*orders, {"id": "O3", "product": "B"}])
        self.assertEqual((longer["stale"], longer["violations"][0]["subject"]), (True, "O3"))
        self.assertEqual(self.get(small, "/plant")["text"], SMALL_PLANT + "  - {id: O3, product: B}\n")
        self.assertEqual(self.refusal(small, "move", batch="O1-1", stage=1, start=9)["code"], "conflict")
        self.assertEqual(len(self.solve(small)["chart"]["batches"]), 3)

    def test_an_infeasible_plant_shows_its_conflict(self) -> None:
        solved = self.solve(self.upload(SMALL_PLANT + "horizon: 4\n"))
        self.assertEqual((solved["status"], solved["findings"][0]["topic"]), ("infeasible", "Conflict"))

    def test_a_replan_shows_what_moved_and_differs_from_its_original(self) -> None:
        small = self.upload()
        self.solve(small)
        copy = self.take("POST", "/api/scenarios", {"copy": small})["id"]
        unknown = {"scenario": copy, "type": "reschedule", "events": {"now": 1, "downtime": {"U7": [[1, 2]]}}}
        self.assertEqual(self.ask("POST", "/api/jobs", unknown).status, 422)
        events = {"now": "2026-03-02 07:00", "downtime": {"U1": [[2, "8"]]}, "orders": [{"id": "R", "product": "B"}]}
        chart = self.solve(copy, "reschedule", events=events)["chart"]
        self.assertEqual((chart["now"], starts(chart)["O2-1", 1]), (1, 8))
        self.assertEqual([chart["batches"][batch][0] for batch in chart["changes"]["added"]], ["R-1"])
        self.assertEqual(self.get(copy, f"/chart?against={small}")["changes"], chart["changes"])
        self.assertEqual(self.get(copy, "/tables")[0]["heading"], "Moved tasks")
        self.assertIn("due: 2026-03-02 11:00, weight: 5}  # Promised.", self.get(copy, "/plant")["text"])
        self.assert_checks(copy)

        self.edit(copy, "rename", name="<b>Breakdown</b>")
        self.assertEqual(self.ask("DELETE", f"/api/scenarios/{small}").status, 204)
        self.assertEqual(self.take("GET", "/api/workspace")["scenarios"], [{"id": copy, "name": "<b>Breakdown</b>"}])
        self.assertEqual([path.name for path in self.folder.iterdir()], [copy])

    def test_a_point_of_a_front_is_adopted_and_every_file_downloads(self) -> None:
        small = self.upload(
            SMALL_PLANT.replace("2026-03-02 09:00", "9").replace("U1: 2}}, {units: {U2: 1", "U1: 1}}, {units: {U2: 3")
        )
        self.solve(small, "pareto", objectives=["makespan", "tardiness"])
        # B first ends at 7, with A two hours late at weight 5. A first ends at 8, with none late.
        points = self.get(small, "/front")["points"]
        self.assertEqual(sorted(points), [[7, 10], [8, 0]])
        shown = self.get(small, "/chart?point=1")
        adopted = self.edit(small, "adopt", point=1)
        self.assertEqual((adopted["chart"], shown["figures"][0]["value"]), (shown, points[1][0]))

        files = {
            file["name"]: self.ask("GET", f"/api/scenarios/{small}/files/{file['name']}") for file in adopted["files"]
        }
        self.assertEqual(len(files), 17)
        for name, answer in files.items():
            self.assertEqual(answer.status, 200, answer.body)
            self.assertIn(name, answer.headers["Content-Disposition"])
            (self.home / name).write_bytes(answer.body)
        zipfile.ZipFile(io.BytesIO(files["plant.zip"].body)).extractall(self.home / "tables")
        for plant, schedule in (
            ("plant.xlsx", "schedule.xlsx"),
            ("tables", "schedule.csv"),
            ("plant.json", "schedule.json"),
        ):
            self.assertEqual(self.run_program("check", plant, schedule).returncode, 0)
        self.assertIn(b"ENDATA", files["plant.mps"].body)
        for name in ("plant.xlsx", "plant.json"):
            self.assertEqual(self.get(self.upload(files[name].body, name), "/plant")["products"], ["A", "B"])

    def test_stopping_keeps_the_best_and_cancelling_drops_it(self) -> None:
        scenario, job = self.begin_endless()
        live = self.take("GET", f"{job}/chart")["figures"][0]["value"]
        self.assertEqual(self.refusal(scenario, "undo")["code"], "conflict")
        self.take("POST", f"{job}/stop")
        self.assertEqual(self.outcome(job)["state"], "done")
        kept = self.get(scenario)
        self.assertLessEqual(kept["chart"]["figures"][0]["value"], live)
        self.assertEqual(self.take("DELETE", self.begin(scenario, time_limit=1e4))["state"], "cancelled")
        self.assertEqual(self.get(scenario), kept)


class OwnFile(Served):
    def test_it_is_written_only_on_request_and_never_over_a_change(self) -> None:
        own = self.home / "own.yaml"
        own.write_text(SMALL_PLANT)
        self.start("own.yaml")
        opened = self.take("GET", "/api/workspace")["opened"]
        self.assertTrue(self.edit(opened, "plant", text=SMALL_PLANT + "# One.\n")["source"]["unsaved"])
        self.assertEqual((self.end(), own.read_text()), (0, SMALL_PLANT))

        self.start("own.yaml")
        self.assertFalse(self.edit(opened, "save")["source"]["unsaved"])
        self.assertEqual(own.read_text(), SMALL_PLANT + "# One.\n")
        own.write_text(SMALL_PLANT + "# Two.\n")
        self.assertEqual(self.refusal(opened, "save")["code"], "confirm")
        self.assertFalse(self.edit(opened, "reload")["source"]["changed_on_disk"])
        own.write_text(SMALL_PLANT + "# Three.\n")
        self.edit(opened, "save", force=True)
        self.assertEqual((self.end(), own.read_text()), (0, SMALL_PLANT + "# Two.\n"))

        self.start()
        self.assertEqual(self.refusal(opened, "save", force=True)["code"], "conflict")

    def test_it_keeps_its_permissions_and_its_link(self) -> None:
        own, link = self.home / "own.yaml", self.home / "link.yaml"
        own.write_text(SMALL_PLANT)
        own.chmod(0o640)
        link.symlink_to(own)
        self.start("link.yaml")
        self.edit("small", "plant", text=SMALL_PLANT + "# One.\n")
        self.edit("small", "save")
        self.assertEqual((own.read_text(), own.stat().st_mode & 0o777), (SMALL_PLANT + "# One.\n", 0o640))
        self.assertTrue(link.is_symlink())
        self.assertEqual(list(self.home.glob(".*")), [])

    def test_a_workbook_is_not_rewritten_unasked(self) -> None:
        self.run_program("init", "own.xlsx")
        self.start("own.xlsx")
        self.assertIn("formulas", self.refusal(self.take("GET", "/api/workspace")["opened"], "save")["cause"])


if __name__ == "__main__":
    unittest.main()
