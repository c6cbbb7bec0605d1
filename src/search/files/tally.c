#include "search/files/tally.h"

void text_tally_add(struct text_tally *total, const struct text_tally *part) {
    total->searched += part->searched;
    total->selected += part->selected;
    total->matched += part->matched;
    total->unpacked += part->unpacked;
    total->unpacked_selected += part->unpacked_selected;
    total->binary += part->binary;
    total->packed += part->packed;
    total->documents += part->documents;
    total->unread_documents += part->unread_documents;
    total->unreadable += part->unreadable;
    total->directories += part->directories;
    total->ruled_out += part->ruled_out;
    total->ruled_out_texts += part->ruled_out_texts;
    total->unindexed += part->unindexed;
    total->read_otherwise += part->read_otherwise;
}
