/* The filter lists what is allowed, so that it also holds against calls that kernels add later.
 * Those not listed fail with ENOSYS, on which a C library falls back to an older call. */
#include "base/sandbox/seccomp.h"

/* Other processors need other lists. Both of these keep an argument's low half first. */
#if defined(__linux__) && defined(__LP64__) && (defined(__x86_64__) || defined(__AARCH64EL__))

#include "base/alloc.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#ifdef __x86_64__
#define ARCHITECTURE AUDIT_ARCH_X86_64
#else
#define ARCHITECTURE AUDIT_ARCH_AARCH64
#endif

/* TCGETS2, which a newer isatty uses. Its header clashes with the C library's. */
#define GET_TERMINAL_SETTINGS 0x802c542aU

#define ALLOW SECCOMP_RET_ALLOW
#define REFUSE (SECCOMP_RET_ERRNO | EPERM)
#define UNKNOWN (SECCOMP_RET_ERRNO | ENOSYS)

/* clang-format off */
static const uint16_t harmless_calls[] = {
    /* Descriptors that are open already. */
    SYS_read, SYS_pread64, SYS_readv, SYS_preadv, SYS_write, SYS_pwrite64, SYS_writev, SYS_lseek,
    SYS_close, SYS_dup, SYS_dup3, SYS_fcntl, SYS_fadvise64, SYS_ftruncate, SYS_ppoll, SYS_pselect6,
    SYS_pipe2, SYS_eventfd2, SYS_memfd_create,
    /* Looking at files. */
    SYS_newfstatat, SYS_fstat, SYS_statx, SYS_statfs, SYS_fstatfs, SYS_getdents64, SYS_readlinkat,
    SYS_faccessat, SYS_getcwd,
    /* Memory. */
    SYS_mmap, SYS_munmap, SYS_mremap, SYS_mprotect, SYS_madvise, SYS_brk,
    /* Threads, signals and time. */
    SYS_futex, SYS_set_robust_list, SYS_rseq, SYS_sched_getaffinity, SYS_sched_setaffinity,
    SYS_sched_yield, SYS_getcpu, SYS_rt_sigaction, SYS_rt_sigprocmask, SYS_rt_sigreturn,
    SYS_sigaltstack, SYS_restart_syscall, SYS_clock_gettime, SYS_clock_nanosleep, SYS_nanosleep,
    SYS_gettimeofday, SYS_exit, SYS_exit_group, SYS_wait4,
    /* The process's own facts. */
    SYS_getpid, SYS_gettid, SYS_getpgid, SYS_getuid, SYS_geteuid, SYS_getgid, SYS_getegid,
    SYS_getrusage, SYS_getrandom, SYS_sysinfo, SYS_uname,
#ifdef __x86_64__
    /* Older forms of those. */
    SYS_dup2, SYS_poll, SYS_pipe, SYS_stat, SYS_lstat, SYS_getdents, SYS_readlink, SYS_access,
    SYS_getpgrp,
#endif
};
/* clang-format on */

/* LeakSanitizer, if it is linked in, stops the threads at exit by tracing them from a new process.
 */
extern void __lsan_do_leak_check(void) __attribute__((weak));
static const uint16_t leak_checking_calls[] = {SYS_clone, SYS_ptrace, SYS_prctl, SYS_getppid};

/* What it takes to load a program, or a script that wraps one. None leaves the process group. */
static const uint16_t starting_calls[] = {
    SYS_execve,     SYS_clone, SYS_set_tid_address, SYS_getppid, SYS_rt_sigsuspend,
#ifdef __x86_64__
    SYS_arch_prctl, SYS_fork,  SYS_vfork,
#endif
};

/* No jump can reach further. */
enum { MOST_INSTRUCTIONS = 256 };

struct program {
    struct sock_filter code[MOST_INSTRUCTIONS];
    unsigned short length;
};

static void emit(struct program *program, uint16_t code, uint32_t operand, size_t skip_if_true,
                 size_t skip_if_false) {
    assert(program->length < MOST_INSTRUCTIONS);
    program->code[program->length++] =
        (struct sock_filter){code, (uint8_t)skip_if_true, (uint8_t)skip_if_false, operand};
}

static void emit_load(struct program *program, size_t offset) {
    emit(program, BPF_LD | BPF_W | BPF_ABS, (uint32_t)offset, 0, 0);
}

static void emit_return(struct program *program, uint32_t action) {
    emit(program, BPF_RET | BPF_K, action, 0, 0);
}

