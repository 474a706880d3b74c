"""GW170729 with IMRPhenomXHM and aligned spins, as in arXiv:2001.10914, through the fast likelihood.

    python gw170729.py DATA [--live 500] [--processes 2] [--outdir gw170729]

DATA is a folder with GWOSC's files: each detector's HDF5 strain (H-H1_*.hdf5, ...), and GWTC-1's
noise spectra (*PSDs.dat) and calibration envelopes (*_H_CalEnv.txt, ...). Or it is an .npz file with
gps_start, sample_rate, psd_frequencies, and strain_H1, psd_H1 and calibration_H1 for each detector.
Only the detectors that it holds are used; the paper has Hanford, Livingston and Virgo.

It prints the posterior beside GWTC-1's, and draws gw170729.svg. It resumes if it is interrupted.
"""

import argparse
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import bilby
import h5py
import numpy as np
import phenomxhm.bilby
from matplotlib.figure import Figure

NAMES = "H1", "L1", "V1"
MERGER, DURATION, F_MIN, F_MAX = 1185389807.3, 4, 20.0, 1023.75
# The medians of GWTC-1 (arXiv:1811.12907): three detectors, and precessing models without higher modes.
PUBLISHED = dict(mass_1_source=50.2, mass_2_source=34.0, chirp_mass=53, chi_eff=0.37, redshift=0.49, network_snr=10.8)
PLOTTED = dict(
    mass_ratio="mass ratio",
    total_mass="total mass, detector frame (solar masses)",
    chi_eff="effective spin",
    luminosity_distance="luminosity distance (Mpc)",
)


class Record(NamedTuple):
    name: str
    start: float
    rate: float
    strain: Any
    psd_frequencies: Any
    psd: Any
    # Hz, then magnitude and phase for the median, -1 sigma and +1 sigma.
    envelope: Any


def read_extract(path: Path) -> Iterator[Record]:
    data = np.load(path)
    for name in (name for name in NAMES if f"strain_{name}" in data):
        strain, psd, envelope = (data[f"{part}_{name}"] for part in ("strain", "psd", "calibration"))
        yield Record(
            name, float(data["gps_start"]), float(data["sample_rate"]), strain, data["psd_frequencies"], psd, envelope
        )


def read_gwosc(folder: Path) -> Iterator[Record]:
    def only(pattern: str) -> Path:
        if len(found := list(folder.glob(pattern))) != 1:
            raise SystemExit(f"{folder} must hold one file {pattern}, not {len(found)}")
        return found[0]

    spectra = np.loadtxt(only("*PSDs.dat"))
    for column, name in enumerate(NAMES, start=1):
        if any(folder.glob(pattern := f"{name[0]}-{name}_*.hdf5")):
            with h5py.File(only(pattern)) as file:
                strain = file["strain/Strain"]
                start, rate, samples = float(strain.attrs["Xstart"]), round(1 / strain.attrs["Xspacing"]), strain[:]
            envelope = np.loadtxt(only(f"*_{name[0]}_CalEnv.txt"))
            yield Record(name, start, rate, samples, spectra[:, 0], spectra[:, column], envelope)


def detector_of(record: Record) -> Any:
    """The four seconds that end about two after the merger."""
    first = round((round(MERGER) - 2 - record.start) * record.rate)
    samples = record.strain[max(first, 0) : first + round(DURATION * record.rate)]
    if samples.size != DURATION * record.rate or not np.isfinite(samples).all():
        raise SystemExit(f"the strain of {record.name} does not cover GW170729")
    detector = bilby.gw.detector.get_empty_interferometer(record.name)
    detector.strain_data.roll_off = 0.4
    detector.strain_data.set_from_time_domain_strain(samples, record.rate, DURATION, record.start + first / record.rate)
    detector.minimum_frequency, detector.maximum_frequency = F_MIN, F_MAX
    detector.power_spectral_density = bilby.gw.detector.PowerSpectralDensity(record.psd_frequencies, record.psd)
    detector.calibration_model = bilby.gw.calibration.CubicSpline(f"recalib_{record.name}_", F_MIN, F_MAX, 10)
    return detector


