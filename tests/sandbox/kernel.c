/* Asks the kernel what it offers a sandbox, without kgrep's own code; or hides seccomp from a
 * command.
 *
 * Usage: kernel seccomp|Landlock     succeeds if it has that
 *        kernel without-seccomp COMMAND [ARGUMENT]... */
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Loads a filter that makes only the loading of another fail. */
static bool hide_seccomp(void) {
    struct sock_filter code[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_seccomp, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | ENOSYS),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    const struct sock_fprog filter = {sizeof code / sizeof *code, code};
    return prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) == 0 &&
           syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_SPEC_ALLOW, &filter) ==
               0;
}

static bool has_landlock(void) {
#ifdef SYS_landlock_create_ruleset
    enum { ASK_VERSION = 1 };
    return syscall(SYS_landlock_create_ruleset, NULL, (size_t)0, ASK_VERSION) > 0;
#else
    return false;
#endif
}

int main(int argc, char **argv) {
    if (argc > 2) {
        hide_seccomp(); /* which fails only where there is none to hide */
        execvp(argv[2], argv + 2);
        return 127;
    }
    return argc == 2 && (strcmp(argv[1], "seccomp") == 0 ? hide_seccomp() : has_landlock()) ? 0 : 1;
}
