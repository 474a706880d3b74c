/* phenomxhm: the gravitational-wave models IMRPhenomXHM, XAS, XPHM and XP.
 *
 * Units are SI: kg, m, Hz, s and rad. Every function may be called from any thread. One that
 * returns int gives PHENOMXHM_OK or a negative status; it then leaves its outputs untouched, and
 * phenomxhm_error_message() says why. Options may be NULL, for LAL's defaults.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef PHENOMXHM_H
#define PHENOMXHM_H

/* Made by cbindgen from capi/src: run `make header` instead of editing it. */

#include <stddef.h>
#include <stdint.h>

/**
 * Success. The other statuses are minus LAL's error codes of the same names.
 */
#define PHENOMXHM_OK 0

/**
 * The result is beyond the size limit, or memory ran out.
 */
#define PHENOMXHM_ENOMEM -12

/**
 * A pointer is NULL that must not be, or the reverse.
 */
#define PHENOMXHM_EFAULT -14

/**
 * An option or a buffer is not valid.
 */
#define PHENOMXHM_EINVAL -22

/**
 * A number is outside the model's domain.
 */
#define PHENOMXHM_EDOM -33

/**
 * A fault in this library.
 */
#define PHENOMXHM_EFAILED -128

/**
 * For phenomxhm_options_set_mix_with.
 */
#define PHENOMXHM_MIX_AS_IN_SUM 0

#define PHENOMXHM_MIX_WITH_MULTIBANDED 1

#define PHENOMXHM_MIX_WITH_EXACT 2

/**
 * LAL's number for IMRPhenomXHM.
 */
#define PHENOMXHM_IMRPHENOMXHM 97

/**
 * LAL's number for IMRPhenomXAS.
 */
#define PHENOMXHM_IMRPHENOMXAS 96

/**
 * LAL's number for IMRPhenomXPHM.
 */
#define PHENOMXHM_IMRPHENOMXPHM 101

/**
 * LAL's number for IMRPhenomXP.
 */
#define PHENOMXHM_IMRPHENOMXP 100

/**
 * LAL's number for IMRPhenomXAS_NRTidalv2.
 */
#define PHENOMXHM_IMRPHENOMXAS_NRTIDALV2 110

/**
 * LAL's number for IMRPhenomXAS_NRTidalv3.
 */
#define PHENOMXHM_IMRPHENOMXAS_NRTIDALV3 115

/**
 * LAL's number for IMRPhenomXP_NRTidalv2.
 */
#define PHENOMXHM_IMRPHENOMXP_NRTIDALV2 111

/**
 * LAL's number for IMRPhenomXP_NRTidalv3.
 */
#define PHENOMXHM_IMRPHENOMXP_NRTIDALV3 116

/**
 * LAL's number for IMRPhenomXO4a.
 */
#define PHENOMXHM_IMRPHENOMXO4A 112

/**
 * LAL's number for IMRPhenomXPNR.
 */
#define PHENOMXHM_IMRPHENOMXPNR 118

/**
 * For phenomxhm_options_set_precession: LAL's PrecVersion.
 * The Euler angles: 101 to 104 (NNLO); 220 to 224 or 300 (MSA); or 310, 311, 320, 321 or 330
 * (SpinTaylor); 300 by default, 330 for IMRPhenomXPNR.
 */
#define PHENOMXHM_PREC_VERSION 0

/**
 * For phenomxhm_options_set_precession: LAL's Convention.
 * What the reference phase means: 0, 1, 5, 6 or 7; 1 by default.
 */
#define PHENOMXHM_CONVENTION 1

/**
 * For phenomxhm_options_set_precession: LAL's FinalSpinMod.
 * The in-plane spin that the remnant takes over: from 0 to 4, and for the tuned models to 7; 4 by
 * default, 7 for IMRPhenomXPNR.
 */
#define PHENOMXHM_FINAL_SPIN_MOD 2

/**
 * For phenomxhm_options_set_precession: LAL's ExpansionOrder.
 * How many terms the MSA's precession rates have; -1 for all six: from 1 to 5, or -1; 5 by
 * default.
 */
#define PHENOMXHM_EXPANSION_ORDER 3

/**
 * For phenomxhm_options_set_precession: LAL's TransPrecessionMethod.
 * Unless it is 1, the precession average of the remnant spin is taken as positive; 1 by default.
 */
#define PHENOMXHM_TRANS_PRECESSION_METHOD 4

/**
 * For phenomxhm_options_set_precession: LAL's MBandPrecVersion.
 * If it is 2, the angles are not multibanded where the total angular momentum may flip; 0 by
 * default, 2 for IMRPhenomXPNR.
 */
#define PHENOMXHM_MBAND_PREC_VERSION 5

