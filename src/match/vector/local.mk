libkgrep_a_SOURCES += \
	%D%/avx2.c \
	%D%/avx512.c \
	%D%/candidates.h \
	%D%/kernels.h \
	%D%/levels.c %D%/levels.h \
	%D%/neon.c \
	%D%/portable.c \
	%D%/residue.h \
	%D%/residue_kernels.h \
	%D%/skip_kernels.h \
	%D%/sse2.c \
	%D%/stream_kernels.h \
	%D%/vector.h

UNIT_TESTS += \
	tests/unit/vector_test

tests_unit_vector_test_SOURCES = tests/unit/vector_test.c
tests_unit_vector_test_CPPFLAGS = $(AM_CPPFLAGS)
tests_unit_vector_test_CFLAGS = $(AM_CFLAGS)
if HAVE_SIMDE
tests_unit_vector_test_SOURCES += tests/unit/avx512_emulation.c
tests_unit_vector_test_CPPFLAGS += -DEMULATE_AVX512
tests_unit_vector_test_CFLAGS += -Wno-psabi
endif
