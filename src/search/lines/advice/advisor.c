#include "search/lines/advice/advisor.h"

#include "base/diag.h"
#include "base/escape.h"
#include "match/sequence/alphabet.h"
#include "search/lines/advice/mark_hint.h"

void advisor_init(struct advisor *advisor, const struct query *query, bool explains_misses) {
    *advisor = (struct advisor){
        .query = query,
        .explains_misses = explains_misses,
        .other_form = explains_misses ? normal_form_hint_new(query) : NULL,
        .may_mention_encoding = true,
        .may_mention_form = true,
    };
    if (explains_misses) {
        const size_t last = pattern_list_count(query) - 1;
        advisor->wanted_encoding = encoding_of_patterns(query, (struct span){0, last});
        advisor->excluded_encoding = encoding_of_patterns(query, (struct span){last, last + 1});
    }
    advisor->may_hint_at_encoding = advisor->wanted_encoding != TEXT_ASCII && hints_are_shown();
    advisor->may_hint_at_fasta =
        query->pattern_count > 0 && looks_like_bases(query->patterns[0]) && hints_are_shown();
}

void advisor_free(struct advisor *advisor) {
    if (advisor->other_form) {
        normal_form_hint_free(advisor->other_form);
    }
}

static void advise_on_encoding(struct advisor *advisor, const struct text *text,
                               const struct findings *findings, struct file_output *output) {
    const char *cause = encoding_mismatch(advisor->wanted_encoding, findings->encoding);
    const char *cause_for_not = encoding_mismatch(advisor->excluded_encoding, findings->encoding);
    if (findings->binary) {
        return;
    }
    /* A miss by --not shows as a line too many. */
    const char *sure_cause = findings->selected ? cause_for_not : cause;
    struct buffer message = {0};
    if (sure_cause && file_output_claim(output, &advisor->may_mention_encoding)) {
        file_output_report(output, MESSAGE_NOTE, text->name, "%s %s",
                           findings->selected ? "--not may have missed lines, as" : "no match, but",
                           sure_cause);
    } else if (cause && findings->selected &&
               file_output_claim(output, &advisor->may_hint_at_encoding)) {
        append_escaped(&message, text->name, true);
        hint("%s: some matches may be missed, as %s", buffer_text(&message), cause);
    }
    buffer_free(&message);
}

void advise(struct advisor *advisor, const struct text *text, const struct findings *findings,
            struct finder *finder, struct file_output *output) {
    advise_on_encoding(advisor, text, findings, output);
    if (findings->missed_other_form && !findings->stopped_early &&
        file_output_claim(output, &advisor->may_mention_form)) {
        file_output_report(
            output, MESSAGE_NOTE, text->name,
            "the text holds a pattern in another Unicode normal form; --normalize matches both");
    }
    if (text->mark.length > 0 && advisor->explains_misses && !findings->selected &&
        !findings->stopped_early && seeks_mark(advisor->query, finder, text->mark)) {
        file_output_report(output, MESSAGE_NOTE, text->name,
                           "the byte-order mark is not searched; use --raw to find it");
    }
    if (advisor->may_hint_at_fasta &&
        looks_like_fasta((struct bytes){text->head, text->head_length}) &&
        file_output_claim(output, &advisor->may_hint_at_fasta)) {
        hint("this looks like FASTA, which wraps its lines and shows one strand; to find every "
             "site, add --sequences");
    }
}
