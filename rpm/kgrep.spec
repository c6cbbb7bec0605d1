Name:           kgrep
Version:        0.3.0
Release:        1%{?dist}
Summary:        A fast grep that also searches inside archives
License:        MIT
Source0:        %{name}-%{version}.tar.gz

BuildRequires:  gcc libunistring-devel make
BuildRequires:  pkgconfig(bzip2) pkgconfig(libarchive) pkgconfig(liblz4) pkgconfig(liblzma)
BuildRequires:  pkgconfig(expat) pkgconfig(libbrotlidec) pkgconfig(libpcre2-8) pkgconfig(libzstd) pkgconfig(zlib)

# kgrep loads these libraries on first use, where the dependency generator cannot see them.
%global abi %{?__isa_bits:%[%{__isa_bits} == 64 ? "()(64bit)" : ""]}
Requires:       libarchive.so.13%{abi} libbrotlidec.so.1%{abi} libbz2.so.1%{abi} liblz4.so.1%{abi}
Requires:       libexpat.so.1%{abi} liblzma.so.5%{abi} libz.so.1%{abi} libzstd.so.1%{abi} libunistring
Recommends:     libisal.so.2%{abi} poppler-utils

%description
kgrep takes the options of GNU grep and prints what grep -F prints. It also
searches compressed files, nested archives, UTF-16, and FASTA and FASTQ
sequences. It samples the text and fits each search to its byte frequencies.
For a fixed string it can build, with Didier and Tichit's K-Heuristic, a
matching strategy that reads few of the bytes.

kg is the same program with ripgrep's defaults, for searching a project.
Links named rg and grep, in %{_libexecdir}/kgrep, stand in for those programs.

kgrep-analyze computes, measures and draws such strategies beside the classic
string-matching algorithms.

%prep
%autosetup

%build
%configure
%make_build

%install
%make_install

%check
printf 'hay\nneedle\n' | gzip | ./kgrep -n needle | grep -qx 2:needle

%files
%license LICENSE
%doc NEWS.md README.md docs
%{_bindir}/kg
%{_bindir}/kgrep
%{_bindir}/kgrep-analyze
%{_libexecdir}/kgrep/
%{_mandir}/man1/kg.1*
%{_mandir}/man1/kgrep.1*
%{_mandir}/man1/kgrep-analyze.1*
%{_datadir}/bash-completion/completions/kg*
%{_datadir}/fish/vendor_completions.d/kg*.fish
%{_datadir}/zsh/site-functions/_kg*
