/* When what the index says of a file still holds. */
#pragma once

#include "index/layout.h"
#include "input/unwrap.h"

#include <sys/stat.h>

struct stamp stamp_of(const struct stat *status);

static inline bool stamps_equal(const struct stamp *a, const struct stamp *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

/* Whether the file's file system gives it a new ctime at every change. */
bool keeps_stamps(int fd);

/* Whether some process is known to have the file open for writing. Through a mapping, it could
 * change the file and not the stamp. SIGIO must be ignored. */
bool has_writer(int fd);

/* The time of day, as in a stamp. */
uint64_t stamp_clock(void);

/* Waits until any further change to a file must give it another stamp, since file systems' clocks
 * are coarse. Returns false at once if it has changed since the time given. */
bool stamp_settle(const struct stamp *stamp, uint64_t since);

/* How a search would read one file. */
struct reading_options {
    const struct unwrap_options *unwrap;
    const char *name;
    bool keeps_packed;
    bool skips_binary;
};

uint64_t reading_digest(const struct reading_options *options);

/* Whether the texts that were indexed are those that such a search would read, or more. */
bool is_read_alike(const struct indexed_file *file, const struct reading_options *options);
