/* libFuzzer target for the extractors. An input is the files of a zip, each as its name, a newline,
 * its text and a NUL, so that mutations reach the XML; or it starts with "<" and is what pdftotext
 * prints. tests/fuzz/run builds and runs it. */
#include "base/alloc.h"
#include "input/document/document.h"
#include "input/stream/file_source.h"

#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool truth) {
    if (!truth) {
        abort();
    }
}

static uint32_t crc_of(struct bytes data) {
    static uint32_t table[BYTE_VALUES];
    for (uint32_t byte = table[1] ? BYTE_VALUES : 0; byte < BYTE_VALUES; byte++) {
        table[byte] = byte;
        for (size_t bit = 0; bit < 8; bit++) {
            table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xedb88320U : 0);
        }
    }
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < data.length; i++) {
        crc = crc >> 8 ^ table[(uint8_t)(crc ^ data.data[i])];
    }
    return ~crc;
}

static void append_field(struct buffer *out, uint64_t value, size_t width) {
    for (; width > 0; width--, value >>= 8) {
        buffer_append_byte(out, (uint8_t)value);
    }
}

/* The fields that both headers of a stored member have, from its version on. */
static void append_fields(struct buffer *out, struct bytes name, struct bytes text) {
    append_field(out, 10, 10);
    append_field(out, crc_of(text), 4);
    append_field(out, text.length, 4);
    append_field(out, text.length, 4);
    append_field(out, name.length, 4);
}

static void append_zip(struct buffer *zip, struct bytes files) {
    struct buffer directory = {0};
    size_t count = 0;
    for (; files.length > 0; count++) {
        struct bytes text = take_until(&files, '\0');
        const struct bytes name = first_bytes(take_until(&text, '\n'), UINT8_MAX);
        buffer_append_text(&directory, "PK\1\2\1\1");
        append_fields(&directory, name, text);
        append_field(&directory, 0, 10);
        append_field(&directory, zip->length, 4);
        buffer_append(&directory, name);
        buffer_append_text(zip, "PK\3\4");
        append_fields(zip, name, text);
        buffer_append(zip, name);
        buffer_append(zip, text);
    }
    const size_t start = zip->length;
    buffer_append(zip, buffer_bytes(&directory));
    buffer_append_text(zip, "PK\5\6");
    append_field(zip, (uint64_t)count << 32 | (uint64_t)count << 48, 8);
    append_field(zip, directory.length, 4);
    append_field(zip, start, 6);
    buffer_free(&directory);
}

/* Every part is whole lines, without a byte that would make it binary. */
static void read_parts(struct extraction *extraction, bool skips) {
    for (const char *name;
         (name = extraction_next_part(extraction)) && !extraction->fault.ends_file;) {
        struct source *part = extraction_open_part(extraction);
        uint8_t last = '\n';
        for (struct bytes text; !skips && (text = source_take(part, UINT64_MAX)).length > 0;) {
            require(!memchr(text.data, '\0', text.length));
            last = text.data[text.length - 1];
        }
        require(last == '\n' || part->fault.raised);
        require(!strchr(name, '\n') && !strchr(extraction->fault.cause, '\n'));
        source_free(part);
    }
    extraction_free(extraction);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const struct bytes input = {data, size};
    const bool is_layout = size > 0 && data[0] == '<';
    struct buffer bytes = {0};
    (is_layout ? buffer_append : append_zip)(&bytes, input);
    const int fd = memfd_create("input", 0);
    require(fd >= 0 && pwrite(fd, bytes.data, bytes.length, 0) == (ssize_t)bytes.length);
    struct source *file = file_source_open(
        &(struct open_file){.fd = fd, .regular = true, .size = bytes.length}, NULL, NULL);

    struct unpack_limit limit = {.limit = 2 * MIB};
    struct quota quotas[2] = {{&limit, 0}, {&limit, 0}};
    struct memory_account memory = {.limit = 16 * MIB};
    const struct document_setting setting = {&quotas[0], &quotas[1], &memory};
    if (is_layout) {
        read_parts(pdf_layout_open(file, &setting), false);
    } else {
        struct zip_directory directory;
        if (zip_directory_read(file, &directory) &&
            document_kind_of(&directory) != NOT_A_DOCUMENT) {
            read_parts(zipped_document_open(file, &directory, &setting), size % 8 == 0);
        }
        zip_directory_free(&directory);
        source_free(file);
    }
    close(fd);
    buffer_free(&bytes);
    return 0;
}
