"""`rival_highspy.py MODEL SECONDS`: reads an LP or MPS file with highspy, solves it, and prints the result as JSON."""

import json
import sys

import highspy


def main(model: str, seconds: str) -> None:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    if solver.readModel(model) != highspy.HighsStatus.kOk:
        sys.exit(f"highspy does not read {model} cleanly")
    solver.setOptionValue("time_limit", float(seconds))
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.run()
    status = solver.modelStatusToString(solver.getModelStatus()).lower()
    size = {"rows": solver.getNumRow(), "columns": solver.getNumCol()}
    print(json.dumps({"status": status, "value": solver.getObjectiveValue(), **size}))


if __name__ == "__main__":
    main(*sys.argv[1:])