/**
 * For phenomxhm_options_set_precession: LAL's SpinTaylorCoarseFactor.
 * How much coarser the SpinTaylor angles are sampled before the merger than in it: at least 1; 10
 * by default.
 */
#define PHENOMXHM_COARSE_FACTOR 6

/**
 * For phenomxhm_options_set_precession: LAL's AntisymmetricWaveform.
 * Whether a tuned model has the asymmetry of its dominant mode: 0 or 1; 0 by default, 1 for
 * IMRPhenomXO4a, 1 for IMRPhenomXPNR.
 */
#define PHENOMXHM_ANTISYMMETRIC 7

/**
 * For phenomxhm_options_set_precession.
 * The LALSuite whose phase that asymmetry has: 8 or 7; 8 by default.
 */
#define PHENOMXHM_ASYMMETRY_PHASE 8

/**
 * For phenomxhm_options_set_precession.
 * The order m from whose first frequency IMRPhenomXPNR integrates; 0 for the highest of the modes:
 * from 0 to 4; 0 by default.
 */
#define PHENOMXHM_HIGHEST_ORDER 9

/**
 * For n frequencies f: n samples of a mode at f.
 */
#define PHENOMXHM_POSITIVE 0

/**
 * n samples of the mode at -f.
 */
#define PHENOMXHM_NEGATIVE 1

/**
 * The same from the last to the first, so that the frequencies ascend.
 */
#define PHENOMXHM_NEGATIVE_REVERSED 2

/**
 * That, and then the positive side, as in XLALSimInspiralChooseFDModes: 2n samples, or 2n - 1 on a
 * grid, whose sides share 0 Hz.
 */
#define PHENOMXHM_BOTH 3

/**
 * Detectors and their data, prepared once. Threads may share it.
 */
typedef struct phenomxhm_network phenomxhm_network;

/**
 * What LAL keeps in a LALDict. Threads may share options that none of them changes.
 */
typedef struct phenomxhm_options phenomxhm_options;

/**
 * Equally spaced delays, prepared once. Threads may share it.
 */
typedef struct phenomxhm_window phenomxhm_window;

/**
 * LIGOTimeGPS. Both fields carry the sign.
 */
typedef struct phenomxhm_gps_time {
  int32_t gpsSeconds;
  int32_t gpsNanoSeconds;
} phenomxhm_gps_time;

/**
 * LALUnit: powers of m, kg, s, A, K, strain and count.
 */
typedef struct phenomxhm_unit {
  int16_t powerOfTen;
  int16_t unitNumerator[7];
  uint16_t unitDenominatorMinusOne[7];
} phenomxhm_unit;

/**
 * Laid out as C's `double complex` and C++'s `std::complex<double>`.
 */
typedef struct phenomxhm_complex {
  double re;
  double im;
} phenomxhm_complex;

/**
 * COMPLEX16Sequence.
 */
typedef struct phenomxhm_complex_sequence {
  uint32_t length;
  struct phenomxhm_complex *data;
} phenomxhm_complex_sequence;

/**
 * COMPLEX16FrequencySeries. Free it with phenomxhm_frequency_series_free, not with LAL.
 */
typedef struct phenomxhm_frequency_series {
  char name[64];
  struct phenomxhm_gps_time epoch;
  double f0;
  double deltaF;
  struct phenomxhm_unit sampleUnits;
  struct phenomxhm_complex_sequence *data;
} phenomxhm_frequency_series;

/**
 * REAL8Sequence.
 */
typedef struct phenomxhm_real_sequence {
  uint32_t length;
  double *data;
} phenomxhm_real_sequence;

/**
 * REAL8TimeSeries. Free it with phenomxhm_time_series_free, not with LAL.
 */
typedef struct phenomxhm_time_series {
  char name[64];
  struct phenomxhm_gps_time epoch;
  double deltaT;
  double f0;
  struct phenomxhm_unit sampleUnits;
  struct phenomxhm_real_sequence *data;
} phenomxhm_time_series;

/**
 * A binary black hole with aligned spins, as seen by an observer.
 */
typedef struct phenomxhm_source {
  /**
   * Detector-frame mass in kg. Either body may be the heavier, by up to a factor of 1000.
   */
  double m1;
  double m2;
  /**
   * Dimensionless spin along the orbital angular momentum, from -1 to 1.
   */
  double chi1;
  double chi2;
  /**
   * Luminosity distance in m.
   */
  double distance;
  double inclination;
  /**
   * Orbital phase at f_ref.
   */
  double phi_ref;
  /**
   * In Hz; 0 for f_min, or for the first entry of a sequence.
   */
  double f_ref;
  /**
   * Turns the polarizations by twice this angle.
   */
  double long_asc_nodes;
} phenomxhm_source;

