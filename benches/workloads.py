"""What is timed. All have inclination 1, f_ref 20 Hz and every mode."""

from typing import NamedTuple

SOLAR_TIME = 4.925490947641267e-6
CHI1, CHI2, INCLINATION, F_REF, MEGAPARSECS = 0.3, -0.2, 1.0, 20.0, 500.0
TILTED = (0.4, 0.1, CHI1), (-0.2, 0.13, CHI2)
SPIN_TAYLOR = "IMRPhenomXPHM-SpinTaylor"
BLACK_HOLES = "IMRPhenomXHM", "IMRPhenomXPHM", SPIN_TAYLOR
TUNED = "IMRPhenomXO4a", "IMRPhenomXPNR"
TIDAL = [f"IMRPhenom{model}_NRTidalv{version}" for model in ("XAS", "XP") for version in (2, 3)]
LAMBDAS = 400.0, 700.0


class Workload(NamedTuple):
    name: str
    m1: float
    m2: float
    f_min: float
    f_max: float
    # 0 for a log-spaced sequence.
    delta_f: float
    model: str = "IMRPhenomXHM"
    # Of a sequence.
    points: int = 300

    def spins(self) -> tuple[tuple[float, float, float], ...]:
        return TILTED if "XP" in self.model or self.model in TUNED else ((0.0, 0.0, CHI1), (0.0, 0.0, CHI2))

    def bins(self) -> range:
        """The bins that the model fills."""
        if not self.delta_f:
            return range(self.points)
        top = min(self.f_max, 0.3 / ((self.m1 + self.m2) * SOLAR_TIME))
        return range(int(self.f_min / self.delta_f), int(top / self.delta_f) + 1)


LIGHT = Workload("light", 1.8, 1.2, 20, 2048, 1 / 128)
GRIDS = [
    Workload("heavy", 50, 34, 20, 1024, 1 / 4),
    Workload("GW190412-like", 34, 9.5, 20, 2048, 1 / 8),
    Workload("GW190814-like", 24.4, 2.7, 20, 2048, 1 / 16),
    LIGHT,
    Workload("third-generation", 20, 10, 5, 2048, 1 / 256),
]
SEQUENCE = Workload("relative binning", 34, 9.5, 20, 1000, 0)
