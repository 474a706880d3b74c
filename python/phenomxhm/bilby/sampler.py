"""`sampler="phenomxhm.dynesty"`: bilby's dynesty, with its inner walk in native code."""

from typing import Any

import bilby
import dynesty
from bilby.core.sampler.dynesty import Dynesty as Stock
from bilby.core.utils import logger

from .. import _core
from . import _walks
from ._pool import TellingPool
from ._private import TESTED

WALKS = {"acceptance-walk": "AcceptanceWalk", "act-walk": "ActWalk"}


class Dynesty(Stock):  # type: ignore[misc]
    """bilby's `Dynesty`, with the same arguments, checkpoints and results.

    Whatever part of a step has no native form stays bilby's. The log says once why, and so does the result's
    `meta_data["phenomxhm"]`.
    """

    @property
    def external_sampler_name(self) -> str:
        return "dynesty"

    def _objection(self) -> str:
        """Why the walk must be bilby's, if it must."""
        proposals = self.proposals or ["diff"]
        if bilby.__version__ not in TESTED:
            return f"bilby {bilby.__version__} is not one whose walk we have compared with ours"
        if self.kwargs["sample"] not in WALKS:
            return f"sample is {self.kwargs['sample']!r}"
        if isinstance(proposals, str) or not _walks.PROPOSALS.issuperset(proposals):
            return f"the proposals are {proposals!r}"
        if self.kwargs.get("save_evaluation_history") or self.kwargs.get("save_history") or self.kwargs.get("blob"):
            return "each evaluation is to be kept"
        return ""

    @property
    def sampler_init_kwargs(self) -> Any:
        settings = super().sampler_init_kwargs
        if self._objection():
            return settings
        if getattr(self, "new_dynesty_api", False):
            from . import _dynesty3

            settings["sample"].__class__ = getattr(_dynesty3, WALKS[self.kwargs["sample"]])
        else:
            from . import _dynesty2

            # bilby has just put its own walk there, as it does again for each later run.
            dynesty.nestedsamplers._SAMPLING[settings["sample"]] = getattr(_dynesty2, WALKS[settings["sample"]])()
        return settings

    def _setup_pool(self) -> None:
        _walks.IS_INTERRUPTED.value = False
        if (own := self.kwargs.get("pool")) is None:
            super()._setup_pool()
        else:
            # This tells this process of the run.
            super(Stock, self)._setup_pool()
            self.pool = self.kwargs["pool"] = TellingPool(own)
        in_python = {"the walk": objection} if (objection := self._objection()) else _walks.problem().in_python
        for part, reason in in_python.items():
            logger.warning("phenomxhm: %s is left to Python, because %s", part, reason)
        walk = "bilby's" if objection else "native"
        self.result.meta_data["phenomxhm"] = dict(version=_core.VERSION, walk=walk, in_python=dict(in_python))

    def write_current_state_and_exit(self, signum: int | None = None, frame: Any = None) -> None:
        _walks.IS_INTERRUPTED.value = True
        super().write_current_state_and_exit(signum=signum, frame=frame)
