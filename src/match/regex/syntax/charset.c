#include "match/regex/syntax/charset.h"

#include "base/alloc.h"
#include "base/utf8.h"
#include "match/case/case.h"
#include "match/word.h"

#include <search.h>
#include <wctype.h>

static const struct {
    const char *name;
    int (*contains)(wint_t character);
    bool only_ascii;
} named_classes[] = {
    {"alnum", iswalnum, false}, {"alpha", iswalpha, false}, {"blank", iswblank, false},
    {"cntrl", iswcntrl, false}, {"digit", iswdigit, true},  {"graph", iswgraph, false},
    {"lower", iswlower, false}, {"print", iswprint, false}, {"punct", iswpunct, false},
    {"space", iswspace, false}, {"upper", iswupper, false}, {"xdigit", iswxdigit, true},
};

void charset_add_range(struct charset *set, uint32_t first, uint32_t last) {
    APPEND(set->ranges, set->range_count, set->range_capacity, (struct range){first, last});
}

void charset_add_character(struct charset *set, uint32_t character) {
    const uint32_t member =
        set->ignore_case && set->rules.utf8 ? case_fold(CASE_BY_CAPITAL, character) : character;
    charset_add_range(set, member, member);
}

bool charset_add_class(struct charset *set, struct bytes name) {
    if (set->ignore_case && (bytes_are(name, "lower") || bytes_are(name, "upper"))) {
        name = bytes_of("alpha");
    }
    for (size_t i = 0; i < COUNT_OF(named_classes); i++) {
        if (bytes_are(name, named_classes[i].name)) {
            set->classes |= 1U << i;
            return true;
        }
    }
    return false;
}

static bool in_ranges(const struct charset *set, uint32_t character) {
    for (size_t i = 0; i < set->range_count; i++) {
        if (set->ranges[i].first <= character && character <= set->ranges[i].last) {
            return true;
        }
    }
    return false;
}

static bool in_classes(const struct charset *set, uint32_t character) {
    for (unsigned rest = set->classes; rest; rest &= rest - 1) {
        if (named_classes[__builtin_ctz(rest)].contains(character)) {
            return true;
        }
    }
    return set->has_unicode_words && is_unicode_word(character);
}

static bool other_case_in_ranges(const struct charset *set, uint32_t character) {
    if (character < 0x80) {
        return ascii_is_letter((uint8_t)character) && in_ranges(set, character ^ 0x20);
    }
    return in_ranges(set, case_fold(CASE_BY_CAPITAL, character)) ||
           in_ranges(set, towupper(character));
}

static bool described_contains(const struct charset *set, uint32_t character) {
    bool listed = in_ranges(set, character);
    if (!listed && (character < 0x80 || set->rules.utf8)) {
        listed = in_classes(set, character) ||
                 (set->ignore_case && other_case_in_ranges(set, character));
    }
    return listed != set->negated;
}

/* `data` is for PCRE2, and is made on first use. */
static bool ask(const struct charset *set, uint32_t character, pcre2_match_data **data) {
    if (!set->code) {
        return described_contains(set, character);
    }
    if (!*data) {
        *data = require_memory(pcre2_match_data_create(1, NULL));
    }
    uint8_t bytes[UTF8_MAX_LENGTH];
    const size_t length = character_encode(character, set->rules.utf8, bytes);
    const int status = pcre2_match(set->code, bytes, length, 0, PCRE2_NO_UTF_CHECK, *data, NULL);
    if (status == PCRE2_ERROR_NOMEMORY) {
        require_memory(NULL);
    }
    return status >= 0;
}

static uint32_t last_byte(const struct charset *set) {
    return set->rules.utf8 ? 0x7f : UINT8_MAX;
}

bool charset_contains(const struct charset *set, uint32_t character) {
    if (character <= last_byte(set)) {
        return byte_set_has(&set->bytes, character);
    }
    pcre2_match_data *data = NULL;
    const bool is_member = set->is_wide && character < STRAY_BYTE && ask(set, character, &data);
    pcre2_match_data_free(data);
    return is_member;
}

bool charset_is_uniform(const struct charset *set, struct range range) {
    if (!set->is_wide) {
        return true;
    }
    pcre2_match_data *data = NULL;
    const bool is_member = ask(set, range.first, &data);
    while (range.last > range.first && ask(set, range.last, &data) == is_member) {
        range.last--;
    }
    pcre2_match_data_free(data);
    return range.last == range.first;
}