static void allow_calls(struct program *program, const uint16_t *calls, size_t count) {
    for (size_t i = 0; i < count; i++) {
        emit(program, BPF_JMP | BPF_JEQ | BPF_K, calls[i], count - 1 - i, i + 1 == count);
    }
    emit_return(program, ALLOW);
}

/* Holds if the argument's bits under the mask have the value. */
struct condition {
    unsigned argument;
    uint32_t mask;
    uint32_t value;
};

/* Allows a call if any of the conditions holds, and otherwise refuses it. */
static void allow_if(struct program *program, uint32_t call, const struct condition *conditions,
                     size_t count) {
    enum { PER_CONDITION = 3 };
    emit(program, BPF_JMP | BPF_JEQ | BPF_K, call, 0, PER_CONDITION * count + 2);
    for (size_t i = 0; i < count; i++) {
        emit_load(program,
                  offsetof(struct seccomp_data, args) + conditions[i].argument * sizeof(uint64_t));
        emit(program, BPF_ALU | BPF_AND | BPF_K, conditions[i].mask, 0, 0);
        emit(program, BPF_JMP | BPF_JEQ | BPF_K, conditions[i].value,
             PER_CONDITION * (count - 1 - i) + 1, 0);
    }
    emit_return(program, REFUSE);
    emit_return(program, ALLOW);
}

/* For reading, or to make a nameless file. */
static void allow_opening(struct program *program, uint32_t call, unsigned flags_argument) {
    const struct condition conditions[] = {
        {flags_argument, O_ACCMODE | O_CREAT | O_TRUNC, O_RDONLY},
        {flags_argument, O_TMPFILE, O_TMPFILE}};
    allow_if(program, call, conditions, COUNT_OF(conditions));
}

/* The kernel runs the filter only for calls whose arguments it looks at, so those come first. */
static void write_program(struct program *program, int launcher_socket, bool may_start) {
    static const struct condition new_thread = {0, CLONE_THREAD, CLONE_THREAD};
    static const struct condition own_limits = {0, UINT32_MAX, 0};
    static const struct condition questions[] = {
        {1, UINT32_MAX, TCGETS},     {1, UINT32_MAX, GET_TERMINAL_SETTINGS},
        {1, UINT32_MAX, TIOCGWINSZ}, {1, UINT32_MAX, TIOCGPGRP},
        {1, UINT32_MAX, FIONREAD},
    };
    const struct condition own_process = {0, UINT32_MAX, (uint32_t)getpid()};

    emit_load(program, offsetof(struct seccomp_data, arch));
    emit(program, BPF_JMP | BPF_JEQ | BPF_K, ARCHITECTURE, 1, 0);
    emit_return(program, UNKNOWN);
    emit_load(program, offsetof(struct seccomp_data, nr));
    if (__lsan_do_leak_check) {
        allow_calls(program, leak_checking_calls, COUNT_OF(leak_checking_calls));
    }
    if (may_start) {
        allow_calls(program, starting_calls, COUNT_OF(starting_calls));
    }
    if (launcher_socket >= 0) {
        allow_if(program, SYS_sendmsg,
                 &(struct condition){0, UINT32_MAX, (uint32_t)launcher_socket}, 1);
    }
    allow_opening(program, SYS_openat, 2);
#ifdef SYS_open
    allow_opening(program, SYS_open, 1);
#endif
    allow_if(program, SYS_ioctl, questions, COUNT_OF(questions));
    allow_if(program, SYS_clone, &new_thread, 1);
    allow_if(program, SYS_prlimit64, &own_limits, 1);
    allow_if(program, SYS_tgkill, &own_process, 1);
    allow_calls(program, harmless_calls, COUNT_OF(harmless_calls));
    emit_return(program, UNKNOWN);
}

static bool load(int launcher_socket, bool may_start) {
    struct program program = {.length = 0};
    write_program(&program, launcher_socket, may_start);
    const struct sock_fprog filter = {program.length, program.code};
    /* Without SPEC_ALLOW, some kernels turn on speculation barriers that slow the whole search.
     * TSYNC reaches the first thread when that only waits for this one, for want of stack. */
    const long loaded =
        syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER,
                SECCOMP_FILTER_FLAG_SPEC_ALLOW | SECCOMP_FILTER_FLAG_TSYNC, &filter);
    return loaded == 0;
}

#else

static bool load(int launcher_socket, bool may_start) {
    (void)launcher_socket;
    (void)may_start;
    return false;
}

#endif

bool seccomp_restrict(int launcher_socket) {
    return load(launcher_socket, false);
}

bool seccomp_restrict_program(void) {
    return load(-1, true);
}
