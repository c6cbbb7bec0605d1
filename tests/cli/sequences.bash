# Made-up genomes and helpers for the tests of --sequences.

# Prints FASTA: COUNT records of up to LONGEST bases, wrapped at WIDTH. Every hundred bases or so
# comes MOTIF, on either strand and with up to two substitutions.
# Usage: genome SEED COUNT LONGEST WIDTH MOTIF
genome() {
    awk -v seed="$1" -v count="$2" -v longest="$3" -v width="$4" -v motif="$5" '
        function base() { return substr("ACGT", 1 + int(rand() * 4), 1) }
        function reversed(text, i, result) {
            for (i = length(text); i > 0; i--)
                result = result substr("TGCA", index("ACGT", substr(text, i, 1)), 1)
            return result
        }
        function flawed(text, flaws, at) {
            for (flaws = int(rand() * 3); flaws > 0; flaws--) {
                at = 1 + int(rand() * length(text))
                text = substr(text, 1, at - 1) base() substr(text, at + 1)
            }
            return rand() < 0.5 ? text : reversed(text)
        }
        BEGIN {
            srand(seed)
            for (record = 1; record <= count; record++) {
                print ">r" record " made up"
                line = ""
                for (left = 1 + int(rand() * longest); left > 0; left -= length(more)) {
                    more = rand() < 0.01 ? flawed(motif) : base()
                    for (line = line more; length(line) > width; line = substr(line, width + 1))
                        print substr(line, 1, width)
                }
                print line
            }
        }'
}

# Turns FASTA into FASTQ with the same wrapping. Many lines of quality start with @, > or +.
as_fastq() {
    awk 'function finish() { if (NR > 1) printf "+\n%s", quality; quality = "" }
         /^>/ { finish(); print "@" substr($0, 2); next }
         { print; line = $0; gsub(/A/, "@", line); gsub(/C/, ">", line); gsub(/G/, "+", line)
           quality = quality line "\n" }
         END { finish() }'
}

# Joins the arguments into rows of BED, with tabs for their spaces.
rows() {
    printf '%s\n' "$@" | tr ' ' '\t'
}

bed() {
    kgrep --sequences --bed "$@"
}

# Passes if the search ends with status 2 and this message, whole or a byte at a time.
fails_with() {
    local message=$1 size
    shift
    for size in 1 256K; do
        run -2 --separate-stderr kgrep --sequences --buffer-size="$size" "$@"
        # shellcheck disable=SC2154
        [[ $stderr == *"$message"* ]]
    done
}
