#include "search/records/site_joiner.h"

/* Every block on its way holds its early sites. Beyond this many they are left for delivery, which
 * passes them on as it finds them. */
enum { MOST_EARLY_SITES = 1 << 13 };

void early_sites_find(struct early_sites *early, const struct site_rules *rules,
                      struct motif_finder *finder, struct bytes symbols) {
    const size_t end = symbols.length - min_size(symbols.length, rules->reach);
    early->starts = (struct span){rules->reach, rules->reach};
    early->sites.count = 0;
    while (early->starts.end < end && early->sites.count < MOST_EARLY_SITES) {
        const struct span stretch = {early->starts.end,
                                     min_size(early->starts.end + SITE_STRETCH, end)};
        motif_finder_find(finder, symbols, stretch, rules->goal, &early->sites);
        early->starts.end = stretch.end;
    }
}

/* Passes on the sites that start before `end` in the held symbols. */
static void search_to(struct site_joiner *joiner, struct motif_finder *finder, size_t end) {
    while (joiner->searched < end) {
        const struct span stretch = {joiner->searched,
                                     min_size(joiner->searched + SITE_STRETCH, end)};
        joiner->sites.count = 0;
        motif_finder_find(finder, buffer_bytes(&joiner->symbols), stretch, joiner->rules->goal,
                          &joiner->sites);
        record_collector_add(joiner->collector, &joiner->sites, joiner->origin);
        joiner->searched = stretch.end;
    }
}

/* Searches up to the early sites and passes them on. Returns the symbols that are to be held next.
 */
static struct bytes pass_early_sites(struct site_joiner *joiner, struct motif_finder *finder,
                                     struct bytes symbols, const struct early_sites *early) {
    const size_t reach = joiner->rules->reach;
    const size_t held = joiner->symbols.length;
    buffer_append(&joiner->symbols, bytes_slice(symbols, 0, early->starts.start + reach));
    search_to(joiner, finder, held + early->starts.start);
    record_collector_add(joiner->collector, &early->sites, joiner->origin + held);

    const size_t kept = early->starts.end - reach;
    joiner->origin += held + kept;
    joiner->symbols.length = 0;
    joiner->searched = reach;
    return bytes_slice(symbols, kept, symbols.length);
}

void site_joiner_add(struct site_joiner *joiner, struct motif_finder *finder, struct bytes symbols,
                     const struct early_sites *early) {
    const size_t reach = joiner->rules->reach;
    if (early && early->starts.end > early->starts.start) {
        symbols = pass_early_sites(joiner, finder, symbols, early);
    }
    if (symbols.length == 0) {
        return;
    }
    buffer_append(&joiner->symbols, symbols);
    const size_t length = joiner->symbols.length;
    const uint8_t *record_end = memrchr(symbols.data, END_OF_RECORD, symbols.length);
    const size_t unfinished =
        record_end ? (size_t)(symbols.data + symbols.length - record_end) - 1 : length;
    /* Each search reads a margin twice, so a few symbols more are not worth one. */
    if (record_end || length - joiner->searched >= 2 * reach) {
        search_to(joiner, finder, length - min_size(unfinished, reach));
    }
    const size_t needless = joiner->searched - min_size(joiner->searched, reach);
    buffer_drop_front(&joiner->symbols, needless);
    joiner->origin += needless;
    joiner->searched -= needless;
}

void site_joiner_flush(struct site_joiner *joiner, struct motif_finder *finder) {
    search_to(joiner, finder, joiner->symbols.length);
}

void site_joiner_free(struct site_joiner *joiner) {
    buffer_free(&joiner->symbols);
    sites_free(&joiner->sites);
}
