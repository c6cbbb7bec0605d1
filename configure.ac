AC_PREREQ([2.69])
AC_INIT([kgrep], [0.1.0])
AC_CONFIG_SRCDIR([src/machine/machine.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AC_CONFIG_HEADERS([config.h])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

## Compiler

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_AWK
PKG_PROG_PKG_CONFIG
AC_SUBST([WARNING_CFLAGS], ["-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wcast-qual -Wformat=2 -Wvla"])

## Libraries

PKG_CHECK_MODULES([PCRE2], [libpcre2-8])
PKG_CHECK_MODULES([CMOCKA], [cmocka])
KGREP_DECODERS

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
