#include "input/archive/zip.h"

#include "base/alloc.h"
#include "input/archive/zip_framing.h"
#include "input/archive/zip_methods.h"
#include "input/archive/zip_prefetch.h"
#include "input/codec/decoder.h"

struct zip {
    struct unpacker unpacker;
    const struct zip_directory *directory;
    struct source *file;
    struct memory_account *memory;
    size_t cursor;
    struct buffer name;
    struct source *framing;
    struct source *decoder;        /* shared by the members, as it is costly to set up */
    struct zip_prefetch *prefetch; /* or NULL */
};

struct member_source {
    struct source source;
    struct source *decoder; /* NULL if the text was prefetched */
    struct bytes text;
};

static struct bytes lend_member(struct source *source) {
    const struct member_source *member = (struct member_source *)source;
    if (!member->decoder) {
        return source->produced == 0 ? member->text : (struct bytes){0};
    }
    const struct bytes text = source_take(member->decoder, UINT64_MAX);
    if (text.length == 0) {
        fault_follow(&source->fault, &member->decoder->fault);
    }
    return text;
}

struct source *zip_open_entry(struct unpacker *unpacker, const struct zip_entry *entry) {
    struct zip *zip = (struct zip *)unpacker;
    static const struct source_kind kind = {.lend = lend_member};
    if (!zip_is_stored_or_deflated(entry)) {
        return zip_method_open(zip->file, entry, zip->memory);
    }
    struct member_source *member = source_new(sizeof *member, &kind);
    member->source.size = entry->size;
    if (!zip->prefetch || !zip_prefetch_take(zip->prefetch, entry, &member->text)) {
        zip_framing_select(zip->framing, entry);
        decoder_restart(zip->decoder, FORMAT_GZIP, "zip");
        member->decoder = zip->decoder;
    }
    return &member->source;
}

static enum unpacked next(struct unpacker *unpacker, struct member *member) {
    struct zip *zip = (struct zip *)unpacker;
    struct zip_entry entry;
    do {
        if (!zip_directory_next(zip->directory, &zip->cursor, &entry)) {
            return UNPACKED_END;
        }
    } while (!entry.is_file);
    zip->name.length = 0;
    buffer_append(&zip->name, entry.name);
    *member = (struct member){
        .name = buffer_text(&zip->name),
        .encrypted = entry.encrypted,
        .data = entry.encrypted ? NULL : zip_open_entry(unpacker, &entry),
    };
    return UNPACKED_MEMBER;
}

static void free_zip(struct unpacker *unpacker) {
    struct zip *zip = (struct zip *)unpacker;
    if (zip->prefetch) {
        zip_prefetch_stop(zip->prefetch);
    }
    source_free(zip->decoder);
    source_free(zip->framing);
    buffer_free(&zip->name);
    free(zip);
}

struct unpacker *zip_open(struct source *file, const struct zip_directory *directory,
                          struct thread_pool *pool, struct memory_account *memory) {
    struct zip *zip = xcalloc(1, sizeof *zip);
    zip->unpacker.next = next;
    zip->unpacker.free = free_zip;
    zip->directory = directory;
    zip->file = file;
    zip->memory = memory;
    zip->framing = zip_framing_open(file);
    zip->decoder = decoder_open(zip->framing, FORMAT_GZIP, memory);
    zip->prefetch = directory->only_deflate ? zip_prefetch_start(file, directory, pool) : NULL;
    return &zip->unpacker;
}
