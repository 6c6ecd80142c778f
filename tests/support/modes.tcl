# Designs with power modes, for the PMABs' tests and benchmarks.

# Modules with three voltages each, in clusters of up to four under one buffer, and six sizes of buffer.
# Delays are whole picoseconds.
proc random_modes {seed modules modes} {
    expr {srand($seed)}
    foreach {name delay power} {B1 23 5.1 B2 37 6.3 B3 52 7.9 B4 78 9.4 B5 119 12.2 B6 171 15.5} {
        define_buffer $name -delay ${delay}ps -power $power
    }
    create_clock_node clk -kind source
    for {set m 0} {$m < $modules} {incr m} {
        set fastest [expr {200 + [below 600]}]
        create_module m$m -latency [list 1.2 ${fastest}ps 1.0 [expr {int($fastest * [between 1.2 1.35])}]ps \
            0.9 [expr {int($fastest * [between 1.45 1.65])}]ps]
        if {$m % 4 == 0} {create_clock_node cluster[expr {$m / 4}] -kind buffer -parent clk -delay [expr {30 + [below 30]}]ps}
        create_clock_node m$m -kind sink -parent cluster[expr {$m / 4}]
    }
    for {set mode 0} {$mode < $modes} {incr mode} {
        create_power_mode mode$mode [concat {*}[lmap module [get_modules] {list $module [one_of {1.2 1.0 0.9}]}]]
    }
}

# A library's text with every cell renamed, so that a timer can hold two voltages at once.
proc renamed_library {path suffix} {
    regsub -all {\m((?:cell|library)\s*\(\s*"?\w+)} [slurp $path] "\\1$suffix"
}

# The demo library as it would be at 0.8 V, where everything takes 40% longer.
proc slow_demo_library {} {
    set text [regsub {nom_voltage\s*:\s*[\d.]+} [slurp $::demo_library] {nom_voltage : 0.8}]
    set slowed ""
    while {[regexp -indices {(?:cell_rise|cell_fall|rise_transition|fall_transition) \([^\}]*values ([^\}]*)} $text - values]} {
        append slowed [string range $text 0 [lindex $values 0]-1] \
            [subst -nobackslashes [regsub -all {\d+(?:\.\d+)?} [string range $text {*}$values] {[expr {1.4 * &}]}]]
        set text [string range $text [lindex $values 1]+1 end]
    }
    save slow.lib [regsub {library \(demo\)} $slowed$text {library (demo_slow)}]
}

# A Verilog module whose clock goes through `depth` buffers to two uneven banks of registers.
proc block_netlist {name depth cells} {
    lassign $cells buffer input output register clock
    set text "module $name (input clk, d);\n"
    for {set i 1; set net clk} {$i <= $depth} {incr i} {
        append text "wire n$i;\n$buffer b$i (.${input}($net), .${output}(n$i));\n"
        set net n$i
    }
    foreach bank {0 1} registers {3 5} {
        append text "wire leaf$bank;\n$buffer l$bank (.${input}($net), .${output}(leaf$bank));\n"
        for {set r 0} {$r < $registers} {incr r} {append text "$register r${bank}_$r (.${clock}(leaf$bank), .D(d));\n"}
    }
    return "${text}endmodule\n"
}

# Four such modules, measured with a library for each voltage (the highest first), in six modes.
proc measured_design {libraries cells} {
    dict for {voltage library} $libraries {read_liberty $library}
    lassign [dict keys $libraries] high low
    foreach {name depth} {cpu 9 dsp 6 gpu 4 bus 1} {
        read_verilog [save $name.v [block_netlist $name $depth $cells]]
        measure_module_latency $name
    }
    create_power_mode burst [list * $high]
    create_power_mode compute [list * $low cpu $high]
    create_power_mode audio [list * $high cpu $low]
    create_power_mode video [list * $low gpu $high bus $high]
    create_power_mode idle [list * $low]
    create_power_mode sleep [list * off bus $low dsp $low]
}

# By mode, the skew over all registers that OpenSTA finds with the written tree and SDC.
proc opensta_mode_skews {libraries} {
    write_verilog tree.v
    set reading ""
    dict for {voltage library} $libraries {
        set suffix($voltage) [expr {$reading eq "" ? "" : "_low"}]
        append reading "read_liberty [save library$suffix($voltage).lib [renamed_library $library $suffix($voltage)]]\n"
    }
    dict map {mode facts} [dict get [report_power_modes -format dict] modes] {
        write_sdc tree.sdc -mode $mode
        lassign {} blocks instances ports
        dict for {module supply} [dict get $facts modules] {
            set voltage [dict get $supply voltage]
            set cells [expr {$voltage eq "off" ? "" : $suffix([format %g $voltage])}]
            append blocks [regsub -all -line {^(\w+)( \w+ \(\.)} [slurp $module.v] "\\1$cells\\2"]
            append instances "wire ${module}_clk;\n$module u_$module (.clk(${module}_clk));\n"
            append ports ", .${module}_clk(${module}_clk)"
        }
        regexp {input (\[\d+:0\]) mode} [slurp tree.v] - range
        save chip.v "$blocks\nmodule chip (clk, mode);\ninput clk;\ninput $range mode;\n${instances}clock_tree tree (.clk(clk), .mode(mode)$ports);\nendmodule\n"
        set held [join [regexp -all -inline -line {^(?:create_clock|set_case_analysis|set_input_transition) .*$} [slurp tree.sdc]] \n]
        set times {}
        dict for {pin edges} [opensta_arrivals "${reading}read_verilog tree.v; read_verilog chip.v; link_design chip\n$held\n"] {
            regexp {^u_(\w+)/} $pin - module
            if {[dict get $facts modules $module voltage] ne "off"} {lappend times [lindex $edges 0]}
        }
        expr {[tcl::mathfunc::max {*}$times] - [tcl::mathfunc::min {*}$times]}
    }
}

proc ihp_libraries {} {
    dict create 1.5 $::shared/data/liberty/sg13g2_stdcell_typ_1p50V_25C.lib 1.2 $::shared/data/liberty/sg13g2_stdcell_typ_1p20V_25C.lib
}
set ihp_cells {sg13g2_buf_2 A X sg13g2_dfrbp_1 CLK}
set demo_cells {BUF1 A Y DFF CK}