/**
 * A source, and whatever later models add to it. Start from zeros and set `size` to
 * sizeof(phenomxhm_system), by which later versions know the fields that a program has.
 */
typedef struct phenomxhm_system {
  size_t size;
  struct phenomxhm_source source;
  /**
   * The spin of body 1 at the reference frequency, along the line from body 2 to body 1: from -1 to
   * 1.
   */
  double chi1x;
  /**
   * The same, along the other direction in the orbital plane: from -1 to 1.
   */
  double chi1y;
  /**
   * As chi1x, for body 2: from -1 to 1.
   */
  double chi2x;
  /**
   * As chi1y, for body 2: from -1 to 1.
   */
  double chi2y;
  /**
   * The dimensionless tidal deformability of body 1: from 0 to 1e10.
   */
  double lambda1;
  /**
   * The same for body 2: from 0 to 1e10.
   */
  double lambda2;
  /**
   * The spin-induced quadrupole of body 1 over a black hole's, less 1; 0 for the value that goes
   * with lambda1: from -1 to 1e6.
   */
  double dquad_mon1;
  /**
   * The same for body 2: from -1 to 1e6.
   */
  double dquad_mon2;
} phenomxhm_system;

/**
 * Where a waveform is wanted, in Hz.
 *
 * If `sequence` is NULL: the uniform grid k * delta_f, k = 0, 1, ..., filled from f_min to f_max
 * (0 for the model's cut-off) and zero elsewhere. Otherwise: the `count` frequencies of `sequence`,
 * in any order, and the three numbers are ignored.
 */
typedef struct phenomxhm_frequencies {
  double f_min;
  double f_max;
  double delta_f;
  const double *sequence;
  size_t count;
} phenomxhm_frequencies;

/**
 * Where the mode (l, m) is to be written.
 */
typedef struct phenomxhm_mode_output {
  int l;
  int m;
  /**
   * From PHENOMXHM_POSITIVE to PHENOMXHM_BOTH; ignored in the time domain.
   */
  int side;
  struct phenomxhm_complex *samples;
} phenomxhm_mode_output;

/**
 * The axis of a series.
 */
typedef struct phenomxhm_layout {
  size_t length;
  /**
   * Between samples, in s or Hz.
   */
  double spacing;
  /**
   * The time of the start in s, rounded to a nanosecond.
   */
  double epoch;
} phenomxhm_layout;

/**
 * One detector's data. Sample k is at the frequency k * delta_f.
 */
typedef struct phenomxhm_detector {
  /**
   * The Fourier transform of the strain, in 1/Hz.
   */
  const struct phenomxhm_complex *data;
  /**
   * The one-sided noise spectrum in 1/Hz. INFINITY leaves a bin out, as in a notch.
   */
  const double *psd;
  /**
   * The number of samples in each of those two.
   */
  size_t length;
  /**
   * The band that counts, both ends included; an f_max of 0 stands for the end of the data.
   */
  double f_min;
  double f_max;
  /**
   * The nodes of its calibration spline, equally spaced in ln f: 0 for none, or from 4 to 1000.
   */
  size_t spline_nodes;
  double spline_f_min;
  double spline_f_max;
} phenomxhm_detector;

/**
 * The inner products in one detector.
 */
typedef struct phenomxhm_overlap {
  /**
   * <d|h> = 4 delta_f sum conj(d) h / psd
   */
  struct phenomxhm_complex data_signal;
  /**
   * <h|h>
   */
  double signal_signal;
} phenomxhm_overlap;

/**
 * How one detector sees one signal: h = (f_plus h+ + f_cross hx) C(f) exp(-2 pi i f time).
 */
typedef struct phenomxhm_response {
  double f_plus;
  double f_cross;
  /**
   * When the waveform's t = 0 arrives, in s after the start of the data.
   */
  double time;
  /**
   * NULL for C = 1. Otherwise dA at each node of the detector's spline, and then dphi at each:
   * C = (1 + dA) (2 + i dphi) / (2 - i dphi).
   */
  const double *calibration;
} phenomxhm_response;

/**
 * Asks for <d|h>, summed over the detectors, with the signal delayed by each time of a window.
 */
typedef struct phenomxhm_times {
  const struct phenomxhm_window *window;
  /**
   * The first delay, in s.
   */
  double first;
  /**
   * Gets one value for each delay; in a batch, a row of them for each binary.
   */
  struct phenomxhm_complex *data_signal;
} phenomxhm_times;

/**
 * The nodes of a calibration spline, equally spaced in ln f: 0 for none, or from 4 to 1000.
 */
