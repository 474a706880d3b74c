"""Our walks in the form that dynesty 3 calls. bilby's classes tune them."""

from typing import Any

from bilby.core.sampler.dynesty3_utils import ACTTrackingEnsembleWalk, EnsembleWalkSampler
from dynesty.internal_samplers import SamplerReturn

from ._walks import Start, acceptance_walk, act_walk


def _start(given: Any) -> Start:
    clustered = given.kwargs.get("ncdim") or len(given.u)
    return Start(given, given.live_points, given.kwargs["proposals"], clustered, getattr(given, "axes", None))


class AcceptanceWalk(EnsembleWalkSampler):  # type: ignore[misc]
    @staticmethod
    def sample(given: Any) -> Any:
        (u, v, logl), calls, counts = acceptance_walk(_start(given))
        return SamplerReturn(
            u=u, v=v, logl=logl, tuning_info=counts, ncalls=calls, proposal_stats=counts, evaluation_history=[]
        )


class ActWalk(ACTTrackingEnsembleWalk):  # type: ignore[misc]
    @staticmethod
    def sample(given: Any) -> Any:
        """Fills bilby's store of points when that would, and lets it hand them out."""
        store, settings = ACTTrackingEnsembleWalk._cache, given.kwargs
        if settings.get("rebuild") or not store:
            estimate = ACTTrackingEnsembleWalk._calculate_act
            found, act = act_walk(_start(given), settings["act"], settings["thin"], settings["maxmcmc"], estimate)
            store[:] = [(*point, calls, counts | dict(act=act), []) for point, calls, counts in found]
        return ACTTrackingEnsembleWalk.sample(given._replace(kwargs=settings | dict(rebuild=False)))
