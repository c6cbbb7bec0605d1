/* What ripgrep's options ask for, where that is not simply a field of a request. */
#pragma once

#include "cli/kgrep/request.h"

enum rg_mode {
    MODE_LINES,
    MODE_JSON,
    MODE_COUNT,
    MODE_COUNT_MATCHES,
    MODE_MATCHING_NAMES,
    MODE_OTHER_NAMES,
    MODE_FILES,
    MODE_TYPES,
};

enum rg_engine { RG_ENGINE_DEFAULT, RG_ENGINE_PCRE2, RG_ENGINE_AUTO };

/* For a switch whose default depends on others. */
enum rg_choice { UNCHOSEN, CHOSEN_OFF, CHOSEN_ON };

struct rg_request {
    struct request common; /* first, so that kgrep's options can be applied to this too */
    enum rg_mode mode;
    enum rg_engine engine;
    bool is_fixed;
    bool wants_totals;
    enum rg_choice column;
    enum rg_choice heading;
    enum rg_choice line_number;
    enum rg_choice maps;
    struct text_list ignore_files;
    bool skips_ignore_files;
    const char *hostname_program;
    bool wants_pcre2_version;
};

/* The name by which iconv knows a label of the WHATWG's Encoding Standard. */
const char *rg_encoding_name(const char *label);