typedef struct phenomxhm_spline {
  size_t nodes;
  double f_min;
  double f_max;
} phenomxhm_spline;

/**
 * One detector's weights, one of each for every frequency: <d|h> = sum linear h, and <h|h> = sum quadratic |h|^2.
 */
typedef struct phenomxhm_weighted {
  const struct phenomxhm_complex *linear;
  const double *quadratic;
  struct phenomxhm_spline spline;
} phenomxhm_weighted;

/**
 * One detector's summary data for relative binning. If the signal over the fiducial one has the mean r0 and the
 * slope r1 in a bin, <h|d> = sum a0 conj(r0) + a1 conj(r1), and <h|h> = sum b0 |r0|^2 + 2 b1 Re(r0 conj(r1)).
 */
typedef struct phenomxhm_binned {
  /**
   * The fiducial signal in this detector, at each edge.
   */
  const struct phenomxhm_complex *fiducial;
  /**
   * These four have a value for each bin: one less than there are edges.
   */
  const struct phenomxhm_complex *a0;
  const struct phenomxhm_complex *a1;
  const double *b0;
  const double *b1;
  struct phenomxhm_spline spline;
} phenomxhm_binned;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The version of the library, as "major.minor.patch".
 */
const char *phenomxhm_version(void);

/**
 * The vector level in use: "scalar", "neon", "avx2" or "avx512". It is "none" if the variable
 * PHENOMXHM_SIMD has another value, which makes every waveform fail.
 */
const char *phenomxhm_simd_level(void);

/**
 * Has glibc keep `bytes` of freed memory, so that outputs of that size which are allocated and freed
 * in a loop cost no page faults. The process may then keep twice as much, and at most 64 MiB.
 * PHENOMXHM_KEEP_PAGES=0 and glibc's MALLOC_ variables turn it off.
 */
void phenomxhm_keep_pages(size_t bytes);

/**
 * Why this thread's last failing call failed: the argument, its value and what is allowed.
 * The text is UTF-8, and stays until the thread's next failure.
 */
const char *phenomxhm_error_message(void);

/**
 * The name of the argument at fault in that call, such as "chi1".
 */
const char *phenomxhm_error_argument(void);

/**
 * New options with LAL's defaults, or NULL if memory ran out.
 */
struct phenomxhm_options *phenomxhm_options_new(void);

/**
 * Frees options; NULL is allowed.
 */
void phenomxhm_options_free(struct phenomxhm_options *options);

/**
 * PHENOMXHM_IMRPHENOMXHM (the default) or another such constant, for the functions that take no
 * approximant. IMRPhenomXAS and IMRPhenomXP ignore the modes and the thresholds; with tides, only the modes.
 */
int phenomxhm_options_set_approximant(struct phenomxhm_options *options,
                                      int number);

/**
 * The modes to sum, as `count` pairs l, m, l, m, ...; each sign of m counts separately. The
 * default is all ten: (2,2), (2,1), (3,3), (3,2) and (4,4), with both signs. For IMRPhenomXPHM they
 * are the co-precessing modes, and only those with m > 0 count.
 */
int phenomxhm_options_set_modes(struct phenomxhm_options *options, const int *pairs, size_t count);

/**
 * The calibration: 122022 (the default) or 122019.
 */
int phenomxhm_options_set_release(struct phenomxhm_options *options, int release);

/**
 * The multibanding threshold: 1e-3 by default, and 0 for none.
 */
int phenomxhm_options_set_threshold(struct phenomxhm_options *options, double threshold);

/**
 * How multibanding interpolates amplitudes: 1 (linear, the default) or 3 (cubic).
 */
int phenomxhm_options_set_interpolation(struct phenomxhm_options *options, int degree);

/**
 * If not 0, follow XLALSimIMRPhenomXHM instead of XLALSimInspiralChooseFDWaveform: multiband also
 * above 500 solar masses, and without multibanding sum exactly what the single-mode calls give.
 */
int phenomxhm_options_set_mode_by_mode(struct phenomxhm_options *options, int on);

/**
 * The dominant mode that a single multibanded (3, +-2) mixes with. The default is as in the
 * polarizations: the multibanded one if the modes to sum include it, and otherwise the exact one.
 */
int phenomxhm_options_set_mix_with(struct phenomxhm_options *options, int choice);

/**
 * The multibanding threshold of IMRPhenomXPHM's Euler angles: 1e-3 by default, and 0 for none.
 */
int phenomxhm_options_set_prec_threshold(struct phenomxhm_options *options, double threshold);

/**
 * One setting of the precessing models, such as PHENOMXHM_PREC_VERSION.
 */
int phenomxhm_options_set_precession(struct phenomxhm_options *options, int setting, int value);

