#include "input/visit/visit.h"

#include "input/archive/zip.h"
#include "input/carrier.h"
#include "input/document/document.h"
#include "input/stream/slice.h"
#include "input/stream/spool.h"

static void visit_member(struct job *job, const struct member *member, struct place archive) {
    const struct place place = {.depth = archive.depth,
                                .is_member = true,
                                .wanted = member_wanted(job->options, archive.wanted, member->name),
                                .codings = member->codings};
    const size_t outer_length = job->name.length;
    buffer_append_byte(&job->name, '!');
    buffer_append_text(&job->name, member->name);
    if (member->data) {
        if (place.wanted != WANT_NOTHING) {
            visit(job, job_meter(job, member->data, place), place);
        }
        job_finish(job, member->data);
    } else if (wants_text(place.wanted) && member->encrypted) {
        job_complain(job, SEVERITY_ERROR, CAUSE_ENCRYPTED);
    } else if (wants_text(place.wanted) &&
               !wants_text(member_wanted(job->options, archive.wanted, member->same_as))) {
        job_complain(job, SEVERITY_WARNING,
                     "a hard link to a member that is left out; not searched");
    }
    job->name.length = outer_length;
}

/* Frees the unpacker. Returns whether the archive was read to a proper end. */
static bool visit_members(struct job *job, struct unpacker *unpacker, struct place place) {
    enum unpacked step = UNPACKED_MEMBER;
    while (step != UNPACKED_END && !job->abandoned) {
        struct member member;
        step = unpacker->next(unpacker, &member);
        if (step == UNPACKED_MEMBER && !member.name) {
            visit_text(job, member.data, place);
            job_finish(job, member.data);
        } else if (step == UNPACKED_MEMBER) {
            visit_member(job, &member, place);
        } else if (step == UNPACKED_FAULT) {
            job_report(job, &unpacker->fault);
        }
    }
    const bool whole = step == UNPACKED_END && !unpacker->broken;
    unpacker->free(unpacker);
    return whole;
}

/* Consumes the padding after an archive, and returns whether anything follows. An ISO image starts
 * with what looks like padding. */
static bool find_next(struct source *source, enum format format) {
    if (format == FORMAT_ISO && sniff(source_peek(source, UNWRAP_HEAD_SIZE), false) == FORMAT_ISO) {
        return true;
    }
    while (source_peek(source, 1).length > 0 && source_drop_padding(source)) {
    }
    return source->pending.length > 0;
}

/* Returns whether the source now stands just past the archive. */
static bool visit_surveyed(struct job *job, struct source *source, enum format format,
                           struct survey survey, struct place place) {
    const uint64_t end = source_tell(source) + survey.length;
    const bool whole =
        visit_members(job, libarchive_open(source, format, survey, &job->memory), place);
    if (survey.length == 0) {
        return whole && (format == FORMAT_TAR || format == FORMAT_CPIO || format == FORMAT_LHA);
    }
    if (source->seekable && end <= source->size) {
        source_seek(source, end);
        return true;
    }
    return whole && (end <= source_tell(source) || source_skip(source, end - source_tell(source)));
}

static void visit_part(struct job *job, struct source *whole, uint64_t start, uint64_t end,
                       struct place place) {
    if (start < end && !job->abandoned) {
        struct source *part = slice_open(whole, start, end);
        visit(job, part, place);
        job_finish(job, part);
    }
}

/* The seekable file stands just past an archive of this format. */
static void visit_rest(struct job *job, struct source *file, enum format format,
                       struct place place) {
    if (find_next(file, format)) {
        visit_part(job, file, source_tell(file), file->size, place);
    }
}

static void visit_carried_archive(struct job *job, struct source *file, struct carried *carried,
                                  struct place place) {
    if (carried->is_zip) {
        if (document_kind_of(&carried->directory) != NOT_A_DOCUMENT) {
            note_unread_document(job, place);
        }
        visit_members(
            job, zip_open(file, &carried->directory, job_pool_for(job, file), &job->memory), place);
        source_seek(file, carried->directory.end);
        visit_rest(job, file, FORMAT_ZIP, place);
    } else {
        visit_part(job, file, carried->start, file->size, place);
    }
}

void visit_carried(struct job *job, struct source *carrier, struct place place) {
    struct carried carried;
    if (carrier_find(carrier, &carried) && job_descend(job, &place)) {
        visit_carried_archive(job, carrier, &carried, place);
    }
    zip_directory_free(&carried.directory);
}

/* What comes before an archive is searched too: a launcher, or another zip. */
static bool visit_if_carried(struct job *job, struct source *file, enum format format,
                             struct place place) {
    enum { SPANNING_MARK = 4 };
    struct carried carried;
    const bool found = carrier_find(file, &carried) && (carried.is_zip || format == FORMAT_CARRIER);
    if (found && job_descend(job, &place)) {
        const bool is_marked = format == FORMAT_ZIP && carried.start == SPANNING_MARK;
        visit_part(job, file, 0, is_marked ? 0 : carried.start, place);
        visit_carried_archive(job, file, &carried, place);
    }
    zip_directory_free(&carried.directory);
    return found;
}

static void visit_seekable(struct job *job, struct source *file, enum format format,
                           struct place place) {
    if ((format == FORMAT_ZIP || format == FORMAT_CARRIER) &&
        visit_if_carried(job, file, format, place)) {
        return;
    }
    if (format == FORMAT_CARRIER) {
        visit_text(job, file, place);
    } else if (job_descend(job, &place)) {
        struct survey survey = survey_archive(file, format, &job->memory);
        if (format == FORMAT_ZIP) {
            survey.flaw = "the central directory is missing or damaged";
            survey.severity = SEVERITY_ERROR;
        }
        if (visit_surveyed(job, file, format, survey, place)) {
            visit_rest(job, file, format, place);
        }
    }
}

void visit_by_seeking(struct job *job, struct source *source, enum format format,
                      struct place place) {
    if (source->seekable && source_tell(source) == 0) {
        visit_seekable(job, source, format, place);
        return;
    }
    struct source *copy = source->seekable && source_tell(source) <= source->size
                              ? slice_open(source, source_tell(source), source->size)
                              : spool_open(source);
    if (!fault_is_error(&copy->fault)) {
        visit_seekable(job, copy, format, place);
    }
    job_finish(job, copy);
}

bool visit_streamed_archive(struct job *job, struct source *source, enum format format,
                            struct place place) {
    const struct survey survey = survey_archive(source, format, &job->memory);
    if (survey.needs_seeking && !source->seekable) {
        visit_by_seeking(job, source, format, place);
        return false;
    }
    if (!job_descend(job, &place)) {
        return false;
    }
    const bool is_past_end = format == FORMAT_WARC
                                 ? visit_members(job, warc_open(source), place)
                                 : visit_surveyed(job, source, format, survey, place);
    return is_past_end && find_next(source, format);
}
