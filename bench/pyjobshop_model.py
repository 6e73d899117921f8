"""A plant with parallel units, changeovers, tanks, due dates and shifts, in PyJobShop's terms.

PyJobShop has no rule against deadlocks, and its setups run through closed hours: both favour it. Against it, a stage
that may pause cannot be loaded while its unit is closed. `as_modelled` gives the plant of which the model is exact.
"""

import copy
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from ortools.sat.python.cp_model import CpModel
from pyjobshop import Job, Model, ScheduledTask, Solution, Task
from pyjobshop.solvers.ortools.CPModel import CPModel
from shop import only, ticks_per_hour

Json = dict[str, Any]

PLANT_KEYS = {"format", "name", "objective", "storage", "units", "products", "changeovers"}
PLANT_KEYS |= {"orders", "tanks", "start", "calendars"}
# The least tardiness may take longer than the first schedule does.
TARDY_HORIZON = 1.5


def as_modelled(plant: Json) -> Json:
    """Under shifts the changeovers are left out, since no plant file lets them run in closed hours."""
    modelled: Json = copy.deepcopy(plant) | {"swaps": "allowed"}
    if "calendars" in plant:
        modelled["changeovers"] = []
        for product in modelled["products"].values():
            for stage in product["recipe"]:
                if stage.get("pausable"):
                    stage["start_in"] = plant["units"][next(iter(stage["units"]))]["calendar"]
    return modelled


def open_hours(calendar: Json, start: datetime) -> Iterator[tuple[float, float]]:
    """For ever, in hours from `start`. It takes one shift a day."""
    only({"open"}, calendar)
    (shift,) = calendar["open"]
    for number in itertools.count(-1):
        day = start.date() + timedelta(number)
        opens, closes = (datetime.fromisoformat(f"{day}T{shift[key]}") - start for key in ("from", "to"))
        if f"{day:%a}" in shift["days"]:
            yield opens / timedelta(hours=1), closes / timedelta(hours=1) + 24 * (closes <= opens)


@dataclass
class Step:
    """A stage of a batch, or its stay in a tank after that stage: one of PyJobShop's tasks."""

    batch: Json
    stage: int
    in_tank: bool
    modes: dict[int, str]


