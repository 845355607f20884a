"""The labs themselves: every figure's claims hold, and the scripts stand alone."""

import ast
import os
import re
import subprocess
import sys

import pytest

from fdlab.gallery import _scripts
from fdlab.gallery._courses import COURSES
from fdlab.gallery._draw import draw

SCRIPTS = _scripts.scripts()
REPORTS = _scripts.in_order([r for script in SCRIPTS for r in _scripts.list_figures(script)])


def installed(name):
    return next(script for script in SCRIPTS if script.match(name))


@pytest.mark.parametrize("report", REPORTS, ids=lambda report: report.id)
def test_figure(report):
    assert report.passed, report.error or report.checks
    assert report.course in COURSES
    assert report.id.startswith(f"{report.course}-")
    draw(_scripts._load(report.script)._figures[report.id][1], report)
    assert report.passed, report.error or [str(c) for c in report.checks if not c.passed]


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_script_has_figures_and_uses_the_public_interface(script):
    source = script.read_text("utf-8")
    assert ast.get_docstring(ast.parse(source))
    assert _scripts.list_figures(script)
    assert source.endswith('if __name__ == "__main__":\n    lab.run()\n')
    assert not re.search(r"fdlab[\w.]*(\.| import )_|fdlab\.labs|^from \.", source, re.MULTILINE)


def test_a_copied_script_runs_by_itself_and_fails_when_its_claim_does(tmp_path):
    source = installed("shiach/advection.py").read_text("utf-8")
    (tmp_path / "lab.py").write_text(source.replace("\nDT = 0.01\n", "\nDT = 0.005\n"), "utf-8")
    headless = {k: v for k, v in os.environ.items() if "DISPLAY" not in k} | {"MPLBACKEND": "Agg"}
    for id, status, verdict in (("shiach-4.1", 0, "pass"), ("shiach-4.4", 1, "FAIL")):
        result = subprocess.run(
            [sys.executable, "lab.py", id], cwd=tmp_path, env=headless, capture_output=True
        )
        assert (result.returncode, result.stderr) == (status, b"")
        assert verdict.encode() in result.stdout
        assert (tmp_path / "figures" / f"{id}.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("method", ["upwind", "lax-friedrichs", "lax-wendroff"])
@pytest.mark.parametrize("signal", ["sine", "square"])
def test_exercise_4_needs_only_its_values_changed(method, signal, tmp_path):
    source = installed("exercise4/advection.py").read_text("utf-8")
    values = {
        "METHOD": method,
        "SIGNAL": signal,
        "CFL_NUMBERS": [1.1, 0.3, 0.8, 1],
        "FIXED_NODES": 100,
        "NODE_COUNTS": [100, 200, 400],
        "FIXED_CFL": 0.8,
    }
    for name, value in values.items():
        source, count = re.subn(f"^{name} = .*", f"{name} = {value!r}", source, flags=re.MULTILINE)
        assert count == 1
    script = tmp_path / "edited.py"
    script.write_text(source, "utf-8")
    for report in _scripts.list_figures(script)[2:]:
        draw(_scripts._load(script)._figures[report.id][1], report)
        assert report.passed, report.error or report.checks
        assert f"{method}; the {signal} wave" in report.assumed[0]
