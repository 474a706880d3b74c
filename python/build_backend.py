"""maturin, after the Makefile has built the commands, the swap and the C library into the package."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import maturin

ROOT = Path(__file__).resolve().parent.parent
PREFIX = ROOT / "python/phenomxhm/_prefix"
SHIPPED = [
    *("bin/phenomxhm", "bin/GenerateSimulation", "lib/libphenomxhm_lal.so"),
    *("lib/libphenomxhm.so.0", "lib/pkgconfig/phenomxhm.pc", "include/phenomxhm.h"),
]


def _build_prefix() -> None:
    shutil.rmtree(PREFIX, ignore_errors=True)
    with tempfile.TemporaryDirectory() as whole:
        subprocess.run(
            ["make", "install", "BUILD=build", "DESTDIR=", "RELOCATABLE=1", f"PREFIX={whole}"], cwd=ROOT, check=True
        )
        for name in SHIPPED:
            (PREFIX / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(Path(whole, name), PREFIX / name)
    # A wheel cannot hold a link, so a linker script stands in for it.
    (PREFIX / "lib/libphenomxhm.so").write_text("INPUT(libphenomxhm.so.0)\n")


def build_wheel(*arguments: Any, **keywords: Any) -> Any:
    _build_prefix()
    return maturin.build_wheel(*arguments, **keywords)


def build_editable(*arguments: Any, **keywords: Any) -> Any:
    _build_prefix()
    return maturin.build_editable(*arguments, **keywords)


build_sdist = maturin.build_sdist
