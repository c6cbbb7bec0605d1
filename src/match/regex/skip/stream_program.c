#include "match/regex/skip/stream_program.h"

#include "base/alloc.h"
#include "base/utf8.h"
#include "match/costs.h"
#include "match/regex/skip/streams.h"

/* More turns of a counted repeat than these become a run. An optional turn costs more. */
enum { MOST_REQUIRED_TURNS = 64, MOST_OPTIONAL_TURNS = 16 };

/* Bytes of a rare class come in clusters of about this many, as those of a foreign word do. */
#define TYPICAL_CLUSTER 64.0

#define CONTINUATION_BYTES ((struct byte_set){{0, 0, UINT64_MAX, 0}})

struct compiler {
    struct stream_program *program;
    uint8_t unused; /* the first stream of markers that is free */
    bool overflowed;
};

static void compile(struct compiler *compiler, const struct node *node, uint8_t target);

/* Gives a bucket to each distinct set of low halves that some high half goes with. Returns false if
 * there are too few buckets, so that the class holds more than it should. */
static bool fill_class(struct byte_class *filled, const struct byte_set *members) {
    enum { BUCKETS = 8 };
    *filled = (struct byte_class){0};
    uint16_t rows[BUCKETS];
    size_t row_count = 0;
    size_t member_count = 0;
    bool is_exact = true;
    for (size_t high = 0; high < NIBBLE_VALUES; high++) {
        const uint16_t row = (uint16_t)(members->bits[high / 4] >> high % 4 * NIBBLE_VALUES);
        if (row == 0) {
            continue;
        }
        size_t bucket = 0;
        while (bucket < row_count && rows[bucket] != row) {
            bucket++;
        }
        if (bucket == BUCKETS) {
            bucket--;
            is_exact = false;
        } else if (bucket == row_count) {
            rows[row_count++] = row;
        }
        filled->high[high] = (uint8_t)(1U << bucket);
        for (unsigned rest = row; rest; rest &= rest - 1, member_count++) {
            const size_t low = (size_t)__builtin_ctz(rest);
            filled->low[low] |= filled->high[high];
            filled->symbol = (uint8_t)(high * NIBBLE_VALUES + low);
        }
    }
    filled->is_single = member_count == 1;
    return is_exact;
}

static uint8_t class_of(struct compiler *compiler, struct byte_set members) {
    struct stream_program *program = compiler->program;
    size_t index = 0;
    while (index < program->class_count &&
           memcmp(&program->members[index], &members, sizeof members) != 0) {
        index++;
    }
    if (index == MAX_STREAM_CLASSES) {
        compiler->overflowed = true;
        return 0;
    }
    if (index == program->class_count) {
        program->members[program->class_count++] = members;
        program->is_exact &= fill_class(&program->classes[index], &members);
    }
    return (uint8_t)index;
}

static uint8_t class_of_byte(struct compiler *compiler, uint8_t byte) {
    struct byte_set members = {0};
    byte_set_add(&members, byte);
    return class_of(compiler, members);
}

static void add(struct compiler *compiler, struct stream_operation operation) {
    struct stream_program *program = compiler->program;
    compiler->overflowed |= program->operation_count == MAX_STREAM_OPERATIONS;
    if (!compiler->overflowed) {
        program->operations[program->operation_count++] = operation;
    }
}

static void add_move(struct compiler *compiler, enum stream_opcode opcode, uint8_t target,
                     struct byte_set members) {
    byte_set_remove(&members, compiler->program->alphabet->rules.eol);
    add(compiler, (struct stream_operation){
                      .opcode = opcode, .target = target, .operand = class_of(compiler, members)});
}

static void add_transfer(struct compiler *compiler, enum stream_opcode opcode, uint8_t target,
                         uint8_t source) {
    add(compiler, (struct stream_operation){.opcode = opcode, .target = target, .operand = source});
}

/* The caller frees the copy by lowering compiler->unused. */
static uint8_t copy_of(struct compiler *compiler, uint8_t source) {
    struct stream_program *program = compiler->program;
    const uint8_t copy = compiler->unused++;
    compiler->overflowed |= copy >= MAX_MARKER_STREAMS;
    program->marker_stream_count = max_size(program->marker_stream_count, compiler->unused);
    add_transfer(compiler, STREAM_COPY, copy, source);
    return copy;
}

