/* Documents and the output of --pre: texts that are made from a file, and are not in it. */
#include "input/visit/visit.h"

#include "input/document/document.h"
#include "input/stream/command_source.h"
#include "input/stream/spool.h"
#include "walk/path_filter.h"

#include <unistd.h>

enum { PROGRAM_PDF, PROGRAM_PRE };

struct launcher *unwrap_start_launcher(const struct unwrap_options *options) {
    if (!options->documents && !options->preprocessor) {
        return NULL;
    }
    /* A program that is not asked for cannot be run. */
    const char *const none[] = {"", NULL};
    const char *const preprocessor[] = {options->preprocessor, NULL};
    const struct launchable programs[] = {
        [PROGRAM_PDF] = {options->documents ? pdf_reader : none, false,
                         options->max_decoder_memory > 256 * MIB ? options->max_decoder_memory
                                                                 : 256 * MIB,
                         "Syntax Error"},
        [PROGRAM_PRE] = {preprocessor, true, 0, NULL},
    };
    return launcher_start(programs, options->preprocessor ? 2 : 1);
}

bool is_preprocessed(const struct open_file *file, const struct unwrap_options *options) {
    if (!options->preprocessor || file->fd == STDIN_FILENO || file->only_members) {
        return false;
    }
    const enum path_choice choice =
        path_filter_select_name(options->preprocessed, file->name, false);
    return choice == PATH_OPEN || choice == PATH_BY_GLOB;
}

void visit_preprocessed(struct job *job, const struct open_file *file, struct place place) {
    const struct unwrap_options *options = job->options;
    struct source *output = command_source_open(&(struct command_run){
        options->launcher, PROGRAM_PRE, options->preprocessor, file->name, .input = file->fd});
    place.depth++;
    visit_content(job, file, job_meter(job, output, place), place);
    job_finish(job, output);
}

/* The text is one level further in than the files that it is made from. */
static bool prepare(struct job *job, struct place *place, struct document_setting *setting) {
    if (!wants_text(place->wanted) || !job_descend(job, place)) {
        return false;
    }
    job->document_quota.unpack_limit = &job->unpack_limit;
    *setting =
        (struct document_setting){job_quota(job, *place), &job->document_quota, &job->memory};
    return true;
}

static void report_fault(struct job *job, struct extraction *extraction) {
    job_report(job, &extraction->fault);
    extraction->fault = (struct fault){.ends_file = extraction->fault.ends_file};
}

/* Frees the extraction. A fault that ends the file waits for the text that came before it. */
static void visit_parts(struct job *job, struct extraction *extraction, struct place place) {
    const size_t outer_length = job->name.length;
    for (const char *name; !job->abandoned && (name = extraction_next_part(extraction));) {
        struct place part_place = place;
        if (*name) {
            buffer_printf(&job->name, "!%s", name);
            part_place.is_member = true;
        }
        struct source *text = extraction_open_part(extraction);
        visit_raw(job, text, part_place);
        job_finish(job, text);
        job->name.length = outer_length;
        if (!extraction->fault.ends_file) {
            report_fault(job, extraction);
        }
    }
    if (!job->abandoned) {
        report_fault(job, extraction);
    }
    extraction_free(extraction);
}

void note_unread_document(const struct job *job, struct place place) {
    if (job->options->unread_documents && wants_text(place.wanted)) {
        ++*job->options->unread_documents;
    }
}

static bool visit_zipped(struct job *job, struct source *file, struct place place) {
    struct zip_directory directory;
    struct document_setting setting;
    const bool seems_one = starts_zipped_document(source_peek(file, UNWRAP_HEAD_SIZE));
    const bool is_whole = zip_directory_read(file, &directory);
    const bool is_one = is_whole ? document_kind_of(&directory) != NOT_A_DOCUMENT : seems_one;
    if (is_one && prepare(job, &place, &setting)) {
        if (is_whole) {
            visit_parts(job, zipped_document_open(file, &directory, &setting), place);
        } else {
            job_complain(job, SEVERITY_ERROR, "damaged document: its zip directory is missing");
        }
    }
    zip_directory_free(&directory);
    return is_one;
}

static bool visit_compound(struct job *job, struct source *file, struct place place) {
    const enum compound_kind kind =
        wants_text(place.wanted) ? compound_kind_of(file) : COMPOUND_OTHER;
    if (kind == COMPOUND_ENCRYPTED) {
        job_complain(job, SEVERITY_ERROR, CAUSE_ENCRYPTED);
    } else if (kind == COMPOUND_OLD_OFFICE) {
        job_complain(
            job, SEVERITY_WARNING,
            "an old .doc, .xls or .ppt file, searched as raw bytes; convert it, or use --pre");
    }
    return kind == COMPOUND_ENCRYPTED;
}

static bool starts_seekable_document(struct bytes head) {
    return starts_with(head, SIGNATURE_ZIP) || starts_with(head, SIGNATURE_COMPOUND);
}

bool may_start_document(struct bytes head) {
    return starts_pdf(head) || starts_seekable_document(head) || has_late_pdf_signature(head);
}

bool unwrap_seems_document(struct bytes head) {
    return starts_pdf(head) || starts_zipped_document(head);
}

/* A line of text that has come through a pipe must not wait. */
static struct bytes peek_signature(struct source *source) {
    enum { LONGEST_SIGNATURE = 16 };
    struct bytes head = source_peek(source, source->live ? 1 : KIB);
    while (head.length < LONGEST_SIGNATURE && !source->ended &&
           head.data[head.length - 1] != '\n') {
        head = source_peek(source, head.length + 1);
    }
    return head;
}

bool visit_if_document(struct job *job, struct source *source, struct place place,
                       layer_visitor *otherwise) {
    const struct bytes head = peek_signature(source);
    struct document_setting setting;
    if (starts_pdf(head)) {
        if (prepare(job, &place, &setting)) {
            visit_parts(job, pdf_open(source, job->options->launcher, PROGRAM_PDF, &setting),
                        place);
        }
        return true;
    }
    if (!starts_seekable_document(head)) {
        if (has_late_pdf_signature(head) && !unwrap_is_packed(head) && wants_text(place.wanted)) {
            job_complain(job, SEVERITY_WARNING,
                         "a PDF seems to follow other bytes; searched as raw bytes");
        }
        return false;
    }
    const bool is_zip = starts_with(head, SIGNATURE_ZIP);
    struct source *file =
        source->seekable && source_tell(source) == 0 ? source : spool_open(source);
    if (!fault_is_error(&file->fault) &&
        !(is_zip ? visit_zipped : visit_compound)(job, file, place)) {
        source_seek(file, 0);
        otherwise(job, file, place);
    }
    if (file != source) {
        job_finish(job, file);
    }
    return true;
}
