#include "input/document/date_styles.h"

#include <inttypes.h>
#include <stdlib.h>
#include <time.h>

enum { MOST_NUMBERS = 1 << 20, SECONDS_IN_DAY = 24 * 60 * 60, SHOWN_DIGITS = 15 };

/* ECMA-376, part 1, section 18.8.30. The later ranges are East Asian. */
static enum number_kind kind_of_built_in(uint64_t number) {
    if (number == 46) {
        return NUMBER_DURATION;
    }
    if ((number >= 18 && number <= 21) || number == 32 || number == 33 || number == 45 ||
        number == 47) {
        return NUMBER_TIME;
    }
    return (number >= 14 && number <= 22) || (number >= 27 && number <= 36) ||
                   (number >= 50 && number <= 58)
               ? NUMBER_DATE
               : NUMBER_PLAIN;
}

/* Letters count unless they are quoted, or in brackets as in [Red]. An m is a month if it is alone.
 */
static enum number_kind kind_of_code(const char *code) {
    enum number_kind kind = NUMBER_PLAIN;
    bool has_m = false;
    for (const char *at = code; *at && *at != ';'; at += *at != '\0') {
        const uint8_t letter = ascii_lower((uint8_t)*at);
        if (*at == '[' && at[1 + strspn(at + 1, "hHmMsS")] == ']' && at[1] != ']') {
            return NUMBER_DURATION;
        }
        if (*at == '"' || *at == '[') {
            at += 1 + strcspn(at + 1, *at == '"' ? "\"" : "]");
        } else if (*at == '\\' || *at == '_' || *at == '*') {
            at++;
        } else if (letter == 'd' || letter == 'y') {
            return NUMBER_DATE;
        }
        kind = letter == 'h' || letter == 's' ? NUMBER_TIME : kind;
        has_m |= letter == 'm';
    }
    return kind == NUMBER_PLAIN && has_m ? NUMBER_DATE : kind;
}

static void on_start(struct xml_handler *handler, const char *name, const char *const *attributes) {
    struct date_styles *styles = (struct date_styles *)handler;
    struct buffer *formats = &styles->of_format;
    const uint64_t number = xml_number(attributes, "numFmtId", 0);
    styles->is_in_formats |= strcmp(name, "numFmts") == 0;
    styles->is_in_styles |= strcmp(name, "cellXfs") == 0;
    if (styles->is_in_formats && strcmp(name, "numFmt") == 0 && number < MOST_NUMBERS) {
        while (formats->length <= number) {
            buffer_append_byte(formats, UINT8_MAX);
        }
        formats->data[number] = (uint8_t)kind_of_code(xml_attribute(attributes, "formatCode"));
    } else if (styles->is_in_styles && strcmp(name, "xf") == 0 &&
               styles->of_style.length < MOST_NUMBERS) {
        const bool has_code = number < formats->length && formats->data[number] != UINT8_MAX;
        buffer_append_byte(&styles->of_style,
                           has_code ? formats->data[number] : (uint8_t)kind_of_built_in(number));
    }
}

static void on_end(struct xml_handler *handler, const char *name) {
    struct date_styles *styles = (struct date_styles *)handler;
    styles->is_in_formats &= strcmp(name, "numFmts") != 0;
    styles->is_in_styles &= strcmp(name, "cellXfs") != 0;
}

struct xml_handler *date_styles_start(struct date_styles *styles) {
    styles->handler = (struct xml_handler){on_start, on_end, NULL};
    return &styles->handler;
}

static void append_time(struct buffer *out, int64_t seconds) {
    buffer_printf(out, "%02" PRId64 ":%02d:%02d", seconds / 3600, (int)(seconds / 60 % 60),
                  (int)(seconds % 60));
}

/* The count from 1900 takes that for a leap year, so its first two months are a day off. */
static void append_date(struct buffer *out, int64_t seconds, bool counts_from_1904) {
    enum { DAYS_TO_1970 = 25569, DAYS_FROM_1904 = 24107, FALSE_LEAP_DAY = 60 };
    const int64_t days = seconds / SECONDS_IN_DAY;
    const time_t midnight =
        (time_t)((counts_from_1904 ? days - DAYS_FROM_1904
                                   : days - DAYS_TO_1970 + (days > 0 && days < FALSE_LEAP_DAY)) *
                 SECONDS_IN_DAY);
    struct tm date = {0};
    gmtime_r(&midnight, &date);
    buffer_printf(out, "%04d-%02d-%02d", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday);
    if (seconds % SECONDS_IN_DAY != 0) {
        buffer_append_byte(out, ' ');
        append_time(out, seconds % SECONDS_IN_DAY);
    }
}

/* A spreadsheet shows 0.00001 where printf gives 1E-05. */
static void append_number(struct buffer *out, double value) {
    const double size = value < 0 ? -value : value;
    if (!(size >= 1e-9 && size < 1e-4)) {
        buffer_printf(out, "%.*G", SHOWN_DIGITS, value);
        return;
    }
    const int zeros = 4 + (size < 1e-5) + (size < 1e-6) + (size < 1e-7) + (size < 1e-8);
    buffer_printf(out, "%.*f", zeros + SHOWN_DIGITS, value);
    while (out->data[out->length - 1] == '0') {
        out->length--;
    }
}

void append_styled_number(struct buffer *out, const struct date_styles *styles, uint64_t style,
                          const char *number) {
    enum { LAST_DAY = 2958465 }; /* of the year 9999 */
    const enum number_kind kind =
        style < styles->of_style.length ? styles->of_style.data[style] : NUMBER_PLAIN;
    if (kind == NUMBER_PLAIN && (strlen(number) <= SHOWN_DIGITS || !strchr(number, '.')) &&
        !strpbrk(number, "eE")) {
        buffer_append_text(out, number);
        return;
    }
    char *end;
    const double value = strtod(number, &end);
    if (*end || end == number) {
        buffer_append_text(out, number);
    } else if (kind == NUMBER_PLAIN || !(value >= 0 && value <= LAST_DAY)) {
        append_number(out, value);
    } else if (kind == NUMBER_DATE || (kind == NUMBER_TIME && value >= 1)) {
        append_date(out, (int64_t)(value * SECONDS_IN_DAY + 0.5), styles->counts_from_1904);
    } else {
        append_time(out, (int64_t)(value * SECONDS_IN_DAY + 0.5));
    }
}

void date_styles_free(struct date_styles *styles) {
    buffer_free(&styles->of_format);
    buffer_free(&styles->of_style);
}
