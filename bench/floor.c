/* floor THREADS PATH: reads a file, or every file of a tree, and does nothing else. No search can
 * take less time than this. */
#include "base/alloc.h"
#include "base/diag.h"
#include "base/thread.h"
#include "search/schedule/file_queue.h"
#include "search/search.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct job {
    struct file_queue *files; /* for a tree; otherwise the threads share fd */
    int fd;
    atomic_uint_least64_t offset;
};

static void read_files(struct file_queue *files, void *block) {
    struct walk_entry entry = {0};
    uint64_t turn;
    for (enum job_result result;
         (result = file_queue_next(files, &entry, &turn)) != JOB_NONE_LEFT;) {
        const int fd = result == JOB_DONE ? walk_entry_open(&entry, true) : -1;
        if (fd >= 0) {
            while (read(fd, block, DEFAULT_BLOCK_SIZE) == (ssize_t)DEFAULT_BLOCK_SIZE) {
            }
            close(fd);
        }
    }
    buffer_free(&entry.name);
}

static void *read_all(void *argument) {
    struct job *job = argument;
    const size_t size = DEFAULT_BLOCK_SIZE;
    void *block = aligned_alloc(4 * KIB, size);
    if (job->files) {
        read_files(job->files, block);
    }
    while (!job->files &&
           pread(job->fd, block, size, (off_t)atomic_fetch_add(&job->offset, size)) > 0) {
    }
    free(block);
    return NULL;
}

int main(int argc, char **argv) {
    struct stat status;
    if (argc != 3 || stat(argv[2], &status) != 0) {
        diag_fatal("usage: floor THREADS PATH");
    }
    const struct walk_options options = {
        .operands = argv + 2, .operand_count = 1, .directory_action = DIRECTORIES_RECURSE};
    struct job job = {0};
    if (S_ISDIR(status.st_mode)) {
        job.files = file_queue_new(&options, thread_pool_new(1, NULL));
    } else {
        job.fd = open(argv[2], O_RDONLY);
    }
    const size_t others = max_size(strtoul(argv[1], NULL, 10), 1) - 1;
    pthread_t *threads = xmalloc(others, sizeof *threads);
    for (size_t i = 0; i < others; i++) {
        if (!thread_start(&threads[i], read_all, &job)) {
            diag_fatal("cannot start a thread");
        }
    }
    read_all(&job);
    for (size_t i = 0; i < others; i++) {
        pthread_join(threads[i], NULL);
    }
    free(threads);
    return 0;
}
