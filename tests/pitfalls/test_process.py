"""What a solver may not do to the process around it."""

import _thread
import multiprocessing
import os
import pickle
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import fdlab
from fdlab._engine import cores
from fdlab._engine.fortran import builds, thread_count
from fdlab.lab._routines import ROUTINES
from lab_reference import problem
from solvers import (
    LAB_METHODS,
    QUIET,
    lab_run,
    over_cases,
    poisson_run,
    run_everything,
)

pytestmark = QUIET
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc, or forks")
THREADED = {"line": (50_000,), "plane": (263, 157)}


def in_a_new_python(code, **environment):
    """The value of `result` after running the code, which may use tests/solvers.py."""
    path = os.pathsep.join([str(Path(__file__).parents[1]), *sys.path])
    code = f"from solvers import *\n{code}\nimport pickle, sys\n"
    code += "pickle.dump(result, sys.stdout.buffer)"
    environment = {**os.environ, "PYTHONPATH": path, **environment}
    return pickle.loads(subprocess.check_output([sys.executable, "-c", code], env=environment))


def assert_ctrl_c_stops(endless):
    timer = threading.Timer(0.05, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        endless()
    timer.join()


@over_cases()
def test_ctrl_c_stops_solve(case):
    grid = case.grid(periodic=True)
    case.solve(grid)  # an import that Ctrl-C cuts short would break later tests
    assert_ctrl_c_stops(lambda: case.solve(grid, 2 + 0 * case.initial(grid), t_end=1e10))


@pytest.mark.parametrize("method", LAB_METHODS, ids=repr)
def test_ctrl_c_stops_scheme(method):
    assert_ctrl_c_stops(lambda: lab_run(method, 10**6, 10**6, cfl=1e-4))


@pytest.mark.parametrize("name", [name for name, r in ROUTINES.items() if "nsteps" in r.parameters])
def test_ctrl_c_stops_the_other_routines(name):
    given = {**problem(name, 30, 30), "nsteps": 2**31 - 1}
    assert_ctrl_c_stops(lambda: getattr(fdlab, name)(ROUTINES[name].methods[-1], **given))


@pytest.mark.parametrize("method", ["jacobi", "gauss-seidel", "sor", "line-sor", "red-black-sor"])
def test_ctrl_c_stops_relaxation(method):
    assert_ctrl_c_stops(lambda: poisson_run(method, (900, 800), iterations=10**6))


def test_every_long_kernel_lets_go_of_the_gil():
    """Only the subroutines that take no array may hold it."""
    bindings = Path(__file__).parents[2] / "fortran" / "bindings"
    text = "".join(file.read_text() for file in bindings.glob("*.f90"))
    routines = text.split("\nend subroutine")[:-1]
    holding = [routine for routine in routines if "!f2py threadsafe" not in routine]
    assert len(routines) > len(holding)
    assert not any("real(" in routine for routine in holding)


@linux_only
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_works_after_threads_have():
    here = run_everything(**THREADED)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        np.testing.assert_equal(pool.apply_async(run_everything, (), THREADED).get(300), here)


FIRST_IMPORT_AFTER_A_FORK = """
import ctypes, os, signal
work = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(lambda _: None)
ctypes.CDLL("libgomp.so.1").GOMP_parallel(work, None, 2, 0)
if os.fork() == 0:
    signal.alarm(60)
    import fdlab
    grid = fdlab.Grid((0, 1), 50_000)
    fdlab.solve(fdlab.Advection(1), grid, 1, t_end=1e-3, method="upwind", cfl=0.5, threads=2)
    os._exit(0)
print(os.waitstatus_to_exitcode(os.wait()[1]))
from fdlab._engine.fortran import thread_count
print(thread_count())
"""


@linux_only
def test_a_child_may_first_import_fdlab_after_another_library_has_used_threads():
    command = [sys.executable, "-Wignore", "-c", FIRST_IMPORT_AFTER_A_FORK]
    printed = subprocess.check_output(command, env={**os.environ, "OMP_NUM_THREADS": "2"})
    assert printed.split() == [b"0", b"2"]


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("0::/a/b", {"a/cpu.max": "150000 100000", "a/b/cpu.max": "max 100000"}, [2]),
        ("0::/unseen", {"cpu.max": "20000 100000"}, [1]),
        (
            "5:cpuset:/\n4:cpu,cpuacct:/a",
            {
                "cpu,cpuacct/cpu.cfs_quota_us": "-1",
                "cpu,cpuacct/cpu.cfs_period_us": "100000",
                "cpu,cpuacct/a/cpu.cfs_quota_us": "150000",
                "cpu,cpuacct/a/cpu.cfs_period_us": "50000",
            },
            [3],
        ),
        ("", {}, []),
    ],
)
def test_quotas_of_processor_time_are_read(tmp_path, membership, files, expected):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cores.quotas(membership, str(tmp_path)) == expected


