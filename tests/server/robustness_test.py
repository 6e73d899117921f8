"""The server's guards, and what it survives."""

import contextlib
import gzip
import http.client
import os
import signal
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from served import PATIENCE, SMALL_PLANT, Served, endless_plant


def state_and_parent(process: int) -> tuple[str, int]:
    try:
        state, parent = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[:2]
    except OSError:
        return "Z", 0
    return state, int(parent)


class Guards(Served):
    def test_foreign_hosts_and_origins_are_refused(self) -> None:
        self.start()
        own = f"localhost:{self.port}"
        for headers, status in (
            ({"Host": own, "Origin": f"http://{own}"}, 201),
            ({"Host": f"other.example:{self.port}"}, 403),
            ({"Host": "localhost.example"}, 403),
            ({"Origin": "http://other.example"}, 403),
            ({"Origin": "http://127.0.0.1:1"}, 403),
            ({"Origin": "null"}, 403),
            ({"Sec-Fetch-Site": "cross-site"}, 403),
            ({"Content-Type": "text/plain"}, 400),
        ):
            self.assertEqual(self.ask("POST", "/api/scenarios", {"example": "swap"}, headers).status, status, headers)
        self.assertEqual(len(self.take("GET", "/api/workspace")["scenarios"]), 1)
        self.assertEqual(self.ask("GET", "/", headers={"Host": "other.example"}).status, 403)
        page = self.ask("GET", "/", headers={"Accept-Encoding": "br, gzip"})
        self.assertIn(b"<html", page.body)
        self.assertIn("script-src 'self';", page.headers["Content-Security-Policy"])

    def test_a_token_opens_the_page_and_the_api(self) -> None:
        token = "0123456789abcdef"
        self.start("--token", token)
        self.assertTrue(self.address.endswith(f"/?token={token}"))
        for target in ("/", "/api/workspace", "/?token=wrong"):
            self.assertEqual(self.ask("GET", target).status, 401)
        cookie = self.ask("GET", f"/?token={token}").headers["Set-Cookie"]
        self.assertIn("HttpOnly", cookie)
        for headers in ({"Cookie": cookie.split(";")[0]}, {"Authorization": f"Bearer {token}"}):
            self.assertEqual(self.ask("GET", "/api/workspace", headers=headers).status, 200)

    def test_a_long_body_is_not_waited_for_without_the_token(self) -> None:
        self.start("--token", "0123456789abcdef")
        self.assertEqual(self.ask("POST", "/api/diagnostics", b"", {"Content-Length": str(30 << 20)}).status, 401)

    def test_bad_requests_get_a_cause(self) -> None:
        self.start()
        small = self.upload()
        self.assertEqual(self.ask("POST", "/api/diagnostics", b" " * (33 << 20)).json["code"], "too_large")
        with contextlib.suppress(ConnectionError):  # The body is not even read.
            packed = self.ask("POST", "/api/diagnostics", gzip.compress(b'{"text": ""}'), {"Content-Encoding": "gzip"})
            self.assertEqual(packed.status, 400)
        for body in (
            b"",
            b"{",
            b"[]",
            b"[" * 100_000,
            b'{"type": "\xff"}',
            {"type": "fly"},
            {"type": "plant", "text": 3},
        ):
            self.assertIn(self.ask("POST", f"/api/scenarios/{small}/edits", body).status, (400, 422))
        misspelt = self.ask("POST", "/api/jobs", {"scenario": small, "type": "solve", "time_limt": 1})
        self.assertIn("time_limit", misspelt.json["fix"])
        self.assertEqual(self.ask("PUT", "/api/workspace").status, 404)

    def test_nothing_outside_the_folder_is_touched(self) -> None:
        outside = self.home / "outside"
        self.start("--folder", str(outside))
        foreign = self.upload(SMALL_PLANT + "# Private.\n")
        self.end()
        before = {path: path.read_bytes() for path in outside.rglob("*") if path.is_file()}
        private = outside / foreign / "plant.yaml"
        self.folder.mkdir()
        (self.folder / foreign).symlink_to(outside / foreign)

        self.start()
        self.assertEqual(self.take("GET", "/api/workspace")["scenarios"], [])
        for target in (
            f"/api/scenarios/{foreign}",
            f"/api/scenarios/..%2Foutside%2F{foreign}",
            f"/../outside/{foreign}/plant.yaml",
        ):
            self.assertEqual(self.ask("GET", target).status, 404)
        self.assertEqual(self.ask("POST", "/api/scenarios", {"example": "../schemas/openapi"}).status, 404)
        self.assertEqual(
            self.take("POST", "/api/scenarios", {"example": "swap", "name": "../outside"})["id"], "outside"
        )
        small = self.upload(SMALL_PLANT, str(private))
        self.assertNotEqual(small, foreign)
        for name in ("plant.yaml", ".part", "history/2.plant.yaml"):
            (self.folder / small / name).unlink(missing_ok=True)
            (self.folder / small / name).symlink_to(private)
        self.assertEqual(self.get(small, "/plant")["text"], SMALL_PLANT)
        # A plant's text has no way to name a file.
        self.assertTrue(self.edit(small, "plant", text=f"{SMALL_PLANT}pins: !include {private}\n")["diagnostics"])
        self.ask("DELETE", f"/api/scenarios/{small}")
        self.assertEqual({path: path.read_bytes() for path in outside.rglob("*") if path.is_file()}, before)

    def test_a_folder_and_a_port_have_one_server(self) -> None:
        self.start()
        for words, cause in (
            (("--port", "0"), "another server"),
            (("--port", str(self.port), "--folder", "b"), "cannot listen"),
        ):
            second = self.run_program("serve", *words)
            self.assertEqual(second.returncode, 2)
            self.assertIn(cause, second.stderr)


