/* Threads that start promptly, and within the limits on stack, address space and descriptors. */
#pragma once

#include <pthread.h>
#include <stdbool.h>

/* Starts a thread, and returns whether the system allowed it. Linux tends to queue a new thread
 * behind its busy creator for milliseconds, so this one starts on another core; from then on it may
 * run anywhere that its creator may. */
bool thread_start(pthread_t *thread, void *(*run)(void *argument), void *argument);

/* How many threads, at most `wanted`, the limits on address space and descriptors leave room
 * for. Raises the latter if it must and can. */
unsigned threads_within_limits(unsigned wanted);

/* Returns what the function does, having run it on another thread if `ulimit -s` leaves this one
 * too little stack. Call it before any other thread starts. */
int run_with_enough_stack(int (*run)(int argc, char **argv), int argc, char **argv);
