# Ground bounce: the whole flow on each circuit, judged on a stimulus that it was not optimised for.

# It runs in a process of its own.
set bounce_flow {{path capacitance} {
    set took [seconds {
        bench_design $::osu018_library $path {*}$capacitance
        simulate_supply_current -cycles 248 -seed 1
        fold_supply_current -tolerance 0.2
        partition_clock_regions
        optimize_clock_skew -jitter 50ps
        simulate_supply_current -cycles 248 -seed 2
        set report [report_ground_bounce -format dict]
    }]
    set memory [peak_memory]
    in_scratch_folder {set slacks [opensta_slacks $::osu018_library [file rootname [file tail $path]]]}
    dict merge [dict remove $report spectrum] [dict create seconds $took memory $memory opensta $slacks]
}}

benchmark noise-circuits {
    heading "Ground bounce: after over before"
    table Circuit Regions Rms "The paper's" "Under jitter" "Peak to peak" "Peak current" Power "Hold buffers" "OpenSTA: setup, hold (ns)" Seconds MB
    in_scratch_folder {
        if {[file isdirectory $::shared/data]} {
            set circuits [dict map {name figures} $::itc99 {
                list $::shared/data/netlist/itc99/$name.bench [list -capacitance [lindex $figures 0]] [lindex $figures 1]
            }]
        } else {
            foreach registers {50 500 5000} {
                file rename [random_bench 1 $registers] r$registers.bench
                dict set circuits r$registers [list [file normalize r$registers.bench] {} ""]
            }
        }
        dict for {name circuit} $circuits {
            lassign $circuit path capacitance paper
            set r [apart [list apply $::bounce_flow $path $capacitance]]
            dict with r {}
            lappend ratios $ratio
            lappend times $seconds
            lappend megabytes $memory
            lappend slacks {*}$opensta
            row $name [dict size $regions] [format %.2f $ratio] $paper [expr {$scheduled ? [format %.2f $worst_ratio] : ""}] \
                {*}[lmap key {peak_to_peak peak_current power} {format %.2f [expr {[dict get $after $key] / [dict get $before $key]}]}] \
                [expr {$scheduled ? $hold_buffers : ""}] [format "%.2f, %.2f" {*}$opensta] [format %.1f $seconds] $memory
        }
    }
    lassign [lmap list [list $ratios $times $megabytes] {tcl::mathfunc::max {*}$list}] worst longest largest
    target "mean rms after over before of 0.45" [format %.3f [mean $ratios]] [expr {[mean $ratios] <= 0.45}]
    target "no circuit worse" [format "%.2f at most" $worst] [expr {$worst <= 1}]
    target "no violation in OpenSTA" [format "%.3f ns of slack at least" [tcl::mathfunc::min {*}$slacks]] [expr {[tcl::mathfunc::min {*}$slacks] >= 0}]
    target "all in 120 s" [format "%.0f s" [tcl::mathop::+ {*}$times]] [expr {[tcl::mathop::+ {*}$times] <= 120}]
    target "the largest in 45 s and 1 GB" [format "%.0f s, %d MB" $longest $largest] [expr {$longest <= 45 && $largest <= 1024}]
}
