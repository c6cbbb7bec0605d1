/* The syntax of git's settings, in a file and in the environment. See git-config(1). */
#pragma once

#include "base/bytes.h"

struct git_setting {
    const char *section;
    const char *subsection; /* empty for none */
    const char *key;
    const char *value; /* "true" for a key alone */
};

struct git_listener {
    void (*hear)(void *context, const struct git_setting *setting);
    void *context;
};

/* A line that makes no sense sets nothing. */
void git_settings_parse(const char *text, struct git_listener listener);

/* Those of GIT_CONFIG_COUNT, and then those that `git -c` hands down. */
void git_settings_from_environment(struct git_listener listener);

/* For a setting without a subsection. */
bool git_setting_is(const struct git_setting *setting, const char *section, const char *key);

bool git_value_is_true(const char *value);
