AC_PREREQ([2.70])
AC_INIT([kgrep], [0.3.0])
AC_CONFIG_SRCDIR([src/machine/machine.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AC_CONFIG_HEADERS([config.h])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-override])
AM_SILENT_RULES([yes])

## Tools

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
AC_SUBST([ARFLAGS], [cr])
AC_PROG_RANLIB
AC_PROG_AWK
m4_ifndef([PKG_PROG_PKG_CONFIG], [m4_fatal([pkg-config is missing (Debian package: pkgconf)])])
PKG_PROG_PKG_CONFIG

## Warnings: each is used only if the compiler knows it

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])], [],
              [enable_werror=no])
AC_MSG_CHECKING([which warnings $CC accepts])
# -Wpsabi tells, on i386, of structures that no other compiler's code ever sees.
WARNING_CFLAGS=
kgrep_saved_CFLAGS=$CFLAGS
for flag in -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
    -Wmissing-prototypes -Wwrite-strings -Wcast-qual -Wformat=2 -Wvla -Wundef \
    -Wduplicated-cond -Wmissing-variable-declarations -Wno-psabi; do
  CFLAGS="$kgrep_saved_CFLAGS -Werror $flag"
  AC_COMPILE_IFELSE([AC_LANG_SOURCE([[int main(void) { return 0; }]])],
                    [WARNING_CFLAGS="${WARNING_CFLAGS:+$WARNING_CFLAGS }$flag"])
done
CFLAGS=$kgrep_saved_CFLAGS
AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])
AC_MSG_RESULT([$WARNING_CFLAGS])
AC_SUBST([WARNING_CFLAGS])

## Libraries: PCRE2 is linked, the decoders are loaded on first use

PKG_CHECK_MODULES([PCRE2], [libpcre2-8], [],
  [AC_MSG_ERROR([PCRE2 is missing (Debian package: libpcre2-dev)])])
KGREP_DECODERS

## Tests

kgrep_test_packages=
PKG_CHECK_MODULES([CMOCKA], [cmocka], [], [kgrep_test_packages=" libcmocka-dev"])
AC_CHECK_PROGS([BATS], [bats])
AS_IF([test -z "$BATS"], [kgrep_test_packages="$kgrep_test_packages bats"])
AM_CONDITIONAL([HAVE_TEST_TOOLS], [test -z "$kgrep_test_packages"])
AS_IF([test -z "$kgrep_test_packages"], [kgrep_test_summary=yes],
      [kgrep_test_summary="no (install$kgrep_test_packages)"])

AS_CASE([" $CC $CFLAGS"], [*" -fsanitize="*], [kgrep_sanitized=yes], [kgrep_sanitized=no])
AM_CONDITIONAL([SANITIZED], [test "$kgrep_sanitized" = yes])

# SIMDe lets the tests run the AVX-512 kernel on a processor that lacks it.
AC_CHECK_HEADERS([simde/x86/avx512.h], [kgrep_simde=yes],
                 [kgrep_simde="no (install libsimde-dev to test AVX-512 on any processor)"])
AM_CONDITIONAL([HAVE_SIMDE], [test "$kgrep_simde" = yes])

## Shell completions: written by a program that must run on the build machine

# KGREP_COMPLETION_DIR(SHELL, DEFAULT-UNDER-DATADIR)
AC_DEFUN([KGREP_COMPLETION_DIR], [
  AC_ARG_WITH([$1-completion-dir],
    [AS_HELP_STRING([--with-$1-completion-dir=DIR], [completions for $1 @<:@DATADIR/$2@:>@])],
    [AS_CASE([$withval], [yes | no], [AC_MSG_ERROR([--with-$1-completion-dir needs a directory])])],
    [with_$1_completion_dir='${datadir}/$2'])
  AC_SUBST([$1completiondir], [$with_$1_completion_dir])])
KGREP_COMPLETION_DIR([bash], [bash-completion/completions])
KGREP_COMPLETION_DIR([fish], [fish/vendor_completions.d])
KGREP_COMPLETION_DIR([zsh], [zsh/site-functions])

AM_CONDITIONAL([BUILD_COMPLETIONS], [test "$cross_compiling" != yes])
AS_IF([test "$cross_compiling" != yes], [kgrep_completions="bash, zsh, fish"],
      [kgrep_completions="no (cross-compiling)"])

## Output

AC_CONFIG_FILES([Makefile])
AC_OUTPUT

AS_IF([test "$silent" != yes], [cat <<EOF

$PACKAGE_STRING
  prefix:      $prefix
  compiler:    $CC $CFLAGS
  -Werror:     $enable_werror
  PCRE2:       `$PKG_CONFIG --modversion libpcre2-8`
$kgrep_decoder_summary
  completions: $kgrep_completions
  tests:       $kgrep_test_summary
  SIMDe:       $kgrep_simde

EOF
])
