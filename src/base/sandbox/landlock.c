#include "base/sandbox/landlock.h"

#if defined(__linux__) && __has_include(<linux/landlock.h>)
#include <linux/landlock.h>
#include <sys/syscall.h>
#endif

#if defined(LANDLOCK_CREATE_RULESET_VERSION) && defined(SYS_landlock_create_ruleset)

#include <fcntl.h>
#include <stdint.h>
#include <unistd.h>

/* Declared here, since the headers at build time may be older than the kernel. A kernel accepts
 * members that it does not know if they are zero. */
struct ruleset {
    uint64_t files;
    uint64_t network;
    uint64_t scopes;
};

enum {
    NETWORK_SINCE = 4, /* versions of Landlock */
    SCOPES_SINCE = 6,
    BIND_AND_CONNECT = 0x3,
    SOCKETS_AND_SIGNALS = 0x3, /* abstract Unix sockets, and signals, outside the sandbox */
};

/* Truncation is left out. Landlock settles that right whenever a file is opened, even for
 * reading, by going through every directory above it. */
#define FILE_RIGHTS                                                                                \
    (LANDLOCK_ACCESS_FS_EXECUTE | LANDLOCK_ACCESS_FS_WRITE_FILE | LANDLOCK_ACCESS_FS_REMOVE_DIR |  \
     LANDLOCK_ACCESS_FS_REMOVE_FILE | LANDLOCK_ACCESS_FS_MAKE_CHAR | LANDLOCK_ACCESS_FS_MAKE_DIR | \
     LANDLOCK_ACCESS_FS_MAKE_REG | LANDLOCK_ACCESS_FS_MAKE_SOCK | LANDLOCK_ACCESS_FS_MAKE_FIFO |   \
     LANDLOCK_ACCESS_FS_MAKE_BLOCK | LANDLOCK_ACCESS_FS_MAKE_SYM)

/* A nameless file needs the right to write, but not the right to create. If the directory cannot be
 * opened, no such file could be made there anyway. */
static bool allow_writing(int ruleset, const char *directory) {
    const struct landlock_path_beneath_attr rule = {
        .allowed_access = LANDLOCK_ACCESS_FS_WRITE_FILE,
        .parent_fd = open(directory, O_PATH | O_DIRECTORY | O_CLOEXEC),
    };
    if (rule.parent_fd < 0) {
        return true;
    }
    const bool added =
        syscall(SYS_landlock_add_rule, ruleset, LANDLOCK_RULE_PATH_BENEATH, &rule, 0U) == 0;
    close(rule.parent_fd);
    return added;
}

bool landlock_restrict(const char *writable_directory) {
    const long version =
        syscall(SYS_landlock_create_ruleset, NULL, (size_t)0, LANDLOCK_CREATE_RULESET_VERSION);
    const struct ruleset handled = {
        .files = FILE_RIGHTS,
        .network = version >= NETWORK_SINCE ? BIND_AND_CONNECT : 0,
        .scopes = version >= SCOPES_SINCE ? SOCKETS_AND_SIGNALS : 0,
    };
    const int ruleset =
        version > 0 ? (int)syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0U) : -1;
    if (ruleset < 0) {
        return false;
    }
    const bool in_force = allow_writing(ruleset, writable_directory) &&
                          syscall(SYS_landlock_restrict_self, ruleset, 0U) == 0;
    close(ruleset);
    return in_force;
}

#else

bool landlock_restrict(const char *writable_directory) {
    (void)writable_directory;
    return false;
}

#endif
