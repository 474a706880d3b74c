"""A user's own pool, such as schwimmbad's over MPI. bilby tells only its own workers of the run, so we tell these."""

import uuid
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from bilby.core.sampler.base_sampler import _sampling_convenience_dump, _SamplingContainer

SETTINGS = "nact", "maxmcmc", "proposals", "naccept"
_known_run = None


def _work(run: str, state: Any, function: Callable[[Any], Any], item: Any) -> tuple[Any, ...]:
    """The result, in a tuple. That is empty if this worker does not know the run, and is not told its `state` now."""
    global _known_run
    if _known_run != run:
        if state is None:
            return ()
        vars(_sampling_convenience_dump).update(state[0])
        for name, value in state[1].items():
            setattr(_SamplingContainer, name, value)
        _known_run = run
    return (function(item),)


class TellingPool:
    """Sends the likelihood and the priors to a worker only until it has them."""

    def __init__(self, pool: Any) -> None:
        self._pool, self._run = pool, uuid.uuid4().hex
        settings = {name: value for name, value in vars(_SamplingContainer).items() if name in SETTINGS}
        self._state = vars(_sampling_convenience_dump).copy(), settings

    def map(self, function: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
        items = list(items)
        results = list(self._pool.map(partial(_work, self._run, None, function), items))
        if missed := [item for item, result in zip(items, results, strict=True) if not result]:
            again = iter(self._pool.map(partial(_work, self._run, self._state, function), missed))
            results = [result or next(again) for result in results]
        return [result for (result,) in results]

    def close(self) -> None:
        self._pool.close()

    def join(self) -> None:
        """schwimmbad's pool has none."""
        getattr(self._pool, "join", lambda: None)()
