/* On the web, and so in ripgrep, many labels stand for a wider encoding than they name. */
#include "cli/kgrep/rg/rg_request.h"

#include "base/alloc.h"

/* Each is iconv's name, and then the labels that iconv lacks or takes otherwise. */
static const char *const encodings[][2] = {
    {"UTF-8", "unicode-1-1-utf-8 unicode11utf8 unicode20utf8 x-unicode20utf8"},
    {"UTF-16LE", "utf-16 csunicode iso-10646-ucs-2 ucs-2 unicode unicodefeff"},
    {"UTF-16BE", "unicodefffe"},
    {"CP1252", "ansi_x3.4-1968 ascii cp819 csisolatin1 ibm819 iso-8859-1 iso-ir-100 iso8859-1 "
               "iso88591 iso_8859-1 iso_8859-1:1987 l1 latin1 us-ascii x-cp1252"},
    {"CP1254", "csisolatin5 iso-8859-9 iso-ir-148 iso8859-9 iso88599 iso_8859-9 iso_8859-9:1989 l5 "
               "latin5 x-cp1254"},
    {"CP874", "dos-874 iso-8859-11 iso8859-11 iso885911 tis-620"},
    {"CP1250", "x-cp1250"},
    {"CP1251", "x-cp1251"},
    {"CP1253", "x-cp1253"},
    {"CP1255", "x-cp1255"},
    {"CP1256", "x-cp1256"},
    {"CP1257", "x-cp1257"},
    {"CP1258", "x-cp1258"},
    {"ISO-8859-6", "csiso88596e csiso88596i iso-8859-6-e iso-8859-6-i"},
    {"ISO-8859-7", "sun_eu_greek"},
    {"ISO-8859-8", "csiso88598e csiso88598i iso-8859-8-e iso-8859-8-i logical visual"},
    {"ISO-8859-15", "csisolatin9 l9"},
    {"KOI8-R", "koi koi8 koi8_r"},
    {"KOI8-RU", "koi8-u"},
    {"MACINTOSH", "x-mac-roman"},
    {"MAC-CYRILLIC", "x-mac-cyrillic x-mac-ukrainian"},
    {"CP932", "csshiftjis ms_kanji shift-jis shift_jis sjis x-sjis"},
    {"EUC-JP-MS", "cseucpkdfmtjapanese euc-jp x-euc-jp"},
    {"GB18030", "chinese csgb2312 csiso58gb231280 gb2312 gb_2312 gb_2312-80 gbk iso-ir-58 x-gbk"},
    {"BIG5-HKSCS", "big5 cn-big5 csbig5 x-x-big5"},
    {"CP949",
     "cseuckr csksc56011987 euc-kr iso-ir-149 korean ks_c_5601-1987 ks_c_5601-1989 ksc5601 "
     "ksc_5601 windows-949"},
};

const char *rg_encoding_name(const char *label) {
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        if (word_index(bytes_of(label), encodings[i][1]) >= 0) {
            return encodings[i][0];
        }
    }
    return label;
}
