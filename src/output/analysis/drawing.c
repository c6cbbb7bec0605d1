#include "output/analysis/drawing.h"

#include "base/alloc.h"
#include "machine/strategy/heuristic.h"
#include "machine/symbol.h"

#include <stdio.h>

/* Okabe and Ito's colours, which stay distinct for the colour-blind. */
static const char *const POSITION_COLOURS[] = {"#d55e00", "#009e73", "#0072b2", "#cc79a7",
                                               "#e69f00", "#56b4e9", "#000000"};

/* The classes that the alphabet has. */
struct symbols {
    unsigned size[BYTE_VALUES];
    uint8_t member[BYTE_VALUES];
    uint8_t order[BYTE_VALUES]; /* for listing: single bytes as in the alphabet, then "other" */
    size_t count;
};

struct painter {
    const struct drawing *drawing;
    const struct machine *machine;
    const struct expansion *expansion; /* or NULL */
    position_set *known;               /* per state of the unexpanded machine, if a strategy */
    struct symbols symbols;
    struct buffer *out;
};

static struct symbols symbols_of(const uint8_t class_of[BYTE_VALUES], struct bytes alphabet) {
    struct symbols symbols = {0};
    for (size_t at = 0; at < alphabet.length; at++) {
        symbols.size[class_of[alphabet.data[at]]]++;
        symbols.member[class_of[alphabet.data[at]]] = alphabet.data[at];
    }
    for (size_t at = 0; at < alphabet.length; at++) {
        if (symbols.size[class_of[alphabet.data[at]]] == 1) {
            symbols.order[symbols.count++] = class_of[alphabet.data[at]];
        }
    }
    for (size_t symbol = 0; symbol < BYTE_VALUES; symbol++) {
        if (symbols.size[symbol] > 1) {
            symbols.order[symbols.count++] = (uint8_t)symbol;
        }
    }
    return symbols;
}

/* For use between quotes. Graphviz also expands entities there. */
static void append_escaped(struct buffer *out, struct bytes text) {
    struct buffer spelt = {0};
    if (text.length == 1) {
        symbol_append(&spelt, text.data[0]);
    } else {
        symbols_append(&spelt, text);
    }
    for (size_t at = 0; at < spelt.length; at++) {
        if (spelt.data[at] == '"' || spelt.data[at] == '\\') {
            buffer_append_byte(out, '\\');
        }
        buffer_append_byte(out, spelt.data[at]);
        if (spelt.data[at] == '&') {
            buffer_append_text(out, "amp;");
        }
    }
    buffer_free(&spelt);
}

static void append_class(struct buffer *out, const struct symbols *symbols, uint32_t symbol) {
    if (symbols->size[symbol] > 1) {
        buffer_append_text(out, "other");
    } else if (symbols->member[symbol] == ',') {
        buffer_append_text(out, "\\\\x2c"); /* a comma parts the symbols of a list */
    } else {
        append_escaped(out, (struct bytes){&symbols->member[symbol], 1});
    }
}

/* The transitions of one state, which are taken in groups so that parallel ones share an arrow. */
struct fan {
    const struct symbols *symbols;
    const struct transition *row;
    uint32_t class_count;
    bool left[BYTE_VALUES]; /* per class: it is in the alphabet, and not yet drawn */
};

static struct fan fan_new(const struct symbols *symbols, const struct transition *row,
                          uint32_t class_count) {
    struct fan fan = {.symbols = symbols, .row = row, .class_count = class_count};
    for (uint32_t symbol = 0; symbol < class_count; symbol++) {
        fan.left[symbol] = symbols->size[symbol] > 0;
    }
    return fan;
}

/* The first transition that is left, or NULL. */
static const struct transition *fan_next(const struct fan *fan) {
    const bool *left = memchr(fan->left, true, fan->class_count);
    return left ? &fan->row[left - fan->left] : NULL;
}

static bool is_parallel(const struct fan *fan, uint32_t symbol, const struct transition *step) {
    return fan->left[symbol] && fan->row[symbol].next == step->next &&
           fan->row[symbol].reports == step->reports;
}

/* Appends, between commas, the symbols that do just what `step` does. */
static void fan_take_symbols(struct fan *fan, const struct transition *step, struct buffer *out) {
    const char *separator = "";
    for (size_t i = 0; i < fan->symbols->count; i++) {
        const uint32_t symbol = fan->symbols->order[i];
        if (is_parallel(fan, symbol, step) && fan->row[symbol].shift == step->shift) {
            buffer_append_text(out, separator);
            append_class(out, fan->symbols, symbol);
            fan->left[symbol] = false;
            separator = ",";
        }
    }
}

