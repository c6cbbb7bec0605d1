libkgrep_a_SOURCES += \
	%D%/clashes.c %D%/clashes.h \
	%D%/command.c %D%/command.h \
	%D%/config_file.c %D%/config_file.h \
	%D%/cores.c %D%/cores.h \
	%D%/hints.c %D%/hints.h \
	%D%/kg.c %D%/kg.h \
	%D%/locale.c %D%/locale.h \
	%D%/options.c %D%/options.h \
	%D%/request.c %D%/request.h \
	%D%/run.c %D%/run.h \
	%D%/settings.h

# kg is kgrep under another name.
noinst_SCRIPTS = kg
MOSTLYCLEANFILES = kg
dist_man1_MANS = man/kg.1

kg: kgrep$(EXEEXT)
	$(AM_V_GEN)ln -sf kgrep$(EXEEXT) $@

install-exec-hook:
	ln -sf "$$(echo kgrep | sed '$(transform)')$(EXEEXT)" '$(DESTDIR)$(bindir)/kg'

uninstall-hook:
	rm -f '$(DESTDIR)$(bindir)/kg'

UNIT_TESTS += \
	tests/unit/cores_test

include %D%/groups/local.mk
include %D%/patterns/local.mk

CLI_TESTS += \
	tests/cli/completions.bats \
	tests/cli/kg.bats \
	tests/cli/options.bats \
	tests/cli/pattern_files.bats
