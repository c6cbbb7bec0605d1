/* --hostname-bin. It runs before the sandbox is entered. */
#include "cli/kgrep/rg/rg_request.h"

#include "base/alloc.h"

#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

const char *rg_ask_hostname(const char *program, struct text_list *texts) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return NULL;
    }
    char *arguments[] = {xstrdup(program), NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    pid_t child;
    const bool has_started = posix_spawnp(&child, program, &actions, NULL, arguments, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    free(arguments[0]);
    close(ends[1]);

    uint8_t name[_POSIX_HOST_NAME_MAX + 2];
    size_t length = 0;
    for (ssize_t got; (got = read(ends[0], name + length, sizeof name - length)) > 0;) {
        length += (size_t)got;
    }
    close(ends[0]);
    int status;
    const bool has_succeeded = has_started && waitpid(child, &status, 0) == child && status == 0;
    return has_succeeded ? text_list_add(texts, trimmed((struct bytes){name, length})) : NULL;
}
