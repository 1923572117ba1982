# make         builds the drivers and their disk images into dist/, and prints a test page
# make test    runs every test; those that boot GS/OS need Apple's files in $IIGS_FILES
# make bench   times the reference pages on GS/OS, through Apple's driver and ours
# make dist    packs the disk images and gsprint for release

CARGO ?= cargo
IIGS_FILES ?= $(HOME)/.cache/iigs
export IIGS_FILES
# gsprint embeds the programs that were just built, instead of building them again.
export GSPRINT_DRIVERS := $(CURDIR)/dist

BUILT = $(or $(CARGO_TARGET_DIR),target)/debug
# Names of tests on GS/OS, or parts of them. With none, all are run.
GSOS_TESTS ?=

# $(call build,PROGRAM) Building for the whole workspace lets the tests share the libraries.
build = $(CARGO) build --quiet --locked --workspace --bin $(1)

# $(call link,PACKAGE,FILE)
define link
@echo "== Building dist/$(2)"
@$(BUILT)/iigs-link $(1) -o dist/$(2) --notes dist/listings/$(2)
endef

.PHONY: all setup programs test bench dist clean
.NOTPARALLEL:

all: programs
	@echo "== Writing the disk images"
	@$(call build,gsprint)
	@$(BUILT)/gsprint disk --force dist/StyleWriter.po dist/StyleWriter.2mg
	@echo "== Printing dist/test-page.png with the built driver, on an emulated 65816"
	@$(call build,test-page)
	@$(BUILT)/test-page dist/StyleWriter.RS dist/test-page.png

setup:
	@tools/setup.sh

programs: setup
	@$(call build,iigs-link)
	$(call link,stylewriter,StyleWriter.RS)
	$(call link,background,Print.Queue)
	$(call link,pdf,PDF.RS)
	$(call link,silentype,Silentype)
	$(call link,spinwriter,Spinwriter)
	$(call link,testpage,TestPage)

test: all
	@tools/setup.sh poppler-utils:pdftoppm qpdf:qpdf ghostscript:gs fonts-urw-base35:/usr/share/fonts/type1/urw-base35
	@echo "== Testing on the host and in the harness"
	$(CARGO) test --locked --workspace
	@echo "== Installing gsprint outside the checkout"
	@REUSE_BUILD=$(abspath $(BUILT)/..) gsprint/check-install.sh "$$(gsprint/pack.sh $(BUILT)/gsprint)"
ifeq ($(wildcard $(IIGS_FILES)/*),)
	@echo "== SKIPPED: the tests on real GS/OS, as Apple's ROMs and system disks are not in $(IIGS_FILES)"
else
	@tools/setup.sh mame:mame $(if $(KEGS),unzip:unzip)
	@echo "== Testing on real GS/OS"
	$(CARGO) test --locked --workspace --tests -- --ignored $(GSOS_TESTS) $(if $(KEGS),,--skip kegs::)
	$(if $(GSOS_TESTS),@echo "== SKIPPED: the tests on real GS/OS that GSOS_TESTS does not name")
	$(if $(KEGS),,@echo "== SKIPPED: the tests in KEGS as \$$KEGS names none")
endif

bench: setup
	@tools/setup.sh mame:mame qpdf:qpdf
	@$(call build,bench)
	@$(BUILT)/bench $(PAGES)

dist: all
	@echo "== Building gsprint for release"
	@$(CARGO) build --quiet --locked --release -p gsprint
	@gsprint/pack.sh

clean:
	rm -rf dist
	$(CARGO) clean