uint64_t charset_members_from(const struct charset *set, uint32_t first) {
    pcre2_match_data *data = NULL;
    uint64_t members = 0;
    for (uint32_t i = 0; set->is_wide && i < 64; i++) {
        members |= (uint64_t)ask(set, first + i, &data) << i;
    }
    pcre2_match_data_free(data);
    return members;
}

void charset_add_bytes_to(const struct charset *set, struct byte_set *bytes) {
    byte_set_add_all(bytes, &set->bytes);
    if (set->is_wide) {
        byte_set_add_all(bytes, &HIGH_BYTES);
    }
}

static void list_bytes(struct charset *set) {
    pcre2_match_data *data = NULL;
    for (uint32_t byte = 0; byte <= last_byte(set); byte++) {
        if (ask(set, byte, &data)) {
            byte_set_add(&set->bytes, byte);
        }
    }
    set->names_eol = byte_set_has(&set->bytes, set->rules.eol);
    if (!set->rules.multiline) {
        byte_set_remove(&set->bytes, set->rules.eol);
    }
    pcre2_match_data_free(data);
}

static bool may_be_wide(const struct charset *set) {
    bool wide = set->is_wide || set->negated || set->has_unicode_words;
    for (size_t i = 0; i < set->range_count; i++) {
        wide |= set->ranges[i].last >= 0x80;
    }
    for (unsigned rest = set->classes; rest; rest &= rest - 1) {
        wide |= !named_classes[__builtin_ctz(rest)].only_ascii;
    }
    for (uint8_t letter = 'a'; set->ignore_case && letter <= 'z'; letter++) {
        wide |= may_have_wide_form(letter) && byte_set_has(&set->bytes, letter);
    }
    return wide && set->rules.utf8;
}

/* The pool's tree compares entries by their first member, so a spelling alone serves as a key. */
struct pooled_set {
    struct bytes spelling;
    struct buffer storage;
    struct charset set;
};

static int compare_spellings(const void *left, const void *right) {
    const struct bytes *a = left;
    const struct bytes *b = right;
    return a->length == b->length  ? memcmp(a->data, b->data, a->length)
           : a->length < b->length ? -1
                                   : 1;
}

const struct charset *charset_pool_find(const struct charset_pool *pool, struct bytes spelling) {
    struct pooled_set *const *found = tfind(&spelling, &pool->root, compare_spellings);
    return found ? &(*found)->set : NULL;
}

static void charset_free(struct charset *set) {
    free(set->ranges);
    pcre2_code_free(set->code);
}

static const struct charset *insert(struct charset_pool *pool, struct bytes spelling,
                                    const struct charset *set) {
    struct pooled_set *entry = xcalloc(1, sizeof *entry);
    buffer_append(&entry->storage, spelling);
    entry->spelling = buffer_bytes(&entry->storage);
    entry->set = *set;
    require_memory(tsearch(entry, &pool->root, compare_spellings));
    return &entry->set;
}

const struct charset *charset_pool_add(struct charset_pool *pool, struct bytes spelling,
                                       struct charset set) {
    const struct charset *found = charset_pool_find(pool, spelling);
    if (found) {
        charset_free(&set);
        return found;
    }
    list_bytes(&set);
    set.is_wide = may_be_wide(&set);
    return insert(pool, spelling, &set);
}

const struct charset *charset_pool_wide_part(struct charset_pool *pool, const struct charset *set) {
    struct buffer spelling = {0};
    buffer_printf(&spelling, "wide part of %p", (const void *)set);
    const struct charset *found = charset_pool_find(pool, buffer_bytes(&spelling));
    if (!found) {
        struct charset part = {.classes = set->classes,
                               .has_unicode_words = set->has_unicode_words,
                               .negated = set->negated,
                               .code =
                                   set->code ? require_memory(pcre2_code_copy(set->code)) : NULL,
                               .ignore_case = set->ignore_case,
                               .rules = set->rules,
                               .is_wide = set->is_wide};
        for (size_t i = 0; i < set->range_count; i++) {
            charset_add_range(&part, set->ranges[i].first, set->ranges[i].last);
        }
        found = insert(pool, buffer_bytes(&spelling), &part);
    }
    buffer_free(&spelling);
    return found;
}

void charset_pool_free(struct charset_pool *pool) {
    while (pool->root) {
        struct pooled_set *entry = *(struct pooled_set **)pool->root;
        tdelete(entry, &pool->root, compare_spellings);
        charset_free(&entry->set);
        buffer_free(&entry->storage);
        free(entry);
    }
}
