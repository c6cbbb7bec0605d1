/* libFuzzer target for the reader of an index. An input is a byte of options and an index file,
 * whose checksums are first made right unless that byte is odd. What is accepted is searched and
 * updated, and the result must be accepted too. tests/fuzz/run builds and runs it. */
#include "base/alloc.h"
#include "base/descriptors.h"
#include "index/index_query.h"
#include "index/index_writer.h"

#include <sys/mman.h>
#include <sys/stat.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define ROOT "/"

static void require(bool truth) {
    if (!truth) {
        abort();
    }
}

/* The checksum of the next part, which is cut short where the file is. */
static uint64_t take_checksum(struct bytes *rest, uint64_t length) {
    const struct bytes part = first_bytes(*rest, (size_t)length);
    *rest = bytes_slice(*rest, part.length, rest->length);
    return index_checksum(part.data, part.length);
}

static void seal(struct buffer *file) {
    struct index_header header;
    memcpy(&header, file->data, sizeof header);
    struct bytes rest = bytes_slice(buffer_bytes(file), sizeof header, file->length);
    take_checksum(&rest, header.root_length);
    header.files_checksum = take_checksum(&rest, header.file_count * sizeof(struct indexed_file));
    header.chunks_checksum = take_checksum(&rest, header.chunk_count * sizeof(struct chunk));
    for (size_t i = 0; i < BUCKETS; i++) {
        header.bucket_checksums[i] = take_checksum(&rest, header.bucket_size);
    }
    header.checksum = header_checksum(&header);
    memcpy(file->data, &header, sizeof header);
}

static int new_file(void) {
    const int fd = memfd_create("index", MFD_CLOEXEC);
    require(fd >= 0 && fchmod(fd, S_IRUSR | S_IWUSR) == 0);
    return fd;
}

static void search(const struct index_reader *reader) {
    const struct bytes patterns[] = {bytes_of("word"), bytes_of("0123456789abcdef0123")};
    struct index_query sought;
    require(index_query_init(&sought,
                             &(struct query){patterns, COUNT_OF(patterns), .rules.eol = '\n'}));
    bool *may_match = xmalloc((size_t)reader->header.file_count, sizeof *may_match);
    index_query_run(&sought, reader, may_match);
    free(may_match);
    index_query_free(&sought);
}

static void update(const struct index_reader *old, unsigned kept) {
    struct index_writer *writer = index_writer_new(old, 128 * KIB);
    for (size_t i = 0; i < old->header.file_count; i++) {
        const struct indexed_file *file = index_reader_find(old, &old->files[i].stamp);
        if (file && kept >> i % 7 & 1) {
            index_writer_keep(writer, file);
        }
    }
    const int fd = new_file();
    struct buffer error = {0};
    const bool is_written =
        index_writer_finish(writer, fd, ROOT, &(struct index_totals){0}, &error);
    struct index_reader reader;
    require(!(index_reader_open(&reader, fd, ROOT) || index_reader_load(&reader)) == is_written);
    index_reader_close(&reader);
    buffer_free(&error);
    index_writer_free(writer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) {
        return 0;
    }
    struct buffer file = {0};
    buffer_append(&file, (struct bytes){data + 1, size - 1});
    if (data[0] % 2 == 0 && file.length >= sizeof(struct index_header)) {
        seal(&file);
    }
    const int fd = new_file();
    require(write_all(fd, buffer_bytes(&file)));
    struct index_reader reader;
    if (!index_reader_open(&reader, fd, ROOT) && !index_reader_load(&reader)) {
        search(&reader);
        update(&reader, data[0] / 2U);
    }
    index_reader_close(&reader);
    buffer_free(&file);
    return 0;
}
