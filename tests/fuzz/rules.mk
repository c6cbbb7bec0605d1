# Read after the Makefile by tests/fuzz/run: builds libkgrep again for libFuzzer, under ./fuzz.
FUZZ_CC = clang -g -O1 -pthread -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
	-DLAST_RESORT_STEPS=20000
FUZZ_OBJECTS = $(patsubst %.c,fuzz/%.o,$(filter %.c,$(libkgrep_a_SOURCES)))

# These parsers go byte by byte, so tracing their comparisons only takes most of the time.
fuzz/src/match/%.o fuzz/src/machine/%.o fuzz/src/search/%.o fuzz/src/base/%.o \
fuzz/tests/fuzz/%.o: FUZZ_CC += -fno-sanitize-coverage=trace-cmp

fuzz/%.o: %.c config.h
	$(MKDIR_P) $(@D)
	$(FUZZ_CC) $(LINT_FLAGS) -MMD -MP -c -o $@ $<

fuzz/libkgrep.a: $(FUZZ_OBJECTS)
	rm -f $@
	$(AR) crs $@ $^

fuzz/%_fuzzer: fuzz/tests/fuzz/%_fuzzer.o fuzz/libkgrep.a
	$(FUZZ_CC) -o $@ $^ $(filter-out libkgrep.a,$(KGREP_LIBS)) $(LIBS) -lm

.PRECIOUS: fuzz/%.o
-include $(FUZZ_OBJECTS:.o=.d) $(wildcard fuzz/tests/fuzz/*.d)
