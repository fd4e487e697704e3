# `make test-gpio`: the GPIO rig against the Linux board in a VM, once with each libgpiod version.
# It needs Debian 12 on amd64. What it fetches stays in $(VM).

VM := $(BUILD)/vm
VM_PACKAGES := $(BUILD_PACKAGES) qemu-system-x86 busybox-static xz-utils
VM_GPIOD2 := $(VM)/libgpiod2/libgpiod.pc
WITH_GPIOD2 := PKG_CONFIG_PATH=$(abspath $(dir $(VM_GPIOD2)))

.PHONY: test-gpio vm-programs vm-version-2

$(VM)/kernel/complete: tests/vm/build-kernel.sh tests/vm/wired_gpio_sim.c
	@bash $< $(@D)

$(VM_GPIOD2): tests/vm/fetch-libgpiod2.sh
	@bash $< $(@D)

$(BUILD)/line-tool: $(patsubst %.c,$(BUILD)/objects/%.o,tests/vm/line_tool.c \
		$(filter drivers/linux/%,$(SOURCES)))
	@$(CC) $(CFLAGS) $^ $(LINK_FLAGS) -o $@

vm-programs: $(BUILD)/railbench $(BUILD)/line-tool

vm-version-2: $(VM_GPIOD2)
	@$(WITH_GPIOD2) $(MAKE) --no-print-directory BUILD=$(VM)/version-2 vm-programs

# tests/run takes programs without arguments.
$(VM)/gpio-1: tests/vm/vm.mk
	@mkdir -p $(@D)
	@printf '#!/bin/sh\nexec bash tests/vm/boot.sh $(VM)/kernel $(BUILD)\n' >$@
	@chmod +x $@

$(VM)/gpio-2: tests/vm/vm.mk
	@mkdir -p $(@D)
	@printf '#!/bin/sh\n$(WITH_GPIOD2) exec bash tests/vm/boot.sh $(VM)/kernel $(VM)/version-2\n' >$@
	@chmod +x $@

test-gpio:
	@[ "$$(dpkg --print-architecture)" = amd64 ] && grep -q bookworm /etc/os-release || \
		{ echo "make test-gpio needs Debian 12 on amd64" >&2; exit 2; }
	@$(INSTALL_PACKAGES) $(VM_PACKAGES)
	@$(IN_PARALLEL) $(VM)/kernel/complete vm-programs vm-version-2 $(VM)/gpio-1 $(VM)/gpio-2
	@BUILD=$(BUILD) VM_TESTS='$(TESTS)' TESTS= bash tests/run $(VM)/gpio-1 $(VM)/gpio-2
