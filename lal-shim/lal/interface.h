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
#define APPROXIMANTS { \
    {97, 1, 0, 0, 0, {300, 1, 4, 5, 1, 0, 10, 0, 8, 0}}, \
    {96, 0, 0, 0, 0, {300, 1, 4, 5, 1, 0, 10, 0, 8, 0}}, \
    {101, 1, 1, 0, 0, {300, 1, 4, 5, 1, 0, 10, 0, 8, 0}}, \
    {100, 0, 1, 0, 0, {300, 1, 4, 5, 1, 0, 10, 0, 8, 0}}, \
    {110, 0, 0, 0, 2, {300, 1, 4, 5, 1, 0, 10, 0, 8, 0}}, \
    {115, 0, 0, 0, 3, {300, 1, 4, 5, 1, 0, 10, 0, 8, 0}}, \
    {111, 0, 1, 0, 2, {300, 1, 4, 5, 1, 0, 10, 0, 8, 0}}, \
    {116, 0, 1, 0, 3, {300, 1, 4, 5, 1, 0, 10, 0, 8, 0}}, \
    {112, 1, 1, 1, 0, {300, 1, 4, 5, 1, 0, 10, 1, 8, 0}}, \
    {118, 1, 1, 1, 0, {330, 1, 7, 5, 1, 2, 10, 1, 8, 0}}, \
}
#define DEFAULT_RELEASE 122022
#define DEFAULT_THRESHOLD 0.001
#define DEFAULT_INTERPOLATION 1
#define DEFAULT_PREC_THRESHOLD 0.001
#define DEFAULT_TGR_PARAMETERIZATION 0
#define STAR_KEYS {"lambda1", "lambda2", "dQuadMon1", "dQuadMon2"}
#endif
