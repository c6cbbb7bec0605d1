/* Threads. The cursor and the two sources belong to whichever thread is inside claim, and each
 * workspace to the thread that uses its maker. The directory never changes. The rest is the
 * reader's. Between calls, `unread` holds the items of the members that are next in the directory.
 */
#include "input/archive/zip_prefetch.h"

#include "base/alloc.h"
#include "input/archive/zip_framing.h"
#include "input/codec/inflater.h"
#include "input/stream/file_source.h"
#include "input/stream/prefetch_queue.h"

#include <assert.h>

#define SMALLEST_ARCHIVE (256 * KIB)
#define LARGEST_MEMBER (512 * KIB)
#define CHUNK_WORK (512 * KIB)

/* Building a member's Huffman tables costs as much as inflating this much text. */
#define WORK_PER_MEMBER (2 * KIB)

/* Beyond one for each thread. */
enum { SPARE_PIECES = 1 + PREFETCH_RESERVE };

struct workspace {
    struct buffer chunk;
    struct inflater inflater; /* made on first use */
};

struct zip_prefetch {
    const struct zip_directory *directory;
    struct prefetch_queue *queue;
    struct bytes unread; /* of the reader's piece */
    struct workspace workspaces[PREFETCH_QUICK_THREADS];
    struct buffer pieces[PREFETCH_QUICK_THREADS + SPARE_PIECES];
    size_t cursor;
    struct source *file;
    struct source *framing;
};

/* One of these precedes each member's bytes: gzip in a chunk, and text in its one piece. */
struct label {
    size_t length;
    size_t text_size;
    bool flawless;
};

static size_t begin_item(struct buffer *items) {
    buffer_reserve(items, sizeof(struct label));
    items->length += sizeof(struct label);
    return items->length;
}

static void end_item(struct buffer *items, size_t start, struct label label) {
    label.length = items->length - start;
    memcpy(items->data + start - sizeof label, &label, sizeof label);
}

static struct bytes take_item(struct bytes *items, struct label *label) {
    memcpy(label, items->data, sizeof *label);
    const struct bytes item = {items->data + sizeof *label, label->length};
    *items = bytes_slice(*items, sizeof *label + label->length, items->length);
    return item;
}

static bool is_prefetched(const struct zip_entry *entry) {
    return entry->is_file && !entry->encrypted && entry->size <= LARGEST_MEMBER &&
           entry->packed_size <= LARGEST_MEMBER;
}

static bool claim(void *context, unsigned maker) {
    struct zip_prefetch *prefetch = context;
    struct buffer *chunk = &prefetch->workspaces[maker].chunk;
    struct source *framing = prefetch->framing;
    chunk->length = 0;
    struct zip_entry entry;
    for (uint64_t work = 0;
         work < CHUNK_WORK && zip_directory_next(prefetch->directory, &prefetch->cursor, &entry);) {
        if (is_prefetched(&entry)) {
            const size_t start = begin_item(chunk);
            zip_framing_select(framing, &entry);
            for (struct bytes part; (part = source_take(framing, UINT64_MAX)).length > 0;) {
                buffer_append(chunk, part);
            }
            end_item(chunk, start, (struct label){.text_size = (size_t)entry.size});
            work += entry.size + entry.packed_size + WORK_PER_MEMBER;
        }
    }
    return chunk->length > 0;
}

static bool work(void *context, unsigned maker, struct prefetch_piece *piece) {
    struct zip_prefetch *prefetch = context;
    struct workspace *own = &prefetch->workspaces[maker];
    struct buffer *texts = &prefetch->pieces[piece->number];
    texts->length = 0;
    if (!own->inflater.state) {
        own->inflater = inflater_new(FORMAT_GZIP);
    }
    for (struct bytes items = buffer_bytes(&own->chunk); items.length > 0;) {
        struct label label;
        const struct bytes stream = take_item(&items, &label);
        const size_t start = begin_item(texts);
        label.flawless = inflater_run(&own->inflater, stream, label.text_size, texts);
        end_item(texts, start, label);
    }
    piece->text = buffer_bytes(texts);
    return false;
}

struct zip_prefetch *zip_prefetch_start(struct source *file, const struct zip_directory *directory,
                                        struct thread_pool *pool) {
    if (!pool || directory->end - directory->start < SMALLEST_ARCHIVE) {
        return NULL;
    }
    struct zip_prefetch *prefetch = xcalloc(1, sizeof *prefetch);
    prefetch->directory = directory;
    prefetch->file = file_source_clone(file);
    prefetch->framing = zip_framing_open(prefetch->file);
    const unsigned threads = (unsigned)min_size(thread_pool_size(pool), PREFETCH_QUICK_THREADS);
    prefetch->queue = prefetch_queue_new((struct prefetch_job){claim, work, prefetch}, pool,
                                         threads, threads + SPARE_PIECES);
    return prefetch;
}

bool zip_prefetch_take(struct zip_prefetch *prefetch, const struct zip_entry *entry,
                       struct bytes *text) {
    if (!is_prefetched(entry)) {
        return false;
    }
    if (prefetch->unread.length == 0) {
        prefetch->unread = prefetch_queue_next(prefetch->queue)->text;
    }
    struct label label;
    *text = take_item(&prefetch->unread, &label);
    assert(label.text_size == entry->size);
    return label.flawless;
}

void zip_prefetch_stop(struct zip_prefetch *prefetch) {
    prefetch_queue_free(prefetch->queue);
    for (size_t i = 0; i < COUNT_OF(prefetch->workspaces); i++) {
        inflater_free(&prefetch->workspaces[i].inflater);
        buffer_free(&prefetch->workspaces[i].chunk);
    }
    for (size_t i = 0; i < COUNT_OF(prefetch->pieces); i++) {
        buffer_free(&prefetch->pieces[i]);
    }
    source_free(prefetch->framing);
    source_free(prefetch->file);
    free(prefetch);
}
