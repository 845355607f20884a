"""The tutorial notebook runs from top to bottom, and finds what its text says."""

import os
from importlib.resources import files

import nbformat
import pytest
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient

CLAIMS = """
assert gap < 1e-13
assert (mine.order(), mine.stability_limit()) == (3, 1)
assert abs(orders["lax-wendroff"] - 2) < 0.05 and abs(orders["my scheme"] - 3) < 0.05, orders
assert blend.subs(w=0.5).order() == 2 < blend.subs(w=0.5).order(0.5)
for method, side in ((fdlab.LaxWendroff, -1), (fdlab.BeamWarming, 1)):
    q = by_scheme[method]
    assert q.min() < -0.01 and np.sign(q.argmin() - q.argmax()) == side
"""


@pytest.fixture
def notebook():
    return nbformat.reads((files("fdlab") / "labs" / "tutorial.ipynb").read_text("utf-8"), 4)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def test_it_is_stored_without_outputs(notebook):
    nbformat.validate(notebook)
    assert not any(cell.outputs or cell.execution_count for cell in code_cells(notebook))


def test_it_runs_and_its_claims_hold(notebook, tmp_path):
    notebook.cells.append(nbformat.v4.new_code_cell(CLAIMS))
    # With no folder of kernels to search, "python3" is the interpreter that runs this test.
    manager = AsyncKernelManager(
        kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), ip="127.0.0.1"
    )
    env = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    NotebookClient(notebook, km=manager, timeout=120).execute(
        cwd=str(tmp_path), env=env | {"IPYTHONDIR": str(tmp_path)}, cleanup_kc=True
    )

    outputs = [output for cell in code_cells(notebook) for output in cell.outputs]
    kinds = [kind for output in outputs for kind in output.get("data", {})]
    assert (kinds.count("image/png"), kinds.count("text/latex")) == (5, 3)
    assert not [output.text for output in outputs if "Warning" in output.get("text", "")]
