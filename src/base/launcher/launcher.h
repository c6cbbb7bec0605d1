/* Running programs from inside the sandbox, which forbids it. A small process is started first, and
 * runs only the programs that it was started with. docs/sandbox.md says what that allows. */
#pragma once

#include "base/bytes.h"

struct launchable {
    const char *const *arguments; /* the program, which is looked for on PATH, and its options */
    bool takes_name;              /* as one more argument */
    uint64_t memory; /* unless 0, it is confined: to this many bytes, no writing and no network */
    const char *error_mark; /* a line of messages that holds this tells of an error; or NULL */
};

struct launcher;

/* Call it before the sandbox is entered and before any thread works. Failure ends the program. */
struct launcher *launcher_start(const struct launchable *programs, size_t count);

/* For the sandbox, which must let requests through. -1 for NULL. */
int launcher_socket(const struct launcher *launcher);

/* Waits until it has ended, with all that it started. Every child must be closed. NULL is allowed.
 */
void launcher_stop(struct launcher *launcher);

struct child {
    int output; /* its standard output */
    int report;
};

enum { CHILD_MESSAGE_SIZE = 160 };

struct child_report {
    int start_error; /* an errno, or 0 */
    int status;
    bool is_signal; /* the status is the number of one that ended it */
    bool has_error_mark;
    char message[CHILD_MESSAGE_SIZE]; /* the start of its standard error, or of the marked lines */
};

/* Runs one of the programs on this input. Any thread may call it. Returns false with errno set. */
bool launcher_run(const struct launcher *launcher, size_t program, const char *name, int input,
                  struct child *child);

/* Waits until the child has exited. */
struct child_report child_wait(const struct child *child);

/* Kills whatever is left of its process group. So does the end of this process, however it comes.
 */
void child_close(const struct child *child);
