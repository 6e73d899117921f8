"""A server of the test's own on loopback, whose every answer is held to the OpenAPI file."""

import base64
import http.client
import json
import os
import re
import signal
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import jsonschema
import yaml

PROGRAM = os.environ["BATCHWRIGHT_PROGRAM"]
ROOT = Path(__file__).resolve().parents[2]
API = yaml.load((ROOT / "schemas/openapi.yaml").read_text(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
PATIENCE = 600  # Seconds. Only a hang takes that long.
ITEMS_VALIDATED = 12  # Of each long list, since the validator is slow.

SMALL_PLANT = """\
# Two units.
name: Small
start: 2026-03-02 06:00
objective: tardiness
storage: none
units: [U1, U2]
products:
  A: {cost: 1, recipe: [{units: {U1: 2}}, {units: {U2: 3}}]}
  B: {recipe: [{units: {U1: 2}}, {units: {U2: 1}}]}
orders:
  - {id: O1, product: A, due: 2026-03-02 11:00, weight: 5}  # Promised.
  - {id: O2, product: B, due: 2026-03-02 09:00}
"""


def endless_plant() -> str:
    """A job shop that is far too large to be proven."""
    units = [f"U{n}" for n in range(13)]
    products = {
        f"P{p}": {
            "batches": 1,
            "recipe": [
                {"units": {units[(p + s * (1 + p % 12)) % 13]: 1 + (p * p * 31 + s * s * 17) % 97}} for s in range(13)
            ],
        }
        for p in range(30)
    }
    return json.dumps({"storage": "none", "units": units, "products": products})


def resolved(node: Any) -> Any:
    if "$ref" not in node:
        return node
    _, _, kind, name = node["$ref"].split("/")
    return API["components"][kind][name]


def shortened(value: Any) -> Any:
    if isinstance(value, list):
        return [shortened(item) for item in value[:ITEMS_VALIDATED]]
    return {key: shortened(item) for key, item in value.items()} if isinstance(value, dict) else value


def validate(schema: Any, value: Any) -> None:
    jsonschema.Draft202012Validator({**schema, "components": API["components"]}).validate(shortened(value))


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self) -> Any:
        return json.loads(self.body)


def hold_to_api(method: str, target: str, answer: Answer) -> None:
    if answer.status >= 400:
        validate(API["components"]["schemas"]["Error"], answer.json)
        return
    for pattern, operations in API["paths"].items():
        if re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", pattern), urlsplit(target).path):
            content = resolved(operations[method.lower()]["responses"][str(answer.status)]).get("content", {})
            if "application/json" in content:
                validate(content["application/json"]["schema"], answer.json)


class Served(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.home = Path(scratch.name)
        self.folder = self.home / "batchwright-board"

    def start(self, *words: str) -> None:
        self.server = subprocess.Popen(
            [PROGRAM, "serve", "--port", "0", *words], cwd=self.home, stdout=subprocess.PIPE, text=True
        )
        self.addCleanup(self.server.communicate)
        self.addCleanup(self.server.kill)
        assert self.server.stdout is not None
        self.address = self.server.stdout.readline().split()[-1]
        self.assertEqual(urlsplit(self.address).hostname, "127.0.0.1")
        self.port = urlsplit(self.address).port

    def end(self, how: signal.Signals = signal.SIGINT) -> int:
        self.server.send_signal(how)
        return self.server.wait(PATIENCE)

    def run_program(self, *words: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [PROGRAM, *words], cwd=self.home, capture_output=True, text=True, timeout=PATIENCE, check=False
        )

    def ask(self, method: str, target: str, body: Any = None, headers: dict[str, str] | None = None) -> Answer:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            content = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
            connection.request(method, target, content, {"Content-Type": "application/json", **(headers or {})})
            response = connection.getresponse()
            answer = Answer(response.status, response.headers, response.read())
        finally:
            connection.close()
        hold_to_api(method, target, answer)
        return answer

    def take(self, method: str, target: str, body: Any = None) -> Any:
        answer = self.ask(method, target, body)
        self.assertLess(answer.status, 300, answer.body)
        return answer.json

    def get(self, scenario: str, part: str = "") -> Any:
        return self.take("GET", f"/api/scenarios/{scenario}{part}")

    def upload(self, content: str | bytes = SMALL_PLANT, name: str = "plant.yaml") -> str:
        data = base64.b64encode(content.encode() if isinstance(content, str) else content).decode()
        return str(self.take("POST", "/api/scenarios", {"file": {"name": name, "base64": data}})["id"])

    def edit(self, scenario: str, kind: str, **fields: Any) -> Any:
        return self.take("POST", f"/api/scenarios/{scenario}/edits", {"type": kind, **fields})

    def refusal(self, scenario: str, kind: str, **fields: Any) -> Any:
        answer = self.ask("POST", f"/api/scenarios/{scenario}/edits", {"type": kind, **fields})
        self.assertGreaterEqual(answer.status, 400)
        return answer.json

    def wait_for(self, look: Callable[[], Any]) -> Any:
        latest = time.monotonic() + PATIENCE
        while not (found := look()):
            self.assertLess(time.monotonic(), latest)
            time.sleep(0.03)
        return found

    def begin(self, scenario: str, kind: str = "solve", **fields: Any) -> str:
        """Returns the job's address."""
        job = self.take("POST", "/api/jobs", {"scenario": scenario, "type": kind, "threads": 1, **fields})
        return f"/api/jobs/{job['id']}"

    def outcome(self, job: str) -> Any:
        self.wait_for(lambda: self.take("GET", job)["state"] != "running")
        return self.take("GET", job)

    def solve(self, scenario: str, kind: str = "solve", **fields: Any) -> Any:
        job = self.outcome(self.begin(scenario, kind, **{"work_limit": 300, **fields}))
        self.assertEqual(job["state"], "done", job["error"])
        return self.get(scenario)

    def begin_endless(self) -> tuple[str, str]:
        """A scenario, and its job, which has a schedule by now."""
        scenario = self.upload(endless_plant())
        job = self.begin(scenario, time_limit=10 * PATIENCE)
        self.wait_for(lambda: self.take("GET", job)["charts"])
        return scenario, job

    def assert_checks(self, scenario: str) -> None:
        """The scenario's files are ordinary ones."""
        checked = self.run_program(
            "check", self.folder / scenario / "plant.yaml", self.folder / scenario / "schedule.json"
        )
        self.assertEqual(checked.returncode, 0, checked.stdout + checked.stderr)
