"""Inner products with the data of several detectors: what a likelihood is made of."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Delays, Found, Responses, many_binaries, one_binary, raise_first, thread_count
from ._derivatives import VARIABLES, Fisher, fisher_of, names_of
from ._interface import PARAMETERS, Binaries, Binary
from ._spelling import with_hints
from ._values import Complex, Real, complexes, integer, number, reals

# For each detector None, or dA at its spline's nodes and dphi at them.
Calibration: TypeAlias = Sequence[tuple[ArrayLike, ArrayLike] | None] | None


class Detector(NamedTuple):
    """One detector's `data` and one-sided `psd` in 1/Hz, from 0 Hz on. An infinite psd leaves a bin out.

    The bins from `f_min` to `f_max` count (0: to the end). `spline` gives the nodes of its
    calibration spline, which are equally spaced in ln f: (first in Hz, last in Hz, how many).
    """

    data: ArrayLike
    psd: ArrayLike
    f_min: float = 0.0
    f_max: float = 0.0
    spline: tuple[float, float, int] | None = None


class Weighted(NamedTuple):
    """One detector's weights for `Network.with_weights`: <d|h> = sum(linear h), and <h|h> = sum(quadratic |h|^2)."""

    linear: ArrayLike
    quadratic: ArrayLike
    spline: tuple[float, float, int] | None = None


class Binned(NamedTuple):
    """One detector's data for `Network.with_bins`: the `fiducial` signal at the edges, and four sums for each bin.

    If the signal over the fiducial one has the mean r0 and the slope r1 in a bin,
    <h|d> = sum(a0 conj(r0) + a1 conj(r1)), and <h|h> = sum(b0 |r0|^2 + 2 b1 Re(r0 conj(r1))).
    """

    fiducial: ArrayLike
    a0: ArrayLike
    a1: ArrayLike
    b0: ArrayLike
    b1: ArrayLike
    spline: tuple[float, float, int] | None = None


class Products(NamedTuple):
    """<d|h> (complex) and <h|h> for each detector, and the sum of <d|h> at each delay of a window.

    After a batch each has a row for each binary, and `errors` says why a row was refused.
    """

    data_signal: Complex
    signal_signal: Real
    over_time: Complex | None
    errors: dict[int, str]

    @property
    def log_likelihood_ratio(self) -> Any:
        return np.sum(self.data_signal.real - self.signal_signal / 2, axis=-1)


def _length(value: Any) -> int | None:
    try:
        return len(value)
    except TypeError:
        return None


def _count(name: str, value: Any) -> int:
    if (count := integer(name, value)) < 0:
        raise ValueError(f"{name} = {count}: must not be negative")
    return count


class Window:
    """Equally spaced delays, from `Network.window`."""

    def __init__(self, network: "Network", spacing: float, count: int, f_max: float) -> None:
        self.spacing, self.count = number("spacing", spacing), _count("count", count)
        self._arguments = network, spacing, count, f_max
        self._prepared = network._prepared.window(self.spacing, self.count, number("f_max", f_max))

    def __reduce__(self) -> tuple[Any, ...]:
        return Window, self._arguments


