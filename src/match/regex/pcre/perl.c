/* Each line is a subject of its own, since a Perl expression could otherwise match or look across
 * a terminator; if it is meant to, the whole text stands for one line. So is each run of valid
 * UTF-8 within a line, called a fragment here. PCRE2 can do that itself, but the machine code that
 * release 10.42 makes for it is wrong about \S and \W. */
#include "match/engines.h"

#include "base/alloc.h"
#include "match/lines.h"
#include "match/regex/pcre/runner.h"
#include "match/regex/syntax/reader.h"
#include "match/word.h"

#define ASCII_LOOKAHEAD (4 * KIB)

struct perl_matcher {
    struct matcher base;
    struct buffer source;
    struct buffer narrow_source; /* for bytes: the same on ASCII, and much quicker */
    uint32_t options;
    uint32_t narrow_options;
    bool is_utf8; /* by the locale, or by (*UTF) */
    bool has_narrow;
    uint32_t group_count;
    bool interprets; /* the JIT differs from the interpreter on verbs such as (*COMMIT) */
};

struct perl_finder {
    struct finder base;
    const struct perl_matcher *matcher;
    struct runner runner;
    struct code codes[2]; /* as the matcher's options say, and narrow; compiled on first use */
    struct span ascii;    /* some text that is known to be ASCII */
    struct span line;     /* the last one searched, with its terminator */
    struct span fragment; /* in that line; a match may start at its end too */
    bool fragment_is_ascii;
};

/* NULL on failure, and then *status and *offset say why and where. */
static pcre2_code *compile(struct bytes source, uint32_t options, int *status, size_t *offset) {
    pcre2_compile_context *context = require_memory(pcre2_compile_context_create(NULL));
    pcre2_set_newline(context, PCRE2_NEWLINE_LF);
    pcre2_code *compiled = compile_code(source.length ? source.data : (const uint8_t *)"",
                                        source.length, options, status, offset, context);
    pcre2_compile_context_free(context);
    return compiled;
}

static struct code code_for_fragment(struct perl_finder *self) {
    const struct perl_matcher *matcher = self->matcher;
    const bool is_narrow = self->fragment_is_ascii && matcher->has_narrow;
    struct code *code = &self->codes[is_narrow];
    if (!code->compiled) {
        int status;
        size_t offset;
        pcre2_code *compiled = require_memory(
            compile(buffer_bytes(is_narrow ? &matcher->narrow_source : &matcher->source),
                    is_narrow ? matcher->narrow_options : matcher->options, &status, &offset));
        *code =
            matcher->interprets ? (struct code){compiled, false} : code_for_backtracking(compiled);
        code->is_native =
            code->is_native && (!matcher->base.query.rules.multiline ||
                                pcre2_jit_compile(compiled, PCRE2_JIT_PARTIAL_HARD) == 0);
    }
    return *code;
}

static size_t line_stop(const struct perl_finder *self) {
    const struct text_rules *rules = &self->matcher->base.query.rules;
    return self->line.end -
           (!rules->multiline && self->base.text.data[self->line.end - 1] == rules->eol);
}

static void enter_fragment(struct perl_finder *self, size_t start) {
    const size_t stop = line_stop(self);
    self->fragment = (struct span){start, stop};
    if (!self->matcher->is_utf8) {
        return;
    }
    if (start < self->ascii.start || start >= self->ascii.end) {
        const size_t limit = min_size(stop + ASCII_LOOKAHEAD, self->base.text.length);
        self->ascii =
            (struct span){start, start + ascii_prefix(bytes_slice(self->base.text, start, limit))};
    }
    self->fragment_is_ascii = stop <= self->ascii.end;
    if (!self->fragment_is_ascii) {
        self->fragment.end = self->ascii.end +
                             utf8_valid_prefix(bytes_slice(self->base.text, self->ascii.end, stop));
    }
}

static enum find_result search_fragment(struct perl_finder *self, size_t from, struct span *match) {
    const struct span fragment = self->fragment;
    const struct bytes subject = bytes_slice(self->base.text, fragment.start, fragment.end);
    size_t start = max_size(from, fragment.start) - fragment.start;
    while (self->matcher->is_utf8 && start < subject.length &&
           utf8_is_continuation(subject.data[start])) {
        start++;
    }
    const uint32_t options = (fragment.start > self->line.start ? PCRE2_NOTBOL : 0) |
                             (fragment.end < line_stop(self) ? PCRE2_NOTEOL
                              : self->base.more_follows      ? PCRE2_PARTIAL_HARD
                                                             : 0);
    *match = (struct span){start, start};
    const enum find_result result =
        run_backtracking(&self->runner, code_for_fragment(self), subject, start, options,
                         LAST_RESORT_ALLOWANCE, match);
    /* \K in a lookaround can turn a match inside out, or move it back. */
    match->end = fragment.start + max_size(match->end, start);
    match->start = min_size(fragment.start + max_size(match->start, start), match->end);
    self->base.failure = self->runner.failure;
    return result;
}

