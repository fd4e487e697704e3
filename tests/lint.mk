# `make lint`, and `make format` to mend what clang-format finds.

C_FILES = $(shell find bench drivers interlocking reports tests -name '*.[ch]' | sort)
SHELL_FILES = .ci/run .ci/install-packages tests/run $(shell find tests -name '*.sh' | sort)
TIDY_STAMPS = $(patsubst %,$(BUILD)/tidy/%.done,$(filter %.c,$(C_FILES)))

.PHONY: lint tidy format

$(BUILD)/tidy/%.done: % .clang-tidy $(filter %.h,$(C_FILES))
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(SOURCE_FLAGS) $(WARNINGS) >$@ 2>&1 || { cat $@; exit 1; }

tidy: $(TIDY_STAMPS)

lint:
	@$(INSTALL_PACKAGES) $(LINT_PACKAGES)
	@echo clang-format && clang-format --dry-run --Werror $(C_FILES)
	@echo luacheck && luacheck --quiet --no-color scenarios tests
	@echo shellcheck && shellcheck --external-sources $(SHELL_FILES)
	@echo includes && bash tests/includes.sh
	@echo clang-tidy && $(IN_PARALLEL) --keep-going tidy

format:
	@clang-format -i $(C_FILES)