class PlantModel:
    def __init__(self, plant: Json, start: Json) -> None:
        only(PLANT_KEYS, plant)
        self.plant, self.start = plant, start
        self.storage = plant.get("storage", "unlimited")
        self.tardiness = plant.get("objective") == "tardiness"
        self.per_hour = ticks_per_hour(plant)
        self.batches: list[Json] = sorted(start["batches"], key=lambda batch: batch["tasks"][0]["load"])
        makespan = self.ticks(max(batch["tasks"][-1]["end"] for batch in self.batches))
        self.horizon = round(makespan * (TARDY_HORIZON if self.tardiness else 1))
        self.closures = {unit: self._closures(unit) for unit in plant["units"]}
        self.changeovers: dict[str, Json] = {}
        for entry in plant.get("changeovers", []):
            only({"units", "time"}, entry)
            self.changeovers |= dict.fromkeys(entry.get("units", plant["units"]), entry["time"])
        self.model = Model()
        self.resources = {unit: self.model.add_machine(closed) for unit, closed in self.closures.items()}
        # A stay of no length takes nothing of a renewable resource, and so stands for a batch that passes the tank by.
        self.resources |= {tank: self.model.add_renewable(1) for tank in plant.get("tanks", {})}
        self.steps: list[Step] = []
        self.hint: list[ScheduledTask] = []

    def ticks(self, time: float) -> int:
        return round(time * self.per_hour)

    def recipe(self, batch: Json) -> list[Json]:
        recipe: list[Json] = self.plant["products"][batch["product"]]["recipe"]
        return recipe

    def changeover(self, unit: str, before: Json, after: Json) -> int:
        return self.ticks(self.changeovers.get(unit, {}).get(before["product"], {}).get(after["product"], 0))

    def pairs(self) -> int:
        """Of tasks that may follow each other on a unit with changeovers."""
        visits = Counter(unit for batch in self.batches for stage in self.recipe(batch) for unit in stage["units"])
        return sum(visits[unit] ** 2 for unit in self.changeovers)

    def _closures(self, unit: str) -> list[tuple[int, int]]:
        calendar = self.plant["units"][unit].get("calendar") if isinstance(self.plant["units"], dict) else None
        if calendar is None:
            return []
        closures, closed = [], 0
        for opens, closes in open_hours(self.plant["calendars"][calendar], datetime.fromisoformat(self.plant["start"])):
            if closed > self.horizon:
                break
            if self.ticks(opens) > closed:
                closures.append((closed, self.ticks(opens)))
            closed = max(closed, self.ticks(closes))
        return closures

    def build(self) -> CpModel:
        orders = {order["id"]: order for order in self.plant.get("orders", [])}
        jobs = {
            name: self.model.add_job(order.get("weight", 1), due_date=self.ticks(order["due"]))
            for name, order in orders.items()
        }
        first_tasks: dict[tuple[str, str | None], Task] = {}
        for batch in self.batches:
            first = self._add_batch(batch, jobs[batch["order"]] if orders else self.model.add_job())
            like = batch["product"], batch.get("order")
            if like in first_tasks:
                self.model.add_start_before_start(first_tasks[like], first)
            first_tasks[like] = first
        self._add_changeovers()
        self.model.set_objective(weight_makespan=int(not self.tardiness), weight_total_tardiness=int(self.tardiness))
        data = self.model.data()
        self.compiled = CPModel(data)
        self.compiled.variables.warmstart(Solution(data, self.hint))
        self._mend_hint()
        return self.compiled.model

    def _add_batch(self, batch: Json, job: Job) -> Task:
        tasks = []
        recipe = self.recipe(batch)
        for index, stage in enumerate(recipe):
            only({"name", "units", "pausable"}, stage)
            goes_on = index + 1 < len(recipe)
            tasks.append(self._add_stage(batch, index, job, may_wait=goes_on and self.storage in ("none", "tanks")))
            if goes_on and (tanks := self._tanks_after(stage)):
                tasks.append(self._add_stay(batch, index, job, tanks))
        link = self.model.add_end_before_start if self.storage == "unlimited" else self.model.add_end_at_start
        for before, after in itertools.pairwise(tasks):
            link(before, after)
        return tasks[0]

    def _tanks_after(self, stage: Json) -> list[str]:
        tanks = self.plant["tanks"] if self.storage == "tanks" else {}
        for tank in tanks.values():
            only({"from"}, tank)
        return [name for name, tank in tanks.items() if set(stage["units"]) <= set(tank["from"])]

    def _add_stage(self, batch: Json, index: int, job: Job, may_wait: bool) -> Task:
        stage, started = self.recipe(batch)[index], batch["tasks"][index]
        pauses = stage.get("pausable", False)
        task = self.model.add_task(job, latest_end=self.horizon, allow_idle=may_wait, allow_breaks=pauses)
        load, done, unload = (self.ticks(started[instant]) for instant in ("load", "process_end", "unload"))
        times = {unit: self.ticks(time) for unit, time in stage["units"].items()}
        mode = self._add_modes(Step(batch, index, False, {}), task, times)[started["unit"]]
        paused = done - load - times[started["unit"]]
        self.hint.append(ScheduledTask(mode, self.model.modes[mode].resources, load, unload, unload - done, paused))
        return task

    def _add_stay(self, batch: Json, index: int, job: Job, tanks: list[str]) -> Task:
        started, following = batch["tasks"][index : index + 2]
        task = self.model.add_task(job, latest_end=self.horizon, allow_idle=True)
        modes = self._add_modes(Step(batch, index, True, {}), task, dict.fromkeys(tanks, 0))
        mode = modes[started.get("tank") or tanks[0]]
        enters, leaves = self.ticks(started["unload"]), self.ticks(following["load"])
        self.hint.append(ScheduledTask(mode, self.model.modes[mode].resources, enters, leaves, leaves - enters))
        return task

    def _add_modes(self, step: Step, task: Task, times: dict[str, int]) -> dict[str, int]:
        for vessel, time in times.items():
            step.modes[len(self.model.modes)] = vessel
            self.model.add_mode(task, self.resources[vessel], time, 1 if step.in_tank else None)
        self.steps.append(step)
        return {vessel: mode for mode, vessel in step.modes.items()}

    def _add_changeovers(self) -> None:
        for unit in self.changeovers:
            visits = [
                (task, step.batch)
                for task, step in zip(self.model.tasks, self.steps, strict=True)
                if unit in step.modes.values()
            ]
            for (first, before), (second, after) in itertools.permutations(visits, 2):
                if time := self.changeover(unit, before, after):
                    self.model.add_setup_time(self.resources[unit], first, second, time)

    def _mend_hint(self) -> None:
        """PyJobShop 0.0.9 hints that a task follows all earlier ones directly, so CP-SAT would reject the start."""
        hint = self.compiled.model.proto.solution_hint
        place = {variable: index for index, variable in enumerate(hint.vars)}
        for unit, sequence in self.compiled.variables.sequence_vars.items():
            if sequence.is_active:
                visits = sorted((task.start, index) for index, task in enumerate(self.hint) if unit in task.resources)
                for (_, first), (_, second) in itertools.combinations(visits, 2):
                    hint.values[place[sequence.arcs[first, second].index]] = 0
                for (_, first), (_, second) in itertools.pairwise(visits):
                    hint.values[place[sequence.arcs[first, second].index]] = 1

    def schedule(self, value: float, solution: Sequence[int]) -> Json:
        """The schedule file of one of CP-SAT's solutions."""
        variables = self.compiled.variables
        tasks: dict[str, list[Json]] = defaultdict(list)
        stays: dict[str, list[tuple[int, int, Json]]] = defaultdict(list)
        for step, task in zip(self.steps, variables.task_vars, strict=True):
            vessel = next(name for mode, name in step.modes.items() if solution[variables.mode_vars[mode].index])
            load, unload, idle = (solution[variable.index] for variable in (task.start, task.end, task.idle))
            own = tasks[step.batch["id"]]
            if step.in_tank:
                own[-1]["tank"] = vessel if idle else None
                continue
            instants = dict.fromkeys(("start", "load", "process"), load) | {"process_end": unload - idle}
            instants |= dict.fromkeys(("unload", "end"), unload)
            own.append({"unit": vessel} | {name: tick / self.per_hour for name, tick in instants.items()})
            stays[vessel].append((load, unload, step.batch))
        return {
            "format": 1,
            "status": "feasible",
            "objective": {"name": self.start["objective"]["name"], "value": value},
            "batches": [batch | {"tasks": tasks[batch["id"]]} for batch in self.batches],
            "cleanings": [cleaning for unit, visits in stays.items() for cleaning in self._cleanings(unit, visits)],
        }

    def _cleanings(self, unit: str, stays: list[tuple[int, int, Json]]) -> Iterator[Json]:
        """Each in open hours if there is room for it."""
        for (_, free, before), (needed, _, after) in itertools.pairwise(sorted(stays, key=lambda stay: stay[0])):
            if after["product"] not in self.changeovers.get(unit, {}).get(before["product"], {}):
                continue
            time, start = self.changeover(unit, before, after), free
            for closes, opens in self.closures[unit]:
                if start < opens and start + time > closes:
                    start = opens
            start = min(start, needed - time)
            times = {"start": start / self.per_hour, "end": (start + time) / self.per_hour}
            yield {"unit": unit, "from": before["product"], "to": after["product"], **times}
