# The repairs: how much of the growth in skew they remove, and whether ngspice agrees.

proc worst_skew {} {dict get [report_aging_skew -format dict] worst_skew}

# Buffers take out the bulk, so that the added delay ages as a real one would; ideal delays the rest.
proc balance_when_new {} {
    compensate_aging_skew -years 0
    compensate_aging_skew -years 0 -ideal
}

proc repair_cases {} {
    set cases {}
    set designs [expr {[file isdirectory $::shared/data] ? [public_designs] : {}}]
    foreach seed {1 2 3} {
        dict for {name script} [dict filter $designs key nyancat toivoh] {
            dict set cases "$name, $seed" "$script\nextract_clock_tree\nstress_branches $seed"
        }
        foreach gates {16 128} {dict set cases "$gates gates, $seed" "read_liberty {$::demo_library}; branching_tree $seed $gates"}
    }
    return $cases
}

benchmark repair-share {
    heading "Repairs: the share of the ten-year growth in skew that each removes"
    set repairs {
        GBLV insert_gblv Polarity select_gate_polarity Offsets {compensate_aging_skew -ideal}
        Together {repair_aging_skew -ideal} "With buffers" repair_aging_skew
    }
    table Tree "Growth (ps)" {*}[dict keys $repairs] "Longest run (s)"
    set longest 0
    in_scratch_folder {
        foreach {name script} [lsort -stride 2 [repair_cases]] {
            reset_design
            eval $script
            balance_when_new
            write_db balanced.xml
            set growth [worst_skew]
            set slowest 0
            set cells [dict values [dict map {title command} $repairs {
                read_db balanced.xml
                set slowest [expr {max($slowest, [dict get [{*}$command] seconds])}]
                lappend removed($title) [expr {100 - 100 * [worst_skew] / $growth}]
                format %.0f%% [lindex $removed($title) end]
            }]]
            row $name [format %.1f [expr {1000 * $growth}]] {*}$cells [format %.2f $slowest]
            set longest [expr {max($longest, $slowest)}]
        }
    }
    row mean "" {*}[lmap title [dict keys $repairs] {format %.0f%% [mean $removed($title)]}] ""
    foreach title {Together "With buffers"} how {"ideal offsets" "library buffers"} {
        target "repair_aging_skew removes 75%, with $how" [format %.1f%% [mean $removed($title)]] [expr {[mean $removed($title)] >= 75}]
    }
    target "each repair in 5 s" [format "%.2f s at most" $longest] [expr {$longest <= 5}]
}

benchmark repair-gblv {
    heading "Repairs: GBLV with a growing mismatch, as in the NBTI paper's table 3"
    table Tree "Fresh (ps)" Aged "Beta 0" "Beta 0.1" "Beta 0.2"
    foreach gates {16 128} {
        reset_design
        branching_tree 1 $gates
        for {set g 0} {$g < $gates} {incr g} {set_temperature -mean [between 100 110] b$g}
        set skews [dict values [dict filter [report_aging_skew -format dict] key fresh_skew aged_skew]]
        foreach beta {0 0.1 0.2} {lappend skews [dict get [insert_gblv -mismatch $beta] after aged_skew]}
        row "$gates gates" {*}[lmap skew $skews {format %.2f [expr {1000 * $skew}]}]
    }
}

benchmark repair-spice {
    heading "Repairs: aging skew against ngspice"
    table Models Tree Repair "Ours (ps)" "ngspice (ps)" Difference
    set folder $::shared/data/spice
    set models [list demo [list [list $::root/examples/library/demo.pm]]]
    if {[file isdirectory $folder]} {
        set models [list "PTM 45 nm" [list [list $folder/45nm_HP.pm] -length 45nm] \
            FreePDK45 [list [glob $folder/*_VTL_nom.inc] -nmos NMOS_VTL -pmos PMOS_VTL]]
    }
    set worst 0
    in_scratch_folder {
        dict for {name arguments} $models {
            foreach seed {1 2} {
                reset_design
                branching_tree $seed 12
                set_spice_models {*}$arguments
                calibrate_aging_model
                compensate_aging_skew -years 0
                write_db balanced.xml
                foreach repair {list insert_gblv repair_aging_skew} {
                    read_db balanced.xml
                    $repair
                    set ours [dict get [report_aging_skew -format dict] aging_skew]
                    set theirs [spice_aging_skew]
                    set worst [expr {max($worst, abs($ours / $theirs - 1))}]
                    row $name $seed [string map {list none} $repair] {*}[lmap skew [list $ours $theirs] {format %.2f [expr {1000 * $skew}]}] \
                        [format %+.1f%% [expr {100 * ($ours / $theirs - 1)}]]
                }
            }
        }
    }
    target "aging skew within 10% of ngspice's" [format "%.1f%% at most" [expr {100 * $worst}]] [expr {$worst <= 0.1}]
}
