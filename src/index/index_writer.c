/* Threads: `lock` guards everything until index_writer_finish.
 *
 * The chunks come in segments: those of the old index, those of each spill, and those that are
 * held. Each segment has buckets of its own, which are joined at the end without the dropped
 * chunks. */
#include "index/index_writer.h"

#include "base/alloc.h"
#include "base/descriptors.h"
#include "base/temporary.h"

#include <errno.h>
#include <pthread.h>
#include <unistd.h>

/* Held buckets are a cache line apart from a power of two, or they would share one set of the
 * cache. */
enum { BUCKET_STAGGER = 64 };

#define DROPPED UINT32_MAX

struct listed_file {
    struct indexed_file file;
    bool is_kept;
    uint32_t final_number;
};

struct segment {
    struct span chunks;
    size_t bucket_size;
    uint64_t spill_offset;
};

struct index_writer {
    pthread_mutex_t lock;
    const struct index_reader *old;
    struct listed_file *files; /* those of the old index first */
    size_t file_count;
    size_t file_capacity;
    struct chunk *chunks;
    size_t chunk_count;
    size_t chunk_capacity;

    struct segment *segments; /* the old index's, even if empty, and then the spills */
    size_t segment_count;
    size_t segment_capacity;
    struct segment held;
    uint8_t *held_buckets;
    size_t stride; /* from one of those to the next */

    int spill; /* or -1 */
    uint64_t spilt;
    int spill_error;
};

struct index_writer *index_writer_new(const struct index_reader *old, size_t most_held) {
    struct index_writer *writer = xmalloc(1, sizeof *writer);
    *writer = (struct index_writer){.lock = PTHREAD_MUTEX_INITIALIZER,
                                    .old = old,
                                    .stride = most_held / BUCKETS + BUCKET_STAGGER,
                                    .spill = -1};
    writer->held_buckets = xmalloc(BUCKETS, writer->stride);
    for (size_t i = 0; old && i < old->header.file_count; i++) {
        APPEND(writer->files, writer->file_count, writer->file_capacity,
               (struct listed_file){.file = old->files[i]});
    }
    for (size_t i = 0; old && i < old->header.chunk_count; i++) {
        APPEND(writer->chunks, writer->chunk_count, writer->chunk_capacity, old->chunks[i]);
    }
    APPEND(
        writer->segments, writer->segment_count, writer->segment_capacity,
        (struct segment){{0, writer->chunk_count}, old ? (size_t)old->header.bucket_size : 0, 0});
    writer->held.chunks = (struct span){writer->chunk_count, writer->chunk_count};
    return writer;
}

void index_writer_free(struct index_writer *writer) {
    if (writer->spill >= 0) {
        close(writer->spill);
    }
    pthread_mutex_destroy(&writer->lock);
    free(writer->files);
    free(writer->chunks);
    free(writer->segments);
    free(writer->held_buckets);
    free(writer);
}

void index_writer_keep(struct index_writer *writer, const struct indexed_file *file) {
    pthread_mutex_lock(&writer->lock);
    writer->files[file - writer->old->files].is_kept = true;
    pthread_mutex_unlock(&writer->lock);
}

uint32_t index_writer_begin_file(struct index_writer *writer) {
    pthread_mutex_lock(&writer->lock);
    const uint32_t number = (uint32_t)writer->file_count;
    APPEND(writer->files, writer->file_count, writer->file_capacity, (struct listed_file){0});
    pthread_mutex_unlock(&writer->lock);
    return number;
}

void index_writer_end_file(struct index_writer *writer, uint32_t number,
                           const struct indexed_file *file) {
    pthread_mutex_lock(&writer->lock);
    writer->files[number] = (struct listed_file){.file = *file, .is_kept = true};
    pthread_mutex_unlock(&writer->lock);
}

static struct bytes held_bucket(const struct index_writer *writer, size_t bucket) {
    return (struct bytes){writer->held_buckets + bucket * writer->stride, writer->held.bucket_size};
}

