"""Builds C programs against the installed libraries and LAL."""

import shlex

from support import LALSIMULATION, LIBLAL, ROOT, run

STRICT = ["-Wall", "-Wextra", "-Werror"]
LAL = [f"-I{ROOT}/lal-shim", LALSIMULATION, LIBLAL, f"-Wl,-rpath,{LIBLAL.parent}"]
VALGRIND = ["valgrind", "-q", "--error-exitcode=9", "--leak-check=full"]
VALGRIND += [f"--suppressions={ROOT}/tests/c/valgrind.supp"]


def flags(prefix, *request):
    found = run(
        "pkg-config",
        "--cflags",
        "--libs",
        *request,
        env={"PKG_CONFIG_PATH": prefix / "lib/pkgconfig"},
    )
    return [*shlex.split(found.stdout), f"-Wl,-rpath,{prefix}/lib"]


def build(folder, source, *options):
    run("cc", "-O1", *STRICT, ROOT / source, *options, "-lm", "-o", folder / "program", cwd=folder)
    return folder / "program"
