libkgrep_a_SOURCES += \
	%D%/box.h \
	%D%/date_styles.c %D%/date_styles.h \
	%D%/document.c %D%/document.h \
	%D%/epub.c \
	%D%/extraction.c %D%/extraction.h \
	%D%/html_entities.c \
	%D%/markup.c %D%/markup.h \
	%D%/office_open_xml.c \
	%D%/open_document.c \
	%D%/package.c %D%/package.h \
	%D%/pdf.c \
	%D%/pdf_line.c %D%/pdf_line.h \
	%D%/pdf_page.c %D%/pdf_page.h \
	%D%/reading_order.c %D%/reading_order.h \
	%D%/row.c %D%/row.h \
	%D%/worksheet.c %D%/worksheet.h \
	%D%/xml.c %D%/xml.h

CLI_TESTS += \
	tests/cli/documents.bats \
	tests/cli/pre.bats

TEST_SUPPORT += tests/cli/documents.bash
