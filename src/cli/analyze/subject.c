#include "cli/analyze/subject.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "base/random.h"
#include "cli/options/model_option.h"
#include "machine/symbol.h"

#define DEFAULT_MAX_STATES MIB

static void add_given(struct subject *subject, const struct analyze_request *request) {
    struct buffer *given = &subject->given;
    const size_t count = request->pattern_count + request->member_count;
    subject->patterns = xmalloc(count, sizeof *subject->patterns);
    for (size_t i = 0; i < count; i++) {
        const struct bytes operand =
            bytes_of(request->member_count > 0 ? request->members[i] : request->patterns[i]);
        const size_t start = given->length;
        if (request->literal || !symbols_parse(operand, given)) {
            buffer_append(given, operand);
        }
        subject->patterns[subject->pattern_count++].length = given->length - start;
    }
    for (size_t i = 0, start = 0; i < count; start += subject->patterns[i++].length) {
        subject->patterns[i].data = given->data + start;
    }
}

/* The bytes that "uniform" spreads over; they may repeat. */
static void append_default_alphabet(struct buffer *alphabet, const struct subject *subject,
                                    const struct analyze_request *request) {
    if (request->alphabet) {
        buffer_append_text(alphabet, request->alphabet);
    } else if (request->text) {
        model_alphabet(&subject->analysis.model, alphabet);
    } else {
        buffer_append(alphabet, buffer_bytes(&subject->given));
    }
}

static void load_model(struct subject *subject, const struct analyze_request *request) {
    struct model *model = &subject->analysis.model;
    if (request->text) {
        model_from_text(model, buffer_bytes(&subject->texts.bytes));
    }
    if (request->text && !request->model) {
        return;
    }
    const char *spec = request->model ? request->model : "uniform";
    struct buffer alphabet = {0};
    struct buffer error = {0};
    append_default_alphabet(&alphabet, subject, request);
    if (alphabet.length == 0 && strcmp(spec, "uniform") == 0) {
        diag_fatal("no alphabet to make patterns from: give --model, --alphabet or --text");
    }
    if (!model_from_option(model, spec, buffer_bytes(&alphabet), &error)) {
        diag_fatal("%s", buffer_text(&error));
    }
    buffer_free(&alphabet);
}

static size_t count_all(size_t symbols, size_t length) {
    size_t count = 1;
    for (size_t i = 0; i < length; i++) {
        count *= symbols;
        if (count > ANALYZE_MAX_PATTERNS) {
            diag_fatal("--all means %zu^%zu patterns and the limit is %d; use --random", symbols,
                       length, ANALYZE_MAX_PATTERNS);
        }
    }
    return count;
}

static uint8_t *add_generated(struct subject *subject, const struct analyze_request *request) {
    uint8_t *room =
        subject->generated + (subject->pattern_count - request->pattern_count) * request->length;
    subject->patterns[subject->pattern_count++] = (struct bytes){room, request->length};
    return room;
}

static void add_all(struct subject *subject, const struct analyze_request *request,
                    struct bytes symbols, size_t count) {
    for (size_t number = 0; number < count; number++) {
        uint8_t *pattern = add_generated(subject, request);
        size_t digits = number;
        for (size_t at = request->length; at-- > 0; digits /= symbols.length) {
            pattern[at] = symbols.data[digits % symbols.length];
        }
    }
}

static size_t window_count(struct bytes text, size_t length) {
    return text.length >= length ? text.length - length + 1 : 0;
}

/* Every place where a pattern fits inside one of the texts is equally likely. */
static const uint8_t *pick_window(const struct texts *texts, size_t length, struct random *random) {
    size_t total = 0;
    for (size_t i = 0; i < texts->count; i++) {
        total += window_count(texts_at(texts, i), length);
    }
    if (total == 0) {
        diag_fatal("%s: the text is shorter than --length", texts->name);
    }
    size_t place = random_below(random, total);
    size_t i = 0;
    for (; place >= window_count(texts_at(texts, i), length); i++) {
        place -= window_count(texts_at(texts, i), length);
    }
    return texts_at(texts, i).data + place;
}

