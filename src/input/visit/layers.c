/* Opens a file layer by layer: sniff the layer's head, open the source or the unpacker that its
 * format calls for, and visit what comes out in the same way, until only text is left. */
#include "input/visit/visit.h"

#include "base/sandbox/sandbox.h"
#include "input/archive/rpm.h"
#include "input/codec/decoder.h"
#include "input/codec/inflater.h"
#include "input/parallel/parallel_decoder.h"
#include "input/provisional.h"
#include "input/signature.h"
#include "input/stream/file_source.h"

static void visit_compressed(struct job *job, struct source *source, enum format format,
                             struct place place) {
    if (!job_descend(job, &place)) {
        return;
    }
    place.codings.deflate >>= 1;
    place.codings.opaque >>= 1;
    struct thread_pool *pool = job_pool_for(job, source);
    struct source *decoded = pool ? parallel_decoder_open(source, format, pool, &job->memory)
                                  : decoder_open(source, format, &job->memory);
    visit(job, job_meter(job, decoded, place), place);
    if (place.codings.keeps_rest && decoded->ended && !fault_is_error(&decoded->fault) &&
        source->pending.length > 0) {
        source_free(decoded);
        visit_text(job, source, place);
    } else {
        job_finish(job, decoded);
    }
}

static void visit_rpm(struct job *job, struct source *package, struct place place) {
    struct fault fault = {0};
    if (!job_descend(job, &place)) {
        return;
    }
    if (!rpm_skip_headers(package, &fault)) {
        job_report(job, &fault);
        return;
    }
    if (identify(package, UNWRAP_HEAD_SIZE, false) == FORMAT_TEXT) {
        job_complain(job, SEVERITY_ERROR, "rpm: damaged payload; searched as raw bytes");
    }
    visit(job, package, place);
}

/* Does nothing for other formats. */
static void complain_of_unopened(struct job *job, enum format format, const char *foreign_name,
                                 struct place place) {
    if (format == FORMAT_FOREIGN && strcmp(foreign_name, "PDF") == 0 && !job->options->documents) {
        note_unread_document(job, place);
    } else if (format == FORMAT_MANGLED) {
        job_complain(job, SEVERITY_ERROR,
                     "compressed data with a damaged signature; searched as raw bytes");
    } else if (format == FORMAT_FOREIGN) {
        job_complain(job, SEVERITY_WARNING,
                     "%s: a container that kgrep cannot open; searched as raw bytes", foreign_name);
    }
}

/* Returns the format of the source, if it has turned out to start with a container after all. */
static enum format visit_live_text(struct job *job, struct source *source, struct place place) {
    struct provisional *text = provisional_open(source, job->options->null_data);
    if (!visit_text(job, &text->source, place) && text->wide_encoding && !job->options->encoding) {
        job_complain(
            job, SEVERITY_WARNING,
            "searched as raw bytes, but looks like %s after its first line; use --encoding",
            text->wide_encoding);
    }
    const enum format format = text->format;
    complain_of_unopened(job, format, text->foreign_name, place);
    if (text->carrier) {
        if (!fault_is_error(&text->carrier->fault)) {
            visit_carried(job, text->carrier, place);
        }
        job_report(job, &text->carrier->fault);
        source_free(text->carrier);
    }
    job_finish(job, &text->source);
    return format_is_opened(format) && !job->abandoned ? format : FORMAT_TEXT;
}

/* The format of a layer that a header says is compressed, if it has no signature. It may have been
 * decoded before it was stored. */
static enum format identify_coding(struct job *job, struct source *source, struct place place) {
    if (!((place.codings.deflate | place.codings.opaque) & 1) || place.follows_archive) {
        return FORMAT_TEXT;
    }
    const struct bytes head =
        first_bytes(source_peek(source, SNIFF_COMPRESSED_SIZE), SNIFF_COMPRESSED_SIZE);
    const bool is_deflate = place.codings.deflate & 1;
    const enum format format = is_deflate ? deflate_format(head) : FORMAT_TEXT;
    if (format == FORMAT_TEXT && wants_text(place.wanted) && !(is_deflate && reads_as_text(head)) &&
        sniff(head, false) == FORMAT_TEXT) {
        job_complain(job, is_deflate ? SEVERITY_ERROR : SEVERITY_WARNING,
                     "%s; searched as raw bytes",
                     is_deflate ? "deflate: corrupt data"
                                : "warc: a content encoding that kgrep cannot open");
    }
    return format;
}

