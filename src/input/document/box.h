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

static inline double width_of(struct box box) {
    return box.right - box.left;
}

/* How text lies on the page. */
enum turn { UPRIGHT, RUNS_UP, RUNS_DOWN, UPSIDE_DOWN };

/* Where the box would be if the page were turned so that such text is upright. */
static inline struct box turned_upright(struct box box, enum turn turn) {
    return turn == UPRIGHT     ? box
           : turn == RUNS_UP   ? (struct box){-box.bottom, box.left, -box.top, box.right}
           : turn == RUNS_DOWN ? (struct box){box.top, -box.right, box.bottom, -box.left}
                               : (struct box){-box.right, -box.bottom, -box.left, -box.top};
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
