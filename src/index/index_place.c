#include "index/index_place.h"

#include "base/alloc.h"
#include "base/descriptors.h"
#include "index/layout.h"
#include "walk/ignore/small_file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define DRAFT_SUFFIX ".new"

static const char *absolute_variable(const char *name) {
    const char *value = getenv(name);
    return value && *value == '/' ? value : NULL;
}

static bool append_cache_directory(struct buffer *path) {
    const char *cache = absolute_variable("XDG_CACHE_HOME");
    const char *home = absolute_variable("HOME");
    if (cache || home) {
        buffer_printf(path, "%s%s/kgrep", cache ? cache : home, cache ? "" : "/.cache");
    }
    return cache || home;
}

/* Sets the path for the root. */
static bool name_index(struct index_place *place) {
    struct buffer path = {0};
    const bool has_cache = append_cache_directory(&path);
    buffer_printf(&path, "/%016" PRIx64 ".index", index_checksum(place->root, strlen(place->root)));
    free(place->path);
    place->path = xstrdup(buffer_text(&path));
    buffer_free(&path);
    return has_cache;
}

/* The real path that a directory had, if only its last component is gone; or NULL. */
static char *former_path(const char *directory) {
    char *for_parent = xstrdup(directory);
    char *for_name = xstrdup(directory);
    char *parent = realpath(dirname(for_parent), NULL);
    char *path = parent ? path_in(parent, basename(for_name)) : NULL;
    free(for_parent);
    free(for_name);
    free(parent);
    return path;
}

const char *index_place_of(struct index_place *place, const char *directory, bool may_be_gone) {
    *place = (struct index_place){.root = realpath(directory, NULL)};
    struct stat status;
    if (!place->root) {
        const int error = errno;
        place->root = may_be_gone && error == ENOENT ? former_path(directory) : NULL;
        if (!place->root) {
            return strerror(error);
        }
    } else if (stat(place->root, &status) != 0 || !S_ISDIR(status.st_mode)) {
        return strerror(ENOTDIR);
    }
    return name_index(place) ? NULL : "there is no place for an index; set XDG_CACHE_HOME or HOME";
}

int index_place_open(const struct index_place *place) {
    return open(place->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
}

int index_place_find(struct index_place *place, const char *path) {
    struct buffer cache = {0};
    const bool has_any = append_cache_directory(&cache) && access(buffer_text(&cache), X_OK) == 0;
    buffer_free(&cache);
    *place = (struct index_place){.root = has_any ? realpath(path, NULL) : NULL};
    while (place->root) {
        name_index(place);
        const int fd = index_place_open(place);
        char *slash = strrchr(place->root, '/');
        if (fd >= 0 || !slash[1]) {
            return fd;
        }
        slash[slash == place->root] = '\0';
    }
    return -1;
}

void index_place_free(struct index_place *place) {
    free(place->root);
    free(place->path);
}

static struct buffer draft_path(const struct index_place *place) {
    struct buffer path = {0};
    buffer_printf(&path, "%s" DRAFT_SUFFIX, place->path);
    buffer_text(&path);
    return path;
}

/* The lock keeps a second build away. One that has just ended may have renamed the file first.
 * Returns -1 with errno set. */
static int open_draft(const char *path, int flags) {
    for (;;) {
        const int fd = open(path, O_RDWR | O_NOFOLLOW | O_CLOEXEC | flags, S_IRUSR | S_IWUSR);
        struct stat opened;
        struct stat named;
        const bool is_locked =
            fd >= 0 && flock(fd, LOCK_EX | LOCK_NB) == 0 && fstat(fd, &opened) == 0;
        if (is_locked && stat(path, &named) == 0 && named.st_ino == opened.st_ino) {
            return fd;
        }
        const int error = errno;
        if (fd >= 0) {
            close(fd);
        }
        if (!is_locked) {
            errno = error;
            return -1;
        }
    }
}

bool index_place_remove(const struct index_place *place) {
    struct buffer draft = draft_path(place);
    const int fd = open_draft(buffer_text(&draft), 0);
    if (fd >= 0) {
        unlink(buffer_text(&draft));
        close(fd);
    }
    buffer_free(&draft);
    return unlink(place->path) == 0;
}

static void make_directories_for(char *path) {
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
}

static bool send_errno(int answers, int error) {
    return write_all(answers, (struct bytes){(const uint8_t *)&error, sizeof error});
}

/* The draft is made, locked and removed by this one process, which outlives an interrupt and leaves
 * the build's process group. So none is left, at whatever moment the build is killed and the pipe
 * closes. */
static _Noreturn void keep_draft(const char *draft, const char *index, int orders, int answers) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        sigaction(endings[i], &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
    }
    setsid();
    const int fd = open_draft(draft, O_CREAT);
    const bool is_ready = fd >= 0 && ftruncate(fd, 0) == 0 && fchmod(fd, S_IRUSR | S_IWUSR) == 0;
    bool is_whole = false;
    if (send_errno(answers, is_ready ? 0 : errno) && is_ready) {
        read_once(orders, &is_whole, sizeof is_whole);
    }
    const int error = !is_whole || rename(draft, index) == 0 ? 0 : errno;
    if (fd >= 0 && (!is_whole || error)) {
        unlink(draft);
    }
    _exit(!send_errno(answers, error));
}

/* Returns 0 once the draft is there, or an errno. */
static int start_keeper(struct index_draft *draft, const char *path, const char *index) {
    int orders[2];
    int answers[2];
    const pid_t process =
        pipe2(orders, O_CLOEXEC) == 0 && pipe2(answers, O_CLOEXEC) == 0 ? fork() : -1;
    if (process < 0) {
        return errno;
    }
    if (process == 0) {
        close(orders[1]);
        keep_draft(path, index, orders[0], answers[1]);
    }
    close(orders[0]);
    close(answers[1]);
    draft->keeper = process;
    draft->orders = orders[1];
    draft->answers = answers[0];
    int error = EPIPE;
    read_once(draft->answers, &error, sizeof error);
    return error;
}

/* Once it is gone, so is its lock. */
static void end_keeper(const struct index_draft *draft) {
    close(draft->orders);
    close(draft->answers);
    while (waitpid(draft->keeper, NULL, 0) < 0 && errno == EINTR) {
    }
}

const char *index_draft_begin(struct index_draft *draft, const struct index_place *place) {
    struct buffer path = draft_path(place);
    make_directories_for((char *)path.data);
    *draft = (struct index_draft){.fd = -1};
    int error = start_keeper(draft, buffer_text(&path), place->path);
    if (!error) {
        draft->fd = open(buffer_text(&path), O_RDWR | O_NOFOLLOW | O_CLOEXEC);
        error = draft->fd < 0 ? errno : 0;
    }
    if (error && draft->keeper > 0) {
        end_keeper(draft);
    }
    buffer_free(&path);
    return error == EWOULDBLOCK ? "another build of it is running" : error ? strerror(error) : NULL;
}

int index_draft_end(struct index_draft *draft, bool is_whole) {
    int error = close(draft->fd) == 0 ? 0 : errno;
    is_whole &= !error;
    int answer = EPIPE;
    if (write_all(draft->orders, (struct bytes){(const uint8_t *)&is_whole, sizeof is_whole})) {
        read_once(draft->answers, &answer, sizeof answer);
    }
    end_keeper(draft);
    return error ? error : answer;
}
