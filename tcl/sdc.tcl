# SDC, on top of sandbox.tcl.

set constraints {create_clock create_generated_clock set_case_analysis set_input_transition
                 set_driving_cell set_load set_wire_load_model}
set queries {get_ports get_pins get_cells get_nets get_clocks all_inputs all_outputs}

# Queries mostly feed commands that are skipped, so one that cannot be answered is no error yet. It
# returns a name that nothing has, which stops a command that needs it.
proc query {name args} {
    try {
        evenclock $name {*}$args
    } trap {EVENCLOCK EVC-0011} {} {
        list "(unsupported: $name $args)"
    }
}

proc set_units {args} {
    set prefixes {f 1e-15 p 1e-12 n 1e-9 u 1e-6 m 1e-3 "" 1}
    foreach {option value} $args {
        foreach {name symbol own} {time s 1e-9 capacitance f 1e-12} {
            if {[string first $option -$name] != 0} continue
            if {![regexp -nocase "^(\[\\d.\]*)\\s*(\[fpnum\]?)$symbol\$" $value -> multiple prefix]} {
                error "set_units: \"$value\" is not a unit of $name"
            }
            set size [dict get $prefixes [string tolower $prefix]]
            set ::units($name) [expr {($multiple eq "" ? 1 : $multiple) * $size / $own}]
        }
    }
}

proc read_sdc {path} {
    create_sandbox
    foreach name $::constraints {interp alias sandbox $name {} evenclock $name}
    foreach name $::queries {
        interp alias sandbox $name {} query $name
        interp alias sandbox [string range $name 0 end-1] {} query $name
    }
    interp alias sandbox all_clocks {} evenclock get_clocks
    interp alias sandbox set_units {} set_units
    run_sandboxed $path
}
