/* A 7z archive ends with an index, itself usually compressed, that lists the coders of each block.
 * libarchive reserves whatever memory those ask for. The layout is that of 7-Zip's 7zFormat.txt. */
#include "input/archive/survey/survey.h"

#include "input/archive/bare_lzma.h"
#include "input/codec/checksum.h"
#include "input/codec/decoder.h"
#include "input/stream/fields.h"

enum { CHECKSUM_AT = 8, INDEX_OFFSET_AT = 12, INDEX_SIZE_AT = 20, START_HEADER = 32 };

enum {
    TAG_END = 0x00,
    TAG_HEADER = 0x01,
    TAG_MAIN_STREAMS = 0x04,
    TAG_PACK_INFO = 0x06,
    TAG_UNPACK_INFO = 0x07,
    TAG_SIZES = 0x09,
    TAG_DIGESTS = 0x0a,
    TAG_BLOCKS = 0x0b,
    TAG_UNPACKED_SIZES = 0x0c,
    TAG_ENCODED_HEADER = 0x17,
};

/* What the list of blocks says. For a compressed index, it has one block. */
struct blocks {
    uint64_t memory;
    uint64_t packed_offset;
    uint64_t packed_size;
    uint64_t size;
    bool is_lzma;
    uint8_t lzma_properties[LZMA_PROPERTIES];
};

/* Gives 0 past the end, which also ends every list. */
static uint8_t take_byte(struct source *index) {
    const struct bytes byte = source_take(index, 1);
    return byte.length > 0 ? byte.data[0] : 0;
}

/* Each leading one of the first byte adds a byte. */
static uint64_t take_number(struct source *index) {
    const unsigned first = take_byte(index);
    uint64_t number = 0;
    unsigned count = 0;
    for (; count < 8 && first & 0x80U >> count; count++) {
        number |= (uint64_t)take_byte(index) << 8 * count;
    }
    return count < 8 ? number | (uint64_t)(first & 0x7fU >> count) << 8 * count : number;
}

static bool has_more(struct source *index) {
    return source_peek(index, 1).length > 0;
}

static void skip_numbers(struct source *index, uint64_t count) {
    for (; count > 0 && has_more(index); count--) {
        take_number(index);
    }
}

static void skip_digests(struct source *index, uint64_t count) {
    uint64_t present = take_byte(index) ? count : 0;
    const uint64_t bitmap_size = present > 0 ? 0 : (count + 7) / 8;
    for (uint64_t i = 0; i < bitmap_size && has_more(index); i++) {
        present += (uint64_t)__builtin_popcount(take_byte(index));
    }
    source_skip(index, 4 * present);
}

static void read_pack_info(struct source *index, struct blocks *blocks) {
    blocks->packed_offset = take_number(index);
    const uint64_t count = take_number(index);
    for (uint8_t tag; (tag = take_byte(index)) != TAG_END;) {
        if (tag == TAG_SIZES && count > 0) {
            blocks->packed_size = take_number(index);
            skip_numbers(index, count - 1);
        } else if (tag == TAG_DIGESTS) {
            skip_digests(index, count);
        }
    }
}

static uint64_t memory_of_coder(uint64_t method, struct bytes properties, struct blocks *blocks) {
    enum { LZMA2 = 0x21, LZMA = 0x030101, PPMD = 0x030401, LARGEST_LZMA2 = 40 };
    if (method == LZMA2 && properties.length == 1 && properties.data[0] <= LARGEST_LZMA2) {
        return (uint64_t)(2 | (properties.data[0] & 1)) << (properties.data[0] / 2 + 11);
    }
    if ((method != LZMA && method != PPMD) || properties.length < LZMA_PROPERTIES) {
        return 0;
    }
    blocks->is_lzma = method == LZMA;
    memcpy(blocks->lzma_properties, properties.data, LZMA_PROPERTIES);
    return little32(properties.data + 1);
}

