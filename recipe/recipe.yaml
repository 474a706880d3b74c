# `make dist` builds this from the sdist. It gives the two variables, and the channel.
package:
  name: phenomxhm
  version: ${{ env.get("PHENOMXHM_VERSION") }}

source:
  path: ${{ env.get("PHENOMXHM_SOURCE") }}

build:
  number: 0
  python:
    version_independent: true
  script:
    # The compiled commands replace pip's wrappers of them.
    - $PYTHON -m pip install --no-deps --no-build-isolation .
    - make install PREFIX="$PREFIX"

requirements:
  build:
    - gcc_linux-64
    - sysroot_linux-64 2.28.*
    - rust >=1.95
    - make
  host:
    - python 3.11.*
    - python-abi3
    - pip
    - maturin >=1.9,<2
    - liblalsimulation
  run:
    - python >=3.11
    - numpy >=1.24
  # The swap finds LAL at run time, and serves any version that it agrees with.
  ignore_run_exports:
    from_package: [liblalsimulation]

tests:
  - python:
      imports: [phenomxhm]
  - script:
      - phenomxhm status
      - phenomxhm verify --count 100
    requirements:
      run: [liblalsimulation]

about:
  summary: IMRPhenomXHM and the models built on it, with LALSimulation's numbers, far faster
  license: GPL-2.0-or-later
  license_file: LICENSE