static void spill_held(struct index_writer *writer) {
    if (writer->spill < 0 && !writer->spill_error && (writer->spill = temporary_file()) < 0) {
        writer->spill_error = errno;
    }
    for (size_t bucket = 0; bucket < BUCKETS && !writer->spill_error; bucket++) {
        writer->spill_error = write_all(writer->spill, held_bucket(writer, bucket)) ? 0 : errno;
    }
    writer->held.spill_offset = writer->spilt;
    writer->spilt += (uint64_t)BUCKETS * writer->held.bucket_size;
    APPEND(writer->segments, writer->segment_count, writer->segment_capacity, writer->held);
    writer->held = (struct segment){.chunks = {writer->chunk_count, writer->chunk_count}};
}

void index_writer_add_chunk(struct index_writer *writer, struct chunk chunk,
                            const uint8_t *filter) {
    pthread_mutex_lock(&writer->lock);
    if (writer->held.bucket_size + chunk.width > writer->stride) {
        spill_held(writer);
    }
    uint8_t *piece = writer->held_buckets + writer->held.bucket_size;
    for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
        memcpy(piece + bucket * writer->stride, filter + bucket * chunk.width, chunk.width);
    }
    APPEND(writer->chunks, writer->chunk_count, writer->chunk_capacity, chunk);
    writer->held.chunks.end++;
    writer->held.bucket_size += chunk.width;
    pthread_mutex_unlock(&writer->lock);
}

/* ---- Finishing ---- */

/* Bytes of one segment's buckets that go into the index. */
struct kept_run {
    size_t segment;
    struct span bytes;
};

struct finishing {
    const struct index_writer *writer;
    struct index_header header;
    struct buffer files;
    struct buffer chunks;
    struct kept_run *runs;
    size_t run_count;
    size_t run_capacity;
    struct buffer source;
    struct buffer bucket;
    struct buffer *error;
};

static struct bytes bytes_in(const void *object, size_t size) {
    return (struct bytes){object, size};
}

static void list_files(struct index_writer *writer, struct finishing *finishing,
                       struct index_totals *totals) {
    const size_t old_count = writer->old ? (size_t)writer->old->header.file_count : 0;
    for (size_t i = 0; i < writer->file_count; i++) {
        struct listed_file *listed = &writer->files[i];
        const bool is_opaque = listed->file.facts & FILE_IS_OPAQUE;
        listed->final_number = listed->is_kept && !is_opaque ? (uint32_t)totals->files : DROPPED;
        if (listed->is_kept) {
            buffer_append(&finishing->files, bytes_in(&listed->file, sizeof listed->file));
            totals->files++;
            totals->new_files += i >= old_count;
            totals->opaque_files += is_opaque;
        }
    }
}

static void add_run(struct finishing *finishing, size_t segment, struct span bytes) {
    if (bytes.start < bytes.end) {
        APPEND(finishing->runs, finishing->run_count, finishing->run_capacity,
               (struct kept_run){segment, bytes});
        finishing->header.bucket_size += bytes.end - bytes.start;
    }
}

static void list_chunks(struct finishing *finishing, size_t segment, struct span chunks) {
    const struct index_writer *writer = finishing->writer;
    struct span run = {0, 0};
    for (size_t i = chunks.start; i < chunks.end; i++) {
        struct chunk chunk = writer->chunks[i];
        chunk.file = writer->files[chunk.file].final_number;
        if (chunk.file == DROPPED) {
            add_run(finishing, segment, run);
            run.start = run.end + chunk.width;
        } else {
            buffer_append(&finishing->chunks, bytes_in(&chunk, sizeof chunk));
        }
        run.end += chunk.width;
    }
    add_run(finishing, segment, run);
}

static bool fail_in_spill(struct buffer *error, int cause) {
    buffer_printf(error, "cannot keep filters in %s: %s; set TMPDIR", temporary_directory(),
                  strerror(cause));
    return false;
}

/* Returns a segment's bucket, or NULL after a failure. The segment after the last is the held one.
 */
