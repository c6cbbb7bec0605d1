/* Unwrapping bytes as a regular file, or as a live source that gives them in pieces. */
#pragma once

#include "base/alloc.h"
#include "base/random.h"
#include "input/unwrap.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

struct result {
    struct buffer text;
    struct buffer names; /* each with the length of all texts up to its end */
    struct buffer problems;
    size_t read_size;
};

/* How a file is handed to unwrap. */
struct manner {
    size_t packet_size; /* of a live source, at most read_size; or 0 for a regular file */
    size_t read_size;
    unsigned threads;
    uint64_t seed; /* unless 0, packets have random sizes up to packet_size */
};

static const struct manner plainly = {0, 64 * KIB, 1, 0};

static inline void require(bool truth) {
    if (!truth) {
        abort();
    }
}

static inline bool on_text(void *context, const struct text_source *source) {
    struct result *result = context;
    for (size_t count = 1; count > 0; result->text.length += count) {
        count = source->stream->read(
            source->stream, buffer_reserve(&result->text, result->read_size), result->read_size);
    }
    buffer_printf(&result->names, "%s %zu\n", source->name, result->text.length);
    return true;
}

static inline void on_problem(void *context, enum severity severity, const char *name,
                              const char *cause) {
    struct result *result = context;
    buffer_printf(&result->problems, "%s %s: %s\n",
                  severity == SEVERITY_ERROR ? "error" : "warning", name, cause);
}

static inline void result_free(struct result *result) {
    buffer_free(&result->text);
    buffer_free(&result->names);
    buffer_free(&result->problems);
}

static inline int memory_file(struct bytes contents) {
    const int fd = memfd_create("contents", 0);
    require(fd >= 0 && pwrite(fd, contents.data, contents.length, 0) == (ssize_t)contents.length);
    return fd;
}

struct sender {
    int fd;
    struct bytes data;
    struct manner manner;
};

static inline void *send_packets(void *argument) {
    const struct sender *sender = argument;
    struct random random = {sender->manner.seed};
    for (struct bytes rest = sender->data; rest.length > 0;) {
        const size_t most = min_size(rest.length, sender->manner.packet_size);
        const size_t size = sender->manner.seed == 0 ? most : 1 + random_below(&random, most);
        if (send(sender->fd, rest.data, size, MSG_NOSIGNAL) < 0) {
            break;
        }
        rest = bytes_slice(rest, size, rest.length);
    }
    close(sender->fd);
    return NULL;
}

static inline struct result unwrapped_on(struct thread_pool *pool, struct bytes data,
                                         struct manner manner) {
    struct result result = {.read_size = manner.read_size};
    const struct text_visitor visitor = {on_text, on_problem, &result, NULL};
    const struct unwrap_options options = {.max_nesting = UNWRAP_DEFAULT_NESTING,
                                           .max_decoder_memory = UNWRAP_DEFAULT_DECODER_MEMORY,
                                           .pool = pool};
    if (manner.packet_size == 0) {
        const struct open_file file = {
            .fd = memory_file(data), .name = "f", .regular = true, .size = data.length};
        unwrap(&file, &options, &visitor);
        close(file.fd);
        return result;
    }
    /* Unlike a pipe, this keeps each write apart. */
    int ends[2];
    require(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends) == 0);
    struct sender sender = {ends[1], data, manner};
    pthread_t thread;
    require(pthread_create(&thread, NULL, send_packets, &sender) == 0);
    unwrap(&(struct open_file){.fd = ends[0], .name = "f"}, &options, &visitor);
    close(ends[0]);
    pthread_join(thread, NULL);
    return result;
}

static inline struct result unwrapped(struct bytes data, struct manner manner) {
    struct thread_pool *pool = thread_pool_new(manner.threads, NULL);
    const struct result result = unwrapped_on(pool, data, manner);
    thread_pool_free(pool);
    return result;
}
