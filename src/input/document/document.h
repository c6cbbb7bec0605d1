/* Recognising documents, and opening their text. docs/documents.md says what that is. */
#pragma once

#include "base/launcher/launcher.h"
#include "input/archive/zip_directory.h"
#include "input/document/extraction.h"

enum document_kind {
    NOT_A_DOCUMENT,
    DOCUMENT_WORD,
    DOCUMENT_EXCEL,
    DOCUMENT_POWERPOINT,
    DOCUMENT_OPEN,
    DOCUMENT_EPUB,
};

/* By the names in a zip. */
enum document_kind document_kind_of(const struct zip_directory *directory);

/* Whether a head starts a zip that seems to be a document, though only its directory can tell. */
bool starts_zipped_document(struct bytes head);

bool starts_pdf(struct bytes head);
bool has_late_pdf_signature(struct bytes head);

/* Microsoft's compound files hold Office's old formats, and its encrypted new ones. */
#define SIGNATURE_COMPOUND "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
enum compound_kind { COMPOUND_OTHER, COMPOUND_OLD_OFFICE, COMPOUND_ENCRYPTED };

/* Reads all of a seekable file. */
enum compound_kind compound_kind_of(struct source *file);

/* The directory must outlive the result. */
struct extraction *zipped_document_open(struct source *file, const struct zip_directory *directory,
                                        const struct document_setting *setting);

/* Consumes the input. The launcher's program has pdf_reader's arguments. */
struct extraction *pdf_open(struct source *input, const struct launcher *launcher, size_t program,
                            const struct document_setting *setting);

/* The same from what that program prints. Takes over the source. */
struct extraction *pdf_layout_open(struct source *output, const struct document_setting *setting);

extern const char *const pdf_reader[];
