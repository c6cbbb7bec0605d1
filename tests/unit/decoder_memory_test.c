/* How files share --max-decoder-memory. */
#include "input/stream/decoder_memory.h"
#include "unit/unit.h"

struct file {
    bool has_turn;
    bool waited;
    struct text_visitor visitor;
    struct memory_account account;
    struct memory_claim claim;
};

static bool has_turn(void *context, bool waits) {
    struct file *file = context;
    file->waited |= waits && !file->has_turn;
    return file->has_turn |= waits;
}

static void start(struct file *file, bool is_first) {
    *file = (struct file){.has_turn = is_first,
                          .visitor = {.context = file, .has_turn = has_turn},
                          .account = {.limit = 64 * MIB, .visitor = &file->visitor},
                          .claim.account = &file->account};
}

static void early_files_share_a_quarter_and_then_wait(void **state) {
    (void)state;
    struct file files[5];
    for (size_t i = 0; i < 5; i++) {
        start(&files[i], i == 0);
    }
    assert_true(claim_window(&files[0].claim, 48 * MIB));
    for (size_t i = 1; i < 4; i++) {
        assert_true(claim_window(&files[i].claim, 8 * MIB));
        assert_int_equal(files[i].waited, i == 3);
    }
    assert_int_equal(spare_memory(&files[4].account), 0);
    assert_false(claim_spare(&files[4].claim, MIB));
    claim_release(&files[1].claim);
    claim_fixed(&files[4].claim, 8 * MIB);
    assert_false(files[4].waited);
    for (size_t i = 0; i < 5; i++) {
        claim_release(&files[i].claim);
    }
}

static void only_its_own_windows_get_a_file_refused(void **state) {
    (void)state;
    struct file file;
    start(&file, false);
    struct memory_claim inner = {.account = &file.account};
    assert_false(claim_window(&file.claim, 65 * MIB));
    assert_true(claim_window(&file.claim, 60 * MIB));
    assert_false(claim_window(&inner, 5 * MIB));
    assert_true(claim_window(&inner, 4 * MIB));
    claim_release(&file.claim);
    assert_true(claim_window(&inner, 64 * MIB));
    claim_release(&inner);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(early_files_share_a_quarter_and_then_wait),
        cmocka_unit_test(only_its_own_windows_get_a_file_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
