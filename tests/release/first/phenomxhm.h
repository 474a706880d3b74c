/* phenomxhm: the gravitational-wave models IMRPhenomXHM and IMRPhenomXAS.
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
 * LAL's number for IMRPhenomXAS.
 */
#define PHENOMXHM_IMRPHENOMXAS 96

/**
 * LAL's number for IMRPhenomXHM.
 */
#define PHENOMXHM_IMRPHENOMXHM 97

/**
 * What LAL keeps in a LALDict. Threads may share options that none of them changes.
 */
typedef struct phenomxhm_options phenomxhm_options;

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

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The version of the library, such as "0.1.0".
 */
const char *phenomxhm_version(void);

/**
 * The vector level in use: "scalar", "neon", "avx2" or "avx512". It is "none" if the variable
 * PHENOMXHM_SIMD has another value, which makes every waveform fail.
 */
const char *phenomxhm_simd_level(void);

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
 * PHENOMXHM_IMRPHENOMXHM (the default) or PHENOMXHM_IMRPHENOMXAS, for the functions that take no
 * approximant. IMRPhenomXAS ignores the other options.
 */
int phenomxhm_options_set_approximant(struct phenomxhm_options *options, int number);

/**
 * The modes to sum, as `count` pairs l, m, l, m, ...; each sign of m counts separately. The
 * default is all ten: (2,2), (2,1), (3,3), (3,2) and (4,4), with both signs.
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
int phenomxhm_length(size_t *length,
                     const struct phenomxhm_source *source,
                     const struct phenomxhm_frequencies *frequencies);

/**
 * The polarizations in 1/Hz, as XLALSimInspiralChooseFDWaveform and its Sequence twin give them,
 * into two buffers of `length` samples.
 */
int phenomxhm_polarizations(struct phenomxhm_complex *plus,
                            struct phenomxhm_complex *cross,
                            size_t length,
                            const struct phenomxhm_source *source,
                            const struct phenomxhm_frequencies *frequencies,
                            const struct phenomxhm_options *options);

/**
 * The polarizations of `count` sources, into buffers of `count` rows of `length` samples, on
 * `threads` threads (0 for one on each CPU) that end with the call.
 *
 * `statuses` gets the status of each source; the rows of one that is refused are untouched, and
 * phenomxhm_polarizations on it gives the reason. The result is PHENOMXHM_OK if the batch ran.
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
 * The mode (l, m) in 1/Hz, into a buffer of `length` samples. For m > 0 it is the mode at -f.
 *
 * A multibanded (3, +-2) mixes with `dominant`, `length` samples of the mode (2, -2) on the same
 * grid. If that is NULL, as it usually is, the mixing is that of the polarizations.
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
 * The amplitude in 1/Hz and the unwrapped phase of the mode (l, m) at `count` frequencies, with no
 * cut-off. Either output may be NULL.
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
 * The same for the ringdown of mode (3,2) in the spheroidal basis.
 */
int phenomxhm_spheroidal(double *amplitude,
                         double *phase,
                         const struct phenomxhm_source *source,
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
 * XLALSimInspiralChooseFDWaveform. In-plane spins must be 0; as in LAL, eccentricity and
 * mean_per_ano are ignored. `approximant` is PHENOMXHM_IMRPHENOMXHM or PHENOMXHM_IMRPHENOMXAS.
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
 * the model starts, which is below f_min.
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
 * XLALSimInspiralChooseTDWaveform: the strain from f_min on, with its peak at t = 0.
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

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* PHENOMXHM_H */
