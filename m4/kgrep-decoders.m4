# The libraries that decompress and unpack input. None is linked: kgrep loads each on first use, by
# the name found here.

# _KGREP_FIND_SONAME(MACRO, LIBRARY, HEADER, FUNCTION)
# Sets kgrep_cv_soname_MACRO to the name that the linker records for -lLIBRARY, or to "no".
AC_DEFUN([_KGREP_FIND_SONAME], [
AC_CACHE_CHECK([for the run-time name of lib$2], [kgrep_cv_soname_$1], [
  kgrep_cv_soname_$1=
  kgrep_saved_LIBS=$LIBS
  LIBS="-l$2 $LIBS"
  AC_LINK_IFELSE(
    [AC_LANG_PROGRAM([[#include <$3>]],
                     [[void (*volatile function)(void) = (void (*)(void))$4; return !function;]])],
    [kgrep_cv_soname_$1=`$OBJDUMP -p conftest$EXEEXT |
       $AWK '$[]1 == "NEEDED" && $[]2 ~ /^lib$2\./ { print $[]2 }'`])
  LIBS=$kgrep_saved_LIBS
  : "${kgrep_cv_soname_$1:=no}"])
AS_IF([test "$kgrep_cv_soname_$1" != no],
  [AC_DEFINE_UNQUOTED([$1_SONAME], ["$kgrep_cv_soname_$1"], [The name by which to load lib$2.])])
])

# _KGREP_SUMMARISE(NAME, TEXT)
AC_DEFUN([_KGREP_SUMMARISE], [
kgrep_decoder_summary="${kgrep_decoder_summary:+$kgrep_decoder_summary
}`printf '  %-12s %s' '$1:' "$2"`"
])

# _KGREP_REQUIRED_DECODER(NAME, MACRO, LIBRARY, HEADER, FUNCTION, DEBIAN-PACKAGE)
AC_DEFUN([_KGREP_REQUIRED_DECODER], [
_KGREP_FIND_SONAME([$2], [$3], [$4], [$5])
AS_IF([test "$kgrep_cv_soname_$2" = no],
  [AC_MSG_ERROR([$1 is missing, or not a shared library (Debian package: $6)])])
_KGREP_SUMMARISE([$1], [$kgrep_cv_soname_$2])
])

# _KGREP_OPTIONAL_DECODER(NAME, MACRO, LIBRARY, HEADER, FUNCTION, DEBIAN-PACKAGE, PURPOSE)
AC_DEFUN([_KGREP_OPTIONAL_DECODER], [
AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [do not use lib$3 for $7])], [], [with_$1=check])
AS_IF([test "$with_$1" = no], [_KGREP_SUMMARISE([$1], [no (--without-$1)])], [
  _KGREP_FIND_SONAME([$2], [$3], [$4], [$5])
  AS_IF([test "$kgrep_cv_soname_$2" != no], [_KGREP_SUMMARISE([$1], [$kgrep_cv_soname_$2])],
        [test "$with_$1" = yes], [AC_MSG_ERROR([lib$3 is missing (Debian package: $6)])],
        [_KGREP_SUMMARISE([$1], [no (install $6 for $7)])])])
])

# KGREP_DECODERS
# Defines NAME_SONAME for each library found, and describes them all, one indented line each, in
# the shell variable kgrep_decoder_summary.
AC_DEFUN([KGREP_DECODERS], [
AC_REQUIRE([AC_PROG_AWK])
AC_CHECK_TOOL([OBJDUMP], [objdump])
AS_IF([test -z "$OBJDUMP"], [AC_MSG_ERROR([objdump is missing (Debian package: binutils)])])
AC_SEARCH_LIBS([dlopen], [dl])
kgrep_decoder_summary=
_KGREP_REQUIRED_DECODER([libarchive], [ARCHIVE], [archive], [archive.h], [archive_read_set_format],
                        [libarchive-dev])
_KGREP_REQUIRED_DECODER([zlib], [ZLIB], [z], [zlib.h], [inflate], [zlib1g-dev])
_KGREP_OPTIONAL_DECODER([isal], [ISAL], [isal], [isa-l/igzip_lib.h], [isal_inflate],
                        [libisal-dev], [faster gzip and zip])
_KGREP_OPTIONAL_DECODER([zstd], [ZSTD], [zstd], [zstd.h], [ZSTD_DCtx_setParameter],
                        [libzstd-dev], [zstd files])
_KGREP_OPTIONAL_DECODER([lzma], [LZMA], [lzma], [lzma.h], [lzma_code],
                        [liblzma-dev], [xz, lzma and lzip files])
AS_IF([test "$with_lzma" != no], [_KGREP_FIND_SONAME([LZIP], [lzma], [lzma.h], [lzma_lzip_decoder])])
_KGREP_OPTIONAL_DECODER([bzip2], [BZIP2], [bz2], [bzlib.h], [BZ2_bzDecompress],
                        [libbz2-dev], [bzip2 files])
_KGREP_OPTIONAL_DECODER([lz4], [LZ4], [lz4], [lz4frame.h], [LZ4F_decompress],
                        [liblz4-dev], [lz4 files])
_KGREP_OPTIONAL_DECODER([brotli], [BROTLI], [brotlidec], [brotli/decode.h],
                        [BrotliDecoderDecompressStream], [libbrotli-dev], [Brotli files, for rg -z])
_KGREP_OPTIONAL_DECODER([expat], [EXPAT], [expat], [expat.h], [XML_Parse],
                        [libexpat1-dev], [Office, OpenDocument and EPUB files])
_KGREP_OPTIONAL_DECODER([unistring], [UNISTRING], [unistring], [uninorm.h], [u8_normalize],
                        [libunistring-dev], [Unicode normal forms])
])
