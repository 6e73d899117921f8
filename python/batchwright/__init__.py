"""Batchwright schedules batch process plants.

>>> import batchwright as bw
>>> result = bw.solve("plant.yaml", time_limit=10)
>>> result.save("plan.xlsx")
"""

from . import _native
from ._calls import ChangePrices, check, pareto, reschedule, solve
from ._child import Update
from ._errors import Diagnostic, InputError, InputWarning, Interrupted, SolverError
from ._plant import Plant
from ._results import Changes, Chart, CheckReport, Front, FrontPoint, MovedTask, Replan, Result, Violation
from ._schedule import Batch, Cleaning, Hold, Objective, Profile, RateStep, Run, Schedule, Shipment, Task

__version__: str = _native.version

__all__ = [
    "Batch",
    "ChangePrices",
    "Changes",
    "Chart",
    "CheckReport",
    "Cleaning",
    "Diagnostic",
    "Front",
    "FrontPoint",
    "Hold",
    "InputError",
    "InputWarning",
    "Interrupted",
    "MovedTask",
    "Objective",
    "Plant",
    "Profile",
    "RateStep",
    "Replan",
    "Result",
    "Run",
    "Schedule",
    "Shipment",
    "SolverError",
    "Task",
    "Update",
    "Violation",
    "check",
    "pareto",
    "reschedule",
    "solve",
]
