#include "output/file_list.h"

#include "output/formats.h"
#include "search/schedule/file_queue.h"

/* Seeing whether output has waited too long costs as much as printing a name. */
enum { NAMES_BETWEEN_CLOCKS = 16 };

/* A name takes less time to print than to hand to another thread, so this one prints them all while
 * the pool's others read directories. */
enum exit_status list_files(const struct walk_options *options, unsigned threads,
                            const struct style *style, struct output_options output_options,
                            bool quiet) {
    struct ordered_output *shared = ordered_output_new(output_options);
    struct file_output output = {0};
    file_output_open(&output, shared, 0);
    struct output_format *format = (quiet ? silent_format : matching_names_format)(style);
    struct sink *sink = format->new_sink(format, &output);

    uint64_t count = 0;
    struct thread_pool *pool = thread_pool_new(threads, NULL);
    struct walker *walker = walker_new(options, pool);
    struct walk_entry entry = {0};
    while (walker_next(walker, &entry)) {
        if (report_walk_problem(&output, &entry)) {
            continue;
        }
        sink->text_begin(sink, &(struct text_info){.name = buffer_text(&entry.name)});
        sink->text_end(sink, &(struct text_result){.selected = 1});
        if (++count % NAMES_BETWEEN_CLOCKS == 0 || output_options.watched) {
            file_output_show(&output, false);
        }
    }
    buffer_free(&entry.name);
    walker_free(walker);
    thread_pool_free(pool);

    sink->destroy(sink);
    format->finish(format, NULL);
    file_output_close(&output);
    file_output_free(&output);
    const bool had_error = ordered_output_finish(shared, (struct bytes){0});
    return had_error && !(quiet && count > 0 && style->as_ripgrep) ? STATUS_TROUBLE
           : count > 0                                             ? STATUS_SUCCESS
                                                                   : STATUS_NO_MATCH;
}
