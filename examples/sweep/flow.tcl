# How the cost of a repair grows with the heat and with a tighter budget. Give a folder to keep the points.
set here [file dirname [info script]]
set folder [expr {$argc > 0 ? [lindex $argv 0] : "/tmp/evenclock-sweep-[pid]"}]

sweep $here/point.tcl -grid {celsius {60 110} budget {2ps 4ps 8ps}} -folder $folder \
    -columns {worst_skew repairs clock_power check_clock.met}

if {$argc == 0} {file delete -force $folder}
