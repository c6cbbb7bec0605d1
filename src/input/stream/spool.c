#include "input/stream/spool.h"

#include "base/temporary.h"
#include "input/stream/file_source.h"

#include <errno.h>
#include <unistd.h>

#define SPOOL_MEMORY (4 * MIB)

struct spool {
    struct source source;
    struct buffer memory; /* the first bytes */
    int fd;               /* the rest, or -1 */
    struct source *overflow;
};

static struct bytes lend_spooled(struct source *source) {
    const struct spool *spool = (struct spool *)source;
    const struct bytes memory = buffer_bytes(&spool->memory);
    if (source->produced < memory.length) {
        return bytes_slice(memory, (size_t)source->produced, memory.length);
    }
    if (source->produced >= source->size) {
        return (struct bytes){0};
    }
    source_seek(spool->overflow, source->produced - memory.length);
    const struct bytes taken = source_take(spool->overflow, UINT64_MAX);
    source_blame(spool->overflow, &source->fault);
    return taken;
}

static void release_spool(struct source *source) {
    struct spool *spool = (struct spool *)source;
    buffer_free(&spool->memory);
    source_free(spool->overflow);
    if (spool->fd >= 0) {
        close(spool->fd);
    }
}

/* Returns false with errno set. */
static bool spill(struct spool *spool, struct source *input) {
    spool->fd = temporary_file();
    if (spool->fd < 0) {
        return false;
    }
    uint64_t size = 0;
    for (struct bytes next; (next = source_peek(input, 1)).length > 0;) {
        const ssize_t count = write(spool->fd, next.data, next.length);
        if (count >= 0) {
            source_consume(input, (size_t)count);
            size += (uint64_t)count;
        } else if (errno != EINTR) {
            return false;
        }
    }
    const struct open_file file = {.fd = spool->fd, .regular = true, .size = size};
    spool->overflow = file_source_open(&file, NULL, NULL);
    spool->source.size += size;
    return true;
}

struct source *spool_open(struct source *input) {
    static const struct source_kind kind = {.lend = lend_spooled, .release = release_spool};
    struct spool *spool = source_new(sizeof *spool, &kind);
    spool->fd = -1;
    spool->source.seekable = true;
    while (spool->memory.length < SPOOL_MEMORY && source_peek(input, 1).length > 0) {
        buffer_append(&spool->memory, source_take(input, SPOOL_MEMORY - spool->memory.length));
    }
    spool->source.size = spool->memory.length;

    if (source_peek(input, 1).length > 0 && !spill(spool, input)) {
        fault_raise(&spool->source.fault, SEVERITY_ERROR,
                    "cannot make a seekable copy in %s: %s; set TMPDIR", temporary_directory(),
                    strerror(errno));
        spool->source.size = 0;
        spool->source.ended = true;
    }
    return &spool->source;
}
