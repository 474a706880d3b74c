# make            the libraries and the commands, under build/
# make install    the same, under $(DESTDIR)$(PREFIX); with RELOCATABLE=1 that folder may move
# make dist       the wheel, the sdist, the conda package, the tarball and the crate, in dist/; needs micromamba
# make installed  tries those in fresh environments
# make test       linters and all tests; installs what they need under build/
# make conda      checks against conda-forge's LALSimulation; needs micromamba
# make sweeps     the sweeps against LAL that are too long for `make test`
# make bilbys     the likelihoods' tests with each bilby from 2.3 on
# make sampler    the statistical checks of the native walk
# make bench      timings beside LAL
# make soak       a million calls through the swap, from several threads
# make interface  all that repeats data/interface.toml, after a change to it
# make manual     the Python reference and the tutorial's pictures
# make header     include/phenomxhm.h, after a change to capi/
# make bindings   oracle/src/bindings.rs, from conda-forge's headers of LAL

PREFIX ?= /usr/local
BUILD ?= build
CARGO ?= cargo

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
# Changes only if the C interface ever breaks.
SOVERSION := 0
RELEASE := $(or $(CARGO_TARGET_DIR),target)/release
ARCHIVE := $(RELEASE)/libphenomxhm_capi.a
SHIM := $(RELEASE)/libphenomxhm_lal_shim.a
LIBRARIES := libphenomxhm libphenomxhm_lal
COMMANDS := phenomxhm GenerateSimulation

# Links an archive and its list of exports. The library is never unloaded: threads keep its error
# message, and forks its handler.
define LINK
@mkdir -p $(@D)
$(CC) -shared -Wl,--version-script=$(word 2,$^) -Wl,--whole-archive $< -Wl,--no-whole-archive \
	-Wl,-soname,$(@F).$(SOVERSION) -Wl,--gc-sections -Wl,--strip-debug -Wl,-z,defs -Wl,-z,nodelete \
	$(LDFLAGS) -o $@.$(VERSION) -lpthread -ldl -lm
ln -sf $(@F).$(VERSION) $@.$(SOVERSION) && ln -sf $(@F).$(SOVERSION) $@
endef

.PHONY: all rust install dist installed manual test conda sweeps bilbys sampler bench soak interface header bindings clean

all: $(LIBRARIES:%=$(BUILD)/lib/%.so) $(BUILD)/lib/libphenomxhm.a $(COMMANDS:%=$(BUILD)/bin/%)

rust:
	$(CARGO) build --release --locked

$(ARCHIVE) $(SHIM) $(COMMANDS:%=$(RELEASE)/%): rust ;

$(BUILD)/bin/%: $(RELEASE)/%
	install -D $< $@

$(BUILD)/lib/libphenomxhm.a: $(ARCHIVE)
	install -D -m 644 $< $@

$(BUILD)/lib/libphenomxhm.so: $(ARCHIVE) capi/exports.map
	$(LINK)

$(BUILD)/lib/libphenomxhm_lal.so: $(SHIM) lal-shim/exports.map
	$(LINK)

install: all
	install -d "$(DESTDIR)$(PREFIX)"/bin "$(DESTDIR)$(PREFIX)"/include "$(DESTDIR)$(PREFIX)"/lib/pkgconfig
	install $(COMMANDS:%=$(BUILD)/bin/%) "$(DESTDIR)$(PREFIX)/bin"
	install -m 644 include/phenomxhm.h "$(DESTDIR)$(PREFIX)/include"
	install -m 644 $(BUILD)/lib/libphenomxhm.a "$(DESTDIR)$(PREFIX)/lib"
	install $(LIBRARIES:%=$(BUILD)/lib/%.so.$(VERSION)) "$(DESTDIR)$(PREFIX)/lib"
	cp -P $(LIBRARIES:%=$(BUILD)/lib/%.so) $(LIBRARIES:%=$(BUILD)/lib/%.so.$(SOVERSION)) "$(DESTDIR)$(PREFIX)/lib"
	prefix=$(if $(RELOCATABLE),'$${pcfiledir}/../..',$$(realpath -ms "$(PREFIX)" | sed 's/ /\\ /g')); \
	for template in capi/phenomxhm.pc.in lal-shim/phenomxhm_lal.pc.in; do \
		{ printf 'prefix=%s\n' "$$prefix"; sed 's/@VERSION@/$(VERSION)/' $$template; } \
			> "$(DESTDIR)$(PREFIX)/lib/pkgconfig/$$(basename $$template .in)"; \
	done

dist installed manual test conda sweeps bilbys sampler bench soak header bindings:
	+ci/$@

interface:
	bash -c 'source ci/environment && python ci/interface.py'
	+ci/header

clean:
	$(CARGO) clean
	rm -rf $(BUILD) dist