static enum find_result search_line(struct perl_finder *self, size_t from, struct span *match) {
    for (;; enter_fragment(self, self->fragment.end + 1)) {
        const enum find_result result =
            from <= self->fragment.end ? search_fragment(self, from, match) : FIND_NONE;
        if (result != FIND_NONE || self->fragment.end == line_stop(self)) {
            return result;
        }
    }
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    struct perl_finder *self = (struct perl_finder *)finder;
    const uint8_t eol = self->matcher->base.query.rules.eol;
    for (; from < self->base.text.length; from = self->line.end) {
        if (from < self->fragment.start || from >= self->line.end) {
            const size_t start =
                from == self->line.end ? from : line_start(self->base.text, 0, from, eol);
            self->line = (struct span){start, line_end(self->base.text, from, eol)};
            enter_fragment(self, start);
        }
        const enum find_result result = search_line(self, from, match);
        if (result != FIND_NONE) {
            return result;
        }
    }
    return FIND_NONE;
}

static enum find_result find_across_lines(struct finder *finder, size_t from, struct span *match) {
    struct perl_finder *self = (struct perl_finder *)finder;
    if (self->line.end == 0 || from < self->fragment.start) {
        self->line = (struct span){0, finder->text.length};
        enter_fragment(self, 0);
    }
    return search_line(self, from, match);
}

struct span perl_finder_group(const struct finder *finder, size_t group) {
    const struct perl_finder *self = (const struct perl_finder *)finder;
    const size_t *offsets = pcre2_get_ovector_pointer(self->runner.data) + 2 * group;
    return offsets[0] == PCRE2_UNSET ? (struct span){NOWHERE, NOWHERE}
                                     : (struct span){self->fragment.start + offsets[0],
                                                     self->fragment.start + offsets[1]};
}

static void load(struct finder *finder) {
    struct perl_finder *self = (struct perl_finder *)finder;
    self->ascii = self->line = self->fragment = (struct span){0, 0};
}

static enum find_result find_line(struct finder *finder, size_t from, size_t *inside) {
    const struct perl_finder *self = (const struct perl_finder *)finder;
    struct span match;
    const enum find_result result = finder->find_match(finder, from, &match);
    *inside = max_size(self->line.start, from);
    return result;
}

static void free_finder(struct finder *finder) {
    struct perl_finder *self = (struct perl_finder *)finder;
    pcre2_code_free(self->codes[0].compiled);
    pcre2_code_free(self->codes[1].compiled);
    runner_free(&self->runner);
}

static int answer_callout(pcre2_callout_block *block, void *unused) {
    (void)unused;
    const struct bytes text = {block->subject, block->subject_length};
    const bool holds =
        block->callout_number == 0 || is_unicode_word_edge(text, block->current_position) ==
                                          (block->callout_number == AT_WORD_EDGE);
    return holds ? CALLOUT_ACCEPT : CALLOUT_REJECT;
}

static void start(struct finder *finder) {
    struct perl_finder *self = (struct perl_finder *)finder;
    self->matcher = (const struct perl_matcher *)finder->matcher;
    runner_init(&self->runner,
                finder->matcher->query.keeps_groups ? self->matcher->group_count : 0);
    if (finder->matcher->query.rules.multiline) {
        finder->find_match = find_across_lines;
    }
    pcre2_set_callout(self->runner.context, answer_callout, NULL);
}

static void free_matcher(struct matcher *matcher) {
    buffer_free(&((struct perl_matcher *)matcher)->source);
    buffer_free(&((struct perl_matcher *)matcher)->narrow_source);
}

static void describe(int status, struct bytes pattern, size_t offset, const struct query *query,
                     struct buffer *error) {
    uint8_t message[256];
    pcre2_get_error_message(status, message, sizeof message);
    struct reader reader = {.pattern = pattern, .query = query};
    reader_fail(&reader, offset, (const char *)message);
    reader_describe_fault(&reader, error);
}

enum perl_validity perl_check(struct bytes pattern, const struct query *query,
                              struct buffer *error) {
    int status;
    size_t offset;
    pcre2_code *compiled =
        compile(pattern, perl_options(query) | PCRE2_NO_START_OPTIMIZE, &status, &offset);
    if (compiled) {
        pcre2_code_free(compiled);
        return PERL_VALID;
    }
    describe(status, pattern, offset, query, error);
    return status == PCRE2_ERROR_PATTERN_TOO_LARGE ? PERL_TOO_LARGE : PERL_INVALID;
}

/* An entry of PCRE2's table is a group's number in two bytes, and then its name. */
void perl_list_groups(struct bytes pattern, const struct query *query, struct literal_list *names) {
    int status;
    size_t offset;
    pcre2_code *compiled = compile(pattern, perl_options(query), &status, &offset);
    uint32_t count = 0;
    uint32_t name_count = 0;
    uint32_t entry_size = 0;
    const uint8_t *table = NULL;
    if (compiled) {
        pcre2_pattern_info(compiled, PCRE2_INFO_CAPTURECOUNT, &count);
        pcre2_pattern_info(compiled, PCRE2_INFO_NAMECOUNT, &name_count);
        pcre2_pattern_info(compiled, PCRE2_INFO_NAMEENTRYSIZE, &entry_size);
        pcre2_pattern_info(compiled, PCRE2_INFO_NAMETABLE, &table);
    }
    for (uint32_t group = 1; group <= count; group++) {
        const char *name = "";
        for (size_t i = 0; i < name_count; i++) {
            const uint8_t *entry = table + i * entry_size;
            name = ((uint32_t)entry[0] << 8 | entry[1]) == group ? (const char *)entry + 2 : name;
        }
        literal_list_add(names, bytes_of(name));
    }
    pcre2_code_free(compiled);
}

