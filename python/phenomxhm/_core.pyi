from collections.abc import Sequence

from ._arguments import Columns, Samples, Source
from ._values import Complex, Real

VERSION: str

class Options:
    def __init__(
        self,
        *,
        approximant: str | None = None,
        modes: Sequence[Sequence[int]] | None = None,
        release: int | None = None,
        threshold: float | None = None,
        interpolation: int | None = None,
    ) -> None: ...

def length(source: Source, samples: Samples) -> int: ...
def polarizations(source: Source, samples: Samples, options: Options, plus: Complex, cross: Complex) -> None: ...
def mode(which: tuple[int, int], source: Source, samples: Samples, options: Options, out: Complex) -> None: ...
def amplitude_phase(
    which: tuple[int, int],
    source: Source,
    frequencies: Real,
    options: Options,
    amplitude: Real,
    phase: Real,
) -> None: ...
def duration(source: Source, f_start: float) -> float: ...
def strain(
    source: Source, delta_t: float, f_min: float, options: Options, conditioned: bool
) -> tuple[Real, Real, float, float]: ...
def conditioned_spectrum(
    source: Source, grid: tuple[float, float, float], options: Options
) -> tuple[Complex, Complex, float, float]: ...
def batch_length(columns: Columns, count: int, samples: Samples) -> int: ...
def batch(
    binaries: tuple[Columns, int], samples: Samples, options: Options, threads: int, plus: Complex, cross: Complex
) -> list[tuple[int, str]]: ...
def doubt_about_distance(megaparsecs: float) -> str | None: ...
def simd_level() -> str: ...