class Network:
    """Detectors with data of spacing `delta_f`, prepared once. The models start at `f_min` and end at `f_max`.

    A detector sees h = (f_plus h+ + f_cross hx) C(f) exp(-2 pi i f time), where `time` counts from the
    start of the data, and <d|h> = 4 delta_f sum conj(d) h / psd. Those three arguments have a value for
    each detector. So has `calibration`: None, or (dA, dphi) at its spline's nodes, for
    C = (1 + dA) (2 + i dphi)/(2 - i dphi). With a `window`, the signal is also delayed by each of its
    times, from `first_delay` on. Threads may share a network, and it can be pickled.
    """

    def __init__(self, detectors: Iterable[Detector], delta_f: float, f_min: float, f_max: float = 0.0) -> None:
        given = [
            (
                complexes("data", each.data).copy(),
                reals("psd", each.psd).copy(),
                (number("f_min", each.f_min), number("f_max", each.f_max)),
                self._spline(each.spline),
            )
            for each in detectors
        ]
        self._prepared = _core.Network(
            (number("f_min", f_min), number("f_max", f_max), number("delta_f", delta_f)), given
        )
        self._nodes = [spline[2] if spline else 0 for *_, spline in given]
        self._maker: Any = Network
        self._arguments: tuple[Any, ...] = (
            [Detector(data, psd, *band, spline) for data, psd, band, spline in given],
            delta_f,
            f_min,
            f_max,
        )

    @classmethod
    def with_weights(cls, detectors: Iterable[Weighted], frequencies: ArrayLike) -> "Network":
        """A network on a list of ascending `frequencies`, as a multibanded likelihood has. It takes no window."""
        at = reals("frequencies", frequencies).copy()
        given = [
            (complexes("linear", w.linear).copy(), reals("quadratic", w.quadratic).copy(), cls._spline(w.spline))
            for w in detectors
        ]
        return cls._on_list(_core.Network.with_weights(at, given), cls.with_weights, [Weighted(*w) for w in given], at)

    @classmethod
    def with_bins(cls, detectors: Iterable[Binned], edges: ArrayLike) -> "Network":
        """A network for relative binning, with the ascending `edges` of the bins in Hz. It takes no window."""
        at = reals("edges", edges).copy()
        given = [
            (
                complexes("fiducial", each.fiducial).copy(),
                [complexes("a0", each.a0).copy(), complexes("a1", each.a1).copy()],
                [reals("b0", each.b0).copy(), reals("b1", each.b1).copy()],
                cls._spline(each.spline),
            )
            for each in detectors
        ]
        kept = [Binned(fiducial, a[0], a[1], b[0], b[1], spline) for fiducial, a, b, spline in given]
        return cls._on_list(_core.Network.with_bins(at, given), cls.with_bins, kept, at)

    @classmethod
    def _on_list(cls, prepared: _core.Network, maker: Any, detectors: Sequence[Any], frequencies: Real) -> "Network":
        this = cls.__new__(cls)
        this._prepared, this._maker, this._arguments = prepared, maker, (detectors, frequencies)
        this._nodes = [each.spline[2] if each.spline else 0 for each in detectors]
        return this

    def __reduce__(self) -> tuple[Any, ...]:
        return self._maker, self._arguments

    @staticmethod
    def _spline(spline: Any) -> tuple[float, float, int] | None:
        if spline is None:
            return None
        if not isinstance(spline, tuple | list) or len(spline) != 3:
            raise ValueError("spline: must be (first node in Hz, last node in Hz, number of nodes)")
        return number("f_min", spline[0]), number("f_max", spline[1]), _count("spline nodes", spline[2])

    def window(self, spacing: float, count: int, f_max: float = 0.0) -> Window:
        """`count` delays `spacing` seconds apart, which must divide 1/delta_f. Bins above `f_max` are left out."""
        return Window(self, spacing, count, f_max)

    def _responses(self, rows: tuple[int, ...], calibration: Calibration, **geometry: ArrayLike) -> Responses:
        def shaped(name: str, values: ArrayLike, length: int) -> Real:
            try:
                array = np.asarray(values)
                if array.dtype.kind in "fiu" and not hasattr(values, "unit"):
                    return np.broadcast_to(array.astype(np.float64), (*rows, length))
            except ValueError:
                pass
            raise ValueError(f"{name}: must be plain real numbers, of shape {(*rows, length)}")

        triples = np.stack([shaped(name, values, len(self._nodes)) for name, values in geometry.items()], axis=-1)
        if calibration is None:
            return triples.ravel(), None
        if _length(calibration) != len(self._nodes):
            raise ValueError("calibration: must have an entry for each detector")
        parts = [np.zeros((*rows, 0))]
        for pair, nodes in zip(calibration, self._nodes, strict=True):
            if pair is not None and (not nodes or _length(pair) != 2):
                raise ValueError("calibration: must be None, or (dA, dphi) for a detector with a spline")
            parts += [shaped("calibration", values, nodes) for values in ((0, 0) if pair is None else pair)]
        return triples.ravel(), np.concatenate(parts, axis=-1).ravel()

    @staticmethod
    def _delays(window: Window | None, first_delay: float) -> Delays:
        if window is not None and not isinstance(window, Window):
            raise ValueError("window: must come from Network.window")
        return None if window is None else (window._prepared, number("first_delay", first_delay))

    @staticmethod
    def _products(found: Found) -> Products:
        return Products(np.array(found[0]), np.array(found[1]), found[2], {})

    @with_hints
    def products(
        self,
        *,
        f_plus: ArrayLike,
        f_cross: ArrayLike,
        time: ArrayLike,
        calibration: Calibration = None,
        window: Window | None = None,
        first_delay: float = 0.0,
        **binary: Unpack[Binary],
    ) -> Products:
        """The inner products of one binary's signal, which is never stored."""
        responses = self._responses((), calibration, f_plus=f_plus, f_cross=f_cross, time=time)
        return self._products(
            self._prepared.of_model(*one_binary(binary), responses, self._delays(window, first_delay))
        )

    def products_of(
        self,
        plus: ArrayLike,
        cross: ArrayLike,
        *,
        f_plus: ArrayLike,
        f_cross: ArrayLike,
        time: ArrayLike,
        calibration: Calibration = None,
        window: Window | None = None,
        first_delay: float = 0.0,
    ) -> Products:
        """The same for your own h+ and hx, at a list's frequencies; or from 0 Hz on, and zero beyond their end."""
        responses = self._responses((), calibration, f_plus=f_plus, f_cross=f_cross, time=time)
        h = complexes("plus", plus), complexes("cross", cross)
        return self._products(self._prepared.of_polarizations(*h, responses, self._delays(window, first_delay)))

    @with_hints
    def batch(
        self,
        *,
        f_plus: ArrayLike,
        f_cross: ArrayLike,
        time: ArrayLike,
        calibration: Calibration = None,
        window: Window | None = None,
        first_delay: float = 0.0,
        threads: int | None = 0,
        strict: bool = True,
        **binaries: Unpack[Binaries],
    ) -> Products:
        """`products` for arrays of parameters, as in `phenomxhm.batch`. A response may have a row for each."""
        columns, count, options = many_binaries(binaries, np.shape(time)[0] if np.ndim(time) == 2 else 1)
        responses = self._responses((count,), calibration, f_plus=f_plus, f_cross=f_cross, time=time)
        delays, shape = self._delays(window, first_delay), (count, len(self._nodes))
        over_time = np.zeros((count, 0 if window is None else window.count), np.complex128)
        data_signal, signal_signal = np.zeros(shape, np.complex128), np.zeros(shape)
        rows = data_signal.reshape(-1), signal_signal.reshape(-1), over_time.reshape(-1)
        errors = self._prepared.of_batch((columns, count), options, responses, delays, thread_count(threads), rows)
        raise_first(errors, strict)
        return Products(data_signal, signal_signal, None if window is None else over_time, errors)

    @with_hints
    def fisher(
        self,
        wrt: Iterable[str],
        *,
        f_plus: ArrayLike,
        f_cross: ArrayLike,
        time: ArrayLike = 0.0,
        calibration: Calibration = None,
        rates: Mapping[str, Sequence[ArrayLike]] | None = None,
        **binary: Unpack[Binary],
    ) -> Fisher:
        """The Fisher matrix of one binary. No waveform is stored.

        `wrt` takes the names of `derivatives`, "time" for the arrival in all detectors, and the keys of `rates`.
        That gives, for a variable of your own such as a sky angle, the derivatives of (f_plus, f_cross, time).
        """
        responses = self._responses((), calibration, f_plus=f_plus, f_cross=f_cross, time=time)
        if not isinstance(rates, Mapping | None) or any(
            name in VARIABLES or _length(each) != 3 for name, each in (rates or {}).items()
        ):
            raise ValueError("rates: must be a dict from new names to the derivatives of (f_plus, f_cross, time)")
        moves = {"time": (0.0, 0.0, 1.0), **(rates or {})}
        names, (source, options) = names_of("wrt", wrt, VARIABLES | moves.keys()), one_binary(binary)
        at_rest, rows = (dict.fromkeys(PARAMETERS, 0.0), _core.Options()), np.zeros((len(names), responses[0].size))
        for row, name in zip(rows, names, strict=True):
            if name in moves:
                parts = (f"rates[{name!r}][{part}]" for part in range(3))
                row[:] = self._responses((), None, **dict(zip(parts, moves[name], strict=True)))[0]
        variables = [at_rest if name in moves else name for name in names]
        found = self._prepared.fisher(source, options, responses, variables, (rows.ravel(), None))
        return fisher_of(names, options, found)