/* Fills in the bytes that may stand at each offset of a literal's character. Returns its length, or
 * 0 if its forms differ in that. */
static size_t spell_character(const struct alphabet *alphabet, uint32_t character, bool ignore_case,
                              struct byte_set offsets[UTF8_MAX_LENGTH]) {
    uint32_t forms[MAX_FORMS];
    const size_t count = alphabet_forms(alphabet, character, ignore_case, forms);
    size_t common_length = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t bytes[UTF8_MAX_LENGTH];
        const size_t length = character_encode(forms[i], alphabet->is_wide, bytes);
        for (size_t j = 0; j < length; j++) {
            byte_set_add(&offsets[j], bytes[j]);
        }
        common_length = i == 0 || length == common_length ? length : 0;
    }
    return common_length;
}

static void compile_literal(struct compiler *compiler, const struct node *node, uint8_t target) {
    const struct alphabet *alphabet = compiler->program->alphabet;
    const struct bytes literal = buffer_bytes(&node->literal);
    for (size_t at = 0; at < literal.length && !compiler->overflowed;) {
        const struct character character = character_at(literal, at, alphabet->is_wide);
        at += character.length;
        struct byte_set offsets[UTF8_MAX_LENGTH] = {0};
        const size_t length =
            spell_character(alphabet, character.value, node->ignore_case, offsets);
        for (size_t i = 0; i < max_size(length, 1); i++) {
            add_move(compiler, STREAM_ADVANCE, target, offsets[i]);
        }
        if (length == 0) {
            add_move(compiler, STREAM_RUN, target, CONTINUATION_BYTES);
        }
    }
}

static void compile_set(struct compiler *compiler, const struct charset *set, uint8_t target) {
    struct byte_set members = {0};
    charset_add_bytes_to(set, &members);
    add_move(compiler, STREAM_ADVANCE, target, members);
    if (set->is_wide) {
        add_move(compiler, STREAM_RUN, target, CONTINUATION_BYTES);
    }
}

static void compile_assertion(struct compiler *compiler, const struct node *node, uint8_t target) {
    struct stream_program *program = compiler->program;
    const struct alphabet *alphabet = program->alphabet;
    if (alphabet->heeds_crlf) {
        program->returns = class_of_byte(compiler, '\r');
    }
    const uint8_t operand = node->set ? class_of(compiler, node->set->bytes)
                                      : class_of_byte(compiler, alphabet->rules.eol);
    if (!node->set || !alphabet->is_wide) {
        add(compiler, (struct stream_operation){STREAM_ASSERT, node->assertion, target, operand});
        return;
    }
    /* Any character beyond ASCII may be in a word or not, so markers pass from the first one on. */
    const uint8_t unsure = copy_of(compiler, target);
    add_transfer(compiler, STREAM_KEEP, unsure, STREAM_DOUBTS);
    add(compiler, (struct stream_operation){STREAM_ASSERT, node->assertion, target, operand});
    add_transfer(compiler, STREAM_MERGE, target, unsure);
    compiler->unused--;
}

static void compile_choice(struct compiler *compiler, const struct node *node, uint8_t target) {
    const uint8_t starts = copy_of(compiler, target);
    compile(compiler, node->children[0], target);
    for (size_t i = 1; i < node->child_count && !compiler->overflowed; i++) {
        const uint8_t branch = i + 1 < node->child_count ? copy_of(compiler, starts) : starts;
        compile(compiler, node->children[i], branch);
        add_transfer(compiler, STREAM_MERGE, target, branch);
        compiler->unused = starts + 1;
    }
    compiler->unused = starts;
}

/* Adds the bytes that the node's matches may hold. Returns whether each match is one of them. */
static bool gather_bytes(const struct alphabet *alphabet, const struct node *node,
                         struct byte_set *bytes) {
    if (node->kind == NODE_SET) {
        charset_add_bytes_to(node->set, bytes);
        return true;
    }
    if (node->kind == NODE_LITERAL) {
        for (size_t i = 0; i < node->literal.length; i++) {
            const uint8_t byte = node->literal.data[i];
            byte_set_add(bytes, byte);
            byte_set_add(bytes, node->ignore_case && ascii_is_letter(byte) ? byte ^ 0x20U : byte);
            if (node->ignore_case && alphabet->is_wide && may_have_wide_form(byte)) {
                byte_set_add_all(bytes, &HIGH_BYTES);
            }
        }
        return node->literal.length == 1;
    }
    bool is_single =
        node->kind == NODE_CHOICE || (node->kind != NODE_REPEAT && node->child_count == 1);
    for (size_t i = 0; i < node->child_count; i++) {
        is_single &= gather_bytes(alphabet, node->children[i], bytes);
    }
    return is_single;
}

