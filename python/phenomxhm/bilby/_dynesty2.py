"""Our walks in the form that dynesty 2 calls."""

from typing import Any

from bilby.core.sampler import dynesty_utils
from bilby.core.sampler.base_sampler import _SamplingContainer

from ._walks import Start, acceptance_walk, act_walk


def _start(given: Any) -> Start:
    proposals = getattr(_SamplingContainer, "proposals", None)
    return Start(given, given.kwargs.get("live"), proposals, len(given.axes), given.scale * given.axes)


class AcceptanceWalk:
    def __call__(self, given: Any) -> tuple[Any, ...]:
        point, calls, counts = acceptance_walk(_start(given))
        return *point, calls, counts | dict(scale=given.scale)


class ActWalk(dynesty_utils.ACTTrackingRWalk):  # type: ignore[misc]
    """bilby's class hands out the points of the chain."""

    act: float

    def build_cache(self) -> None:
        found, self.act = act_walk(_start(self.args), self.act, self.thin, self.maxmcmc, self._calculate_act)
        self._cache.extend((*point, calls, counts | dict(scale=self.args.scale)) for point, calls, counts in found)
