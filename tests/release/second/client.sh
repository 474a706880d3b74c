#!/usr/bin/env bash
# A script written against the second release: every flag and variable of the commands, which are on the PATH.
set -euo pipefail
# One line of a table, with a number on each line.
show() { "$@" --outname - | sed -n 301p | xargs -n 1; }
binary=(--m1 40 --m2 15 --spin1z 0.4 --spin2z -0.3 --distance 500 --inclination 1 --phiRef 0.7 --fRef 25 --f-min 20)
grid=(--domain FD --f-max 512 --deltaF 0.5)
tilted=("${binary[@]}" --spin1x 0.3 --spin1y -0.2 --spin2x -0.1 --spin2y 0.5 --approximant IMRPhenomXPHM)

show phenomxhm generate --approximant IMRPhenomXHM "${binary[@]}" "${grid[@]}" --long-asc-nodes 0.2 --amp-phase \
    --modesList 2,2,3,-2 --phenomXHMMband 0.01 --phenomXHMRelease 122019 --deviations dchi3=0.1,nongr_db2=0.1 \
    --tgr-parameterization 1 --verbose --plot modes.svg
show GenerateSimulation "${tilted[@]}" --domain TD --sample-rate 1024 --phenomXPHMMband 0.01 --phenomXPrecVersion 224 \
    --phenomXPFinalSpinMod 3 --phenomXPConvention 0 --phenomXPExpansionOrder 4 --phenomXPTransPrecessionMethod 0 \
    --phenomXPHMMBandVersion 2 --phenomXPSpinTaylorCoarseFactor 5 --phenomXPHMUseModes 0 --spin-order -1 \
    --tidal-order -1 --axis OrbitalL
for model in XAS_NRTidalv2 XAS_NRTidalv3 XP_NRTidalv2 XP_NRTidalv3; do
    show phenomxhm generate --approximant IMRPhenom$model --m1=4 --m2=3 --spin1z 0.1 "${grid[@]}" --tidal-lambda1 30 \
        --tidal-lambda2 90 --quad-mon1 1.5 --quad-mon2 2
done
show phenomxhm generate --approximant IMRPhenomXP "${grid[@]}" --newinterface --total_mass 55 --chirp_mass 20 \
    --spin1_norm 0.5 --spin1_tilt 1 --spin1_phi 2 --spin2_norm 0.3 --spin2_tilt 2 --spin2_phi 1 --condition 1
show phenomxhm generate --approximant IMRPhenomXAS "${grid[@]}" --newinterface --mass_difference 10 --reduced_mass 9 \
    --phase-order 7 --amp-order 1 --ecc_order 1 --eccentricity 0 --mean-per-ano 0 --f_ecc 10 --nonGRpar Phi1 0 \
    --tidal-lambda-octu1 0 --tidal-lambda-octu2 0 --tidal-quadfmode1 0 --tidal-quadfmode2 0 --tidal-octufmode1 0 \
    --tidal-octufmode2 0 --nr-file a --python-module b --python-object c
phenomxhm inspect --json "${tilted[@]}" | grep -E '"(final_spin|chi_p|theta_jn|f_ring)"' | grep -oE '[-0-9.e]+,?$' | tr -d ,
test -s modes.svg

export PHENOMXHM_SIMD=scalar PHENOMXHM_KEEP_PAGES=0 PHENOMXHM_FALLBACK=deny PHENOMXHM_LOG=1
for exact in 0 1; do
    PHENOMXHM_EXACT=$exact phenomxhm run -- lalsim-inspiral -a IMRPhenomXHM -M 40 -m 15 -f 20 -F 2> log | sed -n 3001p | xargs -n 1
    grep -q 'scalar.* 0 handed over' log
done
phenomxhm verify "$LALSIMULATION" --count 2 --seed 3 | grep -c '^ok .*polarizations, all modes'