static void add_random(struct subject *subject, const struct analyze_request *request) {
    struct random random = {request->seed};
    for (size_t i = 0; i < request->random_count; i++) {
        uint8_t *pattern = add_generated(subject, request);
        if (request->text) {
            memcpy(pattern, pick_window(&subject->texts, request->length, &random),
                   request->length);
        } else {
            model_draw(&subject->analysis.model, &random, pattern, request->length);
        }
    }
}

static void generate_patterns(struct subject *subject, const struct analyze_request *request) {
    struct buffer symbols = {0};
    model_alphabet(&subject->analysis.model, &symbols);
    const size_t all_count = request->all ? count_all(symbols.length, request->length) : 0;
    const size_t generated_count = all_count + request->random_count;
    subject->patterns = xrealloc(subject->patterns, subject->pattern_count + generated_count,
                                 sizeof *subject->patterns);
    subject->generated = xmalloc(generated_count, request->length);
    add_all(subject, request, buffer_bytes(&symbols), all_count);
    add_random(subject, request);
    buffer_free(&symbols);
}

/* The figures for such a pattern look plausible, but are for a text in which it never occurs. Each
 * byte is named once, with the first pattern that has it. */
static void warn_of_impossible_bytes(const struct subject *subject, bool model_is_the_texts) {
    const double *probability = subject->analysis.model.probability;
    bool named[BYTE_VALUES] = {false};
    for (size_t i = 0; i < subject->pattern_count; i++) {
        const struct bytes pattern = subject->patterns[i];
        struct buffer bytes = {0};
        bool has_other_case = true;
        for (size_t at = 0; at < pattern.length; at++) {
            const uint8_t byte = pattern.data[at];
            if (probability[byte] <= 0 && !named[byte]) {
                named[byte] = true;
                has_other_case &= ascii_is_letter(byte) && probability[byte ^ 0x20] > 0;
                buffer_append_text(&bytes, bytes.length > 0 ? " " : "");
                symbol_append(&bytes, byte);
            }
        }
        if (bytes.length > 0) {
            struct buffer spelt = {0};
            symbols_append(&spelt, pattern);
            diag("warning: '%s' has bytes of probability 0 in the %s: %s%s", buffer_text(&spelt),
                 model_is_the_texts ? "text" : "model", buffer_text(&bytes),
                 has_other_case ? " (it has them in the other case)" : "");
            buffer_free(&spelt);
        }
        buffer_free(&bytes);
    }
}

static void gather_set(struct subject *subject) {
    for (size_t i = 0; i < subject->pattern_count; i++) {
        pattern_set_add_string(&subject->set, subject->patterns[i]);
        buffer_append_text(&subject->title, i > 0 ? "|" : "");
        buffer_append(&subject->title, subject->patterns[i]);
    }
    pattern_set_drop_repeats(&subject->set);
    subject->analysis.set = subject->set.count > 1 ? &subject->set : NULL;
}

void subject_load(struct subject *subject, const struct analyze_request *request) {
    *subject = (struct subject){
        .analysis = {.horizon = request->horizon,
                     .max_states = request->max_states ? request->max_states : DEFAULT_MAX_STATES}};
    if (request->text) {
        texts_load(&subject->texts, request->text, request->raw);
    }
    add_given(subject, request);
    load_model(subject, request);
    if (request->alphabet) {
        buffer_append_text(&subject->alphabet, request->alphabet);
    } else {
        model_alphabet(&subject->analysis.model, &subject->alphabet);
    }
    subject->analysis.alphabet = buffer_bytes(&subject->alphabet);
    generate_patterns(subject, request);
    if (request->member_count > 0 || subject->pattern_count == 1) {
        gather_set(subject);
    }
    warn_of_impossible_bytes(subject, request->text && !request->model);
}

void subject_free(struct subject *subject) {
    texts_free(&subject->texts);
    pattern_set_free(&subject->set);
    buffer_free(&subject->title);
    buffer_free(&subject->given);
    buffer_free(&subject->alphabet);
    free(subject->patterns);
    free(subject->generated);
}
