#include "input/relay.h"

#include "base/alloc.h"
#include "base/thread.h"

#include <stdlib.h>

/* Beyond one for each thread: the reader's, and two to ride out its uneven pace. */
enum { SPARE_SLOTS = 3 };

/* More would outrun the reader, and only cost memory. */
enum { MOST_THREADS = 8 };

struct slot {
    struct parcel parcel;
    bool ready;
};

struct relay {
    struct relay_job job;
    pthread_t *threads;
    unsigned thread_count;
    struct slot *slots; /* parcel n is in slot n % slot_count */
    size_t slot_count;

    pthread_mutex_t claiming; /* taken before lock */
    pthread_mutex_t lock;
    pthread_cond_t slot_freed;
    pthread_cond_t parcel_ready;
    uint64_t claimed;
    uint64_t freed;
    bool reader_holds_one;
    bool closed; /* nothing more is to be claimed */
};

/* Returns NULL when there is no more to do. */
static struct slot *await_slot(struct relay *relay) {
    pthread_mutex_lock(&relay->lock);
    while (!relay->closed && relay->claimed - relay->freed == relay->slot_count) {
        pthread_cond_wait(&relay->slot_freed, &relay->lock);
    }
    struct slot *slot = relay->closed ? NULL : &relay->slots[relay->claimed++ % relay->slot_count];
    pthread_mutex_unlock(&relay->lock);
    return slot;
}

static void close_relay(struct relay *relay) {
    pthread_mutex_lock(&relay->lock);
    relay->closed = true;
    pthread_mutex_unlock(&relay->lock);
    pthread_cond_broadcast(&relay->slot_freed);
}

static struct slot *claim_next(struct relay *relay) {
    pthread_mutex_lock(&relay->claiming);
    struct slot *slot = await_slot(relay);
    if (slot) {
        relay->job.claim(relay->job.context, &slot->parcel);
        if (slot->parcel.last) {
            close_relay(relay);
        }
    }
    pthread_mutex_unlock(&relay->claiming);
    return slot;
}

static void *run(void *argument) {
    struct relay *relay = argument;
    for (struct slot *slot; (slot = claim_next(relay));) {
        if (relay->job.work) {
            relay->job.work(relay->job.context, &slot->parcel);
        }
        pthread_mutex_lock(&relay->lock);
        slot->ready = true;
        pthread_mutex_unlock(&relay->lock);
        pthread_cond_signal(&relay->parcel_ready);
    }
    return NULL;
}

struct relay *relay_start(struct relay_job job, unsigned threads) {
    threads = threads < MOST_THREADS ? threads : MOST_THREADS;
    struct relay *relay = xcalloc(1, sizeof *relay);
    relay->job = job;
    relay->threads = xcalloc(threads, sizeof *relay->threads);
    relay->slot_count = (size_t)threads + SPARE_SLOTS;
    relay->slots = xcalloc(relay->slot_count, sizeof *relay->slots);
    pthread_mutex_init(&relay->claiming, NULL);
    pthread_mutex_init(&relay->lock, NULL);
    pthread_cond_init(&relay->slot_freed, NULL);
    pthread_cond_init(&relay->parcel_ready, NULL);
    while (relay->thread_count < threads &&
           thread_start(&relay->threads[relay->thread_count], run, relay)) {
        relay->thread_count++;
    }
    if (relay->thread_count == 0) {
        relay_stop(relay);
        return NULL;
    }
    return relay;
}

const struct parcel *relay_next(struct relay *relay) {
    pthread_mutex_lock(&relay->lock);
    if (relay->reader_holds_one) {
        relay->slots[relay->freed++ % relay->slot_count].ready = false;
        pthread_cond_signal(&relay->slot_freed);
    }
    relay->reader_holds_one = true;
    const struct slot *slot = &relay->slots[relay->freed % relay->slot_count];
    while (!slot->ready) {
        pthread_cond_wait(&relay->parcel_ready, &relay->lock);
    }
    pthread_mutex_unlock(&relay->lock);
    return &slot->parcel;
}

void relay_stop(struct relay *relay) {
    close_relay(relay);
    for (unsigned i = 0; i < relay->thread_count; i++) {
        pthread_join(relay->threads[i], NULL);
    }
    for (size_t i = 0; i < relay->slot_count; i++) {
        buffer_free(&relay->slots[i].parcel.input);
        buffer_free(&relay->slots[i].parcel.output);
    }
    pthread_cond_destroy(&relay->parcel_ready);
    pthread_cond_destroy(&relay->slot_freed);
    pthread_mutex_destroy(&relay->lock);
    pthread_mutex_destroy(&relay->claiming);
    free(relay->slots);
    free(relay->threads);
    free(relay);
}
