libkgrep_a_SOURCES += \
	%D%/clashes.c %D%/clashes.h \
	%D%/command.c %D%/command.h \
	%D%/config_file.c %D%/config_file.h \
	%D%/cores.c %D%/cores.h \
	%D%/file_run.c %D%/file_run.h \
	%D%/hints.c %D%/hints.h \
	%D%/indexing.c %D%/indexing.h \
	%D%/kg.c %D%/kg.h \
	%D%/locale.c %D%/locale.h \
	%D%/options.c %D%/options.h \
	%D%/programs.c %D%/programs.h \
	%D%/request.c %D%/request.h \
	%D%/run.c %D%/run.h \
	%D%/settings.h \
	%D%/slips.c %D%/slips.h \
	%D%/text_list.c %D%/text_list.h \
	%D%/walk_settings.c %D%/walk_settings.h

# These are kgrep under other names. The last two are installed where they are not on PATH.
STAND_INS = grep rg
noinst_SCRIPTS = kg $(STAND_INS) $(ON_PATH)
MOSTLYCLEANFILES = $(noinst_SCRIPTS)
dist_man1_MANS = man/kg.1

kg $(STAND_INS): kgrep$(EXEEXT)
	$(AM_V_GEN)ln -sf kgrep$(EXEEXT) $@

# The tests and benchmarks put this directory on PATH, where grep and rg must be the real ones.
ON_PATH = bin/kg bin/kgrep bin/kgrep-analyze

$(ON_PATH): $(bin_PROGRAMS) kg
	$(AM_V_at)$(MKDIR_P) bin && ln -sf ../$(@F) $@

install-exec-hook:
	$(MKDIR_P) '$(DESTDIR)$(pkglibexecdir)'
	program=$$(echo kgrep | sed '$(transform)')$(EXEEXT) && \
	ln -sf "$$program" '$(DESTDIR)$(bindir)/kg' && \
	for name in $(STAND_INS); do \
	  ln -sfr '$(DESTDIR)$(bindir)'/"$$program" '$(DESTDIR)$(pkglibexecdir)'/$$name || exit; \
	done

uninstall-hook:
	rm -f '$(DESTDIR)$(bindir)/kg' $(STAND_INS:%='$(DESTDIR)$(pkglibexecdir)/%')

UNIT_TESTS += \
	tests/unit/cores_test

include %D%/groups/local.mk
include %D%/patterns/local.mk
include %D%/rg/local.mk

CLI_TESTS += \
	tests/cli/completions.bats \
	tests/cli/kg.bats \
	tests/cli/options.bats \
	tests/cli/pattern_files.bats \
	tests/cli/rg.bats
