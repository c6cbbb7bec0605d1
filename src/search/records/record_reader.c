#include "search/records/record_reader.h"

#include "search/records/parser_guess.h"

#include <assert.h>
#include <inttypes.h>

static void searched_section_free(struct searched_section *searched) {
    section_free(&searched->section);
    sites_free(&searched->hits.sites);
    buffer_free(&searched->unrolled);
    sites_free(&searched->early.sites);
    bare_block_free(&searched->bare);
}

void record_block_release(struct block *block) {
    searched_section_free(&((struct record_block *)block)->searched);
}

void record_reader_init(struct record_reader *reader, const struct record_engines *engines,
                        const struct text *text, struct record_selector *selector,
                        enum pair_side side) {
    const struct record_rules *rules = selector->rules;
    /* A site that stands for many could be one of the copies that a circle drops. */
    const bool needs_every_site = rules->lists_sites || rules->query->is_circular;
    *reader = (struct record_reader){
        .rules = rules,
        .engines = engines,
        .text = text,
        .format = format_of_head((struct bytes){text->head, text->head_length}),
        .site_rules = {rules->reach, needs_every_site ? GOAL_SITES : GOAL_LINES},
        .parser.kernels = vector_best(),
        .joiner = {.rules = &reader->site_rules, .collector = &reader->collector},
    };
    record_collector_init(&reader->collector, selector, text->name, side);
}

void record_reader_free(struct record_reader *reader) {
    searched_section_free(&reader->in_order);
    buffer_free(&reader->header.text);
    open_circle_free(&reader->circle);
    site_joiner_free(&reader->joiner);
    record_collector_free(&reader->collector);
}

/* Does what every section needs once it is parsed, whether early or in order. */
static void digest(const struct record_reader *reader, const struct record_finders *finders,
                   struct searched_section *searched) {
    struct section *section = &searched->section;
    if (finders->headers) {
        header_finder_search(finders->headers, section, &searched->hits);
        return;
    }
    motif_matcher_encode(reader->engines->motifs, section->residues.data, section->residues.length);
    if (reader->rules->query->molecule == MOLECULE_DNA) {
        note_amino_acids(section);
    }
    if (reader->rules->query->is_circular) {
        circle_unroll(reader->rules, section, &searched->unrolled);
    }
}

static struct bytes symbols_of(const struct record_reader *reader,
                               const struct searched_section *searched) {
    return buffer_bytes(reader->rules->query->is_circular ? &searched->unrolled
                                                          : &searched->section.residues);
}

void record_reader_prepare(const struct record_reader *reader, const struct record_finders *finders,
                           struct record_block *block) {
    const struct bytes text = {block->base.data, block->base.length};
    struct searched_section *searched = &block->searched;
    block->guess = (struct record_parser){.kernels = vector_best()};
    block->guessed = parser_guess(&block->guess, reader->format, text);
    block->ahead = block->guess;
    record_parser_read(&block->ahead, bytes_slice(text, block->guessed.start, block->guessed.end),
                       &searched->section);
    digest(reader, finders, searched);
    if (finders->bare) {
        bare_search_prepare(reader->engines->bare, finders->bare, &searched->section,
                            &searched->bare);
    } else if (finders->motifs) {
        early_sites_find(&searched->early, &reader->site_rules, finders->motifs,
                         symbols_of(reader, searched));
    }
}

static void collect_headers(struct record_reader *reader, struct header_finder *finder,
                            const struct searched_section *searched, uint64_t offset) {
    struct header_hits hits = {0};
    split_header_end(&reader->header, finder, &searched->section, &hits);
    record_collector_add_hits(&reader->collector, &hits, reader->header.offset);
    sites_free(&hits.sites);
    record_collector_add_hits(&reader->collector, &searched->hits, offset);
    split_header_start(&reader->header, &searched->section, offset);
}

