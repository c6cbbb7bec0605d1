/* Text is normalised a cluster at a time: a character with the marks that follow it. No form moves
 * or composes anything across the start of one. */
#include "match/normalize/normal_form.h"

#ifdef UNISTRING_SONAME

#include "base/alloc.h"
#include "base/dynlib.h"

#include <unictype.h>
#include <uninorm.h>

#define FUNCTIONS(F)                                                                               \
    F(u8_normalize) F(uninorm_nfc) F(uninorm_nfd) F(uc_is_general_category_withtable)
DYNLIB(unistring, UNISTRING_SONAME, FUNCTIONS);

enum {
    CODE_POINTS = 0x110000,
    FIRST_MARK = 0x300, /* all before it are composed */
    FIRST_MARK_LEAD = 0xcc,
    FIRST_VOWEL_JAMO = 0x1160, /* these join a Korean syllable as marks do */
    LAST_FINAL_JAMO = 0x11ff,

    /* In bytes. No form is more than three times as long as the text. Unicode's stream-safe format
     * cuts runs of marks at about this length too. */
    LONGEST_CLUSTER = LONGEST_UNIT / 3,
};

enum role { ROLE_UNKNOWN, ROLE_COMPOSED, ROLE_REPLACED, ROLE_MARK };

/* Only the pages for the scripts in the text are ever touched. */
struct roles {
    uint8_t of[CODE_POINTS];
};

/* Fills in the replacement, and returns whether it differs from the original. */
static bool normalize(uninorm_t form, struct bytes text, struct rewritten_unit *unit) {
    const struct bytes cluster = bytes_slice(text, unit->original.start, unit->original.end);
    unit->length = sizeof unit->replacement;
    uint8_t *result = require_memory(unistring.u8_normalize(form, cluster.data, cluster.length,
                                                            unit->replacement, &unit->length));
    if (result != unit->replacement) {
        free(result);
        return false;
    }
    return unit->length != cluster.length || memcmp(result, cluster.data, cluster.length) != 0;
}

static enum role role_of(struct roles *roles, uint32_t character) {
    if (roles->of[character] == ROLE_UNKNOWN) {
        uint8_t alone[UTF8_MAX_LENGTH];
        struct rewritten_unit unit = {.original = {0, utf8_encode(character, alone)}};
        const bool is_mark =
            unistring.uc_is_general_category_withtable(character, UC_CATEGORY_MASK_M) ||
            (character >= FIRST_VOWEL_JAMO && character <= LAST_FINAL_JAMO);
        roles->of[character] =
            is_mark ? ROLE_MARK
            : normalize(unistring.uninorm_nfc, (struct bytes){alone, sizeof alone}, &unit)
                ? ROLE_REPLACED
                : ROLE_COMPOSED;
    }
    return roles->of[character];
}

/* The length of the character at an offset, or 0 if there is none. A control character, which may
 * end a line, counts as none. */
static size_t printable_at(struct bytes text, size_t at, uint32_t *character) {
    const size_t length = utf8_decode(bytes_slice(text, at, text.length), character);
    return length > 0 && *character >= ' ' ? length : 0;
}

/* Extends a cluster over the marks that follow it. */
static void add_marks(struct roles *roles, struct bytes text, struct span *cluster) {
    uint32_t character;
    for (size_t length; cluster->end < text.length && text.data[cluster->end] >= FIRST_MARK_LEAD &&
                        (length = printable_at(text, cluster->end, &character)) > 0 &&
                        role_of(roles, character) == ROLE_MARK &&
                        cluster->end + length - cluster->start <= LONGEST_CLUSTER;) {
        cluster->end += length;
    }
}

/* Finds the first cluster at or after `from` that is not one ASCII byte, and its first character.
 */
static bool next_cluster(struct roles *roles, struct bytes text, size_t from, struct span *cluster,
                         uint32_t *first) {
    while (from < text.length) {
        if (text.data[from] < 0x80) {
            from += ascii_prefix(bytes_slice(text, from, text.length)) - 1;
        }
        const size_t length = printable_at(text, from, first);
        *cluster = (struct span){from, from + length};
        if (length > 0) {
            add_marks(roles, text, cluster);
        }
        if (cluster->end - from > 1) {
            return true;
        }
        from++;
    }
    return false;
}

static bool is_single(struct span cluster, uint32_t first) {
    const size_t length = first < 0x80 ? 1 : first < 0x800 ? 2 : first < 0x10000 ? 3 : 4;
    return cluster.end - cluster.start == length;
}

static bool next_to_compose(const struct rewriter *rewriter, void *state, struct bytes text,
                            size_t from, struct rewritten_unit *unit) {
    (void)rewriter;
    for (uint32_t first; next_cluster(state, text, from, &unit->original, &first);
         from = unit->original.end) {
        const bool is_composed = is_single(unit->original, first) &&
                                 (first < FIRST_MARK || role_of(state, first) == ROLE_COMPOSED);
        if (!is_composed && normalize(unistring.uninorm_nfc, text, unit)) {
            return true;
        }
    }
    return false;
}

const struct rewriter *composer_load(struct buffer *error) {
    static const struct rewriter composer = {"normalize", sizeof(struct roles), next_to_compose,
                                             true, 0};
    const char *failure = dynlib_load(&unistring_library);
    if (failure) {
        buffer_printf(error, "--normalize: %s", failure);
    }
    return failure ? NULL : &composer;
}

static void list_cluster_forms(struct roles *roles, uninorm_t form, struct bytes pattern,
                               struct literal_list *forms) {
    struct rewritten_unit unit = {0};
    for (uint32_t first; next_cluster(roles, pattern, unit.original.end, &unit.original, &first);) {
        if (normalize(form, pattern, &unit)) {
            literal_list_add(forms, (struct bytes){unit.replacement, unit.length});
        }
    }
}

/* The whole of a fixed string is far rarer in a text than its characters are. */
static void list_whole_form(struct roles *roles, uninorm_t form, struct bytes pattern,
                            struct literal_list *forms) {
    size_t copied = 0;
    struct rewritten_unit unit = {0};
    for (uint32_t first; next_cluster(roles, pattern, unit.original.end, &unit.original, &first);) {
        if (normalize(form, pattern, &unit)) {
            buffer_append(&forms->bytes, bytes_slice(pattern, copied, unit.original.start));
            buffer_append(&forms->bytes, (struct bytes){unit.replacement, unit.length});
            copied = unit.original.end;
        }
    }
    if (copied > 0) {
        buffer_append(&forms->bytes, bytes_slice(pattern, copied, pattern.length));
        literal_list_close(forms);
    }
}

void list_other_forms(const struct query *query, struct literal_list *forms) {
    if (dynlib_load(&unistring_library)) {
        return;
    }
    const uninorm_t both[] = {unistring.uninorm_nfc, unistring.uninorm_nfd};
    struct roles *roles = xcalloc(1, sizeof *roles);
    for (size_t i = 0; i < COUNT_OF(both) * query->pattern_count; i++) {
        (query->syntax == SYNTAX_FIXED ? list_whole_form : list_cluster_forms)(
            roles, both[i % COUNT_OF(both)], query->patterns[i / COUNT_OF(both)], forms);
    }
    free(roles);
}

#else

const struct rewriter *composer_load(struct buffer *error) {
    buffer_append_text(error, "--normalize: kgrep was built without libunistring");
    return NULL;
}

void list_other_forms(const struct query *query, struct literal_list *forms) {
    (void)query;
    (void)forms;
}

#endif
