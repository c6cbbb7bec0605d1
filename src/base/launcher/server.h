/* The launcher's own process, and what it is asked. */
#pragma once

#include "base/launcher/launcher.h"

#include <limits.h>
#include <sys/socket.h>

/* Only the name's own bytes are sent. */
struct launch_request {
    size_t program;
    char name[PATH_MAX];
};

/* The descriptors that come with it. */
enum { PASSED_INPUT, PASSED_OUTPUT, PASSED_REPORT, PASSED_COUNT };

union passed_descriptors {
    struct cmsghdr header;
    char room[CMSG_SPACE(PASSED_COUNT * sizeof(int))];
};

/* Answers requests until the socket is closed. */
_Noreturn void serve_launches(int socket, const struct launchable *programs, size_t count);