/**
 * Any option that is one number, by its name in docs/reference.md, such as "threshold" or "prec_version".
 */
int phenomxhm_options_set(struct phenomxhm_options *options,
                          const char *name,
                          double value);

/**
 * One deviation from general relativity, by its key in LAL's dict: "dchiMinus2", "dchiMinus1",
 * "dchi0" to "dchi7", "dchi5l", "dchi6l", "nongr_db1" to "nongr_db4", "nongr_dc1", "nongr_dc2",
 * "nongr_dc4" or "nongr_dcl". All are 0 by default.
 */
int phenomxhm_options_set_deviation(struct phenomxhm_options *options,
                                    const char *name,
                                    double value);

/**
 * A "dchi" is a fraction of the part of its coefficient without spins (0, the default), or of the whole (1).
 */
int phenomxhm_options_set_tgr_parameterization(struct phenomxhm_options *options,
                                               int number);

/**
 * Frees a series and its samples; NULL is allowed.
 */
void phenomxhm_frequency_series_free(struct phenomxhm_frequency_series *series);

/**
 * Frees a series and its samples; NULL is allowed.
 */
void phenomxhm_time_series_free(struct phenomxhm_time_series *series);

/**
 * The number of samples that LAL returns for this source. Buffers for a grid may have any other
 * length too, as long as they reach the last bin that is filled.
 */
int phenomxhm_system_length(size_t *length,
                            const struct phenomxhm_system *system,
                            const struct phenomxhm_frequencies *frequencies);

/**
 * The polarizations in 1/Hz, as XLALSimInspiralChooseFDWaveform and its Sequence twin give them,
 * into two buffers of `length` samples.
 */
int phenomxhm_system_polarizations(struct phenomxhm_complex *plus,
                                   struct phenomxhm_complex *cross,
                                   size_t length,
                                   const struct phenomxhm_system *system,
                                   const struct phenomxhm_frequencies *frequencies,
                                   const struct phenomxhm_options *options);

/**
 * The polarizations of `count` sources, into buffers of `count` rows of `length` samples, on
 * `threads` threads (0 for one on each CPU) that end with the call.
 *
 * `statuses` gets the status of each source; the rows of one that is refused are untouched, and
 * phenomxhm_system_polarizations on it gives the reason. The result is PHENOMXHM_OK if the batch ran.
 */
int phenomxhm_system_batch(struct phenomxhm_complex *plus,
                           struct phenomxhm_complex *cross,
                           size_t length,
                           int *statuses,
                           const struct phenomxhm_system *systems,
                           size_t count,
                           const struct phenomxhm_frequencies *frequencies,
                           const struct phenomxhm_options *options,
                           size_t threads);

/**
 * The mode (l, m) in 1/Hz, into a buffer of `length` samples. For m > 0 it is the mode at -f.
 *
 * A multibanded (3, +-2) mixes with `dominant`, `length` samples of the mode (2, -2) on the same
 * grid. If that is NULL, as it usually is, the mixing is that of the polarizations.
 */
int phenomxhm_system_mode(struct phenomxhm_complex *out,
                          size_t length,
                          int l,
                          int m,
                          const struct phenomxhm_system *system,
                          const struct phenomxhm_frequencies *frequencies,
                          const struct phenomxhm_options *options,
                          const struct phenomxhm_complex *dominant);

/**
 * The amplitude in 1/Hz and the unwrapped phase of the mode (l, m) at `count` frequencies, with no
 * cut-off. Either output may be NULL.
 */
int phenomxhm_system_amplitude_phase(double *amplitude,
                                     double *phase,
                                     int l,
                                     int m,
                                     const struct phenomxhm_system *system,
                                     const double *frequencies,
                                     size_t count,
                                     const struct phenomxhm_options *options);

/**
 * The same for the ringdown of mode (3,2) in the spheroidal basis.
 */
int phenomxhm_system_spheroidal(double *amplitude,
                                double *phase,
                                const struct phenomxhm_system *system,
                                const double *frequencies,
                                size_t count,
                                const struct phenomxhm_options *options);

/**
 * The time in s from the (2,2) frequency f_start to the peak: XLALSimIMRPhenomXASDuration.
 */
int phenomxhm_duration(double *seconds,
                       double m1,
                       double m2,
                       double chi1,
                       double chi2,
                       double f_start);

/**
 * The derivatives of the polarizations, into two buffers of `rows` rows of `length` samples. Each row is
 * with respect to one name of `wrt`, in SI units: a field of phenomxhm_system or of its source, a deviation,
 * or "chirp_mass" with "mass_ratio" (m2/m1) or "eta".
 *
 * They are those of the model without multibanding, on the smooth piece that the binary is in. At an edge
 * they are one-sided. Where none exists, the result is PHENOMXHM_EDOM, and the error names the parameter.
 */
