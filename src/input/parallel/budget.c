#include "input/parallel/budget.h"

#include "input/stream/prefetch_queue.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* Threads only save time, so they may take no more than this share of what the system has. */
#define SYSTEM_SHARE 0.25

/* Later blocks may be this many times as large in the file as the first, at the least. */
#define HEADROOM 1.5

/* The first block may be a stub before ordinary ones. */
#define SMALLEST_WINDOW MIB

/* A bzip2 block can decode to 46 MB, and its estimate does not show it. */
#define LARGEST_PIECE (64 * MIB)

#define HUGE_PAGE (2 * MIB)

/* More threads of even the slowest decoder would outrun the reader. */
enum { MOST_THREADS = 64 };

static double least(double a, double b) {
    return a < b ? a : b;
}

static double usable_memory(const struct memory_account *memory) {
    double usable = least((double)spare_memory(memory), SYSTEM_SHARE * (double)SIZE_MAX);
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0) {
        usable = least(usable, SYSTEM_SHARE * (double)pages * (double)sysconf(_SC_PAGESIZE));
    }
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        usable = least(usable, SYSTEM_SHARE * (double)limit.rlim_cur);
    }
    return usable;
}

/* What these threads need at the least. A later chunk can only run ahead if its text has room. */
static struct budget needs_of(const struct splitter *splitter, size_t chunk_size,
                              unsigned threads) {
    const struct packed_block *block = &splitter->next;
    const size_t text = (size_t)block->text_size + chunk_size;
    const size_t piece = splitter->kind->may_misjudge ? text : max_size(chunk_size / 2, KIB);
    return (struct budget){
        .threads = threads,
        .window = block->window + SMALLEST_WINDOW,
        .input =
            (size_t)(HEADROOM * (double)block->size) + chunk_size + 2 * (size_t)SPLITTER_FRAMING,
        .piece = piece,
        .pieces = (threads - 1) * (text / piece) + 1 + PREFETCH_RESERVE,
    };
}

/* Widens the limits by as much as `scale`, but no further than later blocks are likely to need. */
static void widen(struct budget *budget, const struct splitter *splitter, double scale) {
    const struct packed_block *block = &splitter->next;
    const double largest_input = (double)(budget->input + block->text_size + 4 * block->window);
    budget->input = (size_t)least(scale * (double)budget->input, largest_input);
    budget->window = (uint64_t)(scale * (double)budget->window);
    const double more_pieces = least(scale, 2);
    budget->pieces = (size_t)(more_pieces * (double)budget->pieces);
    if (splitter->kind->may_misjudge) {
        budget->piece = (size_t)least(scale / more_pieces * (double)budget->piece, LARGEST_PIECE);
    }
}

static size_t mapped_size(const struct budget *budget) {
    const size_t size = budget->pieces * budget->piece + budget->threads * budget->input;
    return (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

/* Only what the blocks use is ever touched. Doing that a small page at a time can take longer than
 * decoding into it. */
static bool map_memory(struct budget *budget) {
    budget->memory = mmap(NULL, mapped_size(budget), PROT_READ | PROT_WRITE,
                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (budget->memory == MAP_FAILED) {
        return false;
    }
#ifdef MADV_HUGEPAGE
    madvise(budget->memory, mapped_size(budget), MADV_HUGEPAGE);
#endif
    return true;
}

bool budget_open(struct budget *budget, const struct splitter *splitter, size_t chunk_size,
                 unsigned threads, struct memory_account *memory) {
    const double usable = usable_memory(memory) - (double)HUGE_PAGE;
    const unsigned most = splitter->kind->is_quick ? PREFETCH_QUICK_THREADS : MOST_THREADS;
    for (threads = (unsigned)min_size(threads, most); threads > 1; threads--) {
        *budget = needs_of(splitter, chunk_size, threads);
        const double scale = usable / (threads * (double)(budget->window + budget->input) +
                                       (double)budget->pieces * (double)budget->piece);
        if (scale >= 1) {
            widen(budget, splitter, scale);
            budget->claim.account = memory;
            if (claim_spare(&budget->claim, mapped_size(budget) + threads * budget->window) &&
                map_memory(budget)) {
                return true;
            }
            claim_release(&budget->claim);
        }
    }
    return false;
}

uint8_t *budget_piece(const struct budget *budget, size_t number) {
    return budget->memory + number * budget->piece;
}

struct buffer budget_input(const struct budget *budget, unsigned maker) {
    return (struct buffer){budget_piece(budget, budget->pieces) + maker * budget->input, 0,
                           budget->input};
}

void budget_close(struct budget *budget) {
    munmap(budget->memory, mapped_size(budget));
    claim_release(&budget->claim);
}
