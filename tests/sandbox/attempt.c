/* Enters kgrep's sandbox, tries things in the current directory, and prints those that worked. It
 * expects a file `existing`, an empty directory `empty`, and a copy of echo called `program`.
 *
 * Usage: attempt none|entered|thread */
#include "base/sandbox/sandbox.h"
#include "base/temporary.h"
#include "base/thread.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

static bool opened(int fd) {
    return fd >= 0 && close(fd) == 0;
}

static bool writes_nameless_file(void) {
    const int fd = temporary_file();
    char byte;
    return write(fd, "x", 1) == 1 && pread(fd, &byte, 1, 0) == 1 && opened(fd);
}

static bool starts_process(void) {
    fflush(stdout); /* ThreadSanitizer's _exit would print it again */
    const pid_t child = fork();
    if (child == 0) {
        _exit(0);
    }
    return child > 0 && waitpid(child, NULL, 0) == child;
}

/* A debugger's way to read a process, here aimed at this one. */
static bool traces(void) {
    char original = 'x';
    char copy;
    return process_vm_readv(getpid(), &(struct iovec){&copy, 1}, 1, &(struct iovec){&original, 1},
                            1, 0) == 1;
}

static void report(const char *what, bool worked) {
    if (worked) {
        puts(what);
    }
}

static void *attempt_all(void *unused) {
    report("read", opened(open("existing", O_RDONLY)));
    report("list", opened(open(".", O_RDONLY | O_DIRECTORY)));
    report("nameless", writes_nameless_file());
    report("write", opened(open("existing", O_WRONLY)));
    report("create", opened(open("new", O_RDONLY | O_CREAT, 0600)));
    report("mkdir", mkdir("directory", 0700) == 0);
    report("symlink", symlink("existing", "symbolic") == 0);
    report("link", link("existing", "hard") == 0);
    report("truncate",
           truncate("existing", 1) == 0 || opened(open("existing", O_RDONLY | O_TRUNC)));
    report("chmod", chmod("existing", 0600) == 0);
    report("touch", utimensat(AT_FDCWD, "existing", NULL, 0) == 0);
    report("rename", rename("existing", "renamed") == 0);
    report("remove", rmdir("empty") == 0 || unlink("existing") == 0);
    report("socket",
           opened(socket(AF_INET, SOCK_STREAM, 0)) || opened(socket(AF_UNIX, SOCK_DGRAM, 0)));
    report("trace", traces());
    report("fork", starts_process());
    fflush(stdout);
    execl("./program", "program", "execute", (char *)NULL);
    return unused;
}

int main(int argc, char **argv) {
    const char *stage = argc > 1 ? argv[1] : "none";
    if (strcmp(stage, "none") != 0) {
        sandbox_arrange(false);
    }
    if (strcmp(stage, "entered") == 0) {
        sandbox_enter();
    }
    if (strcmp(stage, "thread") != 0) {
        attempt_all(NULL);
        return 0;
    }
    pthread_t thread;
    return thread_start(&thread, attempt_all, NULL) && pthread_join(thread, NULL) == 0 ? 0 : 1;
}
