/* Threads. The state changes only while one thread is at work, so it needs no lock. */
#include "base/sandbox/sandbox.h"

#include "base/sandbox/landlock.h"
#include "base/sandbox/seccomp.h"
#include "base/temporary.h"

#include <stdlib.h>
#include <string.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

static bool is_due;
static bool may_use_landlock;
static int launcher = -1;
static const char *in_force = "none";

/* The kernel asks this of a process that restricts itself. */
static bool renounce_new_privileges(void) {
#ifdef PR_SET_NO_NEW_PRIVS
    return prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) == 0;
#else
    return false;
#endif
}

/* These libraries ask a daemon about every file, and end the program if they cannot. */
static bool is_under_fakeroot(void) {
    const char *preloaded = getenv("LD_PRELOAD");
    return preloaded && (strstr(preloaded, "libfakeroot") || strstr(preloaded, "libpseudo"));
}

void sandbox_arrange(bool reads_processes) {
    is_due = !is_under_fakeroot();
    may_use_landlock = !reads_processes;
}

void sandbox_enter(void) {
    if (!is_due) {
        return;
    }
    is_due = false;
    if (!renounce_new_privileges()) {
        return;
    }
    if (seccomp_restrict(launcher)) {
        in_force = "seccomp";
    } else if (may_use_landlock && landlock_restrict(temporary_directory())) {
        in_force = "Landlock";
    }
}

void sandbox_admit_launcher(int socket) {
    launcher = socket;
}

void sandbox_enter_for_program(void) {
    if (is_due && renounce_new_privileges()) {
        seccomp_restrict_program();
    }
}

const char *sandbox_describe(void) {
    sandbox_enter();
    return in_force;
}
