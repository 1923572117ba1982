# make                builds the drivers and their disk images into dist/, and prints a test page
# make test           runs the tests; those that boot GS/OS need Apple's files in $IIGS_FILES
# make test-windows   tests gsprint.exe under Wine
# make check-macos    type-checks gsprint for macOS
# make check-release  checks that programs written against the latest release still compile
# make bench          times the reference pages on GS/OS, through Apple's driver and ours
# make dist           packs the disk images, and gsprint for this host and for Windows

CARGO ?= cargo
IIGS_FILES ?= $(HOME)/.cache/iigs
export IIGS_FILES
# gsprint embeds the programs that were just built, instead of building them again.
export GSPRINT_DRIVERS := $(CURDIR)/dist

TARGET = $(abspath $(or $(CARGO_TARGET_DIR),target))
BUILT = $(or $(CARGO_TARGET_DIR),target)/debug
# The usual Windows target needs bcryptprimitives.dll, which Debian 12's Wine lacks.
WINDOWS = x86_64-win7-windows-gnu
EXE = $(TARGET)/cross/$(WINDOWS)/release/gsprint.exe
IMAGES = dist/StyleWriter.po dist/StyleWriter.2mg dist/StyleWriter.shk
SHA256SUM = $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)
# The commit of the latest release.
RELEASE ?= 6a69abb
# Names of tests on GS/OS, or parts of them. With none, all are run.
GSOS_TESTS ?=
INSTALL_DISK = $(wildcard $(IIGS_FILES)/INSTALL* $(IIGS_FILES)/Install* $(IIGS_FILES)/install*)

# $(call build,PROGRAM) Building for the whole workspace lets the tests share the libraries.
build = $(CARGO) build --quiet --locked --workspace --bin $(1)

# $(call link,PACKAGE,FILE)
define link
@echo "== Building dist/$(2)"
@$(BUILT)/iigs-link $(1) -o dist/$(2) --notes dist/listings/$(2)
endef

.PHONY: all setup programs exe test test-windows check-macos check-release bench dist clean
.NOTPARALLEL:

all: programs
	@echo "== Writing the disk images"
	@$(call build,gsprint)
	@$(BUILT)/gsprint disk --force $(IMAGES)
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

exe: programs
	@tools/setup.sh gcc-mingw-w64-x86-64-win32:x86_64-w64-mingw32-gcc
	@echo "== Building gsprint for Windows"
	@tools/cross.sh $(WINDOWS) build --quiet --release -p gsprint

test: all
	@tools/setup.sh llvm:llvm-objdump lsof:lsof poppler-utils:pdftoppm qpdf:qpdf ghostscript:gs fonts-urw-base35:/usr/share/fonts/type1/urw-base35
	@echo "== Testing on the host and in the harness"
	$(CARGO) test --locked --workspace
	@echo "== Installing gsprint outside the checkout"
	@REUSE_BUILD=$(abspath $(BUILT)/..) gsprint/check-install.sh "$$(gsprint/pack.sh $(BUILT)/gsprint)"
ifeq ($(wildcard $(IIGS_FILES)/*),)
	@echo "== SKIPPED: the tests on real GS/OS, as Apple's ROMs and system disks are not in $(IIGS_FILES)"
else
	@tools/setup.sh mame:mame $(if $(KEGS),unzip:unzip)
	@echo "== Testing on real GS/OS"
	$(CARGO) test --locked --workspace --tests -- --ignored $(GSOS_TESTS) --skip wine:: \
		$(if $(KEGS),,--skip kegs::) $(if $(INSTALL_DISK),,--skip installer::)
	$(if $(GSOS_TESTS),@echo "== SKIPPED: the tests on real GS/OS that GSOS_TESTS does not name")
	$(if $(KEGS),,@echo "== SKIPPED: the tests in KEGS as \$$KEGS names none")
	$(if $(INSTALL_DISK),,@echo "== SKIPPED: the tests of the Installer scripts as $(IIGS_FILES) has no file named Install")
endif
	@echo "== SKIPPED: the tests under Wine, which make test-windows runs"

test-windows: export GSPRINT_EXE = $(EXE)
test-windows: export WINEPREFIX = $(TARGET)/wine
test-windows: export WINEDEBUG = -all
test-windows: exe
	@tools/setup.sh wine:wine wine64:/usr/lib/wine/wine64
	@echo "== Testing gsprint.exe under Wine"
	$(CARGO) test --locked --workspace --test gsprint -- --ignored wine::

check-macos: programs
	RUSTFLAGS=-Dwarnings tools/cross.sh aarch64-apple-darwin check -p gsprint

check-release: setup
	@tools/check-release.sh $(RELEASE)

bench: setup
	@tools/setup.sh mame:mame qpdf:qpdf
	@$(call build,bench)
	@$(BUILT)/bench $(PAGES)

dist: all exe
	@tools/setup.sh zip:zip
	@echo "== Building gsprint for release"
	@$(CARGO) build --quiet --locked --release -p gsprint
	@host=$$(gsprint/pack.sh) && windows=$$(gsprint/pack.sh "" "" "$(EXE)") && cd dist && \
		$(SHA256SUM) $(notdir $(IMAGES)) "$${host##*/}" "$${windows##*/}" >SHA256SUMS
	@cat dist/SHA256SUMS

clean:
	rm -rf dist
	$(CARGO) clean
