#include "input/signature.h"

#include "base/alloc.h"
#include "input/stream/fields.h"

/* Git's objects and packs are left out: every search of a work tree would warn of them. */
static const struct foreign {
    const char *name;
    size_t offset;
    struct bytes magic;
} foreigners[] = {
    {"ACE", 7, MAGIC("**ACE**")},
    {"AIX ar", 0, MAGIC("<aiaff>\n")},
    {"AIX ar", 0, MAGIC("<bigaf>\n")},
    {"ALZip", 0, MAGIC("ALZ\1")},
    {"Apple Archive", 0, MAGIC("AA01")},
    {"Brotli", 0, MAGIC("\xce\xb2\xcf\x81")},
    {"bzip3", 0, MAGIC("BZ3v1")},
    {"CHM", 0, MAGIC("ITSF\3\0")},
    {"CRAM", 0, MAGIC("CRAM\2")},
    {"CRAM", 0, MAGIC("CRAM\3")},
    {"cramfs", 0, MAGIC("\x28\xcd\x3d\x45")},
    {"cramfs", 0, MAGIC("\x45\x3d\xcd\x28")},
    {"EGG", 0, MAGIC("EGGA\0\1")},
    {"EROFS", 1024, MAGIC("\xe2\xe1\xf5\xe0")},
    {"FreeArc", 0, MAGIC("ArC\1")},
    {"freeze", 0, MAGIC("\x1f\x9e")},
    {"freeze", 0, MAGIC("\x1f\x9f")},
    {"GRZip", 0, MAGIC("GRZipII\0")},
    {"InstallShield", 0, MAGIC("ISc(")},
    {"Kanzi", 0, MAGIC("KANZ")},
    {"Lizard", 0, MAGIC("\x06\x22\x4d\x18")},
    {"lrzip", 0, MAGIC("LRZI")},
    {"LZFSE", 0, MAGIC("bvx1")},
    {"LZFSE", 0, MAGIC("bvx2")},
    {"LZFSE", 0, MAGIC("bvxn")},
    {"Mozilla lz4", 0, MAGIC("mozLz40\0")},
    {"MS compress", 0, MAGIC("KWAJ\x88\xf0\x27\xd1")},
    {"MS compress", 0, MAGIC("SZDD\x88\xf0\x27\x33")},
    {"pack", 0, MAGIC("\x1f\x1e")},
    {"pbzx", 0, MAGIC("pbzx")},
    {"PMarc", 2, MAGIC("-pm1-")},
    {"PMarc", 2, MAGIC("-pm2-")},
    {"PPMd", 0, MAGIC("\x8f\xaf\xac\x84")},
    {"RAR", 0, MAGIC("RE~^")},
    {"RAR", 0, MAGIC(SIGNATURE_RAR)},
    {"RPM's large-file cpio", 0, MAGIC("07070X")},
    {"rzip", 0, MAGIC("RZIP")},
    {"S2", 0, MAGIC("\xff\6\0\0S2sTwO")},
    {"SCO compress", 0, MAGIC("\x1f\xa0")},
    {"Snappy", 0, MAGIC("\xff\6\0\0sNaPpY")},
    {"SquashFS", 0, MAGIC("hsqs")},
    {"SquashFS", 0, MAGIC("sqsh")},
    {"StuffIt", 0, MAGIC("SIT!")},
    {"StuffIt", 0, MAGIC("StuffIt")},
    {"UDF", 32768, MAGIC("\0BEA01\1")},
    {"WIM", 0, MAGIC("MSWIM\0\0\0")},
    {"zisofs", 0, MAGIC("\x37\xe4\x53\x96\xc9\xdb\xd6\x07")},
    {"zisofs2", 0, MAGIC("\xef\x22\x55\xa1\xbc\x1b\x95\xa0")},
    {"zoo", 20, MAGIC("\xdc\xa7\xc4\xfd")},
    {"ZPAQ", 0, MAGIC("7kSt\xa0\x31\x83\xd3")},
    {"ZPAQ", 0, MAGIC("zPQ\1")},
    {"ZPAQ", 0, MAGIC("zPQ\2")},
    {"zstd before 0.8", 0, MAGIC("\x25\xb5\x2f\xfd")},
    {"zstd before 0.8", 0, MAGIC("\x26\xb5\x2f\xfd")},
    {"zstd before 0.8", 0, MAGIC("\x27\xb5\x2f\xfd")},
};

/* A PDF file may be all ASCII and still hold its text in encoded streams. */
bool has_pdf_signature(struct bytes head) {
    return starts_with(head, "%PDF-1.") || starts_with(head, "%PDF-2.");
}

/* Two bytes prove little, so the first header must have a possible size and be the main one. */
static bool is_arj(struct bytes head) {
    enum { SIZE_AT = 2, LARGEST_HEADER = 2600, TYPE_AT = 10, MAIN_HEADER = 2 };
    return head.length > TYPE_AT && starts_with(head, "\x60\xea") &&
           little16(head.data + SIZE_AT) <= LARGEST_HEADER && head.data[TYPE_AT] == MAIN_HEADER;
}

const char *foreign_format(struct bytes head, bool more) {
    for (size_t i = 0; i < COUNT_OF(foreigners); i++) {
        const size_t offset = foreigners[i].offset;
        const struct bytes magic = foreigners[i].magic;
        if (offset < head.length && head.data[offset] == magic.data[0] &&
            has_at(head, offset, magic) &&
            binary_follows(bytes_slice(head, offset, head.length), magic.length, more) ==
                ANSWER_YES) {
            return foreigners[i].name;
        }
    }
    return has_pdf_signature(head) ? "PDF" : is_arj(head) ? "ARJ" : NULL;
}