def test_threads_keep_to_the_quota_unless_the_user_chooses(monkeypatch):
    monkeypatch.setattr(cores, "_own_quotas", lambda: [1, 8])
    monkeypatch.setattr(fdlab._engine.fortran.kernels, "default_threads", lambda: 64)
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    assert (thread_count(), cores.usable(), thread_count(3)) == (1, 1, 3)
    monkeypatch.setenv("OMP_NUM_THREADS", "64")
    assert thread_count() == 64


def test_large_grids_fit_a_small_stack():
    """Each array, and each line of the thin grids, is larger than the stack."""
    code = """
import threading
from concurrent.futures import ThreadPoolExecutor
threading.stack_size(2**18)
with ThreadPoolExecutor(1) as pool:
    shapes = [(40_000, 4), (4, 40_000)]
    result = [len(pool.submit(run_everything, (40_000,), shape).result()) for shape in shapes]
"""
    assert in_a_new_python(code, OMP_STACKSIZE="256K") == [len(run_everything())] * 2


def test_subnormal_numbers_survive_every_solver():
    run_everything(**THREADED)
    assert sys.float_info.min / 4 > 0
    assert (np.full(8, 5e-324) * 2 > 0).all()


@pytest.mark.parametrize("sizes", [{}, THREADED], ids=["small", "large"])
@pytest.mark.parametrize("build", builds)
def test_every_build_agrees_with_the_one_in_use(build, sizes):
    code = f"result = fdlab._engine.fortran.kernels.__name__, run_everything(**{sizes})"
    name, theirs = in_a_new_python(code, FDLAB_KERNELS=build)
    assert name.endswith(build)
    for solver, values in run_everything(**sizes).items():
        np.testing.assert_allclose(values, theirs[solver], atol=1e-11, err_msg=solver)


def test_an_unknown_build_is_refused_with_the_choices():
    environment = {**os.environ, "FDLAB_KERNELS": "sse"}
    done = subprocess.run(
        [sys.executable, "-c", "import fdlab"], env=environment, capture_output=True
    )
    assert b"FDLAB_KERNELS is 'sse'; choose from portable, avx2, avx512" in done.stderr


MEMORY = """
import re
def arrays(kind, nodes):
    found = re.search(kind + r":\\s*(\\d+)", open("/proc/self/status").read())
    return int(found[1]) * 1024 / (8 * nodes)
case = Case{!r}
case.solve()
grid = case.grid({!r})
initial = case.initial(grid)
before = arrays("VmRSS", grid.size)
open("/proc/self/clear_refs", "w").write("5")
run = case.solve(grid, initial, t_end={} * case.DT)
saved = sum(run[name].size for name in run.fields) / grid.size
peak = arrays("VmHWM", grid.size) - before - saved
del run
result = peak, arrays("VmRSS", grid.size) - before
"""


@linux_only
@pytest.mark.parametrize(
    ("case", "shape", "steps", "most"),
    [
        (("advection", 1, "lax-wendroff"), (2048**2,), 50, 3),
        (("advection", 1, "crank-nicolson"), (2048**2,), 3, 8),
        (("heat", 2, "ftcs"), (2048, 2048), 50, 6),
        (("heat", 2, "adi"), (2048, 2048), 3, 6),
        (("wave", 2, "leapfrog"), (2048, 2048), 50, 6),
        (("shallow-water", 2, "muscl"), (2048, 2048), 2, 12),
    ],
    ids=str,
)
def test_memory_is_a_few_grid_arrays_and_is_given_back(case, shape, steps, most):
    peak, left = in_a_new_python(MEMORY.format(case, shape, steps))
    assert 1 < peak <= most
    assert left < 1
