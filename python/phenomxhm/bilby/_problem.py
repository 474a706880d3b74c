"""A run's priors, constraints and likelihood as one native step. Each part that we do not know stays bilby's."""

import math
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from bilby.core.prior import Constraint, JointPrior
from bilby.gw.prior import BBHPriorDict, BNSPriorDict

from .. import _core
from .._values import Real
from ._chain import Chain, require_known
from ._fast import Fast
from ._priors import describe
from ._private import given
from ._stock import NotCovered, is_stock, require_stock

MASSES = {"mass_1", "mass_2", "total_mass", "chirp_mass", "mass_ratio"}
# The constraints that are native, by the function with which a dict of priors derives their quantities.
CONSTRAINTS = {
    BBHPriorDict.default_conversion_function: MASSES,
    BNSPriorDict.default_conversion_function: MASSES | {"lambda_1", "lambda_2", "lambda_tilde"},
}
# The native step is compared with bilby's at this many points of the cube, and ln L at the first few that are allowed.
CHECKS, CHECKS_OF_LIKELIHOOD = 40, 4


class Problem:
    """`in_python` says for each part that is not native why."""

    def __init__(self, likelihood: Any, priors: Any, keys: Sequence[str], use_ratio: bool, fixed: Mapping[str, Any]):
        self._likelihood, self._priors, self._keys, self._use_ratio = likelihood, priors, list(keys), use_ratio
        self._fixed = {name: value for name, value in fixed.items() if name not in keys}
        self.in_python: dict[str, str] = {}
        self._parts: dict[str, Any] = dict(
            priors=[],
            transform=self._rescale,
            constraints=[],
            is_allowed=self._is_allowed,
            chain=None,
            ln_likelihood=self._ln_likelihood,
        )
        self._lay_out([*self._keys, *self._fixed])
        self._points = np.random.default_rng(0).uniform(size=(CHECKS, len(keys)))
        self._try("the prior transform", self._native_priors)
        self._try("the constraints", self._native_constraints)
        self._try("the likelihood", self._native_likelihood)
        self.native = _core.Problem(self._parts)

    def _rescale(self, u: Real) -> list[float]:
        return [np.asarray(value, float).item() for value in self._priors.rescale(self._keys, u)]

    def _is_allowed(self, values: Real) -> bool:
        return bool(self._priors.evaluate_constraints(dict(zip(self._keys, values, strict=True))))

    def _ln_likelihood(self, values: Real) -> float:
        likelihood, sample = self._likelihood, self._fixed | dict(zip(self._keys, values, strict=True))
        method = likelihood.log_likelihood_ratio if self._use_ratio else likelihood.log_likelihood
        return float(method(**given(likelihood, sample, method)))

    def _lay_out(self, names: list[str]) -> None:
        fixed = [value if isinstance(value := self._fixed.get(name), float | int) else math.nan for name in names]
        self._parts |= dict(names=names, fixed=fixed, slots=[names.index(key) for key in self._keys])

    def _try(self, part: str, make_native: Callable[[], None]) -> None:
        before = self._parts.copy()
        try:
            make_native()
        except NotCovered as error:
            self._parts, self.in_python[part] = before, error.args[0]

    def _native_priors(self) -> None:
        priors = [self._priors[key] for key in self._keys]
        require_stock(self._priors, ["rescale"])
        if any(isinstance(each, JointPrior) or hasattr(each, "condition_func") for each in priors):
            raise NotCovered("a prior depends on other parameters")
        described = [describe(each) for each in priors]
        natives = [
            ours or (lambda u, prior=prior: float(prior.rescale(u)))
            for ours, prior in zip(described, priors, strict=True)
        ]
        self._parts |= dict(priors=natives, transform=None)
        native = _core.Problem(self._parts)
        ours, theirs = np.array([(native.rescale(u), self._rescale(u)) for u in self._points]).transpose(1, 0, 2)
        if not np.all(np.abs(ours - theirs) <= 1e-12 * np.abs(theirs).max(axis=0)):
            raise NotCovered("ours differs from bilby's")
        for key, prior, description in zip(self._keys, priors, described, strict=True):
            if description is None:
                self.in_python[f"the prior of {key}"] = f"it is a {type(prior).__name__}"

    def _native_constraints(self) -> None:
        priors = self._priors
        constraints = {name: each for name, each in priors.items() if isinstance(each, Constraint)}
        require_stock(priors, ["evaluate_constraints"])
        if constraints:
            known = CONSTRAINTS.get(getattr(priors.conversion_function, "__func__", None), set())
            if not is_stock(priors.conversion_function, "default_conversion_function") or constraints.keys() - known:
                raise NotCovered("their quantities come from another conversion than that of bilby's masses and tides")
            require_known(self._parts["names"])
            for each in constraints.values():
                require_stock(each, ["prob"])
        self._parts |= dict(constraints=[(n, c.minimum, c.maximum) for n, c in constraints.items()], is_allowed=None)
        native = _core.Problem(self._parts | dict(ln_likelihood=lambda _: 0.0))
        for values in (np.array(self._rescale(u)) for u in self._points):
            if (native.ln_likelihood(values) == 0) != self._is_allowed(values):
                raise NotCovered("ours differ from bilby's")

    def _native_likelihood(self) -> None:
        likelihood = self._likelihood
        if not isinstance(likelihood, Fast):
            raise NotCovered(f"{type(likelihood).__name__} is not one of phenomxhm.bilby's")
        require_stock(likelihood, ["log_likelihood", "log_likelihood_ratio"])
        prepared, detectors = likelihood._prepare()
        chain = Chain(likelihood, prepared, self._parts["names"])
        self._lay_out(chain.names)
        self._parts["chain"] = chain.native, 0.0 if self._use_ratio else likelihood.noise_log_likelihood()
        allowed = [values for u in self._points if self._is_allowed(values := np.array(self._rescale(u)))]
        compared = 0
        for values in allowed:
            sample = self._fixed | dict(zip(self._keys, values, strict=True))
            if compared < CHECKS_OF_LIKELIHOOD and (ours := chain.ln_ratio(sample)) is not None:
                # bilby's own code, with LAL's waveform and its noise. LAL refuses a few binaries that we serve.
                try:
                    theirs = likelihood._parent.log_likelihood_ratio(**given(likelihood, sample))
                except RuntimeError:
                    continue
                if theirs == -sys.float_info.max:
                    continue
                compared += 1
                power = likelihood._fast_ratio(prepared, detectors, sample, prepared.model)[1]
                if not (ours == theirs or abs(ours - theirs) <= 1e-2 * (1 + math.sqrt(power) + power)):
                    raise NotCovered(f"ours gives {ours} where bilby's gives {theirs}")
        if not compared:
            raise NotCovered("it takes none of the trial samples, as with a fixed phi_12 of 0")
