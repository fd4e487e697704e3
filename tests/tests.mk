# `make test`. Everything under test is built again with ASan and UBSan, in $(BUILD)/checked.
# TESTS=TEXT runs only the cases whose name holds that text.

UNIT_SOURCES := $(shell find tests/unit -name 'test_*.c' | sort)
SUPPORT_SOURCES := $(wildcard tests/unit/support/*.c)
UNIT_TESTS := $(patsubst %.c,$(BUILD)/checked/%,$(UNIT_SOURCES))

.PHONY: test test-programs
.SECONDARY:

$(BUILD)/checked/%.o: %.c Makefile | libraries
	@mkdir -p $(@D)
	@echo "cc $< (checked)"
	@$(CC) $(SOURCE_FLAGS) $(WARNINGS) $(CPPFLAGS) $(SANITIZERS) -MMD -MP -c $< -o $@

$(BUILD)/checked/railbench.a: $(patsubst %.c,$(BUILD)/checked/%.o,$(SOURCES) $(SUPPORT_SOURCES))
	@rm -f $@
	@$(AR) qcs $@ $^

# Beside the real program, from where it finds the generic suite.
$(BUILD)/railbench-checked: $(patsubst %.c,$(BUILD)/checked/%.o,$(MAIN_SOURCE) $(SOURCES))
	@$(CC) $(SANITIZERS) $^ $(LINK_FLAGS) -o $@

$(UNIT_TESTS): %: %.o $(BUILD)/checked/railbench.a
	@$(CC) $(SANITIZERS) $^ $(LINK_FLAGS) -lcmocka -o $@

# What a test links against a changed core: the real program, with its parts in an archive.
$(BUILD)/railbench.link: $(patsubst %.c,$(BUILD)/objects/%.o,$(MAIN_SOURCE) $(SOURCES))
	@rm -f $(BUILD)/railbench.a
	@$(AR) qcs $(BUILD)/railbench.a $^
	@echo $(abspath $(BUILD)/railbench.a) $(LINK_FLAGS) >$@

test-programs: all $(BUILD)/railbench.link $(BUILD)/railbench-checked $(UNIT_TESTS) $(FUZZ_PROGRAMS)

test:
	@$(INSTALL_PACKAGES) $(TEST_PACKAGES)
	@$(IN_PARALLEL) test-programs
	@BUILD=$(BUILD) TESTS='$(TESTS)' bash tests/run $(UNIT_TESTS) tests/e2e/*.sh
