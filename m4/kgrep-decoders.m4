# KGREP_DECODERS: find the libraries that decompress and unpack input.
AC_DEFUN([KGREP_DECODERS], [])
