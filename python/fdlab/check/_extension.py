"""Building a student's file into an extension module: f2py writes the wrapper, gfortran compiles.

There is no build system in between, so this needs only the compiler and Python's headers.
"""

import sys
import sysconfig
import uuid
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType

import numpy as np

from fdlab.check import _process
from fdlab.check._compiler import COMPILE_SECONDS, Build, resource

_FLAGS = ("-O2", "-fPIC", "-fcheck=bounds", "-frecursive")


def load(build: Build) -> ModuleType:
    """Build and import the module. Its name is new, since Python never reloads an extension."""
    name = f"fdlab_scheme_{uuid.uuid4().hex}"
    objects = build.objects(_FLAGS)
    wrapper = _write_wrapper(build, name)
    library = name + sysconfig.get_config_var("EXT_SUFFIX")
    build.require(*_link_flags(), *objects, *_compile_c(build, wrapper), "-o", library)

    spec = spec_from_file_location(name, build.folder / library)
    assert spec and spec.loader
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _write_wrapper(build: Build, name: str) -> str:
    signature = build.write("wrapper.pyf", resource("wrapper.pyf").replace("fdlab_wrapper", name))
    command = [sys.executable, "-m", "numpy.f2py", signature, "--quiet"]
    end = _process.run(command, build.folder, COMPILE_SECONDS)
    if end.status != 0:
        raise RuntimeError(f"f2py could not write the wrapper:\n{end.stderr}")
    return f"{name}module.c"


def _compile_c(build: Build, wrapper: str) -> list[str]:
    from numpy import f2py

    python = Path(sysconfig.get_path("include"))
    if not (python / "Python.h").is_file():
        raise RuntimeError(
            f"compile_scheme needs Python's header files, and {python} has no Python.h. "
            "Install them, then try again:\n"
            "  Debian, Ubuntu:  sudo apt-get install python3-dev\n"
            "  Fedora, RHEL:    sudo dnf install python3-devel"
        )
    runtime = Path(f2py.get_include())
    folders = (python, sysconfig.get_path("platinclude"), np.get_include(), runtime)
    sources = [
        wrapper,
        str(runtime / "fortranobject.c"),
        build.write("guard.c", resource("guard.c")),
    ]
    if complaint := build.attempt("-c", "-fPIC", *(f"-I{folder}" for folder in folders), *sources):
        raise RuntimeError(f"f2py's wrapper does not compile:\n{complaint}")
    return [Path(source).with_suffix(".o").name for source in sources]


def _link_flags() -> list[str]:
    return ["-bundle", "-undefined", "dynamic_lookup"] if sys.platform == "darwin" else ["-shared"]
