if BUILD_COMPLETIONS
noinst_PROGRAMS = completions/generate
completions_generate_SOURCES = \
	completions/bash.c completions/fish.c completions/zsh.c \
	completions/generate.c completions/shells.c completions/shells.h

bashcompletion_DATA = completions/kgrep completions/kgrep-analyze
fishcompletion_DATA = completions/kgrep.fish completions/kgrep-analyze.fish
zshcompletion_DATA = completions/_kgrep completions/_kgrep-analyze
COMPLETIONS = $(bashcompletion_DATA) $(fishcompletion_DATA) $(zshcompletion_DATA)
CLEANFILES += $(COMPLETIONS)

$(COMPLETIONS): completions/generate$(EXEEXT)
	$(AM_V_GEN)completions/generate $(@F) >$@.new && mv $@.new $@
endif

CLI_TESTS += tests/cli/completions.bats
