"""`batchwright cluster`, on the local processes that it starts itself."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil

import batchwright as bw

COMMAND = [sys.executable, "-m", "batchwright", "cluster"]
KIM = os.path.abspath("examples/kim-tank.yaml")


def run(*words: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run([*COMMAND, *map(str, words)], capture_output=True, text=True, timeout=300)


def test_ctrl_c_keeps_what_is_finished_and_the_study_resumes(tmp_path: Path) -> None:
    def write_study(batches: object) -> None:
        content = {"format": 1, "plant": KIM, "variants": {"more": {"set": {"products.*.batches": batches}}}}
        (tmp_path / "study.json").write_text(json.dumps(content))

    # No search of 80 batches ends within these limits.
    write_study(20)
    words = ["study", tmp_path / "study.json", "-o", tmp_path / "out", "--workers", 2, "--time-limit", 1e6]
    pipe = subprocess.PIPE
    with subprocess.Popen([*COMMAND, *map(str, words)], stdout=pipe, stderr=pipe, text=True, process_group=0) as study:
        try:
            assert study.stderr and study.stderr.readline() == "base: optimal 63\n"
            family = [psutil.Process(study.pid), *psutil.Process(study.pid).children()]
            hosts = {link.laddr.ip for each in family for link in each.net_connections() if link.status == "LISTEN"}
            os.killpg(study.pid, signal.SIGINT)
            output, errors = study.communicate(timeout=300)
        finally:
            study.kill()
    assert hosts == {"127.0.0.1"}
    assert (study.returncode, errors) == (4, "")
    assert "unfinished" in output and "Run the same command again" in output
    assert bw.check(KIM, tmp_path / "out/variants/base/schedule.json").valid

    write_study("few")
    resumed = run(*words)
    assert resumed.returncode == 0 and "1 of 2 variants are kept" in resumed.stderr
    assert "expected a number" in resumed.stdout


def test_solve_writes_an_ordinary_schedule(tmp_path: Path) -> None:
    solved = run("solve", KIM, "--workers", 1, "--threads", 1, "--limit", "makespan<=80", "-qo", tmp_path / "kim.json")
    assert (solved.returncode, solved.stdout, solved.stderr) == (0, "", "")
    assert bw.check(KIM, tmp_path / "kim.json").metrics["makespan"] == 63


def test_outputs_are_checked_before_any_work(tmp_path: Path) -> None:
    bw.Plant.read(KIM).save(plant := tmp_path / "plant.json")
    refused = run("pareto", plant, "--objectives", "makespan,cost", "-o", plant)
    assert refused.returncode == 2 and "this is an input" in refused.stderr


def test_without_dask_it_says_what_to_install() -> None:
    script = "import sys; sys.modules['distributed'] = None; import batchwright.__main__ as m; sys.exit(m.main())"
    refused = subprocess.run([sys.executable, "-c", script, "cluster", "study"], capture_output=True, text=True)
    assert refused.returncode == 2 and "pip install '.[cluster]'" in refused.stderr