/* Appends the label for all that is parallel to `step`. It has a line for each shift: the prefix,
 * the symbols, the mark and the shift. */
static void fan_take_arrow(struct fan *fan, const struct transition *step, const char *prefix,
                           char mark, struct buffer *out) {
    const char *separator = "";
    for (uint32_t symbol = 0; symbol < fan->class_count; symbol++) {
        if (is_parallel(fan, symbol, step)) {
            buffer_printf(out, "%s%s", separator, prefix);
            fan_take_symbols(fan, &fan->row[symbol], out);
            buffer_printf(out, "%c%u", mark, fan->row[symbol].shift);
            separator = "\\n";
        }
    }
}

static void append_set(struct buffer *out, position_set set) {
    buffer_append_byte(out, '{');
    for (; set; set &= set - 1) {
        buffer_printf(out, "%u%s", lowest_bit(set), set & (set - 1) ? "," : "");
    }
    buffer_append_byte(out, '}');
}

/* Leaves the title open, for the caller to finish. */
static void begin_title(const struct drawing *drawing, struct buffer *out) {
    buffer_printf(out, "  label=\"%s for ", drawing->name);
    append_escaped(out, drawing->pattern);
}

/* The states are in breadth-first order, so each one's set is known before it is needed. */
static position_set *known_positions(const struct machine *strategy) {
    position_set *known = xcalloc(strategy->state_count, sizeof *known);
    for (uint32_t state = 0; state < strategy->state_count; state++) {
        const position_set read = known[state] | single_bit(strategy->position[state]);
        for (uint32_t symbol = 0; symbol < strategy->class_count; symbol++) {
            const struct transition *step = &machine_row(strategy, state)[symbol];
            known[step->next] = positions_shifted(read, step->shift);
        }
    }
    return known;
}

static void append_memory(const struct painter *painter, uint32_t state) {
    const char *separator = "";
    buffer_append_text(painter->out, " {");
    for (size_t position = 0; position < painter->expansion->span; position++) {
        const int symbol = expansion_memory(painter->expansion, state, position);
        if (symbol != NOT_READ) {
            buffer_printf(painter->out, "%s(%zu,", separator, position);
            append_class(painter->out, &painter->symbols, (uint32_t)symbol);
            buffer_append_byte(painter->out, ')');
            separator = ",";
        }
    }
    buffer_append_byte(painter->out, '}');
}

static void paint_state(const struct painter *painter, uint32_t state) {
    const struct machine *machine = painter->machine;
    const uint32_t origin =
        painter->expansion ? expansion_origin(painter->expansion, state) : state;
    buffer_printf(painter->out, "  s%u [label=\"", state);
    if (painter->known) {
        append_set(painter->out, painter->known[origin]);
    } else {
        buffer_printf(painter->out, "S%u", origin);
    }
    if (painter->expansion) {
        append_memory(painter, state);
    }
    bool is_prematch = false;
    for (uint32_t symbol = 0; symbol < machine->class_count; symbol++) {
        is_prematch |= machine_row(machine, state)[symbol].reports;
    }
    buffer_printf(painter->out, "\\n%u\"%s%s];\n", machine->position[state],
                  state == MACHINE_START ? ", style=filled" : "",
                  is_prematch ? ", peripheries=2" : "");
}

/* One arrow for each end and colour, with a line of symbols for each shift. Returns whether any
 * leads to the sink. */
static bool paint_edges(const struct painter *painter, uint32_t state) {
    const struct transition *row = machine_row(painter->machine, state);
    struct fan fan = fan_new(&painter->symbols, row, painter->machine->class_count);
    bool sinks = false;
    for (const struct transition *step; (step = fan_next(&fan));) {
        if (step->next == MACHINE_SINK) {
            buffer_printf(painter->out,
                          "  s%u -> sink [style=dashed, color=gray, fontcolor=gray, label=\"",
                          state);
            fan_take_symbols(&fan, step, painter->out);
            buffer_append_text(painter->out, "\"];\n");
            sinks = true;
        } else {
            buffer_printf(painter->out, "  s%u -> s%u [label=\"", state, step->next);
            fan_take_arrow(&fan, step, "", '/', painter->out);
            buffer_printf(painter->out, "\"%s];\n",
                          step->reports ? ", color=blue, fontcolor=blue" : "");
        }
    }
    return sinks;
}

