# The independent programs that check our results.

# What Icarus Verilog prints for these files.
proc icarus {args} {
    exec iverilog -o simulation {*}$args 2>@1
    regsub -all -line {^.*\$finish called.*$} [exec vvp -n simulation] {} printed
    string trim $printed
}

# What Chromium prints for a page in this folder.
proc chromium {page args} {
    set flags {--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update --disable-sync}
    if {$::tcl_platform(user) eq "root"} {lappend flags --no-sandbox}
    exec env HOME=[pwd] chromium {*}$flags --user-data-dir=[pwd]/profile {*}$args file://[pwd]/$page 2> /dev/null
}

# What OpenSTA prints for a script.
proc opensta {script} {exec sta -no_splash -no_init -exit [save sta.tcl $script] 2>@1}

# By register pin, OpenSTA's latest latency in ns for a rising and for a falling edge there.
proc opensta_arrivals {script} {
    set output [opensta [string cat $script {
        set_propagated_clock [all_clocks]
        sta::find_requireds
        foreach pin [all_registers -clock_pins] {
            set times {}
            foreach slope {rise fall} {
                set latest -1
                set paths [[lindex [$pin vertices] 0] path_iterator $slope max]
                while {[$paths has_next]} {
                    set path [$paths next]
                    if {![regexp {(\S+) ([v^]) \(clock} [$path tag] - clock edge]} continue
                    set start [lindex [[get_clocks $clock] waveform] [expr {$edge eq "v"}]]
                    set latest [expr {max($latest, 1e9 * ([$path arrival] - $start))}]
                }
                lappend times $latest
            }
            puts [list arrival [string map {\\ {}} [get_full_name $pin]] $times]
        }
    }]]
    if {[regexp -line {^Error.*} $output line]} {error "OpenSTA: $line"}
    concat {*}[lmap line [regexp -all -inline -line {^arrival .*} $output] {lrange $line 1 end}]
}

# The largest relative difference from our own arrivals, which must be of the same pins.
proc disagreement {theirs key args} {
    set worst 0
    foreach edge {rise fall} index {0 1} {
        set ours [dict get [report_aging_skew {*}$args -edge $edge -format dict] sinks]
        if {[lsort [dict keys $ours]] ne [lsort [dict keys $theirs]]} {error "the sinks differ"}
        dict for {pin times} $theirs {
            set worst [expr {max($worst, abs([dict get $ours $pin $key] - [lindex $times $index]) / max([lindex $times $index], 1e-3))}]
        }
    }
    return $worst
}
