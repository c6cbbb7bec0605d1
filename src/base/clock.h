#pragma once

/* Seconds on a clock that never steps back. Only differences mean anything. */
double clock_seconds(void);
