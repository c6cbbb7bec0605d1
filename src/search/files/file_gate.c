#include "search/files/file_gate.h"

static void tell_of_unmatched(struct sink *sink, const struct text *text, uint64_t size) {
    struct text_info info = text_info_of(text);
    info.size = size;
    sink->text_begin(sink, &info);
    sink->text_end(sink, &(struct text_result){.bytes = size, .binary_offset = NOT_BINARY});
}

bool file_gate_stops(const struct file_rules *rules, struct worker *worker,
                     struct walk_entry *entry, struct text_tally *tally) {
    struct file_gate *gate = rules->gate;
    struct stat status;
    if (!gate || gate->is_open || walk_entry_is_problem(entry) || entry->only_members ||
        !walk_entry_stat(entry, &status) || !S_ISREG(status.st_mode) ||
        is_own_output(rules, &status)) {
        return false;
    }
    const enum gate_verdict verdict = gate->judge(gate, worker, entry, &status, tally);
    if (verdict == GATE_STOPS_PLAIN_TEXT) {
        const struct text text = text_in_entry(rules, entry, buffer_text(&entry->name), false);
        tell_of_unmatched(worker->sink, &text, (uint64_t)status.st_size);
    }
    if (verdict != GATE_PASSES) {
        walk_entry_pass(entry);
    }
    return verdict != GATE_PASSES;
}
