#include "input/stream/decoder_memory.h"

#include <malloc.h>

enum { EARLY_SHARE = 4 };

/* Claimed by files before their turn. */
static atomic_uint_least64_t early_total;

void decoder_memory_prepare(uint64_t limit, unsigned threads) {
#ifdef M_MMAP_THRESHOLD
    /* glibc keeps up to 64 MiB of freed windows for each thread, unless its thresholds are set. */
    if (threads > 1 && limit / threads < 64 * MIB) {
        mallopt(M_MMAP_THRESHOLD, (int)MIB);
        mallopt(M_TRIM_THRESHOLD, (int)(2 * MIB));
    }
#else
    (void)limit;
    (void)threads;
#endif
}

static bool has_turn(const struct memory_account *account, bool waits) {
    const struct text_visitor *visitor = account->visitor;
    return !visitor || !visitor->has_turn || visitor->has_turn(visitor->context, waits);
}

static uint64_t early_room(const struct memory_account *account, uint64_t taken) {
    const uint64_t share = account->limit / EARLY_SHARE;
    return taken < share ? share - taken : 0;
}

static bool take_early(struct memory_claim *claim, uint64_t more) {
    uint_least64_t taken = early_total;
    do {
        if (more > early_room(claim->account, taken)) {
            return false;
        }
    } while (!atomic_compare_exchange_weak(&early_total, &taken, taken + more));
    claim->early += more;
    return true;
}

static bool grow(struct memory_claim *claim, uint64_t size, bool waits) {
    const bool is_granted = size <= claim->size || has_turn(claim->account, false) ||
                            take_early(claim, size - claim->size) ||
                            has_turn(claim->account, waits);
    if (is_granted && size > claim->size) {
        claim->size = size;
    }
    return is_granted;
}

bool claim_window(struct memory_claim *claim, uint64_t size) {
    struct memory_account *account = claim->account;
    if (size <= claim->window) {
        return true;
    }
    const uint64_t more = size - claim->window;
    if (size > account->limit || account->windows > account->limit - more) {
        return false;
    }
    account->windows += more;
    claim->window = size;
    return grow(claim, size, true);
}

void claim_fixed(struct memory_claim *claim, uint64_t size) {
    grow(claim, size, true);
}

/* An early file leaves half, so that the others can have their windows. */
uint64_t spare_memory(const struct memory_account *account) {
    return has_turn(account, false) ? account->limit - account->limit / EARLY_SHARE
                                    : early_room(account, early_total) / 2;
}

bool claim_spare(struct memory_claim *claim, uint64_t size) {
    return grow(claim, size, false);
}

void claim_release(struct memory_claim *claim) {
    if (claim->size > 0) {
        claim->account->windows -= claim->window;
        early_total -= claim->early;
        *claim = (struct memory_claim){.account = claim->account};
    }
}
