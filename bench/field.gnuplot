# Draws field.sorted as field.svg.
set terminal svg size 860,1000 font "sans,12" background "white"
set output "field.svg"
set datafile separator tab
set title "kgrep's time as a share of the quickest other grep's (less is better)"
set xrange [0:*]
set yrange [*:*] reverse
set offsets 0, 0.05, 1, 1
set grid xtics ytics
set key below
set arrow from 1, graph 0 to 1, graph 1 nohead lw 2 lc rgb "#888888"
plot "field.sorted" using 7:0:ytic(1) with points pt 7 ps 0.7 lc rgb "#b15928" title "one core", \
     "" using 6:0 with points pt 7 ps 0.7 lc rgb "#1f4e94" title "two cores"