static const uint8_t *read_source(struct finishing *finishing, size_t number, size_t bucket) {
    const struct index_writer *writer = finishing->writer;
    if (number == writer->segment_count) {
        return held_bucket(writer, bucket).data;
    }
    const struct segment *segment = &writer->segments[number];
    uint8_t *bytes = buffer_reserve(&finishing->source, segment->bucket_size);
    if (number > 0) {
        const uint64_t offset = segment->spill_offset + (uint64_t)bucket * segment->bucket_size;
        return read_all_at(writer->spill, offset, bytes, segment->bucket_size) ||
                       fail_in_spill(finishing->error, errno)
                   ? bytes
                   : NULL;
    }
    const char *flaw = index_reader_bucket(writer->old, bucket, bytes);
    buffer_append_text(finishing->error, flaw ? flaw : "");
    return flaw ? NULL : bytes;
}

static bool join_bucket(struct finishing *finishing, size_t bucket) {
    finishing->bucket.length = 0;
    const uint8_t *source = NULL;
    for (size_t i = 0; i < finishing->run_count; i++) {
        const struct kept_run *run = &finishing->runs[i];
        if (i == 0 || run->segment != run[-1].segment) {
            source = read_source(finishing, run->segment, bucket);
        }
        if (!source) {
            return false;
        }
        buffer_append(&finishing->bucket,
                      bytes_in(source + run->bytes.start, run->bytes.end - run->bytes.start));
    }
    finishing->header.bucket_checksums[bucket] =
        index_checksum(finishing->bucket.data, finishing->bucket.length);
    return true;
}

/* The header is written again at the end, with the checksums. */
static bool write_index(struct finishing *finishing, int fd, const char *root) {
    struct index_header *header = &finishing->header;
    bool is_written = write_all(fd, bytes_in(header, sizeof *header)) &&
                      write_all(fd, bytes_of(root)) &&
                      write_all(fd, buffer_bytes(&finishing->files)) &&
                      write_all(fd, buffer_bytes(&finishing->chunks));
    for (size_t bucket = 0; is_written && bucket < BUCKETS; bucket++) {
        is_written =
            join_bucket(finishing, bucket) && write_all(fd, buffer_bytes(&finishing->bucket));
    }
    memcpy(header->magic, INDEX_MAGIC, sizeof header->magic);
    header->version = INDEX_VERSION;
    header->root_length = strlen(root);
    header->file_count = finishing->files.length / sizeof(struct indexed_file);
    header->chunk_count = finishing->chunks.length / sizeof(struct chunk);
    header->files_checksum = index_checksum(finishing->files.data, finishing->files.length);
    header->chunks_checksum = index_checksum(finishing->chunks.data, finishing->chunks.length);
    header->checksum = header_checksum(header);
    is_written = is_written && lseek(fd, 0, SEEK_SET) == 0 &&
                 write_all(fd, bytes_in(header, sizeof *header));
    if (!is_written && finishing->error->length == 0) {
        buffer_append_text(finishing->error, strerror(errno));
    }
    return is_written;
}

bool index_writer_finish(struct index_writer *writer, int fd, const char *root,
                         struct index_totals *totals, struct buffer *error) {
    if (writer->spill_error) {
        return fail_in_spill(error, writer->spill_error);
    }
    struct finishing finishing = {.writer = writer, .error = error};
    *totals = (struct index_totals){0};
    list_files(writer, &finishing, totals);
    for (size_t i = 0; i <= writer->segment_count; i++) {
        list_chunks(&finishing, i,
                    i < writer->segment_count ? writer->segments[i].chunks : writer->held.chunks);
    }
    const bool is_written = write_index(&finishing, fd, root);
    totals->bytes = sizeof finishing.header + strlen(root) + finishing.files.length +
                    finishing.chunks.length + BUCKETS * finishing.header.bucket_size;
    buffer_free(&finishing.files);
    buffer_free(&finishing.chunks);
    free(finishing.runs);
    buffer_free(&finishing.source);
    buffer_free(&finishing.bucket);
    return is_written;
}
