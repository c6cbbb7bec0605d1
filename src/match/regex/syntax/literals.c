#include "match/regex/syntax/literals.h"

enum {
    MAX_SET_MEMBERS = 4, /* a larger set is not spelt out */
    MAX_PRODUCT = 64,    /* nor more combinations of alternatives than this */
    MAX_COPIES = 64,     /* nor a longer repeat */
    MAX_SINGLE_BYTES = 3 /* more one-byte literals than this are in nearly every line */
};

#define MAX_PRODUCT_BYTES (64 * MIB)

/* From the most that is known of a node's matches to the least. */
enum precision {
    ARE_THE_MATCHES,
    INCLUDE_THE_MATCHES, /* but an assertion may refuse some */
    OCCUR_IN_THE_MATCHES,
};

struct summary {
    struct literal_list strings;
    enum precision precision;
    size_t lead; /* as in struct required_literals */
};

/* Lists of which every match of the whole tree holds a string, the best first. */
struct findings {
    struct required_literals *lists;
    size_t count;
    size_t most;
    size_t lead; /* the most bytes of such a match before the node at hand */
};

static struct summary summarise(const struct node *node, struct findings *findings);

static struct summary summary_of(struct bytes literal, enum precision precision) {
    struct summary summary = {.precision = precision};
    literal_list_add(&summary.strings, literal);
    return summary;
}

static struct summary empty_string(enum precision precision) {
    return summary_of(bytes_of(""), precision);
}

static enum precision weaker(enum precision a, enum precision b) {
    return a > b ? a : b;
}

/* How well the strings filter lines. Length helps less and less; twice as many strings are found
 * twice as often and searched for more slowly, which costs a little more than one byte gains. */
static int merit(const struct literal_list *strings) {
    const size_t length = literal_list_shortest(strings);
    if (length == 0 || (length == 1 && strings->count > MAX_SINGLE_BYTES)) {
        return 0;
    }
    int score = 1000 + 16 * (int)min_size(length, 8) + (int)min_size(length, 24);
    for (size_t count = strings->count; count > 1; count = (count + 1) / 2) {
        score -= 20;
    }
    return score;
}

static void keep_better(struct summary *best, const struct summary *other) {
    if (merit(&other->strings) > merit(&best->strings)) {
        literal_list_free(&best->strings);
        literal_list_add_all(&best->strings, &other->strings);
        best->lead = other->lead;
    }
}

static bool are_equal(const struct literal_list *a, const struct literal_list *b) {
    return a->count == b->count && memcmp(a->ends, b->ends, a->count * sizeof *a->ends) == 0 &&
           memcmp(a->bytes.data, b->bytes.data, a->bytes.length) == 0;
}

/* Keeps a copy of the strings if they are among the best. */
static void offer(struct findings *findings, const struct summary *summary) {
    const struct literal_list *strings = &summary->strings;
    const int score = findings ? merit(strings) : 0;
    if (score == 0) {
        return;
    }
    size_t place = 0;
    for (; place < findings->count && merit(&findings->lists[place].strings) >= score; place++) {
        if (are_equal(&findings->lists[place].strings, strings)) {
            return;
        }
    }
    if (place == findings->most) {
        return;
    }
    if (findings->count == findings->most) {
        literal_list_free(&findings->lists[--findings->count].strings);
    }
    struct required_literals *list = &findings->lists[place];
    memmove(list + 1, list, (findings->count++ - place) * sizeof *list);
    *list = (struct required_literals){.lead = min_size(findings->lead + summary->lead, ENDLESS)};
    literal_list_add_all(&list->strings, strings);
}

/* Appends each of the tails to each of the heads, unless they are not whole or that is too many. */
static bool extend(struct summary *heads, const struct summary *tails) {
    const struct literal_list *left = &heads->strings;
    const struct literal_list *right = &tails->strings;
    const uint64_t size =
        (uint64_t)left->bytes.length * right->count + (uint64_t)right->bytes.length * left->count;
    if (tails->precision == OCCUR_IN_THE_MATCHES || size > MAX_PRODUCT_BYTES ||
        (left->count > 1 && right->count > 1 &&
         (uint64_t)left->count * right->count > MAX_PRODUCT)) {
        return false;
    }
    struct literal_list product = {0};
    for (size_t i = 0; i < left->count; i++) {
        for (size_t j = 0; j < right->count; j++) {
            buffer_append(&product.bytes, literal_list_at(left, i));
            literal_list_add(&product, literal_list_at(right, j));
        }
    }
    literal_list_free(&heads->strings);
    *heads = (struct summary){product, weaker(heads->precision, tails->precision), heads->lead};
    return true;
}

static struct summary summarise_set(const struct charset *set) {
    struct summary summary = {.precision = ARE_THE_MATCHES};
    const unsigned limit = set->is_wide ? 0 : BYTE_VALUES;
    for (unsigned value = 0; value < limit && summary.strings.count <= MAX_SET_MEMBERS; value++) {
        const uint8_t byte = (uint8_t)value;
        const bool has_twin = set->ignore_case && ascii_is_letter(byte);
        if (has_twin &&
            byte_set_has(&set->bytes, byte) != byte_set_has(&set->bytes, byte ^ 0x20U)) {
            summary.precision = INCLUDE_THE_MATCHES; /* PCRE2's \p{Lu} never ignores case */
        }
        if (byte_set_has(&set->bytes, byte) &&
            !(has_twin && byte < 'a' && byte_set_has(&set->bytes, byte ^ 0x20U))) {
            literal_list_add(&summary.strings, (struct bytes){&byte, 1});
        }
    }
    if (summary.strings.count == 0 || summary.strings.count > MAX_SET_MEMBERS) {
        literal_list_free(&summary.strings);
        return empty_string(OCCUR_IN_THE_MATCHES);
    }
    return summary;
}

