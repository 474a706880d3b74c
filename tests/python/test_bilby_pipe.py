"""The likelihood as bilby_pipe's `likelihood-type`, through its own commands."""

import pickle
from pathlib import Path

import bilby
import bilby_pipe
import numpy as np
import pytest
from analyses import Analysis
from bilby_pipe.data_analysis import DataAnalysisInput, create_analysis_parser
from support import run

NAME = "phenomxhm.bilby.GravitationalWaveTransient"
INI = """
label = run
outdir = out
accounting = none
detectors = [H1, L1]
duration = 4
sampling-frequency = 1024
gaussian-noise = True
n-simulation = 1
trigger-time = 1126259600
generation-seed = 1
default-prior = BBHPriorDict
prior-file = 4s
waveform-approximant = IMRPhenomXPHM
mode-array = [[2, 2], [2, 1], [3, 3]]
waveform-arguments-dict = {{PhenomXPrecVersion: 102}}
time-marginalization = True
distance-marginalization = True
distance-marginalization-lookup-table = {table}
reference-frame = H1L1
likelihood-type = {name}
transfer-files = False
"""


def test_the_marginalisations_reach_the_fast_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = Path(bilby_pipe.__file__).parent / "data_files/4s_distance_marginalization_lookup.npz"
    Path("run.ini").write_text(INI.format(table=table, name=NAME))
    run("bilby_pipe_generation", "run.ini", "--idx", "0", "--label", "run")
    dump = next(Path("out/data").glob("*data_dump.pickle"))

    def analysis(name, *more):
        words = ["run.ini", *more, "--data-dump-file", str(dump), "--likelihood-type", name]
        return DataAnalysisInput(*bilby_pipe.main.parse_args(words, create_analysis_parser()), test=False)

    (ours, priors), (stock, _) = (
        analysis(name).get_likelihood_and_priors() for name in (NAME, "GravitationalWaveTransient")
    )
    ours = pickle.loads(pickle.dumps(ours))
    assert type(ours).__module__.startswith("phenomxhm") and ours._reference_frame_str == "H1L1"
    assert ours.marginalized_parameters == ["geocent_time", "luminosity_distance"] and "time_jitter" in priors
    bilby.core.utils.random.seed(1)
    points = [priors.sample() for _ in range(10)]
    values = [[each.log_likelihood_ratio(point) for point in points] for each in (ours, stock)]
    assert ours.notices == [] and np.ptp(values[1]) > 0.01 and np.allclose(*values, rtol=0, atol=1e-6)
    steady, priors = analysis(NAME, "--jitter-time", "False").get_likelihood_and_priors()
    assert ours.jitter_time and not steady.jitter_time and "time_jitter" not in priors


@pytest.mark.parametrize(
    ("name", "stock"),
    [
        ("phenomxhm.bilby.multiband.MBGravitationalWaveTransient", "MBGravitationalWaveTransient"),
        ("phenomxhm.bilby.RelativeBinningGravitationalWaveTransient", "RelativeBinningGravitationalWaveTransient"),
    ],
)
def test_long_signals_and_the_sampler(name, stock, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = Path(bilby_pipe.__file__).parent / "data_files/4s_distance_marginalization_lookup.npz"
    fiducial = Analysis("IMRPhenomXPHM").injection | dict(zenith=1.0, azimuth=1.0)
    more = f"""sampler = phenomxhm.dynesty
sampler-kwargs = {{nlive: 40, sample: acceptance-walk, naccept: 2, dlogz: 3, check_point_plot: False}}
generation-function = phenomxhm.bilby.generate_all_bbh_parameters
fiducial-parameters = {fiducial}
update-fiducial-parameters = False
result-format = json
"""
    Path("run.ini").write_text(INI.format(table=table, name=name).replace("time-marginalization = True", "") + more)
    run("bilby_pipe_generation", "run.ini", "--idx", "0", "--label", "run")
    words = ["run.ini", "--data-dump-file", str(next(Path("out/data").glob("*data_dump.pickle")))]
    jobs = [
        DataAnalysisInput(*bilby_pipe.main.parse_args([*words, "--likelihood-type", each], create_analysis_parser()))
        for each in (name, stock)
    ]
    (ours, priors), (theirs, _) = (job.get_likelihood_and_priors() for job in jobs)
    for point in (priors.sample() for _ in range(5)):
        assert ours.log_likelihood_ratio(point) == pytest.approx(theirs.log_likelihood_ratio(point), rel=1e-7, abs=1e-6)
    assert ours.notices == [] and ("Relative" in name or jobs[0].multiband_likelihood_kwargs["weights"])
    jobs[0].run_sampler()
    result = bilby.read_in_result(str(next(Path("out/result").glob("*result.json"))))
    assert result.meta_data["phenomxhm"]["in_python"] == {} and "H1_optimal_snr" in result.posterior
