import csv
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from solver.cli import main

ROOT = Path(__file__).parents[3]


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_compare_sweeps_saves_and_resumes(tmp_path, capsys):
    problem = tmp_path / "größe.dsffa"
    problem.write_text("integer k in [-9, 9]\nmaximize 5 - (k - 2)^2", encoding="utf-8")
    command = ["compare", "fi4", str(problem), "--methods", "dsffa,sqp", "--sweep", "population=5,10"]
    command += ["--runs", "3", "--jobs", "1", "--plots", "none", "--out", str(tmp_path / "new" / "out")]
    assert main(command) == 0
    printed, runs = capsys.readouterr().out, rows(tmp_path / "new" / "out" / "runs.csv")
    assert [(row["problem"], row["variant"]) for row in runs[::3]] == [
        (name, f"population={size}") for name in ("FI4", "größe") for size in (5, 10)
    ]
    assert {row["objective"] for row in runs[6:]} == {"5"}
    assert "No optimum is known for größe" in printed and "sqp is not run on FI4" in printed
    assert main(command) == 0
    assert "12 of 12" in capsys.readouterr().err and rows(tmp_path / "new" / "out" / "runs.csv") == runs


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("compare FI1 --methods dsfa", "did you mean 'dsffa'"),
        ("compare FI1 --methods ,", "at least one problem and one method"),
        ("compare FI11 --methods dsffa", "no such file"),
        ("compare FI1 --methods dsffa --runs 0", "--runs must be"),
        ("compare FI1 --methods dsffa --sweep gamma", "NAME=VALUE"),
        ("paper --jobs none-at-all", "--jobs must be"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(tmp_path, capsys, arguments, message):
    assert main([*arguments.split(), "--out", str(tmp_path / "out")]) == 2
    assert message in capsys.readouterr().err and not (tmp_path / "out").exists()


@pytest.mark.skipif(os.name != "posix", reason="signals a process group, as a terminal does")
def test_ctrl_c_keeps_and_exports_the_finished_runs(tmp_path):
    command = [sys.executable, "-m", "dsffa_gui", "compare", "FM1", "--methods", "dsffa", "--runs", "100000"]
    process = subprocess.Popen(
        [*command, "--jobs", "1", "--out", str(tmp_path)],
        cwd=ROOT,
        start_new_session=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )
    while process.poll() is None and not (tmp_path / "journal.jsonl").exists():
        time.sleep(0.02)
    os.killpg(process.pid, signal.SIGINT)
    _, errors = process.communicate(timeout=120)
    assert process.returncode == 130 and "resumes" in errors and "Traceback" not in errors
    assert len(rows(tmp_path / "runs.csv")) == len((tmp_path / "journal.jsonl").read_bytes().splitlines()) > 0
