/* Threads: `lock` guards the loading. What that sets is fixed once `is_loaded` is. */
#include "search/indexed/index_gate.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "index/index_place.h"
#include "index/index_query.h"
#include "search/indexed/reading.h"
#include "search/lines/advice/advisor.h"

#include <pthread.h>
#include <unistd.h>

/* Opening a file costs about as much as searching this many bytes. */
#define COST_OF_OPENING (16 * KIB)

/* A search of a few files in a large tree should not read the index. It is loaded when they have
 * cost this share of its size, which is less than loading takes. */
enum { PATIENCE_SHARE = 64 };

/* Each file that is not stopped costs one more system call, so at least this share must be. */
enum { LEAST_STOPPED_SHARE = 8 };

#define NO_STRINGS "the search has no usable string of four bytes that every match must hold"

struct index_gate {
    struct file_gate base;
    struct index_gate_setup setup;
    struct index_place place;
    struct index_reader reader;
    struct index_query query;
    uid_t user;
    uint64_t doubtful_facts; /* of the files about which a search may have something to say */

    pthread_mutex_t lock;
    atomic_uint_least64_t spent;
    atomic_bool is_loaded;
    bool *may_match; /* for each file */
};

static void give_up(struct index_gate *gate, const char *flaw) {
    gate->base.is_open = true;
    if (!gate->setup.no_messages) {
        diag_named(gate->place.path,
                   "warning: the index is not used, since %s; --build-index replaces it", flaw);
    }
}

static bool stops_enough(const struct index_gate *gate) {
    const struct index_reader *reader = &gate->reader;
    uint64_t saved = 0;
    uint64_t total = 0;
    for (size_t i = 0; i < reader->header.file_count; i++) {
        const uint64_t cost = COST_OF_OPENING + reader->files[i].stamp.size;
        const bool is_dear = reader->files[i].facts & FILE_IS_UNPACKED;
        if (is_dear && !gate->may_match[i]) {
            return true;
        }
        saved += gate->may_match[i] ? 0 : cost;
        total += cost;
    }
    return saved >= total / LEAST_STOPPED_SHARE;
}

static void load(struct index_gate *gate) {
    pthread_mutex_lock(&gate->lock);
    if (!gate->is_loaded) {
        gate->may_match = xmalloc((size_t)gate->reader.header.file_count, sizeof *gate->may_match);
        const char *flaw = index_reader_load(&gate->reader);
        flaw = flaw ? flaw : index_query_run(&gate->query, &gate->reader, gate->may_match);
        if (flaw) {
            give_up(gate, flaw);
        } else {
            gate->base.is_open = !gate->setup.is_measured && !stops_enough(gate);
        }
        gate->is_loaded = true;
    }
    pthread_mutex_unlock(&gate->lock);
}

/* What a search would have counted. */
static struct text_tally tally_of(const struct indexed_file *file) {
    return (struct text_tally){
        .searched = file->searched_texts,
        .unpacked = file->facts & FILE_IS_UNPACKED ? file->searched_texts : 0,
        .binary = file->binary_texts,
        .packed = (file->facts & FILE_IS_LEFT_PACKED) != 0,
        .documents = (file->facts & FILE_IS_UNREAD_DOCUMENT) != 0,
        .ruled_out = 1,
        .ruled_out_texts = file->searched_texts,
    };
}

/* A user can lose a right to a file that has not changed, as by leaving a group. */
static bool is_readable(const struct index_gate *gate, const struct walk_entry *entry,
                        const struct stat *status) {
    const mode_t enough = status->st_uid == gate->user ? S_IRUSR : S_IRGRP | S_IROTH;
    if ((status->st_mode & enough) == enough) {
        return true;
    }
    const int fd = walk_entry_peek(entry);
    if (fd >= 0) {
        close(fd);
    }
    return fd >= 0;
}

static enum gate_verdict judge(struct file_gate *base, struct worker *worker,
                               const struct walk_entry *entry, const struct stat *status,
                               struct text_tally *tally) {
    (void)worker;
    struct index_gate *gate = (struct index_gate *)base;
    const struct stamp stamp = stamp_of(status);
    if (!gate->is_loaded) {
        gate->spent += COST_OF_OPENING + stamp.size;
        if (!gate->setup.is_measured && gate->spent < gate->reader.size / PATIENCE_SHARE) {
            return GATE_PASSES;
        }
        load(gate);
    }
    if (base->is_open) {
        return GATE_PASSES;
    }
    const struct indexed_file *file = index_reader_find(&gate->reader, &stamp);
    tally->unindexed += !file;
    if (!file || file->facts & FILE_IS_OPAQUE) {
        return GATE_PASSES;
    }
    const struct reading_options reading =
        reading_for(entry, gate->setup.unwrap, gate->setup.binary_action);
    if (!is_read_alike(file, &reading)) {
        tally->read_otherwise++;
        return GATE_PASSES;
    }
    const bool is_ordinary = file->facts & FILE_IS_ORDINARY;
    if (gate->may_match[file - gate->reader.files] || file->facts & gate->doubtful_facts ||
        (gate->setup.tells_of_unmatched && !is_ordinary) || !is_readable(gate, entry, status)) {
        return GATE_PASSES;
    }
    const struct text_tally own = tally_of(file);
    text_tally_add(tally, &own);
    return is_ordinary ? GATE_STOPS_PLAIN_TEXT : GATE_STOPS;
}

/* Returns false if there may be advice about any file at all. */
static bool heed_advice(struct index_gate *gate) {
    struct advisor advisor;
    advisor_init(&advisor, gate->setup.query, true);
    const bool has_strays =
        advisor.wanted_encoding == TEXT_OTHER || advisor.excluded_encoding == TEXT_OTHER;
    gate->doubtful_facts = (advisor_heeds_encodings(&advisor) ? FILE_IS_NOT_UTF8 : 0U) |
                           (advisor.other_form || has_strays ? FILE_IS_BEYOND_ASCII : 0U) |
                           (gate->setup.query->rules.multiline ? FILE_IS_LARGE : 0U);
    const bool is_bounded =
        !advisor.may_hint_at_fasta && !(advisor.other_form && has_ascii_form(advisor.other_form));
    advisor_free(&advisor);
    return is_bounded;
}

struct file_gate *index_gate_new(const struct index_gate_setup *setup, const char **obstacle) {
    struct index_place place;
    const int fd = index_place_find(&place, setup->path);
    if (fd < 0) {
        index_place_free(&place);
        return NULL;
    }
    struct index_gate *gate = xmalloc(1, sizeof *gate);
    *gate = (struct index_gate){.base.judge = judge,
                                .setup = *setup,
                                .place = place,
                                .user = geteuid(),
                                .lock = PTHREAD_MUTEX_INITIALIZER};
    const char *flaw = index_reader_open(&gate->reader, fd, place.root);
    if (flaw && !setup->obstacle) {
        give_up(gate, flaw);
    }
    *obstacle = setup->obstacle                                 ? setup->obstacle
                : flaw                                          ? flaw
                : !index_query_init(&gate->query, setup->query) ? NO_STRINGS
                : !heed_advice(gate) ? "any file might get advice about this pattern"
                                     : NULL;
    if (*obstacle) {
        index_gate_free(&gate->base);
        return NULL;
    }
    return &gate->base;
}

void index_gate_free(struct file_gate *gate) {
    struct index_gate *self = (struct index_gate *)gate;
    if (self) {
        index_reader_close(&self->reader);
        index_query_free(&self->query);
        index_place_free(&self->place);
        pthread_mutex_destroy(&self->lock);
        free(self->may_match);
        free(self);
    }
}
