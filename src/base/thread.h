#pragma once

#include <pthread.h>
#include <stdbool.h>

/* Starts a thread, and returns whether the system allowed it. Linux tends to queue a new thread
 * behind its busy creator for milliseconds, so this one starts on another core; from then on it may
 * run anywhere that its creator may. */
bool thread_start(pthread_t *thread, void *(*run)(void *argument), void *argument);
