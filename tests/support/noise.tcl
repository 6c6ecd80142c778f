# Circuits for the ground bounce flow's tests and benchmarks.

# A .bench file: each register takes a few gates over inputs and registers near it.
proc random_bench {seed registers} {
    expr {srand($seed)}
    set text ""
    foreach input {0 1 2 3} {append text "INPUT(in$input)\n"}
    for {set r 0} {$r < $registers} {incr r} {
        set near [list in[below 4] {*}[lmap step {1 2 3 5 8} {string cat q [expr {($r + $step) % $registers}]}]]
        for {set g 0; set gates [below 5]} {$g < $gates} {incr g} {
            set kind [one_of {AND NAND OR NOR XOR XOR XNOR NOT BUFF}]
            set inputs [list [lindex $near end]]
            for {set more [expr {$kind in {NOT BUFF} ? 0 : 1 + [below 5] / 2 * [below 3]}]} {$more > 0} {incr more -1} {lappend inputs [one_of $near]}
            append text "g${r}_$g = ${kind}([join $inputs {, }])\n"
            lappend near g${r}_$g
        }
        append text "q$r = DFF([expr {$r % 7 == 0 ? "in[below 4]" : [lindex $near end]}])\n" [expr {$r % 9 == 0 ? "OUTPUT(q$r)\n" : ""}]
    }
    save random.bench $text
}

# The paper's package and clock. Its table I gives each circuit's capacitance, and table II its rms after over before.
set itc99 {
    b05 {8.14 0.46} b11 {5.86 0.43} b12 {15.67 0.42} b13 {5.17 0.23} b14 {67.99 0.86} b15 {92.19 0.53} b17 {274.31 0.29}
    b18_opt {762.51 0.27} b20 {138.24 0.79} b21 {136.29 0.67} b22 {205.92 1.06}
}

proc bench_design {library path args} {
    read_liberty $library
    read_bench $path
    create_clock -name clk -period 20
    set_supply_network -inductance 0.4 -resistance 0.1 {*}$args
}

# The worst setup and hold slacks that OpenSTA finds in the written design.
proc opensta_slacks {library top args} {
    write_verilog skewed.v
    write_sdc skewed.sdc
    set printed [opensta "read_liberty $library; read_verilog skewed.v; link_design $top; read_sdc skewed.sdc
        foreach kind {max min} {puts \[expr {1e9 * \[sta::worst_slack_cmd \$kind\]}\]}"]
    if {[llength $printed] != 2} {error "OpenSTA: $printed"}
    return $printed
}

# The rms and the peak-to-peak bounce that ngspice finds in the written deck, each over our own.
proc ngspice_bounce_ratios {args} {
    set ours [write_spice supply.sp {*}$args]
    catch {exec ngspice -b supply.sp 2>@1} printed
    lmap measure {rms pp} key {rms peak_to_peak} {
        if {![regexp -line "^bounce_$measure +=\\s*(\\S+)" $printed - volts]} {error "ngspice: $printed"}
        expr {$volts / [dict get $ours $key]}
    }
}
