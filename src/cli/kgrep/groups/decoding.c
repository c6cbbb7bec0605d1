/* How files are unpacked and transcoded, and the limits on that. */
#include "cli/kgrep/groups/groups.h"

enum { OPTION_ENCODING = OPTION_LONG_ONLY, OPTION_MAX_LINE, OPTION_PRE, OPTION_PRE_GLOB };

static const struct option_spec options[] = {
    OPTION_FLAG(NO_LETTER, "raw",
                "search the bytes as they are: no unpacking, no transcoding, no CRLF",
                .age = SINCE_0_1, SETS(settings.unwrap.raw, true)),
    OPTION_VALUE(NO_LETTER, "unpack", "WHICH", "the containers to open",
                 .choices = "all|named|none", .age = SINCE_0_2,
                 CHOICE_IN(settings.walk.unpack, UNPACK_ALL, UNPACK_NAMED, UNPACK_NONE)),
    OPTION_FLAG(NO_LETTER, "documents",
                "search the text of PDF, Office, OpenDocument and EPUB files", .age = SINCE_0_3,
                SETS(settings.unwrap.documents, true)),
    OPTION_FLAG(NO_LETTER, "no-documents", "search them as the bytes or the XML that they are",
                .age = SINCE_0_3, SETS(settings.unwrap.documents, false)),
    OPTION_VALUE(OPTION_PRE, "pre", "COMMAND", "search what COMMAND prints for each file",
                 .age = SINCE_0_3),
    OPTION_VALUE(OPTION_PRE_GLOB, "pre-glob", "GLOB", "only for the files like GLOB",
                 .age = SINCE_0_3),
    OPTION_VALUE(OPTION_ENCODING, "encoding", "CHARSET",
                 "the encoding of text without a byte-order mark", .age = SINCE_0_1),
    OPTION_VALUE(NO_LETTER, "max-nesting", "NUM", "open containers NUM levels deep (8)",
                 .age = SINCE_0_1,
                 COUNT_IN(settings.unwrap.max_nesting, 0, UNWRAP_DEEPEST_NESTING)),
    OPTION_VALUE(NO_LETTER, "max-expansion", "SIZE",
                 "let one file unpack to SIZE (the larger of 4G and 10,000 times its size)",
                 .age = SINCE_0_1, SIZE_IN(settings.unwrap.max_expansion, 1, UINT64_MAX)),
    OPTION_VALUE(NO_LETTER, "max-decoder-memory", "SIZE",
                 "let decompressors share SIZE of memory (2G)", .age = SINCE_0_1,
                 SIZE_IN(settings.unwrap.max_decoder_memory, 1, UINT64_MAX)),
    OPTION_VALUE(OPTION_MAX_LINE, "max-line", "SIZE", "hold lines of up to SIZE in memory (256M)",
                 .age = SINCE_0_1),
    OPTION_FLAG(NO_LETTER, "no-sandbox",
                "keep the rights to write files, run programs and use the network",
                .age = SINCE_0_2, SETS(no_sandbox, true)),
};

static void apply(void *context, const struct option_spec *option, const char *value) {
    struct settings *settings = &((struct request *)context)->settings;
    if (option->id == OPTION_ENCODING) {
        if (!*value || !unwrap_knows_encoding(value)) {
            option_reject(option, value, "an encoding that 'iconv -l' lists");
        }
        settings->unwrap.encoding = value;
    } else if (option->id == OPTION_PRE) {
        settings->unwrap.preprocessor = *value ? value : NULL;
    } else if (option->id == OPTION_PRE_GLOB) {
        const bool negated = *value == '!';
        option_refuse_if(glob_list_add(&settings->preprocessed.globs, value + negated,
                                       RULE_DROPS_DOT | (negated ? RULE_NEGATES : 0)),
                         option, value);
    } else if (option->id == OPTION_MAX_LINE) {
        const uint64_t size = option_size(option, value, 1, UINT64_MAX);
        settings->lines.max_line = size < SIZE_MAX / 2 ? (size_t)size : SIZE_MAX / 2;
    }
}

const struct option_group decoding_options = {"Archives, documents, encodings and limits", options,
                                              COUNT_OF(options), apply};
