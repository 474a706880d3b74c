/* Generated from data/interface.toml by `make interface`. Do not edit. */
#ifndef INTERFACE_H
#define INTERFACE_H
enum { IMRPhenomXHM = 97,
IMRPhenomXAS = 96,
IMRPhenomXPHM = 101,
IMRPhenomXP = 100,
IMRPhenomXAS_NRTidalv2 = 110,
IMRPhenomXAS_NRTidalv3 = 115,
IMRPhenomXP_NRTidalv2 = 111,
IMRPhenomXP_NRTidalv3 = 116,
IMRPhenomXO4a = 112,
IMRPhenomXPNR = 118,
 };
enum { PRECESSION_SETTINGS = 10, MOST_DEVIATIONS = 20 };
#define DEFAULT_SETTINGS {300, 1, 4, 5, 1, 0, 10, 0, 8, 0}
#define SETTINGS_OF_IMRPHENOMXO4A {300, 1, 4, 5, 1, 0, 10, 1, 8, 0}
#define SETTINGS_OF_IMRPHENOMXPNR {330, 1, 7, 5, 1, 2, 10, 1, 8, 0}
#define DEFAULT_RELEASE 122022
#define DEFAULT_THRESHOLD 0.001
#define DEFAULT_INTERPOLATION 1
#define DEFAULT_PREC_THRESHOLD 0.001
#define DEFAULT_TGR_PARAMETERIZATION 0
#define STAR_KEYS {"lambda1", "lambda2", "dQuadMon1", "dQuadMon2"}
#endif