/* Returns whether the source stands at something more to visit. */
static bool visit_first_part(struct job *job, struct source *source, struct place place) {
    /* Only text is in a hurry. */
    const size_t least = place.wanted == WANT_ONLY_MEMBERS ? UNWRAP_HEAD_SIZE : 1;
    enum format format = identify_coding(job, source, place);
    if (format == FORMAT_TEXT) {
        format = identify(source, least, job->options->null_data);
    }
    if (format == FORMAT_TEXT && !source->ended && source->pending.length < UNWRAP_HEAD_SIZE) {
        format = visit_live_text(job, source, place);
        if (format == FORMAT_TEXT) {
            return false;
        }
    }
    if (format_is_streamed(format)) {
        return visit_streamed_archive(job, source, format, place);
    }
    if (format_is_compressed(format)) {
        visit_compressed(job, source, format, place);
    } else if (format == FORMAT_RPM) {
        visit_rpm(job, source, place);
    } else if (format_is_opened(format) || format == FORMAT_CARRIER) {
        visit_by_seeking(job, source, format, place);
    } else if (place.wanted != WANT_ONLY_MEMBERS) {
        complain_of_unopened(job, format,
                             format == FORMAT_FOREIGN ? foreign_format(source->pending, false) : "",
                             place);
        visit_text(job, source, place);
    }
    return false;
}

/* Archives may be concatenated, and anything may follow the last. */
static void visit_containers(struct job *job, struct source *source, struct place place) {
    while (visit_first_part(job, source, place) && !job->abandoned) {
        place.follows_archive = true;
    }
}

/* Visits the source as one text, even if it is a container. */
static void visit_unopened(struct job *job, struct source *source, struct place place) {
    if (job->options->raw) {
        visit_raw(job, source, place);
    } else {
        visit_text(job, source, place);
    }
}

static void visit_unless_document(struct job *job, struct source *source, struct place place,
                                  layer_visitor *visitor) {
    if (!job->options->documents || !visit_if_document(job, source, place, visitor)) {
        visitor(job, source, place);
    }
}

void visit(struct job *job, struct source *source, struct place place) {
    const bool opens = !job->options->raw && !job->options->only_marks;
    visit_unless_document(job, source, place, opens ? visit_containers : visit_unopened);
}

void visit_content(struct job *job, const struct open_file *file, struct source *content,
                   struct place place) {
    if (file->keep_packed) {
        visit_unless_document(job, content, place, visit_unopened);
    } else {
        visit(job, content, place);
    }
}

bool unwrap_is_packed(struct bytes head) {
    return format_is_opened(sniff(head, false));
}

static bool is_compressed_by_name(const struct open_file *file,
                                  const struct unwrap_options *options) {
    if (options->by_suffix) {
        return format_by_suffix(file->name) != FORMAT_TEXT;
    }
    return options->opens_brotli && !options->raw && !file->keep_packed && !file->only_members &&
           format_by_suffix(file->name) == FORMAT_BROTLI;
}

bool unwrap_heeds_name(const struct open_file *file, const struct unwrap_options *options) {
    return is_preprocessed(file, options) || is_compressed_by_name(file, options);
}

/* A signature overrules the name, but Brotli's data may start with any. */
static enum format format_of_named(struct source *file, const char *name) {
    const enum format named = format_by_suffix(name);
    const enum format sniffed = sniff_signature(source_peek(file, SNIFF_COMPRESSED_SIZE), false);
    return named != FORMAT_BROTLI && format_is_compressed(sniffed) ? sniffed : named;
}

void unwrap(const struct open_file *file, const struct unwrap_options *options,
            const struct text_visitor *visitor) {
    sandbox_enter();
    struct job job = {.options = options,
                      .visitor = visitor,
                      .memory = {.limit = options->max_decoder_memory, .visitor = visitor}};
    job.file = file_source_open(file, &job.unpack_limit.file_bytes, options->bytes_read);
    job.unpack_limit.limit = options->max_expansion;
    job.unpack_limit.file_size = job.file->size;
    buffer_append_text(&job.name, file->name);

    const struct place place = {.wanted = file_wanted(options, file)};
    if (is_preprocessed(file, options)) {
        visit_preprocessed(&job, file, place);
    } else if (is_compressed_by_name(file, options)) {
        visit_compressed(&job, job.file, format_of_named(job.file, file->name), place);
    } else {
        visit_content(&job, file, job.file, place);
    }
    job_finish(&job, job.file);
    buffer_free(&job.name);
}