static void compile_repeat(struct compiler *compiler, const struct node *node, uint8_t target) {
    const struct repeat repeat = node->repeat;
    const struct node *child = node->children[0];
    const uint32_t required = (uint32_t)min_size(repeat.min, MOST_REQUIRED_TURNS);
    for (uint32_t i = 0; i < required; i++) {
        compile(compiler, child, target);
    }
    if (repeat.max - required > MOST_OPTIONAL_TURNS || required < repeat.min) {
        struct byte_set bytes = {0};
        compiler->program->is_exact &= gather_bytes(compiler->program->alphabet, child, &bytes) &&
                                       required == repeat.min && repeat.max == REPEAT_FOREVER;
        add_move(compiler, STREAM_RUN, target, bytes);
    } else if (repeat.max > required) {
        const uint8_t further = copy_of(compiler, target);
        for (uint32_t i = required; i < repeat.max; i++) {
            compile(compiler, child, further);
            add_transfer(compiler, STREAM_MERGE, target, further);
        }
        compiler->unused--;
    }
}

static void compile(struct compiler *compiler, const struct node *node, uint8_t target) {
    if (compiler->overflowed) {
        return;
    }
    if (node->kind == NODE_LITERAL) {
        compile_literal(compiler, node, target);
    } else if (node->kind == NODE_SET) {
        compile_set(compiler, node->set, target);
    } else if (node->kind == NODE_ASSERTION) {
        compile_assertion(compiler, node, target);
    } else if (node->kind == NODE_REPEAT) {
        compile_repeat(compiler, node, target);
    } else if (node->kind == NODE_CHOICE && node->child_count > 1) {
        compile_choice(compiler, node, target);
    } else {
        for (size_t i = 0; i < node->child_count; i++) {
            compile(compiler, node->children[i], target);
        }
    }
}

struct stream_program *stream_program_new(const struct node *tree, const struct alphabet *alphabet,
                                          const struct vector_kernels *kernels) {
    if (!kernels->classify) {
        return NULL;
    }
    struct stream_program *program = xcalloc(1, sizeof *program);
    program->alphabet = alphabet;
    program->kernels = kernels;
    program->is_exact = true;
    program->marker_stream_count = STREAM_DOUBTS + 1;
    struct compiler compiler = {.program = program, .unused = STREAM_DOUBTS + 1};
    if (alphabet->is_wide) {
        add_move(&compiler, STREAM_LOAD, STREAM_DOUBTS, HIGH_BYTES);
        add_move(&compiler, STREAM_RUN, STREAM_DOUBTS,
                 (struct byte_set){{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}});
    }
    compile(&compiler, tree, STREAM_ENDS);
    if (compiler.overflowed) {
        free(program);
        return NULL;
    }
    return program;
}

double stream_program_cost(const struct stream_program *program, const struct model *model) {
    const size_t width = program->kernels->width;
    double shown[MAX_STREAM_CLASSES]; /* the chance that a stretch has a byte of the class */
    double cost = 0;
    for (size_t i = 0; i < program->class_count; i++) {
        double expected = 0;
        for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
            expected += byte_set_has(&program->members[i], byte) ? model->probability[byte] : 0;
        }
        expected *= STREAM_STRETCH / TYPICAL_CLUSTER;
        shown[i] = expected < 1 ? expected : 1;
        cost += cost_of_stream_class(width, program->classes[i].is_single);
    }
    for (size_t i = 0; i < program->operation_count; i++) {
        const struct stream_operation *operation = &program->operations[i];
        cost += operation->opcode == STREAM_RUN
                    ? 3 * cost_of_probe(8 * width) * shown[operation->operand]
                : operation->opcode == STREAM_ASSERT ? COST_STREAM_WORD / 64
                                                     : cost_of_probe(8 * width);
    }
    return cost;
}
