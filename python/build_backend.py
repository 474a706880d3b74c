"""maturin, after the Makefile has built the commands and the swap library into the package."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

import maturin

ROOT = Path(__file__).resolve().parent.parent
SHIPPED = ["bin/phenomxhm", "bin/GenerateSimulation", "lib/libphenomxhm_lal.so"]


def _build_prefix() -> None:
    subprocess.run(["make", "BUILD=build", *(f"build/{n}" for n in SHIPPED)], cwd=ROOT, check=True)
    for name in SHIPPED:
        target = ROOT / "python/phenomxhm/_prefix" / name
        target.parent.mkdir(parents=True, exist_ok=True)
        target.unlink(missing_ok=True)
        shutil.copy(ROOT / "build" / name, target)


def build_wheel(*arguments: Any, **keywords: Any) -> Any:
    _build_prefix()
    return maturin.build_wheel(*arguments, **keywords)


def build_editable(*arguments: Any, **keywords: Any) -> Any:
    _build_prefix()
    return maturin.build_editable(*arguments, **keywords)


build_sdist = maturin.build_sdist
