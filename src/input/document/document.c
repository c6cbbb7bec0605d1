#include "input/document/document.h"

#include "base/alloc.h"
#include "input/document/package.h"
#include "input/signature.h"
#include "input/stream/fields.h"

enum document_kind document_kind_of(const struct zip_directory *directory) {
    enum document_kind office = NOT_A_DOCUMENT;
    bool has_types = false;
    bool has_content = false;
    bool has_manifest = false;
    bool has_container = false;
    bool has_book = false;
    struct zip_entry entry;
    for (size_t cursor = 0; zip_directory_next(directory, &cursor, &entry);) {
        const struct bytes name = entry.name;
        office = starts_with(name, "word/document")      ? DOCUMENT_WORD
                 : starts_with(name, "xl/workbook")      ? DOCUMENT_EXCEL
                 : starts_with(name, "ppt/presentation") ? DOCUMENT_POWERPOINT
                                                         : office;
        has_types |= bytes_are(name, "[Content_Types].xml");
        has_content |= bytes_are(name, "content.xml") || bytes_are(name, "encrypted-package");
        has_manifest |= bytes_are(name, "META-INF/manifest.xml") || bytes_are(name, "mimetype");
        has_container |= bytes_are(name, "META-INF/container.xml");
        has_book |= name.length > 4 && has_at(name, name.length - 4, bytes_of(".opf"));
    }
    return has_types && office != NOT_A_DOCUMENT ? office
           : has_container && has_book           ? DOCUMENT_EPUB
           : has_content && has_manifest         ? DOCUMENT_OPEN
                                                 : NOT_A_DOCUMENT;
}

bool starts_zipped_document(struct bytes head) {
    static const char *const first_names[] = {"mimetypeapplication/vnd.oasis.opendocument.",
                                              "mimetypeapplication/epub", "word/", "xl/", "ppt/"};
    if (head.length < ZIP_LOCAL_HEADER_SIZE || !starts_with(head, SIGNATURE_ZIP)) {
        return false;
    }
    const struct bytes rest = bytes_slice(head, ZIP_LOCAL_HEADER_SIZE, head.length);
    for (size_t i = 0; i < COUNT_OF(first_names); i++) {
        if (starts_with(rest, first_names[i])) {
            return true;
        }
    }
    return (starts_with(rest, "[Content_Types].xml") || starts_with(rest, "_rels/") ||
            starts_with(rest, "docProps/")) &&
           (has_text(rest, "word/") || has_text(rest, "xl/") || has_text(rest, "ppt/"));
}

/* Readers allow anything before the signature, but then source code would pass for a PDF. */
bool starts_pdf(struct bytes head) {
    return has_pdf_signature(trimmed(without_utf8_mark(first_bytes(head, KIB))));
}

/* Writers follow the signature with a comment of high bytes. */
bool has_late_pdf_signature(struct bytes head) {
    static const char signature[] = "\n%PDF-";
    head = first_bytes(head, KIB);
    const uint8_t *found = memmem(head.data, head.length, signature, strlen(signature));
    const size_t version_end = found ? (size_t)(found - head.data) + strlen("\n%PDF-1.4") : 0;
    if (!found || version_end > head.length) {
        return false;
    }
    const struct bytes rest = trimmed(bytes_slice(head, version_end, head.length));
    return rest.length > 1 && rest.data[0] == '%' && rest.data[1] >= 0x80;
}

/* An entry starts with its name in UTF-16, and the size of that follows. */
static bool entry_is(struct bytes entry, const char *name) {
    enum { SIZE_AT = 64 };
    for (size_t i = 0; name[i]; i++) {
        if (little16(entry.data + 2 * i) != (uint8_t)name[i]) {
            return false;
        }
    }
    return little16(entry.data + SIZE_AT) == 2 * (strlen(name) + 1);
}

/* The entries of its directory lie anywhere, but always on a multiple of their size. */
enum compound_kind compound_kind_of(struct source *file) {
    enum { ENTRY_SIZE = 128 };
    enum compound_kind kind = COMPOUND_OTHER;
    for (struct bytes entry; (entry = source_peek(file, ENTRY_SIZE)).length >= ENTRY_SIZE;
         source_consume(file, ENTRY_SIZE)) {
        if (entry_is(entry, "EncryptedPackage")) {
            return COMPOUND_ENCRYPTED;
        }
        if (entry_is(entry, "WordDocument") || entry_is(entry, "Workbook") ||
            entry_is(entry, "Book") || entry_is(entry, "PowerPoint Document")) {
            kind = COMPOUND_OLD_OFFICE;
        }
    }
    return kind;
}

struct extraction *zipped_document_open(struct source *file, const struct zip_directory *directory,
                                        const struct document_setting *setting) {
    struct package *package = package_open(file, directory, setting);
    const enum document_kind kind = document_kind_of(directory);
    if (kind == DOCUMENT_OPEN) {
        plan_open_document(package);
    } else if (kind == DOCUMENT_EPUB) {
        plan_epub(package);
    } else {
        plan_office_open_xml(package, kind);
    }
    return &package->extraction;
}