static void paint(const struct drawing *drawing, const struct machine *original,
                  const struct expansion *expansion, struct buffer *out) {
    const struct machine *machine = expansion ? &expansion->machine : original;
    const struct painter painter = {drawing,
                                    machine,
                                    expansion,
                                    drawing->is_strategy ? known_positions(original) : NULL,
                                    symbols_of(machine->class_of, drawing->alphabet),
                                    out};
    struct numbering states = machine_reachable(machine, drawing->alphabet);
    buffer_append_text(out, "digraph machine {\n  rankdir=LR;\n");
    begin_title(drawing, out);
    buffer_printf(out, "%s: %u states, %sstandard, %scompact\";\n", expansion ? ", expanded" : "",
                  states.count, machine_is_standard(machine, drawing->alphabet) ? "" : "not ",
                  machine_is_compact(machine, drawing->alphabet) ? "" : "not ");
    bool sinks = false;
    for (uint32_t number = 0; number < states.count; number++) {
        const uint32_t state = (uint32_t)*numbering_key(&states, number);
        paint_state(&painter, state);
        sinks |= paint_edges(&painter, state);
    }
    if (sinks) {
        buffer_append_text(out, "  sink [color=gray, fontcolor=gray];\n");
    }
    buffer_append_text(out, "}\n");
    numbering_free(&states);
    free(painter.known);
}

void draw_machine(const struct drawing *drawing, const struct machine *machine,
                  struct buffer *out) {
    paint(drawing, machine, NULL, out);
}

void draw_expansion(const struct drawing *drawing, const struct machine *original,
                    const struct expansion *expansion, struct buffer *out) {
    paint(drawing, original, expansion, out);
}

struct lattice_painter {
    const struct lattice *lattice;
    struct symbols symbols;
    struct numbering states;
    size_t edge_count;
    struct buffer *out;
};

/* Only the edges that add a position decide the layout, which ranks the sets by size. Loops
 * go on a state's left, because shifts within a rank mostly arrive from the right. */
static void paint_position(struct lattice_painter *painter, uint32_t number, unsigned position) {
    const struct lattice *lattice = painter->lattice;
    const struct lattice_state state =
        lattice_state(lattice, *numbering_key(&painter->states, number));
    const char *colour = POSITION_COLOURS[position % COUNT_OF(POSITION_COLOURS)];
    struct transition row[LATTICE_MAX_CLASSES] = {{0}};
    for (uint32_t symbol = 0; symbol < lattice->class_count; symbol++) {
        if (painter->symbols.size[symbol] > 0) {
            const struct lattice_edge edge = lattice_edge(lattice, state, position, symbol);
            row[symbol].next = numbering_add(&painter->states, &edge.next);
            row[symbol].shift = (uint16_t)edge.shift;
            painter->edge_count++;
        }
    }
    char prefix[8];
    snprintf(prefix, sizeof prefix, "%u,", position);
    struct fan fan = fan_new(&painter->symbols, row, lattice->class_count);
    for (const struct transition *step; (step = fan_next(&fan));) {
        buffer_printf(painter->out, "  s%u -> s%u [label=\"", number, step->next);
        fan_take_arrow(&fan, step, prefix, '|', painter->out);
        buffer_printf(painter->out, "\", color=\"%s\", fontcolor=\"%s\"%s%s];\n", colour, colour,
                      step->shift > 0 ? ", constraint=false" : ", penwidth=2",
                      step->next == number ? ", tailport=w, headport=w" : "");
    }
}

void draw_lattice(const struct drawing *drawing, const struct lattice *lattice, unsigned order,
                  struct buffer *out) {
    struct lattice_painter painter = {.lattice = lattice,
                                      .symbols = symbols_of(lattice->class_of, drawing->alphabet),
                                      .states = {.width = 1},
                                      .out = out};
    numbering_add(&painter.states, &(position_set){0});
    buffer_append_text(out, "digraph lattice {\n  nodesep=1; ranksep=1.2;\n");
    for (uint32_t number = 0; number < painter.states.count; number++) {
        const position_set known = *numbering_key(&painter.states, number);
        buffer_printf(out, "  s%u [label=\"", number);
        append_set(out, known);
        buffer_printf(out, "\"%s];\n", known ? "" : ", style=filled");
        for (position_set left = sublattice_positions(lattice, order, known); left;
             left &= left - 1) {
            paint_position(&painter, number, lowest_bit(left));
        }
    }
    begin_title(drawing, out);
    buffer_printf(out, ": %u states, %zu edges\";\n}\n", painter.states.count, painter.edge_count);
    numbering_free(&painter.states);
}
