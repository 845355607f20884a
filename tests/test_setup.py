"""What `make` and the build do on a machine that lacks gfortran, and what an import loads."""

import os
import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import pytest

import fdlab

ROOT = Path(__file__).parents[1]


def set_up_with(folder, commands, user):
    """Run the set-up script where only stand-ins for `commands` exist. They log their calls."""
    log = folder / "log"
    log.touch()
    for name in commands:
        (folder / name).write_text(f'#!/bin/sh\necho {name} "$@" >> "{log}"\n')
    (folder / "id").write_text(f"#!/bin/sh\necho {user}\n")
    for file in folder.iterdir():
        file.chmod(0o755)
    script = [shutil.which("sh"), ROOT / "tools" / "install-gfortran.sh"]
    done = subprocess.run(script, env={"PATH": str(folder)}, capture_output=True, text=True)
    return done, log.read_text().splitlines()


@pytest.mark.parametrize(
    ("commands", "user", "calls"),
    [
        (["gfortran", "apt-get"], 0, []),
        (["apt-get", "sudo"], 0, ["apt-get update", "apt-get install -y gfortran"]),
        (["apt-get", "sudo"], 1000, ["sudo apt-get update", "sudo apt-get install -y gfortran"]),
        (["dnf", "sudo"], 1000, ["sudo dnf install -y gcc-gfortran"]),
        (["brew", "sudo"], 501, ["brew install gcc"]),
    ],
)
def test_gfortran_is_installed_only_if_missing(tmp_path, commands, user, calls):
    done, made = set_up_with(tmp_path, commands, user)
    assert (done.returncode, made) == (0, calls)
    assert [line[2:] for line in done.stdout.splitlines() if line.startswith("+ ")] == calls


def test_an_unknown_system_is_told_what_to_install(tmp_path):
    done, _ = set_up_with(tmp_path, [], 0)
    assert done.returncode == 1
    assert "Install gfortran" in done.stderr


def test_the_build_names_the_install_commands(tmp_path):
    command = [sys.executable, "-m", "mesonbuild.mesonmain", "setup", tmp_path, ROOT]
    done = subprocess.run(command, env={**os.environ, "FC": "none"}, capture_output=True, text=True)
    assert done.returncode != 0
    for advice in ("apt-get install gfortran", "dnf install gcc-gfortran", "brew install gcc"):
        assert advice in done.stdout


def test_no_flag_ties_the_build_to_one_processor_or_changes_arithmetic():
    lines = (ROOT / "fortran" / "meson.build").read_text().splitlines()
    code = "".join(line.partition("#")[0] for line in lines)
    assert "-mavx2" in code
    assert not any(flag in code for flag in ("-march", "fast-math", "-Ofast"))


def test_only_numpy_loads_with_fdlab():
    heavy = {"scipy", "sympy", "matplotlib", "tqdm", "xarray", "cloudpickle"}
    code = f"import sys, fdlab; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_every_public_name_exists_and_types_are_shipped():
    assert all(getattr(fdlab, name) is not None for name in fdlab.__all__)
    assert set(fdlab.__all__) <= set(dir(fdlab))
    assert (files("fdlab") / "py.typed").is_file()
