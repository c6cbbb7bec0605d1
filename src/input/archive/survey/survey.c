#include "input/archive/survey/survey.h"

#include "base/alloc.h"
#include "input/signature.h"
#include "input/stream/fields.h"

enum { ISO_SECTOR = 2048, FIRST_DESCRIPTOR = 16 };

/* The length that the primary volume descriptor in this sector states, or 0 if there is none. */
static uint64_t stated_length_of_iso(struct bytes head, size_t sector) {
    enum { BLOCK_COUNT_AT = 80, BLOCK_SIZE_AT = 128 };
    const size_t at = sector * ISO_SECTOR;
    if (head.length < at + ISO_SECTOR || !has_at(head, at, bytes_of("\1CD001"))) {
        return 0;
    }
    return (uint64_t)little32(head.data + at + BLOCK_COUNT_AT) *
           little16(head.data + at + BLOCK_SIZE_AT);
}

static void survey_iso(struct source *source, struct survey *survey) {
    /* An image written in several sessions keeps the first one's descriptor here, and the last
     * one's directories after the data that they list. */
    enum { FIRST_SESSION = 32 + FIRST_DESCRIPTOR };
    const size_t reach = (size_t)(FIRST_SESSION + 1) * ISO_SECTOR;
    const size_t descriptors = (size_t)FIRST_DESCRIPTOR * ISO_SECTOR;
    const uint64_t length =
        stated_length_of_iso(source_peek(source, descriptors + ISO_SECTOR), FIRST_DESCRIPTOR);
    /* A length that does not pass the descriptor would have the same image read again. */
    survey->length = length > descriptors ? length : 0;
    const size_t wanted = survey->length > 0 && length < reach ? (size_t)length : reach;
    const struct bytes head = first_bytes(source_peek(source, wanted), wanted);
    const uint64_t first_length = stated_length_of_iso(head, FIRST_SESSION);
    survey->needs_seeking = first_length > 0 && first_length < length;
    for (size_t at = descriptors; at + 1 < head.length && head.data[at + 1] != 0;
         at += ISO_SECTOR) {
        if (has_at(head, at + 1, bytes_of("NSR0"))) {
            survey->flaw = "files that only its UDF directories list are not searched";
            survey->severity = SEVERITY_WARNING;
        }
    }
}

enum { CAB_LENGTH_AT = 8, CAB_VERSION_AT = 24, CAB_HEADER = 36 };

static bool starts_cab(struct bytes head) {
    return head.length >= CAB_HEADER && little32(head.data + CAB_LENGTH_AT) > CAB_HEADER &&
           little32(head.data + CAB_LENGTH_AT + 4) == 0 &&
           has_at(head, CAB_VERSION_AT, bytes_of("\3\1"));
}

static void survey_cab(struct source *file, struct survey *survey) {
    const struct bytes head = source_peek(file, CAB_HEADER);
    if (starts_cab(head) && little32(head.data + CAB_LENGTH_AT) <= file->size) {
        survey->length = little32(head.data + CAB_LENGTH_AT);
    }
}

struct survey survey_archive(struct source *source, enum format format,
                             struct memory_account *memory) {
    struct survey survey = {0};
    if (format == FORMAT_ISO) {
        survey_iso(source, &survey);
    } else if (format == FORMAT_CAB) {
        survey_cab(source, &survey);
    } else if (format == FORMAT_7Z) {
        survey_7z(source, memory, &survey);
        source_seek(source, 0);
    } else if (format == FORMAT_RAR4 || format == FORMAT_RAR5) {
        survey_rar(source, format, &survey);
        source_seek(source, 0);
    }
    return survey;
}

/* Levels 0 and 1 have a checksum of the header; the others a fixed byte. */
static bool starts_lha(struct bytes head) {
    enum { SUMMED_AT = 2, RESERVED_AT = 19, LEVEL_AT = 20 };
    if (starts_lha_header(head) != ANSWER_YES) {
        return false;
    }
    if (head.data[LEVEL_AT] > 1) {
        return head.data[RESERVED_AT] == ' ';
    }
    const size_t end = SUMMED_AT + (size_t)head.data[0];
    uint8_t sum = 0;
    for (size_t i = SUMMED_AT; i < min_size(end, head.length); i++) {
        sum += head.data[i];
    }
    return end > LEVEL_AT && sum == head.data[1];
}

size_t find_self_extracted(struct source *program) {
    /* The program holds the signature as a constant too, so each find is checked. */
    static const struct {
        struct bytes magic;
        size_t offset;
        bool (*starts)(struct bytes head);
        bool only_windows;
    } kinds[] = {
        {MAGIC(SIGNATURE_7Z), 0, starts_7z, false},
        {MAGIC(SIGNATURE_RAR), 0, starts_rar, false},
        {MAGIC(SIGNATURE_CAB), 0, starts_cab, true},
        {MAGIC("-lh"), 2, starts_lha, true},
    };
    enum { REACH = 1 << 20 };
    const size_t reach = program->size < REACH ? (size_t)program->size : REACH;
    const struct bytes head = first_bytes(source_peek_at(program, 0, reach), reach);
    const bool is_elf = starts_with(head, "\177ELF");
    size_t first = head.length;
    for (size_t i = 0; i < COUNT_OF(kinds) && !(is_elf && kinds[i].only_windows); i++) {
        const struct bytes magic = kinds[i].magic;
        const uint8_t *hit;
        for (size_t at = kinds[i].offset + 1;
             at < first && (hit = memmem(head.data + at, first - at, magic.data, magic.length));
             at++) {
            at = (size_t)(hit - head.data);
            if (kinds[i].starts(bytes_slice(head, at - kinds[i].offset, head.length))) {
                first = at - kinds[i].offset;
            }
        }
    }
    return first < head.length ? first : 0;
}