class Survival(Served):
    def worker(self) -> int:
        processes = [int(name) for name in os.listdir("/proc") if name.isdigit()]
        (child,) = [process for process in processes if state_and_parent(process)[1] == self.server.pid]
        return child

    def test_a_job_that_aborts_or_is_refused_fails_alone(self) -> None:
        self.start()
        scenario, job = self.begin_endless()
        os.kill(self.worker(), signal.SIGKILL)
        self.assertIn("signal 9", self.outcome(job)["error"]["cause"])
        self.assertIsNone(self.get(scenario)["job"])
        small = self.upload()
        self.assertEqual(self.outcome(self.begin(small, "pareto", objectives=["makespan"]))["error"]["code"], "invalid")
        self.assertIsNotNone(self.solve(small)["chart"])

    def test_a_job_that_runs_out_of_memory_fails_alone(self) -> None:
        self.start("--job-memory", "1")
        scenario = self.upload(endless_plant())
        self.assertIn("out of memory", self.outcome(self.begin(scenario, time_limit=PATIENCE))["error"]["cause"])
        self.assertEqual(self.get(scenario)["status"], "none")

    def test_fifty_requests_at_once_are_answered_or_refused(self) -> None:
        self.start()
        small = self.upload()
        endless = [self.upload(endless_plant()) for _ in range(4)]
        gate = threading.Barrier(50)

        def request(number: int) -> int:
            gate.wait(PATIENCE)
            if number < len(endless):
                job = {"scenario": endless[number], "type": "solve", "time_limit": PATIENCE, "threads": 1}
                return self.ask("POST", "/api/jobs", job).status
            if number % 2:
                return self.ask("GET", f"/api/scenarios/{small}/plant").status
            return self.ask(
                "POST", f"/api/scenarios/{small}/edits", {"type": "plant", "text": f"{SMALL_PLANT}# {number}\n"}
            ).status

        with ThreadPoolExecutor(50) as pool:
            self.assertEqual(sorted(pool.map(request, range(50))), [200] * 46 + [201] * 2 + [429] * 2)
        self.assertEqual(self.get(small)["revision"], 1 + 23)

    def test_ctrl_c_keeps_the_best_schedule_of_a_running_job(self) -> None:
        self.start()
        scenario, _ = self.begin_endless()
        self.assertEqual(self.end(), 0)
        self.assert_checks(scenario)

    def test_a_job_dies_with_its_server(self) -> None:
        self.start()
        self.begin_endless()
        worker = self.worker()
        self.end(signal.SIGKILL)
        self.wait_for(lambda: state_and_parent(worker)[0] == "Z")

    def test_work_and_its_history_survive_a_restart(self) -> None:
        self.start()
        small = self.upload()
        solved = self.solve(small)
        self.solve(small, "pareto", objectives=["makespan", "cost"])
        moved = self.edit(small, "move", batch="O2-1", stage=1, start=0)
        self.end(signal.SIGKILL)
        self.start()
        self.assertEqual(self.get(small), moved)
        self.assertEqual(self.edit(small, "undo")["chart"], solved["chart"])
        self.end()

        (self.folder / small / "plant.yaml").write_text(SMALL_PLANT + "# By another editor.\n")
        (self.folder / "damaged/history").mkdir(parents=True)
        (self.folder / "damaged/scenario.json").write_text("{")
        self.start()
        self.assertIn("another editor", self.get(small, "/plant")["text"])

    def test_a_copy_that_could_not_be_written_is_made_up_for(self) -> None:
        self.start()
        small = self.upload()
        self.solve(small)
        copy = self.folder / small / "schedule.json"
        copy.unlink()
        copy.mkdir()
        self.assertEqual(self.refusal(small, "move", batch="O2-1", stage=1, start=0)["code"], "failed")
        copy.rmdir()
        self.assertEqual(self.get(small)["undo"], "Move O2-1")
        self.assert_checks(small)

    def save_until_killed(self, scenario: str, answered: list[int]) -> None:
        with contextlib.suppress(OSError, http.client.HTTPException):
            for number in range(answered[-1] + 1, answered[-1] + 200):
                self.edit(scenario, "plant", text=self.long_text(number))
                answered.append(number)
                self.edit(scenario, "save", force=True)

    @staticmethod
    def long_text(number: int) -> str:
        return SMALL_PLANT + f"# {number} {'x' * 70}\n" * 5000

    def test_a_kill_during_a_save_loses_no_earlier_work(self) -> None:
        own = self.home / "own.yaml"
        own.write_text(self.long_text(0))
        answered = [0]
        self.start("own.yaml")
        # Each round kills the server as soon as it is seen to be writing there.
        for place, pattern in (("small/history", ".part"), ("small", ".part"), ("..", ".batchwright-*.part")):
            saver = threading.Thread(target=self.save_until_killed, args=("small", answered))
            earlier = len(answered)
            saver.start()
            while saver.is_alive() and (len(answered) == earlier or not any((self.folder / place).glob(pattern))):
                os.sched_yield()
            self.end(signal.SIGKILL)
            saver.join()

            self.start("own.yaml")
            last = answered[-1]
            self.assertIn(own.read_text(), [self.long_text(number) for number in range(last + 2)])
            text = self.get("small", "/plant")["text"]
            self.assertIn(text, (self.long_text(last), self.long_text(last + 1)))
            self.assertEqual((self.folder / "small/plant.yaml").read_text(), text)
            self.assertIsNotNone(self.edit("small", "undo")["redo"])


if __name__ == "__main__":
    unittest.main()
