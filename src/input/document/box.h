/* A rectangle on a page, measured from the top left corner. */
#pragma once

#include <stdbool.h>

struct box {
    double left;
    double top;
    double right;
    double bottom;
};

static inline double height_of(struct box box) {
    return box.bottom - box.top;
}

static inline double distance(double a, double b) {
    return a > b ? a - b : b - a;
}

static inline struct box box_around(struct box a, struct box b) {
    return (struct box){a.left < b.left ? a.left : b.left, a.top < b.top ? a.top : b.top,
                        a.right > b.right ? a.right : b.right,
                        a.bottom > b.bottom ? a.bottom : b.bottom};
}

/* Whether the middle of either is level with some part of the other. */
static inline bool share_line(struct box a, struct box b) {
    const double apart = distance(a.top + a.bottom, b.top + b.bottom);
    return apart <= height_of(a) || apart <= height_of(b);
}
