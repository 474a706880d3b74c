"""What multibanding costs in accuracy: noise-weighted mismatches against threshold 0, with the
Advanced LIGO design curve from 20 Hz. Draws multibanding_mismatch.svg."""

import numpy as np
import phenomxhm
from geometric import Real
from matplotlib.figure import Figure

THRESHOLDS = [1e-1, 1e-2, 1e-3, 1e-4]
DELTA_F = 1 / 32


def design_noise(f: Real) -> Real:
    """The fit of Ajith (arXiv:1107.1267) to the zero-detuned, high-power curve, in 1/Hz."""
    x = f / 245.4
    return 1e-48 * (0.0152 / x**4 + 0.2935 * x**2.25 + 2.7951 * x**1.5 - 6.508 * x**0.75 + 17.7622)


def mismatches(count: int) -> dict[float, Real]:
    """Of h+, for random binaries with q < 20 and M from 10 to 200. Nothing is maximised."""
    random = np.random.default_rng(1)
    q, total = random.uniform(1, 20, count), 10 * 20 ** random.random(count)
    chi1, chi2, cosine, turn = random.uniform(-0.99, 0.99, (4, count))

    def whitened(threshold: float) -> Real:
        h = phenomxhm.batch(
            m1=total * q / (1 + q),
            m2=total / (1 + q),
            chi1=chi1,
            chi2=chi2,
            distance=100,
            inclination=np.arccos(cosine),
            phi_ref=np.pi * turn,
            f_min=20,
            f_max=1024,
            delta_f=DELTA_F,
            threshold=threshold,
        ).plus[:, 1:]
        parts = (h / np.sqrt(design_noise(DELTA_F * np.arange(1, h.shape[1] + 1)))).view(np.float64)
        return np.asarray(parts / np.linalg.norm(parts, axis=1, keepdims=True))

    exact = whitened(0)
    # For unit vectors, 1 - a.b is half their squared distance.
    return {each: np.sum((whitened(each) - exact) ** 2, axis=1) / 2 for each in THRESHOLDS}


if __name__ == "__main__":
    figure = Figure(layout="constrained")
    axes = figure.subplots()
    for threshold, values in mismatches(300).items():
        print(f"threshold {threshold:g}: median {np.median(values):.1e}, worst {values.max():.1e}")
        axes.hist(np.log10(values), bins=25, alpha=0.6, label=f"threshold {threshold:g}")
    axes.set(xlabel="log10 of the mismatch", ylabel="binaries")
    axes.legend()
    figure.savefig("multibanding_mismatch.svg")
