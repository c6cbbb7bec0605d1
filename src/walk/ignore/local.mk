libkgrep_a_SOURCES += \
	%D%/git_config.c %D%/git_config.h \
	%D%/git_index.c %D%/git_index.h \
	%D%/git_settings.c %D%/git_settings.h \
	%D%/ignore_options.c %D%/ignore_options.h \
	%D%/repository.c %D%/repository.h \
	%D%/scope.c %D%/scope.h \
	%D%/small_file.c %D%/small_file.h
