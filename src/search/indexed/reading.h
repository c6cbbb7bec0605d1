#pragma once

#include "index/stamp.h"
#include "search/text.h"
#include "walk/walk.h"

static inline struct reading_options reading_for(const struct walk_entry *entry,
                                                 const struct unwrap_options *unwrap,
                                                 enum binary_action action) {
    return (struct reading_options){
        unwrap, (const char *)entry->name.data, entry->keep_packed,
        skips_if_binary(&(struct text){.is_named = !entry->in_directory}, action)};
}
