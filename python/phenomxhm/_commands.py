"""The console scripts, which become the compiled commands."""

import os
import signal
import sys
from typing import NoReturn

from ._swap import PREFIX


def _become(name: str) -> NoReturn:
    # Python ignores these two at start-up, and a command would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(PREFIX / "bin" / name, [name, *sys.argv[1:]])


def phenomxhm() -> NoReturn:
    if sys.argv[1:2] in (["verify"], ["status"]):
        # It looks for LALSuite in this Python, also if its environment is not activated.
        folders = [os.path.dirname(sys.executable), os.environ.get("PATH", os.defpath)]
        os.environ["PATH"] = os.pathsep.join(folders)
    _become("phenomxhm")


def generate_simulation() -> NoReturn:
    _become("GenerateSimulation")
