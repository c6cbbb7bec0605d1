#include "match/regex/pcre/program.h"

#include "base/alloc.h"
#include "base/utf8.h"
#include "match/boundary.h"

static uint32_t options_for(const struct posix_expression *expression, enum purpose purpose,
                            enum form form) {
    const uint32_t for_purpose =
        purpose == PURPOSE_EXTEND ? PCRE2_ANCHORED | PCRE2_NO_START_OPTIMIZE : 0;
    /* PCRE2 makes repeats possessive as if callouts never refused anything. */
    return PCRE2_MULTILINE | for_purpose | (expression->ignore_case ? PCRE2_CASELESS : 0) |
           (form == FORM_NARROW ? 0 : PCRE2_NO_AUTO_POSSESS);
}

static pcre2_code *compile(const struct posix_expression *expression, struct buffer *source,
                           uint32_t options) {
    pcre2_compile_context *context = require_memory(pcre2_compile_context_create(NULL));
    pcre2_set_newline(context, expression->rules.eol ? PCRE2_NEWLINE_LF : PCRE2_NEWLINE_NUL);
    pcre2_set_parens_nest_limit(context, UINT16_MAX); /* the parser has its own */
    int error;
    size_t offset;
    pcre2_code *compiled = compile_code((const uint8_t *)buffer_text(source), source->length,
                                        options, &error, &offset, context);
    pcre2_compile_context_free(context);
    return compiled;
}

static struct program *program_in_form(const struct posix_expression *expression,
                                       enum purpose purpose, enum form form) {
    struct emitted emitted = emit(expression, purpose, form);
    pcre2_code *compiled =
        compile(expression, &emitted.source, options_for(expression, purpose, form));
    buffer_free(&emitted.source);
    if (!compiled) {
        free(emitted.sets);
        return NULL;
    }
    struct program *program = xmalloc(1, sizeof *program);
    *program = (struct program){
        .code = code_for_backtracking(compiled),
        .sets = emitted.sets,
        .rules = expression->rules,
    };
    return program;
}

struct program *program_new(const struct posix_expression *expression, enum purpose purpose,
                            bool wide) {
    struct program *program = program_in_form(expression, purpose, wide ? FORM_WIDE : FORM_NARROW);
    return program || !wide ? program : program_in_form(expression, purpose, FORM_COMPACT);
}

void program_free(struct program *program) {
    if (program) {
        pcre2_code_free(program->code.compiled);
        free(program->sets);
        free(program);
    }
}

static bool set_has_character(const struct program *program, const uint8_t *digits,
                              struct bytes text) {
    size_t index = 0;
    for (; *digits; digits++) {
        index = index * 10 + (size_t)(*digits - '0');
    }
    uint32_t code_point;
    return utf8_decode(text, &code_point) && charset_contains(program->sets[index], code_point);
}

static int answer_callout(pcre2_callout_block *block, void *data) {
    struct program *program = data;
    const struct bytes text = {block->subject, block->subject_length};
    const size_t at = block->current_position;
    bool accepted;
    if (block->callout_string) {
        accepted = set_has_character(program, block->callout_string,
                                     bytes_slice(text, at - 1, text.length));
    } else if (block->callout_number == CALLOUT_MATCH_END) {
        /* Refusing the match makes PCRE2 try the others, unless none could be longer. */
        program->furthest_end = max_size(program->furthest_end, at);
        accepted = at == text.length || text.data[at] == program->rules.eol;
        if (!accepted && program->refusals_left-- == 0) {
            return PCRE2_ERROR_MATCHLIMIT;
        }
    } else {
        const struct text_rules *rules = &program->rules;
        accepted =
            !splits_character(rules, text, at) &&
            word_assertion_holds((enum assertion)block->callout_number,
                                 word_ends_at(rules, text, at), word_starts_at(rules, text, at));
    }
    return accepted ? CALLOUT_ACCEPT : CALLOUT_REJECT;
}

void program_attach(struct program *program, struct runner *runner) {
    pcre2_set_callout(runner->context, answer_callout, program);
}
