# The steps of tests/system/run. Each runs as root in a minimal Debian that is then thrown away.
set -euxo pipefail
export DEBIAN_FRONTEND=noninteractive

install() {
    apt-get -q install -y --no-install-recommends "$@"
}

clone() {
    install git
    git clone file:///srv/kgrep.git /root/kgrep
    cd /root/kgrep
}

as_user() {
    runuser -u user -- env -C /home/user "$@"
}

readme() {
    clone
    local commands command
    mapfile -t commands < <(sed -nE 's|^ *(\$ )?(\./bootstrap && .*)|\2|p' README.md)
    ((${#commands[@]} == 2))
    for command in "${commands[@]}"; do
        bash -c "$command"
    done
    [[ -z $(git status --porcelain) ]]
}

deb_build() {
    rm -f /out/*.deb
    clone
    install build-essential lintian autopkgtest
    apt-get -q build-dep -y --no-install-recommends .
    cp -a . /home/user/kgrep
    chown -R user: /home/user
    as_user env -C kgrep dpkg-buildpackage --no-sign
    cp /home/user/kgrep_*.deb /out
    # Made here, since the root that searches it has no xz.
    printf 'hay\na needle\n' >/tmp/sample.txt
    tar -C /tmp -cJf /out/sample.tar.xz sample.txt
    as_user lintian --fail-on error,warning --info --show-overrides /home/user/kgrep_*.changes
    autopkgtest /home/user/kgrep_*.changes -- null
}

deb_install() {
    install /out/kgrep_*.deb
    cp /out/sample.tar.xz /home/user
    as_user kgrep --stats needle sample.tar.xz >/tmp/found 2>/tmp/stats
    cat /tmp/found /tmp/stats
    grep -Fx 'sample.tar.xz!sample.txt:a needle' /tmp/found
    grep -i accesses /tmp/stats
    [[ $(as_user kg -o 'n\w+' sample.tar.xz) == *needle ]]
    # A minimal root has no reader of manuals.
    install man-db
    as_user man kgrep | grep 'EXIT STATUS'
    as_user man kg | grep 'SYNOPSIS'
    as_user man kgrep-analyze | grep 'EXIT STATUS'
}

dist() {
    rm -f /out/*.rpm
    clone
    ./bootstrap
    make -j"$(nproc)" distcheck
    # find-debuginfo needs file, which Debian's rpm does not bring.
    install rpm file
    # Debian's packages are not in rpm's database, so it cannot check the build dependencies.
    # distcheck has just run the tests.
    rpmbuild -tb --nodeps --nocheck kgrep-*.tar.gz
    cp /root/rpmbuild/RPMS/*/kgrep-[0-9]*.rpm /out
    rpm -qp --list --requires /out/kgrep-*.rpm
    rpm --install --nodeps /out/kgrep-*.rpm
    [[ $(echo 'a needle' | gzip | as_user kg -o 'n\w+') == needle ]]
}

# cross DEBIAN-ARCHITECTURE TRIPLET EMULATOR
cross() {
    dpkg --add-architecture "$1"
    apt-get -q update
    clone
    local fixture_tools libraries
    mapfile -t fixture_tools < <(sed -n '/-dev /d; s/^ \(.*\) <!nocheck>,/\1/p' debian/control)
    # Not every architecture has every optional library.
    mapfile -t libraries < <(sed -n "s/^ \([a-z0-9]*-dev\).*/\1:$1/p" debian/control |
        xargs apt-cache show | sed -n "s/^Package: \(.*\)/\1:$1/p")
    install autoconf automake make "gcc-$2" qemu-user "${fixture_tools[@]}" \
        {pkgconf,libc6-dev}:"$1" "${libraries[@]}"
    autoreconf --install
    ./configure --build="$(/usr/share/misc/config.guess)" --host="$2" --enable-werror
    make -k -j"$(nproc)" check CLI_TESTS= LOG_COMPILER="$3" VERBOSE=1
    [[ $(echo 'a needle' | gzip | "$3" ./kgrep -ob needle) == 2:needle ]]
    "$3" ./kg --build-index src
    local search
    for search in '-F return' '-iw size_t' '-E [a-z]+_(new|free)\(' '-E ^[[:space:]]*\}$' '-Fw -e static -e const -e uint64_t'; do
        read -ra search <<<"$search"
        diff <(grep -rno --include='*.c' "${search[@]}" src | sort) \
            <("$3" ./kgrep --index -rno --include='*.c' "${search[@]}" src | sort)
    done
}

arm() {
    cross arm64 aarch64-linux-gnu qemu-aarch64
}

i386() {
    cross i386 i686-linux-gnu qemu-i386
}

s390x() {
    # The root's own locale is in the other byte order.
    install locales
    mkdir /srv/locales
    localedef --big-endian -i C -f UTF-8 /srv/locales/C.UTF-8
    export QEMU_SET_ENV=LOCPATH=/srv/locales
    cross s390x s390x-linux-gnu qemu-s390x
}

echo force-unsafe-io >/etc/dpkg/dpkg.cfg.d/throwaway
useradd --create-home user
apt-get -q update
"$1"