/* An edge of -w or -x. It does not apply where the pattern calls itself as a subroutine. */
static void append_edge(struct buffer *source, const struct perl_pattern *parsed,
                        const struct query *query, bool is_end) {
    buffer_append_text(source, parsed->recurses ? "(?(R)|" : "");
    if (query->extent == EXTENT_WORD) {
        buffer_printf(source, "(?%s!(?-i)%s)", is_end ? "" : "<", perl_word_class(query));
    } else {
        buffer_append_text(source, !is_end ? "^" : ends_in_crlf(&query->rules) ? "(?=\\r?$)" : "$");
    }
    buffer_append_text(source, parsed->recurses ? ")" : "");
}

static struct buffer source_for(const struct perl_pattern *parsed, const struct query *query) {
    const struct bytes pattern = buffer_bytes(&parsed->source);
    struct buffer source = {0};
    if (query->extent == EXTENT_ANY) {
        buffer_append(&source, pattern);
        return source;
    }
    buffer_append(&source, bytes_slice(pattern, 0, parsed->body));
    append_edge(&source, parsed, query, false);
    buffer_append_text(&source, "(?:");
    buffer_append(&source, bytes_slice(pattern, parsed->body, pattern.length));
    buffer_append_text(&source, ")");
    append_edge(&source, parsed, query, true);
    return source;
}

/* On ASCII, PCRE2's own words are Unicode's, and it finds them much sooner. */
static struct buffer narrow_source_for(struct bytes pattern, const struct perl_pattern *parsed,
                                       const struct query *query) {
    if (!has_unicode_words(&query->rules)) {
        return source_for(parsed, query);
    }
    struct query ascii = *query;
    ascii.rules.unicode = false;
    struct charset_pool pool = {0};
    struct perl_pattern reparsed = parse_perl(pattern, &ascii, &pool);
    const struct buffer source = source_for(&reparsed, &ascii);
    node_free(reparsed.tree);
    buffer_free(&reparsed.source);
    charset_pool_free(&pool);
    return source;
}

static bool compiles_narrow(const struct perl_matcher *self) {
    const struct bytes source = buffer_bytes(&self->narrow_source);
    if (!(self->options & PCRE2_UTF) || ascii_prefix(source) < source.length) {
        return false;
    }
    int status;
    size_t offset;
    pcre2_code *compiled = compile(source, self->narrow_options, &status, &offset);
    const bool compiles = compiled != NULL;
    pcre2_code_free(compiled);
    return compiles;
}

struct matcher *perl_matcher_new(struct bytes pattern, const struct perl_pattern *parsed,
                                 const struct query *query, struct buffer *error) {
    /* In 10.42, the JIT's shortcuts past failed starts lose matches of atomic groups too. */
    const bool is_careful = parsed->has_atomic_parts && !parsed->has_verbs;
    static const struct matcher_type type = {
        sizeof(struct perl_finder),  .start = start,           .load = load,
        .find_line = find_line,      .find_match = find_match, .free_finder = free_finder,
        .free_matcher = free_matcher};
    struct perl_matcher *self = matcher_new(&type, sizeof *self, query, "pcre2", MATCH_UNBOUNDED);
    self->source = source_for(parsed, query);
    self->narrow_source = narrow_source_for(pattern, parsed, query);
    self->options = perl_options(query) | (is_careful ? PCRE2_NO_START_OPTIMIZE : 0);
    self->interprets = parsed->has_verbs;
    self->narrow_options = self->options & ~PCRE2_UTF;
    /* PCRE2 makes repeats possessive, and anchors a leading .*, as if callouts never refused
     * anything. */
    self->options |=
        parsed->has_word_callouts ? PCRE2_NO_AUTO_POSSESS | PCRE2_NO_DOTSTAR_ANCHOR : 0;
    int status;
    size_t offset;
    pcre2_code *compiled = compile(buffer_bytes(&self->source), self->options, &status, &offset);
    if (!compiled) {
        describe(status, pattern, 0, query, error);
        matcher_free(&self->base);
        return NULL;
    }
    uint32_t options;
    pcre2_pattern_info(compiled, PCRE2_INFO_ALLOPTIONS, &options);
    pcre2_pattern_info(compiled, PCRE2_INFO_CAPTURECOUNT, &self->group_count);
    pcre2_code_free(compiled);
    self->is_utf8 = options & PCRE2_UTF;
    self->has_narrow = compiles_narrow(self);
    return &self->base;
}