static struct summary summarise_choice(const struct node *node) {
    struct summary all = {.precision = ARE_THE_MATCHES};
    for (size_t i = 0; i < node->child_count; i++) {
        struct summary branch = summarise(node->children[i], NULL);
        literal_list_add_all(&all.strings, &branch.strings);
        all.precision = weaker(all.precision, branch.precision);
        all.lead = max_size(all.lead, branch.lead);
        literal_list_free(&branch.strings);
    }
    return all;
}

static struct summary summarise_repeat(const struct node *node) {
    const struct repeat repeat = node->repeat;
    struct summary once = summarise(node->children[0], NULL);
    if (repeat.min == 0 && repeat.max == 1) {
        literal_list_add(&once.strings, bytes_of(""));
        return once;
    }
    if (repeat.min > 0 && once.precision == OCCUR_IN_THE_MATCHES) {
        return once;
    }
    struct summary copies = empty_string(ARE_THE_MATCHES);
    uint32_t count = 0;
    while (count < repeat.min && count < MAX_COPIES && extend(&copies, &once)) {
        count++;
    }
    if (count != repeat.max) {
        copies.precision = OCCUR_IN_THE_MATCHES;
    }
    literal_list_free(&once.strings);
    return copies;
}

/* For a node that comes up to `lead` bytes into a sequence. */
static struct summary summarise_after(const struct node *node, size_t lead,
                                      struct findings *findings) {
    if (findings) {
        findings->lead += lead;
    }
    struct summary summary = summarise(node, findings);
    if (findings) {
        findings->lead -= lead;
    }
    summary.lead = min_size(summary.lead + lead, ENDLESS);
    return summary;
}

static void end_run(struct summary *best_of_run, struct summary *best, struct findings *findings) {
    offer(findings, best_of_run);
    keep_better(best, best_of_run);
    literal_list_free(&best_of_run->strings);
    *best_of_run = empty_string(OCCUR_IN_THE_MATCHES);
}

/* Joins neighbours into runs for as long as their matches are known, and picks the best run. */
static struct summary summarise_sequence(const struct node *node, struct findings *findings) {
    struct summary best = empty_string(OCCUR_IN_THE_MATCHES);
    struct summary best_of_run = empty_string(OCCUR_IN_THE_MATCHES);
    struct summary run = empty_string(ARE_THE_MATCHES);
    bool is_one_run = true;
    for (size_t i = 0, lead = 0; i < node->child_count; i++) {
        struct summary next = summarise_after(node->children[i], lead, findings);
        lead = min_size(lead + node_traits(node->children[i]).longest, ENDLESS);
        if (extend(&run, &next)) {
            keep_better(&best_of_run, &next);
            keep_better(&best_of_run, &run);
            literal_list_free(&next.strings);
            continue;
        }
        is_one_run = false;
        end_run(&best_of_run, &best, findings);
        keep_better(&best_of_run, &next);
        literal_list_free(&run.strings);
        run = next;
        if (run.precision == OCCUR_IN_THE_MATCHES) {
            end_run(&best_of_run, &best, findings);
            literal_list_free(&run.strings);
            run = empty_string(ARE_THE_MATCHES);
            run.lead = lead;
        }
    }
    end_run(&best_of_run, &best, findings);
    literal_list_free(&best_of_run.strings);
    literal_list_free(is_one_run ? &best.strings : &run.strings);
    return is_one_run ? run : best;
}

static struct summary summarise(const struct node *node, struct findings *findings) {
    switch (node->kind) {
    case NODE_LITERAL:
        return summary_of(buffer_bytes(&node->literal), ARE_THE_MATCHES);
    case NODE_SET:
        return summarise_set(node->set);
    case NODE_ASSERTION:
        return empty_string(INCLUDE_THE_MATCHES);
    case NODE_SEQUENCE:
        return node->child_count == 1 ? summarise(node->children[0], findings)
                                      : summarise_sequence(node, findings);
    case NODE_CHOICE:
        return node->child_count == 1 ? summarise(node->children[0], findings)
                                      : summarise_choice(node);
    case NODE_REPEAT:
        return summarise_repeat(node);
    case NODE_GROUP:
        return summarise(node->children[0], findings);
    case NODE_BACKREF:
        break;
    }
    return empty_string(OCCUR_IN_THE_MATCHES);
}

bool find_equivalent_literals(const struct node *tree, struct literal_list *literals) {
    struct summary summary = summarise(tree, NULL);
    const struct traits traits = node_traits(tree);
    if (summary.precision != ARE_THE_MATCHES || (traits.ignores_case && traits.observes_case)) {
        literal_list_free(&summary.strings);
        return false;
    }
    *literals = summary.strings;
    return true;
}

size_t find_required_literals(const struct node *tree, struct required_literals *lists,
                              size_t most) {
    struct findings findings = {.lists = lists, .most = most};
    struct summary summary = summarise(tree, &findings);
    offer(&findings, &summary);
    literal_list_free(&summary.strings);
    return findings.count;
}