static void read_block(struct source *index, struct blocks *blocks) {
    enum { METHOD_SIZE = 0x0f, HAS_STREAM_COUNTS = 0x10, HAS_PROPERTIES = 0x20, MOST_CODERS = 64 };
    const uint64_t coders = take_number(index);
    uint64_t inputs = 0;
    uint64_t outputs = 0;
    uint64_t memory = 0;
    for (uint64_t i = 0; i < coders && i < MOST_CODERS; i++) {
        const uint8_t flags = take_byte(index);
        uint64_t method = 0;
        for (int j = 0; j < (flags & METHOD_SIZE); j++) {
            method = method << 8 | take_byte(index);
        }
        inputs += flags & HAS_STREAM_COUNTS ? take_number(index) : 1;
        outputs += flags & HAS_STREAM_COUNTS ? take_number(index) : 1;
        const uint64_t size = flags & HAS_PROPERTIES ? take_number(index) : 0;
        const size_t wanted = size < LZMA_PROPERTIES ? (size_t)size : LZMA_PROPERTIES;
        memory += memory_of_coder(method, first_bytes(source_peek(index, wanted), wanted), blocks);
        source_skip(index, size);
    }
    const uint64_t bindings = outputs > 0 ? outputs - 1 : 0;
    skip_numbers(index, 2 * bindings + (inputs > bindings + 1 ? inputs - bindings : 0));
    blocks->is_lzma &= coders == 1;
    blocks->memory = memory > blocks->memory ? memory : blocks->memory;
}

static struct blocks read_blocks(struct source *index) {
    struct blocks blocks = {0};
    if (take_byte(index) != TAG_PACK_INFO) {
        return blocks;
    }
    read_pack_info(index, &blocks);
    const uint8_t section = take_byte(index);
    if (section != TAG_UNPACK_INFO || take_byte(index) != TAG_BLOCKS) {
        return blocks;
    }
    uint64_t count = take_number(index);
    const bool listed_elsewhere = take_byte(index) != 0;
    for (; count > 0 && !listed_elsewhere && has_more(index); count--) {
        read_block(index, &blocks);
    }
    blocks.size = take_byte(index) == TAG_UNPACKED_SIZES ? take_number(index) : 0;
    return blocks;
}

/* `index` stands after its first tag, which is given. */
static uint64_t memory_of_members(struct source *index, uint8_t tag) {
    return tag == TAG_HEADER && take_byte(index) == TAG_MAIN_STREAMS ? read_blocks(index).memory
                                                                     : 0;
}

static uint64_t memory_of_archive(struct source *file, struct memory_account *memory) {
    enum { LONGEST_LIST = 64 << 20 };
    const uint8_t tag = take_byte(file);
    if (tag != TAG_ENCODED_HEADER) {
        return memory_of_members(file, tag);
    }
    const struct blocks packed = read_blocks(file);
    const uint64_t room = file->size - START_HEADER;
    if (!packed.is_lzma || packed.memory > memory->limit - memory->windows ||
        packed.packed_size > room || packed.packed_offset > room - packed.packed_size) {
        return packed.memory;
    }
    const uint64_t start = START_HEADER + packed.packed_offset;
    struct source *stream = bare_lzma_open(packed.lzma_properties,
                                           packed.size < LONGEST_LIST ? packed.size : LONGEST_LIST,
                                           file, start, start + packed.packed_size);
    struct source *index = decoder_open(stream, FORMAT_LZMA, memory);
    const uint64_t needed = memory_of_members(index, take_byte(index));
    source_free(index);
    source_free(stream);
    return needed > packed.memory ? needed : packed.memory;
}

bool starts_7z(struct bytes head) {
    return head.length >= START_HEADER && little64(head.data + INDEX_SIZE_AT) > 0 &&
           little32(head.data + CHECKSUM_AT) ==
               checksum_crc32(CRC32_START, bytes_slice(head, INDEX_OFFSET_AT, START_HEADER));
}

void survey_7z(struct source *file, struct memory_account *memory, struct survey *survey) {
    const struct bytes head = source_peek(file, START_HEADER);
    if (head.length < START_HEADER || file->size < START_HEADER ||
        little64(head.data + INDEX_SIZE_AT) == 0) {
        return;
    }
    if (!starts_7z(head)) {
        survey->flaw = CAUSE_BAD_CHECKSUM; /* which libarchive may overlook */
        survey->severity = SEVERITY_ERROR;
    }
    const uint64_t room = file->size - START_HEADER;
    const uint64_t index_offset = little64(head.data + INDEX_OFFSET_AT);
    const uint64_t index_size = little64(head.data + INDEX_SIZE_AT);
    if (index_size <= room && index_offset <= room - index_size) {
        survey->length = START_HEADER + index_offset + index_size;
        source_seek(file, START_HEADER + index_offset);
        survey->memory = memory_of_archive(file, memory);
    }
}