int phenomxhm_system_derivatives(struct phenomxhm_complex *plus,
                                 struct phenomxhm_complex *cross,
                                 size_t length,
                                 const char *const *wrt,
                                 size_t rows,
                                 const struct phenomxhm_system *system,
                                 const struct phenomxhm_frequencies *frequencies,
                                 const struct phenomxhm_options *options);

/**
 * The same for `count` systems, each with its rows after those of the one before. `statuses` and `threads`
 * are as in phenomxhm_system_batch.
 */
int phenomxhm_system_derivatives_batch(struct phenomxhm_complex *plus,
                                       struct phenomxhm_complex *cross,
                                       size_t length,
                                       const char *const *wrt,
                                       size_t rows,
                                       int *statuses,
                                       const struct phenomxhm_system *systems,
                                       size_t count,
                                       const struct phenomxhm_frequencies *frequencies,
                                       const struct phenomxhm_options *options,
                                       size_t threads);

/**
 * XLALSimIMRPhenomXHM: the polarizations on a uniform grid. *hplus and *hcross must be NULL.
 */
int phenomxhm_sim_imr_phenom_xhm(struct phenomxhm_frequency_series **hplus,
                                 struct phenomxhm_frequency_series **hcross,
                                 double m1,
                                 double m2,
                                 double chi1,
                                 double chi2,
                                 double f_min,
                                 double f_max,
                                 double delta_f,
                                 double distance,
                                 double inclination,
                                 double phi_ref,
                                 double f_ref,
                                 const struct phenomxhm_options *options);

/**
 * XLALSimInspiralChooseFDWaveform. `approximant` is PHENOMXHM_IMRPHENOMXHM or another such constant;
 * the aligned ones need in-plane spins of 0. As in LAL, eccentricity and mean_per_ano are ignored.
 */
int phenomxhm_choose_fd_waveform(struct phenomxhm_frequency_series **hplus,
                                 struct phenomxhm_frequency_series **hcross,
                                 double m1,
                                 double m2,
                                 double s1x,
                                 double s1y,
                                 double s1z,
                                 double s2x,
                                 double s2y,
                                 double s2z,
                                 double distance,
                                 double inclination,
                                 double phi_ref,
                                 double long_asc_nodes,
                                 double eccentricity,
                                 double mean_per_ano,
                                 double delta_f,
                                 double f_min,
                                 double f_max,
                                 double f_ref,
                                 const struct phenomxhm_options *options,
                                 int approximant);

/**
 * XLALSimInspiralChooseFDWaveformSequence.
 */
int phenomxhm_choose_fd_waveform_sequence(struct phenomxhm_frequency_series **hplus,
                                          struct phenomxhm_frequency_series **hcross,
                                          double phi_ref,
                                          double m1,
                                          double m2,
                                          double s1x,
                                          double s1y,
                                          double s1z,
                                          double s2x,
                                          double s2y,
                                          double s2z,
                                          double f_ref,
                                          double distance,
                                          double inclination,
                                          const struct phenomxhm_options *options,
                                          int approximant,
                                          const struct phenomxhm_real_sequence *frequencies);

/**
 * XLALSimInspiralFD: tapered below f_min. f_max must be above 0, and a delta_f of 0 is chosen to
 * hold the whole signal. Here and in the time domain, an f_ref of 0 means the frequency at which
 * the model starts, which is below f_min; but for a precessing model other than
 * IMRPhenomXP_NRTidalv3 it means f_min.
 */
int phenomxhm_sim_inspiral_fd(struct phenomxhm_frequency_series **hplus,
                              struct phenomxhm_frequency_series **hcross,
                              double m1,
                              double m2,
                              double s1x,
                              double s1y,
                              double s1z,
                              double s2x,
                              double s2y,
                              double s2z,
                              double distance,
                              double inclination,
                              double phi_ref,
                              double long_asc_nodes,
                              double eccentricity,
                              double mean_per_ano,
                              double delta_f,
                              double f_min,
                              double f_max,
                              double f_ref,
                              const struct phenomxhm_options *options,
                              int approximant);

/**
 * XLALSimInspiralChooseTDWaveform: the strain from f_min on. t = 0 is its peak sample; with precession
 * or tides it is the model's own, near the peak.
 */
int phenomxhm_choose_td_waveform(struct phenomxhm_time_series **hplus,
                                 struct phenomxhm_time_series **hcross,
                                 double m1,
                                 double m2,
                                 double s1x,
                                 double s1y,
                                 double s1z,
                                 double s2x,
                                 double s2y,
                                 double s2z,
                                 double distance,
                                 double inclination,
                                 double phi_ref,
                                 double long_asc_nodes,
                                 double eccentricity,
                                 double mean_per_ano,
                                 double delta_t,
                                 double f_min,
                                 double f_ref,
                                 const struct phenomxhm_options *options,
                                 int approximant);