static void collect_sites(struct record_reader *reader, struct motif_finder *finder,
                          const struct searched_section *searched) {
    const bool is_early = searched != &reader->in_order;
    const bool is_cut_short = reader->parser.fault || reader->error;
    content_check_add(&reader->content, &searched->section);
    if (reader->engines->bare) {
        bare_search_add(reader->engines->bare, &searched->section,
                        is_early ? &searched->bare : NULL, is_cut_short, &reader->collector);
        return;
    }
    if (reader->rules->query->is_circular) {
        site_joiner_add(&reader->joiner, finder,
                        open_circle_add(&reader->circle, reader->rules, &searched->section), NULL);
    }
    site_joiner_add(&reader->joiner, finder, symbols_of(reader, searched),
                    is_early ? &searched->early : NULL);
    if (is_cut_short) {
        site_joiner_flush(&reader->joiner, finder);
    }
}

/* Takes the section that the parser has just passed, which began after `newlines` newlines. */
static void collect(struct record_reader *reader, const struct record_finders *finders,
                    const struct searched_section *searched, uint64_t newlines) {
    const struct section_place place = {reader->text->skipped + reader->bytes, newlines,
                                        reader->parser.format};
    record_collector_begin(&reader->collector, &searched->section, place);
    if (finders->headers) {
        collect_headers(reader, finders->headers, searched, place.offset);
    } else {
        collect_sites(reader, finders->motifs, searched);
    }
    record_collector_end(&reader->collector);
    reader->bytes += searched->section.text.length;
    reader->has_ended = reader->parser.fault != NULL;
}

static bool goes_on(const struct record_reader *reader) {
    return !reader->has_ended && (!reader->collector.selector->done || reader->rules->measures);
}

static void read_in_order(struct record_reader *reader, const struct record_finders *finders,
                          struct bytes text) {
    if (text.length > 0 && goes_on(reader)) {
        const uint64_t newlines = reader->parser.newlines;
        record_parser_read(&reader->parser, text, &reader->in_order.section);
        digest(reader, finders, &reader->in_order);
        collect(reader, finders, &reader->in_order, newlines);
    }
}

static void read_end(struct record_reader *reader, const struct record_finders *finders,
                     int error) {
    const uint64_t newlines = reader->parser.newlines;
    reader->error = error;
    if (error) {
        record_parser_read(&reader->parser, bytes_of(""), &reader->in_order.section);
    } else {
        record_parser_end(&reader->parser, &reader->in_order.section);
    }
    digest(reader, finders, &reader->in_order);
    collect(reader, finders, &reader->in_order, newlines);
    reader->has_ended = true;
}

void record_reader_deliver(struct record_reader *reader, const struct record_finders *finders,
                           const struct record_block *block) {
    const struct bytes text = {block->base.data, block->base.length};
    assert(!goes_on(reader) || block->base.offset == reader->bytes);

    size_t read = block->guessed.start;
    read_in_order(reader, finders, bytes_slice(text, 0, read));
    if (goes_on(reader) && parser_guess_holds(&reader->parser, &block->guess)) {
        const uint64_t newlines = reader->parser.newlines;
        parser_catch_up(&reader->parser, &block->ahead);
        collect(reader, finders, &block->searched, newlines);
        read = block->guessed.end;
    }
    read_in_order(reader, finders, bytes_slice(text, read, text.length));
    if (block->base.last && goes_on(reader)) {
        read_end(reader, finders, block->base.error);
    }
}

bool record_reader_report(const struct record_reader *reader, bool was_needed) {
    const struct record_parser *parser = &reader->parser;
    struct file_output *output = reader->collector.selector->output;
    const char *name = reader->text->name;
    if (reader->error) {
        file_output_report(output, MESSAGE_ERROR, name, "%s", strerror(reader->error));
    }
    const char *warning = content_check_warning(&reader->content);
    if (warning) {
        file_output_report(output, MESSAGE_WARNING, name, "%s", warning);
    }
    if (parser->joined_line > 0 && was_needed) {
        file_output_report(output, MESSAGE_WARNING, name,
                           "line %" PRIu64 ": a '>' after bases is taken to start a header",
                           parser->joined_line);
    }
    if (parser->fault && was_needed) {
        struct buffer cause = {0};
        record_parser_explain(parser, &cause);
        file_output_report(output, MESSAGE_ERROR, name, "%s", buffer_text(&cause));
        buffer_free(&cause);
    }
    return reader->error || (parser->fault && was_needed);
}
