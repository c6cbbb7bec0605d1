#include "input/archive/zip_methods.h"

#include "input/archive/bare_lzma.h"
#include "input/archive/unpacker.h"
#include "input/codec/checksum.h"
#include "input/codec/codec.h"
#include "input/codec/decoder.h"

enum { ZIP_BZIP2 = 12, ZIP_LZMA = 14, ZIP_ZSTD = 93, ZIP_XZ = 95, ZIP_PPMD = 98 };

struct method {
    struct source source; /* its size is the one that the directory states */
    struct source *packed;
    struct unpacker *unpacker; /* NULL unless libarchive decodes */
    struct source *text;       /* NULL if the member cannot be opened */
    uint32_t stated_crc;
    uint32_t crc;
};

static struct bytes lend(struct source *source) {
    struct method *method = (struct method *)source;
    const struct bytes text = source_take(method->text, UINT64_MAX);
    method->crc = checksum_crc32(method->crc, text);
    if (text.length == 0) {
        fault_follow(&source->fault, &method->text->fault);
        if (method->crc != method->stated_crc || source->produced != source->size) {
            fault_raise(&source->fault, SEVERITY_ERROR, "zip: " CAUSE_BAD_CHECKSUM);
        }
    }
    return text;
}

static void release(struct source *source) {
    const struct method *method = (struct method *)source;
    source_free(method->text);
    if (method->unpacker) {
        method->unpacker->free(method->unpacker);
    }
    source_free(method->packed);
}

/* FORMAT_FOREIGN if this build of kgrep has no decoder. */
static enum format format_of(unsigned method) {
    const enum format format = method == ZIP_BZIP2  ? FORMAT_BZIP2
                               : method == ZIP_LZMA ? FORMAT_LZMA
                               : method == ZIP_ZSTD ? FORMAT_ZSTD
                               : method == ZIP_XZ   ? FORMAT_XZ
                                                    : FORMAT_FOREIGN;
    const char *failure;
    return codec_for(format, &failure) ? format : FORMAT_FOREIGN;
}

/* LZMA data starts with a version and the size of the properties, then has those. */
static struct source *open_stream(struct source *file, const struct zip_entry *entry,
                                  uint64_t start, uint64_t end) {
    enum { PROPERTIES_AT = 4, HEADER = PROPERTIES_AT + LZMA_PROPERTIES, HAS_END_MARK = 2 };
    const struct bytes head = source_peek_at(file, start, HEADER);
    if (entry->method != ZIP_LZMA || end - start < HEADER || head.length < HEADER) {
        return slice_open(file, start, end);
    }
    return bare_lzma_open(head.data + PROPERTIES_AT,
                          entry->flags & HAS_END_MARK ? UINT64_MAX : entry->size, file,
                          start + HEADER, end);
}

/* A zip that holds just this member, as a regular file with its sizes in front. The bytes after the
 * data stay, since libarchive reads ahead. */
static struct source *open_as_own_zip(struct source *file, const struct zip_entry *entry,
                                      uint64_t start) {
    enum { ZIP64_VERSION = 45, ZIP64_TAG = 1, ZIP64_SIZE = 16, EXTRA_SIZE = 4 + ZIP64_SIZE };
    uint8_t header[ZIP_LOCAL_HEADER_SIZE + 1 + EXTRA_SIZE] = SIGNATURE_ZIP;
    uint8_t *at = put_little32(header + 4, ZIP64_VERSION | (entry->flags & 6U) << 16);
    at = put_little32(at, entry->method) + 2; /* no time, no date */
    at = put_little64(put_little32(at, entry->crc), UINT64_MAX);
    at = put_little32(at, 1 | EXTRA_SIZE << 16);
    *at++ = 'x';
    at = put_little32(at, ZIP64_TAG | ZIP64_SIZE << 16);
    put_little64(put_little64(at, entry->size), entry->packed_size);
    return slice_open_behind((struct bytes){header, sizeof header}, file, start, file->size);
}

static void open_with_libarchive(struct method *method, struct source *file,
                                 const struct zip_entry *entry, uint64_t start,
                                 struct memory_account *memory) {
    struct survey survey = {.crc_is_checked = true};
    const struct bytes head = source_peek_at(file, start, 2);
    if (entry->method == ZIP_PPMD && head.length >= 2) {
        survey.memory = ((little16(head.data) >> 4 & 0xffU) + 1) * MIB;
    }
    method->packed = open_as_own_zip(file, entry, start);
    method->unpacker = libarchive_open(method->packed, FORMAT_ZIP, survey, memory);
    struct member member;
    if (method->unpacker->next(method->unpacker, &member) == UNPACKED_MEMBER) {
        method->text = member.data;
    }
    fault_follow(&method->source.fault, &method->unpacker->fault);
}

struct source *zip_method_open(struct source *file, const struct zip_entry *entry,
                               struct memory_account *memory) {
    static const struct source_kind kind = {.lend = lend, .release = release};
    struct method *method = source_new(sizeof *method, &kind);
    method->source.size = entry->size;
    method->stated_crc = entry->crc;
    const uint64_t start = zip_data_offset(file, entry);
    const enum format format = format_of(entry->method);
    if (start > 0 && format == FORMAT_FOREIGN) {
        open_with_libarchive(method, file, entry, start, memory);
    } else if (start > 0) {
        const uint64_t room = file->size - start;
        method->packed = open_stream(
            file, entry, start, start + (entry->packed_size < room ? entry->packed_size : room));
        method->text = decoder_open(method->packed, format, memory);
        decoder_restart(method->text, format, "zip");
    }
    if (!method->text) {
        fault_raise(&method->source.fault, SEVERITY_ERROR, CAUSE_BAD_ZIP_HEADER);
    }
    return &method->source;
}