/**
 * XLALSimInspiralTD: the same, started earlier and tapered for adding to data.
 */
int phenomxhm_sim_inspiral_td(struct phenomxhm_time_series **hplus,
                              struct phenomxhm_time_series **hcross,
                              double m1,
                              double m2,
                              double s1x,
                              double s1y,
                              double s1z,
                              double s2x,
                              double s2y,
                              double s2z,
                              double distance,
                              double inclination,
                              double phi_ref,
                              double long_asc_nodes,
                              double eccentricity,
                              double mean_per_ano,
                              double delta_t,
                              double f_min,
                              double f_ref,
                              const struct phenomxhm_options *options,
                              int approximant);

/**
 * `count` modes in 1/Hz from one set-up, each at `length` frequencies. With aligned spins a mode
 * with m < 0 lives on the positive side, and one with m > 0 on the negative. With precession they
 * are the modes of the J frame, with l from 2 to 4 and any m, and each has both sides.
 */
int phenomxhm_modes(const struct phenomxhm_mode_output *modes,
                    size_t count,
                    size_t length,
                    const struct phenomxhm_system *system,
                    const struct phenomxhm_frequencies *frequencies,
                    const struct phenomxhm_options *options);

/**
 * `count` modes in time, each of the `length` that phenomxhm_strain_length gives, and conditioned as
 * phenomxhm_strain is. They share one epoch, which puts the peak of their summed squares at t = 0;
 * with precession or tides it is that of the strain.
 */
int phenomxhm_time_modes(const struct phenomxhm_mode_output *modes,
                         size_t count,
                         size_t length,
                         struct phenomxhm_layout *layout,
                         const struct phenomxhm_system *system,
                         double delta_t,
                         double f_min,
                         int tapered,
                         const struct phenomxhm_options *options);

/**
 * Prepares `count` detectors, whose arrays are not needed afterwards. Their spacing is delta_f, and
 * the models will start at f_min and end at f_max (0 for their cut-off).
 */
int phenomxhm_network_new(struct phenomxhm_network **network,
                          const struct phenomxhm_detector *detectors,
                          size_t count,
                          double delta_f,
                          double f_min,
                          double f_max);

/**
 * Frees a network; NULL is allowed.
 */
void phenomxhm_network_free(struct phenomxhm_network *network);

/**
 * Prepares `count` delays that are `spacing` seconds apart, which must divide 1/delta_f. Only the
 * bins up to f_max count in it; 0 stands for all.
 */
int phenomxhm_window_new(struct phenomxhm_window **window,
                         const struct phenomxhm_network *network,
                         double spacing,
                         size_t count,
                         double f_max);

/**
 * Frees a window; NULL is allowed.
 */
void phenomxhm_window_free(struct phenomxhm_window *window);

/**
 * The inner products of a binary's signal. `responses` and `overlaps` have one entry for each
 * detector. `times` may be NULL.
 */
int phenomxhm_network_products(struct phenomxhm_overlap *overlaps,
                               const struct phenomxhm_network *network,
                               const struct phenomxhm_system *system,
                               const struct phenomxhm_options *options,
                               const struct phenomxhm_response *responses,
                               const struct phenomxhm_times *times);

/**
 * The same for the caller's own h+ and hx: `length` samples from 0 Hz on, and zero beyond.
 */
int phenomxhm_network_products_of(struct phenomxhm_overlap *overlaps,
                                  const struct phenomxhm_network *network,
                                  const struct phenomxhm_complex *plus,
                                  const struct phenomxhm_complex *cross,
                                  size_t length,
                                  const struct phenomxhm_response *responses,
                                  const struct phenomxhm_times *times);

/**
 * phenomxhm_network_products for `count` binaries, with a row of `responses` and of `overlaps` for
 * each. `statuses` and `threads` are as in phenomxhm_batch.
 */
int phenomxhm_network_batch(struct phenomxhm_overlap *overlaps,
                            int *statuses,
                            const struct phenomxhm_network *network,
                            const struct phenomxhm_system *systems,
                            size_t count,
                            const struct phenomxhm_options *options,
                            const struct phenomxhm_response *responses,
                            const struct phenomxhm_times *times,
                            size_t threads);

/**
 * A network of `count` detectors with weights at `length` ascending frequencies. It takes no window.
 */
int phenomxhm_network_with_weights(struct phenomxhm_network **network,
                                   const struct phenomxhm_weighted *detectors,
                                   size_t count,
                                   const double *frequencies,
                                   size_t length);

