"""Holds the JSON Schemas in schemas/ to the program's own readers and writers."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jsonschema
import yaml

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("BATCHWRIGHT_PROGRAM", str(ROOT / "build/batchwright"))
SCHEMAS = {path.name.split(".")[0]: json.loads(path.read_text()) for path in ROOT.glob("schemas/*.schema.json")}
READERS = {path.name: path.read_text() for path in ROOT.glob("src/io/*_reader.cpp")}
QUICK = ["--threads", "1", "--work-limit", "20"]
EXIT_BAD_INPUT = 2

PLANT = "{units: [U], products: {A: {recipe: [{units: {U: 1}}]}}, orders: [{id: a, product: A, due: 1}]}"
NETWORK = """{horizon: 2, objective: profit, units: [U], materials: {F: {initial: 5}, P: {price: 1}},
  tasks: {T: {uses: {F: 1}, makes: {P: 1}, units: {U: {size: {max: 5}, time: 1}}}}}"""
SCHEDULE = """{status: feasible, batches: [{id: a-1, product: A, order: a,
  tasks: [{unit: U, start: 0, load: 0, process: 0, process_end: 1, unload: 1, end: 1}]}]}"""
EVENTS = "{now: 0, downtime: {U: [[5, 6]]}}"
# A sound file, and the replacements that each spoil it.
SPOILT = [
    ("plant", PLANT, [("[U]", "[U], colour: red"), ("[U]", "[U], storage: shelf"), ("[U]", "[U], format: 2")]),
    ("plant", PLANT, [("U: 1", "U: -1"), ("U: 1", "U: soon"), ("U: 1", "U: {min: 1}"), ("id: a, ", "")]),
    ("plant", PLANT, [("due: 1", "batches: 1.5"), ("[{units: {U: 1}}]", "[]"), ("[U]", "{U: {downtime: [1, 2]}}")]),
    ("plant", NETWORK, [("initial: 5", "initial: lots"), ("size", "volume"), ("uses: {F: 1}", "uses: [F]")]),
    ("schedule", SCHEDULE, [("feasible", "fine"), ("load: 0, ", ""), ("start: 0", "start: early")]),
    ("events", EVENTS, [("now: 0, ", ""), ("[[5, 6]]", "[[5]]"), ("now: 0", "now: 0, delays: [{batch: a-1}]")]),
]


class Loader(yaml.SafeLoader):
    """As in YAML 1.2, which editors use: dates and 6:00 are text, and 1e3 is a number."""

    yaml_implicit_resolvers: dict[Any, Any] = {  # noqa: RUF012
        first: [entry for entry in entries if not entry[0].endswith(("timestamp", "int", "float"))]
        for first, entries in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }


Loader.add_implicit_resolver("tag:yaml.org,2002:float", re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"), None)


def faults(kind: str, text: str) -> list[str]:
    errors = jsonschema.Draft7Validator(SCHEMAS[kind]).iter_errors(yaml.load(text, Loader))
    return [f"{list(error.path)}: {error.message[:200]}" for error in errors]


def records(schema: object) -> Iterator[dict[str, Any]]:
    """Every part of the schema that has fixed keys."""
    if isinstance(schema, dict) and "properties" in schema:
        yield schema
    for part in schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else []:
        yield from records(part)


class Schemas(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def status(self, *words: object) -> int:
        return subprocess.run([PROGRAM, *map(str, words)], cwd=self.folder, capture_output=True, check=False).returncode

    def read(self, kind: str, text: str) -> int:
        for name, content in {"plant": PLANT, "schedule": SCHEDULE, kind: text}.items():
            (self.folder / f"{name}.yaml").write_text(content)
        if kind == "plant":
            return self.status("convert", "plant.yaml", "-o", "out.json")
        if kind == "schedule":
            return self.status("check", "plant.yaml", "schedule.yaml")
        return self.status("reschedule", "plant.yaml", "schedule.yaml", "--events", "events.yaml", *QUICK)

    def assert_writes(self, kind: str, *words: object) -> None:
        self.assertEqual(self.status(*words, "-o", "out.json"), 0)
        self.assertEqual(faults(kind, (self.folder / "out.json").read_text()), [])

    def test_the_schemas_are_valid_and_share_their_definitions(self) -> None:
        definitions = {"schedule": {key: SCHEMAS["schedule"][key] for key in ("type", "properties", "anyOf")}}
        for schema in SCHEMAS.values():
            jsonschema.Draft7Validator.check_schema(schema)
            for name, definition in schema["definitions"].items():
                self.assertEqual(definitions.setdefault(name, definition), definition, name)

    def test_every_example_passes_both(self) -> None:
        for path in sorted(ROOT.glob("examples/*.yaml")):
            with self.subTest(path.name):
                kind = "events" if path.stem.endswith("events") else "plant"
                self.assertEqual(faults(kind, path.read_text()), [])
                if kind == "plant":
                    self.assertEqual(self.status("convert", path, "-o", "out.json"), 0)

    def test_what_the_program_writes_passes(self) -> None:
        self.read("plant", NETWORK)
        self.assert_writes("plant", "convert", "plant.yaml")
        self.assert_writes("schedule", "solve", "plant.yaml", *QUICK)
        self.read("events", EVENTS.replace("now: 0", "now: 0.5"))
        self.assert_writes("schedule", "solve", "plant.yaml", *QUICK)
        self.assert_writes("front", "pareto", "plant.yaml", "--objectives", "makespan,tardiness", *QUICK)
        replan = ["reschedule", "plant.yaml", "schedule.yaml", "--events", "events.yaml", *QUICK]
        self.assert_writes("schedule", *replan, "--updated-plant", "now.yaml")
        self.assertEqual(faults("plant", (self.folder / "now.yaml").read_text()), [])

    def test_the_readers_and_the_schemas_have_the_same_keys(self) -> None:
        source = "".join(READERS.values())
        lists = re.findall(r'Record(?: \w+)?\(\s*[\w.()]+,\s*\{("[^}]*)\}', source)
        closed = [part for part in records([SCHEMAS["plant"], SCHEMAS["events"]]) if "additionalProperties" in part]
        self.assertEqual(
            {frozenset(re.findall(r'"(\w+)"', keys)) for keys in lists},
            {frozenset(part["properties"]) for part in closed},
        )
        # A schedule may have other keys too, so its reader has no lists of them.
        read = set(re.findall(r'\.(?:read|require)\("(\w+)"', source))
        self.assertEqual(read - {key for part in records(SCHEMAS) for key in part["properties"]}, set())
        self.assertEqual(
            {key for part in records(SCHEMAS["schedule"]) for key in part["properties"]} - read, {"format"}
        )

    def test_wrong_files_fail_both(self) -> None:
        for kind, sound, changes in SPOILT:
            self.assertEqual((faults(kind, sound), self.read(kind, sound)), ([], 0), sound)
            for old, new in changes:
                with self.subTest(kind=kind, old=old, new=new):
                    text = sound.replace(old, new, 1)
                    self.assertNotEqual(faults(kind, text), [])
                    self.assertEqual(self.read(kind, text), EXIT_BAD_INPUT)


if __name__ == "__main__":
    unittest.main()
