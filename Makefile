# make            builds build/railbench, and installs nothing
# make firmware   builds firmware into build/firmware; takes SITE=FILE and BOARD=mega2560|linux
# make install    installs under PREFIX, /usr/local by default, and DESTDIR; make uninstall undoes it
# make deb        builds a Debian package into build/
# make demo       runs the shipped scenarios
# make test       runs the tests
# make test-gpio  runs the GPIO rig's tests in a virtual machine
# make fuzz       runs each fuzz target for ten minutes
# make mutants    changes the core one operator at a time, and lists what the scenarios miss
# make prove      explores the core with Spin
# make benchmark  measures lateness, speed and memory into build/benchmark.json
# make screenshot renews the picture of a report in docs/
# make lint       checks format and style
# The last nine first install the Debian packages that they lack.

BUILD ?= build
CFLAGS ?= -O2 -g
LIBRARIES := glib-2.0 lua5.4 jansson libxml-2.0 sqlite3 libgpiod libserialport
WARNINGS := -Wall -Wextra -Wconversion -Wshadow $(if $(WERROR),-Werror)
SANITIZERS := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

# Expanded late, since the packages may only just have been installed. Without contraction, floating
# point gives the same traces on every processor.
LIBRARY_FLAGS = $(eval LIBRARY_FLAGS := \
	$(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(LIBRARIES))))$(LIBRARY_FLAGS)
SOURCE_FLAGS = -std=c11 -D_GNU_SOURCE -ffp-contract=off -I. $(LIBRARY_FLAGS)
LINK_FLAGS = $(LDFLAGS) $(shell pkg-config --libs $(LIBRARIES)) -lm

BUILD_PACKAGES := gcc libc6-dev pkg-config libglib2.0-dev liblua5.4-dev libjansson-dev libxml2-dev \
	libsqlite3-dev libgpiod-dev libserialport-dev libsimavr-dev libelf-dev gcc-avr avr-libc
PACKAGING_PACKAGES := dpkg-dev git groff-base systemd yq parallel
BROWSER_PACKAGES := chromium fonts-dejavu-core jq
TEST_PACKAGES := $(BUILD_PACKAGES) $(PACKAGING_PACKAGES) libcmocka-dev jq libxml2-utils bsdutils patch \
	plantuml clang libclang-rt-14-dev lua5.4 sqlite3 $(BROWSER_PACKAGES) sigrok-cli gtkwave rt-tests time
PROOF_PACKAGES := $(BUILD_PACKAGES) spin
LINT_PACKAGES := $(BUILD_PACKAGES) libcmocka-dev clang-format clang-tidy lua-check shellcheck
INSTALL_PACKAGES := sh .ci/install-packages
IN_PARALLEL = $(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

CORE_SOURCES := $(wildcard interlocking/protocol/*.c interlocking/core/*.c)
MAIN_SOURCE := bench/cli/main.c
GPIOD_VERSION := $(if $(filter 2.%,$(shell pkg-config --modversion libgpiod 2>/dev/null)),2,1)
SOURCES := $(CORE_SOURCES) drivers/linux/chip_v$(GPIOD_VERSION).c \
	$(filter-out $(MAIN_SOURCE) drivers/linux/chip_v%, \
		$(wildcard drivers/*.c drivers/gpio/*.c drivers/linux/*.c reports/*.c reports/*/*.c \
			bench/*/*.c))

# The emulator is a program of its own, since libsimavr is under the GPL. It is left out without that.
EMULATOR := $(if $(shell pkg-config --exists simavr 2>/dev/null && echo yes),$(BUILD)/railbench-mega2560)
EMULATOR_OBJECTS := $(patsubst %.c,$(BUILD)/objects/%.o,$(wildcard drivers/mega2560/*.c))
SIMAVR_FLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags simavr))

.PHONY: all firmware demo screenshot clean libraries
.DELETE_ON_ERROR:

all: $(BUILD)/railbench $(EMULATOR)

libraries:
	@pkg-config --exists $(LIBRARIES) || { \
		echo 'Libraries are missing. "make demo" installs them, or else:'; \
		echo '  sudo apt-get install $(BUILD_PACKAGES)'; exit 1; } >&2

$(BUILD)/objects/%.o: %.c Makefile | libraries
	@mkdir -p $(@D)
	@echo "cc $<"
	@$(CC) $(SOURCE_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

# They take in the report's style and script, and the manual's rules.
$(patsubst %,$(BUILD)/%/reports/html/assets.o,objects checked): $(wildcard reports/html/assets/*)
$(patsubst %,$(BUILD)/%/reports/manual.o,objects checked): docs/rules.md docs/line.md docs/crossing.md

$(BUILD)/railbench: $(patsubst %.c,$(BUILD)/objects/%.o,$(MAIN_SOURCE) $(SOURCES))
	@echo "link $@"
	@$(CC) $(CFLAGS) $^ $(LINK_FLAGS) -o $@

$(EMULATOR_OBJECTS): SOURCE_FLAGS += $(SIMAVR_FLAGS)

$(BUILD)/railbench-mega2560: $(EMULATOR_OBJECTS)
	@echo "link $@"
	@$(CC) $(CFLAGS) $^ $(LDFLAGS) $(shell pkg-config --libs simavr glib-2.0) -o $@

# Through the environment, so that no shell reads the names.
firmware: export SITE ?= scenarios/junction/site.lua
firmware: export BOARD ?= mega2560
firmware: $(BUILD)/railbench
	@$(BUILD)/railbench firmware --board "$$BOARD" --out $(BUILD)/firmware -- "$$SITE"

demo:
	@$(INSTALL_PACKAGES) $(BUILD_PACKAGES)
	@$(IN_PARALLEL) all
	$(BUILD)/railbench run scenarios --out $(BUILD)/demo

screenshot:
	@$(INSTALL_PACKAGES) $(BUILD_PACKAGES) $(BROWSER_PACKAGES)
	@$(IN_PARALLEL) all
	BUILD=$(BUILD) bash tests/screenshot.sh docs/report.png

clean:
	rm -rf $(BUILD)

include bench/package/package.mk tests/fuzz/fuzz.mk tests/tests.mk tests/vm/vm.mk tests/mutants/mutants.mk \
	tests/proofs/proofs.mk tests/benchmark/benchmark.mk tests/lint.mk
-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
