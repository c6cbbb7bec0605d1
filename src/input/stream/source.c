#include "input/stream/source.h"

#include "base/alloc.h"

#include <assert.h>

/* Large enough to hide the cost of a system call, small enough to stay in cache. */
#define FILL_SIZE (128 * KIB)

/* Copied beyond what a peek needs, so that peeking one byte further at a time stays cheap. */
#define STITCH_MARGIN (4 * KIB)

static size_t read_stream(struct stream *stream, uint8_t *into, size_t capacity) {
    return source_read((struct source *)stream, into, capacity);
}

void *source_new(size_t struct_size, const struct source_kind *kind) {
    struct source *source = xcalloc(1, struct_size);
    source->stream.read = read_stream;
    source->kind = kind;
    return source;
}

void *source_filter(size_t struct_size, const struct source_kind *kind,
                    const struct source *input) {
    struct source *source = source_new(struct_size, kind);
    source->live = input->live;
    source->size = input->size;
    return source;
}

void source_free(struct source *source) {
    if (!source) {
        return;
    }
    if (source->kind->release) {
        source->kind->release(source);
    }
    buffer_free(&source->store);
    free(source);
}

static bool has_more(struct source *source) {
    source->ended |= fault_is_error(&source->fault);
    return !source->ended;
}

static size_t account(struct source *source, size_t count) {
    if (source->quota) {
        count = quota_admit(source->quota, count, &source->fault);
    }
    source->produced += count;
    source->ended = count == 0;
    return count;
}

static size_t fill(struct source *source, uint8_t *into, size_t capacity) {
    return has_more(source) ? account(source, source->kind->fill(source, into, capacity)) : 0;
}

static struct bytes borrow(struct source *source) {
    struct bytes lent = source->deferred;
    source->deferred = (struct bytes){0};
    if (lent.length == 0 && has_more(source)) {
        lent = source->kind->lend(source);
        lent.length = account(source, lent.length);
    }
    return lent;
}

/* Where the input decides how far to peek, lack of memory must fail only that input. */
static bool reserve_store(struct source *source, size_t extra) {
    if (!buffer_try_reserve(&source->store, extra)) {
        fault_raise(&source->fault, SEVERITY_ERROR, "not enough memory");
        source->deferred = (struct bytes){0};
        source->ended = true;
        return false;
    }
    return true;
}

static void move_pending_to_store(struct source *source) {
    struct buffer *store = &source->store;
    store->length = 0;
    if (source->pending.length > 0 && source->pending.data != store->data) {
        /* Bytes that are in the store already fit it, so reserving cannot move them. */
        memmove(buffer_reserve(store, source->pending.length), source->pending.data,
                source->pending.length);
    }
    store->length = source->pending.length;
}

static void extend_pending(struct source *source, size_t missing) {
    struct buffer *store = &source->store;
    move_pending_to_store(source);
    if (source->kind->fill) {
        const size_t room = max_size(missing, FILL_SIZE);
        if (reserve_store(source, room)) {
            store->length += fill(source, store->data + store->length, room);
        }
    } else {
        const struct bytes lent = borrow(source);
        if (store->length == 0) {
            source->pending = lent;
            return;
        }
        const size_t used = min_size(lent.length, missing + STITCH_MARGIN);
        if (used > 0 && reserve_store(source, used)) {
            buffer_append(store, bytes_slice(lent, 0, used));
            source->deferred = bytes_slice(lent, used, lent.length);
        }
    }
    source->pending = buffer_bytes(store);
}

struct bytes source_peek(struct source *source, size_t wanted) {
    while (source->pending.length < wanted && !source->ended) {
        extend_pending(source, wanted - source->pending.length);
    }
    /* Never NULL, so that even an empty result can be sliced and searched. */
    return source->pending.data ? source->pending : bytes_of("");
}

struct bytes source_peek_head(struct source *source, size_t least, size_t most, bool *more) {
    const size_t wanted = source->live ? min_size(least, most) : most;
    const struct bytes head = source_peek(source, wanted);
    *more = head.length >= wanted && head.length < most;
    return bytes_slice(head, 0, min_size(head.length, most));
}

struct bytes source_take(struct source *source, uint64_t most) {
    struct bytes taken = source_peek(source, 1);
    if (taken.length > most) {
        taken.length = (size_t)most;
    }
    source_consume(source, taken.length);
    return taken;
}

size_t source_read(struct source *source, uint8_t *into, size_t capacity) {
    if (capacity == 0) {
        return 0;
    }
    if (source->pending.length == 0 && source->kind->fill) {
        return fill(source, into, capacity);
    }
    const struct bytes taken = source_take(source, capacity);
    memcpy(into, taken.data, taken.length);
    return taken.length;
}

bool source_skip(struct source *source, uint64_t count) {
    const uint64_t here = source_tell(source);
    if (source->seekable && here <= source->size && count <= source->size - here) {
        source_seek(source, here + count);
        return true;
    }
    for (size_t taken = 1; count > 0 && taken > 0; count -= taken) {
        taken = source_take(source, count).length;
    }
    return count == 0;
}

bool source_drop_padding(struct source *source) {
    size_t count = 0;
    while (count < source->pending.length && source->pending.data[count] == 0) {
        count++;
    }
    source_consume(source, count);
    return count > 0;
}

static void jump(struct source *source, uint64_t offset) {
    source->pending = source->deferred = (struct bytes){0};
    source->produced = offset;
    source->ended = false;
}

void source_rewind(struct source *source) {
    jump(source, 0);
    source->fault = (struct fault){0};
}

void source_seek(struct source *source, uint64_t offset) {
    assert(source->seekable);
    const uint64_t here = source_tell(source);
    if (offset >= here && offset - here <= source->pending.length) {
        source_consume(source, (size_t)(offset - here));
    } else {
        jump(source, offset);
    }
}

struct bytes source_peek_at(struct source *source, uint64_t offset, size_t wanted) {
    source_seek(source, offset);
    return source_peek(source, wanted);
}

void source_blame(struct source *input, struct fault *fault) {
    if (input->ended && input->pending.length == 0 && fault_is_error(&input->fault)) {
        fault_follow(fault, &input->fault);
    }
}
