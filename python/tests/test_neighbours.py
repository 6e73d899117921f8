"""Batchwright beside other builds of its own solvers. Each case is a process that runs this file."""

import subprocess
import sys

import pytest


def use_batchwright() -> None:
    import batchwright as bw

    plant = bw.Plant.read("examples/swap.yaml")
    by_cpsat, by_highs = (bw.solve(plant, engine=engine, threads=1) for engine in ("cpsat", "general_precedence"))
    assert by_cpsat.status == by_highs.status == "optimal" and by_cpsat.value == by_highs.value
    reactor = bw.Plant.read("examples/dynamic-reactor.yaml").to_dict()
    reactor["products"] = {"P1": {"batches": 1, "price": 3, "recipe": reactor["products"]["P1"]["recipe"]}}
    by_casadi = bw.solve(reactor, work_limit=1, threads=1)
    assert by_casadi.schedule.batches[0].tasks[0].profile is not None


# Each of these maximises a whole x under 2 x <= 7.
def use_ortools() -> None:
    from ortools.linear_solver import pywraplp

    for engine in ("CP_SAT", "HIGHS"):
        solver = pywraplp.Solver.CreateSolver(engine)
        x = solver.IntVar(0, 10, "x")
        solver.Add(2 * x <= 7)
        solver.Maximize(x)
        assert solver.Solve() == solver.OPTIMAL and x.solution_value() == 3


def use_highspy() -> None:
    import highspy

    solver = highspy.Highs()
    x = solver.addIntegral(0, 10)
    solver.addConstr(2 * x <= 7)
    solver.maximize(x)
    assert solver.val(x) == 3


def use_casadi() -> None:
    import casadi

    x = casadi.SX.sym("x")
    problem = {"x": x, "f": -x, "g": 2 * x}
    assert float(casadi.qpsol("whole", "highs", problem, {"discrete": [True]})(lbx=0, ubg=7)["x"]) == 3
    assert round(float(casadi.nlpsol("relaxed", "ipopt", problem)(lbx=0, ubg=7)["x"]), 4) == 3.5


@pytest.mark.parametrize("neighbour", ["ortools", "highspy", "casadi"])
@pytest.mark.parametrize("order", ["{0} batchwright {0}", "batchwright {0} batchwright"])
def test_both_solve_in_either_order(neighbour: str, order: str) -> None:
    run = subprocess.run([sys.executable, __file__, *order.format(neighbour).split()], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


def test_no_solver_is_loaded_here_and_none_prints(capfd: pytest.CaptureFixture[str]) -> None:
    use_batchwright()
    with open("/proc/self/maps") as maps:
        assert not [line for line in maps if any(name in line for name in ("libortools", "libhighs", "libcasadi"))]
    assert capfd.readouterr() == ("", "")


if __name__ == "__main__":
    for name in sys.argv[1:]:
        globals()[f"use_{name}"]()