/**
 * The same for relative binning, with the `length` ascending edges of the bins.
 */
int phenomxhm_network_with_bins(struct phenomxhm_network **network,
                                const struct phenomxhm_binned *detectors,
                                size_t count,
                                const double *edges,
                                size_t length);

/**
 * phenomxhm_system_length, for black holes with aligned spins.
 */
int phenomxhm_length(size_t *length,
                     const struct phenomxhm_source *source,
                     const struct phenomxhm_frequencies *frequencies);

/**
 * phenomxhm_system_polarizations, for black holes with aligned spins.
 */
int phenomxhm_polarizations(struct phenomxhm_complex *plus,
                            struct phenomxhm_complex *cross,
                            size_t length,
                            const struct phenomxhm_source *source,
                            const struct phenomxhm_frequencies *frequencies,
                            const struct phenomxhm_options *options);

/**
 * phenomxhm_system_batch, for black holes with aligned spins.
 */
int phenomxhm_batch(struct phenomxhm_complex *plus,
                    struct phenomxhm_complex *cross,
                    size_t length,
                    int *statuses,
                    const struct phenomxhm_source *sources,
                    size_t count,
                    const struct phenomxhm_frequencies *frequencies,
                    const struct phenomxhm_options *options,
                    size_t threads);

/**
 * phenomxhm_system_mode, for black holes with aligned spins.
 */
int phenomxhm_mode(struct phenomxhm_complex *out,
                   size_t length,
                   int l,
                   int m,
                   const struct phenomxhm_source *source,
                   const struct phenomxhm_frequencies *frequencies,
                   const struct phenomxhm_options *options,
                   const struct phenomxhm_complex *dominant);

/**
 * phenomxhm_system_amplitude_phase, for black holes with aligned spins.
 */
int phenomxhm_amplitude_phase(double *amplitude,
                              double *phase,
                              int l,
                              int m,
                              const struct phenomxhm_source *source,
                              const double *frequencies,
                              size_t count,
                              const struct phenomxhm_options *options);

/**
 * phenomxhm_system_spheroidal, for black holes with aligned spins.
 */
int phenomxhm_spheroidal(double *amplitude,
                         double *phase,
                         const struct phenomxhm_source *source,
                         const double *frequencies,
                         size_t count,
                         const struct phenomxhm_options *options);

/**
 * The stars of a tidal approximant, for the calls with LAL's arguments, such as
 * phenomxhm_choose_fd_waveform. The other calls take them in a phenomxhm_system, which describes them.
 */
int phenomxhm_options_set_tides(struct phenomxhm_options *options,
                                double lambda1,
                                double lambda2,
                                double dquad_mon1,
                                double dquad_mon2);

/**
 * For a precessing approximant: the angle theta_jn between the total angular momentum and the line
 * of sight, and the turn zeta of the polarizations. With the modes of phenomxhm_modes,
 * h+ - i hx = exp(2 i zeta) sum h_lm Y_lm(theta_jn, 0).
 */
int phenomxhm_orientation(double *theta_jn,
                          double *zeta,
                          const struct phenomxhm_system *system,
                          const struct phenomxhm_frequencies *frequencies,
                          const struct phenomxhm_options *options);

/**
 * The axis of phenomxhm_conditioned_spectrum.
 */
int phenomxhm_conditioned_layout(struct phenomxhm_layout *layout,
                                 const struct phenomxhm_system *system,
                                 double f_min,
                                 double f_max,
                                 double delta_f);

/**
 * What phenomxhm_sim_inspiral_fd gives, into two buffers of that layout's length.
 */
int phenomxhm_conditioned_spectrum(struct phenomxhm_complex *plus,
                                   struct phenomxhm_complex *cross,
                                   size_t length,
                                   const struct phenomxhm_system *system,
                                   double f_min,
                                   double f_max,
                                   double delta_f,
                                   const struct phenomxhm_options *options);

/**
 * The number of samples that phenomxhm_strain and phenomxhm_time_modes need room for.
 */
int phenomxhm_strain_length(size_t *length,
                            const struct phenomxhm_system *system,
                            double delta_t,
                            double f_min,
                            int tapered);

/**
 * What phenomxhm_choose_td_waveform gives, or phenomxhm_sim_inspiral_td if `tapered` is not 0, into
 * two buffers of that length. As in LAL, a tapered strain can come out a few samples shorter.
 */
int phenomxhm_strain(double *plus,
                     double *cross,
                     size_t length,
                     struct phenomxhm_layout *layout,
                     const struct phenomxhm_system *system,
                     double delta_t,
                     double f_min,
                     int tapered,
                     const struct phenomxhm_options *options);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* PHENOMXHM_H */