def priors_of(records: list[Record], folder: Path) -> Any:
    """Uniform in the masses and in Euclidean volume. A spin is the aligned part of an isotropic one."""
    prior, uniform = bilby.gw.prior, bilby.prior.Uniform
    priors = bilby.prior.PriorDict(
        dict(
            chirp_mass=prior.UniformInComponentsChirpMass(25, 100, "chirp_mass"),
            mass_ratio=prior.UniformInComponentsMassRatio(0.125, 1, "mass_ratio"),
            chi_1=prior.AlignedSpin(uniform(0, 0.99), name="chi_1"),
            chi_2=prior.AlignedSpin(uniform(0, 0.99), name="chi_2"),
            luminosity_distance=bilby.prior.PowerLaw(2, 100, 7000, "luminosity_distance"),
            theta_jn=bilby.prior.Sine(name="theta_jn"),
            zenith=bilby.prior.Sine(name="zenith"),
            azimuth=uniform(0, 2 * np.pi, "azimuth", boundary="periodic"),
            psi=uniform(0, np.pi, "psi", boundary="periodic"),
            phase=uniform(0, 2 * np.pi, "phase", boundary="periodic"),
        )
    )
    priors[f"{records[0].name}_time"] = uniform(MERGER - 0.1, MERGER + 0.1, f"{records[0].name}_time")
    for record in records:
        np.savetxt(file := folder / f"envelope_{record.name}.txt", record.envelope)
        # The envelopes describe the error of the data, and the spline corrects the waveform.
        priors.update(
            prior.CalibrationPriorDict.from_envelope_file(
                file, F_MIN, F_MAX, 10, record.name, boundary=None, correction_type="data"
            )
        )
    return priors


def report(posterior: Any, names: list[str]) -> None:
    posterior["network_snr"] = np.sqrt(sum(abs(posterior[f"{name}_matched_filter_snr"]) ** 2 for name in names))
    print(f"\nFrom {', '.join(names)}:\n{'':20} {'median':>8}  {'90% interval':18} GWTC-1")
    for name in dict.fromkeys([*PLOTTED, *PUBLISHED]):
        low, median, high = np.percentile(posterior[name], [5, 50, 95])
        print(f"{name:20} {median:8.4g}  {f'{low:.4g} to {high:.4g}':18} {PUBLISHED.get(name, '')}")
    figure = Figure(figsize=(8, 6), layout="constrained")
    for axes, (name, label) in zip(figure.subplots(2, 2).flat, PLOTTED.items(), strict=True):
        axes.hist(posterior[name], bins=30, density=True, histtype="step")
        for limit in np.percentile(posterior[name], [5, 95]):
            axes.axvline(limit, color="k", linestyle="--", linewidth=0.8)
        axes.set(xlabel=label, yticks=[])
    figure.suptitle(f"GW170729, IMRPhenomXHM, {' and '.join(names)}")
    figure.savefig("gw170729.svg")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--live", type=int, default=500, help="the sampler's live points")
    parser.add_argument("--processes", type=int, default=1)
    parser.add_argument("--outdir", type=Path, default=Path("gw170729"))
    given = parser.parse_args()
    records = list(read_gwosc(given.data) if given.data.is_dir() else read_extract(given.data))
    if len(records) < 2:
        raise SystemExit(f"{given.data} must hold the strain of two or three detectors")
    given.outdir.mkdir(parents=True, exist_ok=True)
    names, priors = [record.name for record in records], priors_of(records, given.outdir)
    generator = bilby.gw.WaveformGenerator(
        frequency_domain_source_model=bilby.gw.source.lal_binary_black_hole,
        waveform_arguments=dict(
            waveform_approximant="IMRPhenomXHM", reference_frequency=20.0, maximum_frequency=1024.0
        ),
    )
    likelihood = phenomxhm.bilby.GravitationalWaveTransient(
        [detector_of(record) for record in records],
        generator,
        priors=priors,
        distance_marginalization=True,
        distance_marginalization_lookup_table=str(given.outdir / "distances.npz"),
        reference_frame="".join(names[:2]),
        time_reference=names[0],
    )
    start = time.perf_counter()
    result = bilby.run_sampler(
        likelihood,
        priors,
        outdir=str(given.outdir),
        sampler="dynesty",
        nlive=given.live,
        sample="acceptance-walk",
        naccept=15,
        npool=given.processes,
        check_point_plot=False,
        print_method="interval-60",
        conversion_function=bilby.gw.conversion.generate_all_bbh_parameters,
    )
    report(result.posterior, names)
    print(f"{len(result.posterior)} samples, after {time.perf_counter() - start:.0f} s")


if __name__ == "__main__":
    main()
