# The host adapter for OpenSTA. docs/hosts.md says what its two public procedures, clock_tree and
# annotate, must do. Delays are in seconds in OpenSTA and in ns outside this file.
namespace eval ::evenclock::host {

# By arc and analysis: the delay that annotate found, and the one that it left.
variable annotated {}

proc drain {iterator} {
    set items {}
    while {[$iterator has_next]} {lappend items [$iterator next]}
    $iterator finish
    return $items
}

proc name_of {object} {regsub -all {\\(.)} [::sta::get_full_name $object] {\1}}
proc vertex_of {pin} {lindex [$pin vertices] 0}

proc live_edges {vertex direction roles} {
    lmap edge [drain [$vertex ${direction}_edge_iterator]] {
        if {[$edge role] ni $roles || [$edge is_disabled_constant] || [$edge is_disabled_constraint]} continue
        set edge
    }
}

# Without what annotate added, unless someone has changed the delay since.
proc fresh_delay {edge arc analysis} {
    variable annotated
    set now [lindex [$edge arc_delays $arc] [expr {$analysis eq "max"}]]
    if {![dict exists $annotated $edge $arc $analysis]} {return $now}
    lassign [dict get $annotated $edge $arc $analysis] fresh left
    expr {$now == $left ? $fresh : $now}
}

# The longest, for a rising and a falling output.
proc delays_of {edges} {
    array set longest {^ 0 v 0}
    foreach edge $edges {
        foreach arc [drain [$edge timing_arc_iterator]] {
            set longest([$arc to_trans]) [expr {max($longest([$arc to_trans]), 1e9 * [fresh_delay $edge $arc max])}]
        }
    }
    list $longest(^) $longest(v)
}

proc first_slope {edge} {[lindex [drain [$edge timing_arc_iterator]] 0] from_trans}

# What the output does as the clock rises, over all values of the free inputs: LH follows, HL
# inverts, LL and HH are parked. An integrated clock gate may have no function.
proc responses {input output} {
    set function [[$output liberty_port] function]
    if {$function eq ""} {
        set check [lindex [live_edges [vertex_of $input] out setup] 0]
        return [list LH [expr {$check ne "" && [first_slope $check] eq "v" ? "HH" : "LL"}]]
    }
    set cases {{}}
    foreach name [lsort -unique [regexp -all -inline {[[:alpha:]_][\w\[\]]*} $function]] {
        set pin [[$input instance] find_pin $name]
        set values [expr {$pin eq "NULL" ? "X" : [$pin net] eq [$input net] ? "clock" : [::sta::pin_sim_logic_value $pin]}]
        set cases [concat {*}[lmap value [string map {X {0 1}} $values] {
            lmap case $cases {dict set case $name $value}
        }]]
    }
    set tokens [regexp -all -inline {[\w\[\]]+|[!*+^()]} $function]
    lsort -unique [lmap case $cases {
        set sum [lmap token $tokens {expr {[dict exists $case $token] ? [dict get $case $token] : $token}}]
        join [lmap level {0 1} {lindex {L H} [expr [string map [list clock $level * & + |] [join $sum]]]}] ""
    }]
}

proc logic_options {input output} {
    set seen [responses $input $output]
    if {"LH" in $seen && "HL" in $seen} {error "[name_of $output] may or may not invert the clock; use set_case_analysis"}
    set inverts [expr {"HL" in $seen}]
    set parked [lindex {"" low high either} [expr {("LL" in $seen) + 2 * ("HH" in $seen)}]]
    if {$parked eq ""} {return [list -kind [lindex {buffer inverter} $inverts]]}
    set latched [llength [live_edges [vertex_of $input] out setup]]
    list -kind gate -parks $parked -sense [lindex {follows inverts} $inverts] {*}[lindex {-plain {}} [expr {$latched > 0}]]
}

proc pin_options {pin wire} {
    set instance [$pin instance]
    list -instance [name_of $instance] -cell [::sta::get_name [$instance liberty_cell]] -input_pin [$pin port_name] \
        -wire_delays [delays_of [list $wire]]
}

proc net_name {pin} {
    expr {[$pin is_top_level_port] ? [name_of $pin] : [name_of [[$pin net] highest_connected_net]]}
}

# The generated clock that each register output on the way to one becomes.
proc find_dividers {clocks} {
    set divided {}
    foreach clock $clocks {
        if {![$clock is_generated]} continue
        foreach pin [$clock sources] {
            while {$pin ne "" && ![dict exists $divided $pin]} {
                dict set divided $pin $clock
                set edges [live_edges [vertex_of $pin] in {wire combinational}]
                set before [lsort -unique [lmap edge $edges {$edge from_pin}]]
                set pin [expr {[llength $before] == 1 ? [lindex $before 0] : ""}]
            }
        }
    }
    return $divided
}

# Appends to the caller's `lines` and `ends` what lies behind one wire from a node.
proc follow_wire {wire parent clock} {
    upvar lines lines ends ends divided divided defined defined driven driven
    set pin [$wire to_pin]
    if {[$pin is_top_level_port]} return
    set edges [live_edges [$wire to] out {"Reg Clk to Q" "Latch En to Q"}]
    set is_sink [llength $edges]
    if {$is_sink} {
        set falls [expr {[first_slope [lindex $edges 0]] eq "v"}]
        set trigger [lindex {rise fall high low} [expr {$falls + 2 * [string match Latch* [[lindex $edges 0] role]]}]]
        lappend lines [list create_clock_node -kind sink -parent $parent -trigger $trigger {*}[pin_options $pin $wire] -- [name_of $pin]]
    } else {
        set edges [live_edges [$wire to] out combinational]
    }
    set by_output {}
    foreach edge $edges {dict lappend by_output [$edge to_pin] $edge}
    dict for {output edges} $by_output {
        set starts [expr {[dict exists $defined $output] ? [dict get $defined $output] : ""}]
        if {$is_sink ? ![dict exists $divided $output] : ![[vertex_of $output] has_downstream_clk_pin]} continue
        if {$starts ne "" && ![$starts is_generated]} continue
        if {[dict exists $driven $output]} {
            if {[dict get $driven $output] eq $parent} continue
            error "two clocks reach [name_of $output]; choose one with set_case_analysis"
        }
        dict set driven $output $parent
        set next [expr {$is_sink ? [dict get $divided $output] : $clock}]
        set options [expr {$is_sink ? [list -kind divider -sense [lindex {from_rise from_fall} $falls] \
            -division [expr {[$next period] / [$clock period]}]] : [logic_options $pin $output]}]
        if {$starts ne ""} {lappend options -clock [::sta::get_name $starts]}
        set name [name_of [expr {[dict size $by_output] > 1 && !$is_sink ? $output : [$pin instance]}]]
        lappend lines [list create_clock_node -parent $parent {*}$options {*}[pin_options $pin $wire] \
            -output_pin [$output port_name] -cell_delays [delays_of $edges] -net [net_name $output] -- $name]
        lappend ends [list $output $name $next]
    }
}

proc clock_tree {} {
    ::sta::find_delays
    ::sta::find_requireds ;# which tells the vertices that lead to a register
    set clocks [::sta::all_clocks]
    set divided [find_dividers $clocks]
    lassign {} lines ends defined driven
    foreach clock $clocks {
        lappend lines [list create_clock -name [::sta::get_name $clock] -period [format %.7g [expr {1e9 * [$clock period]}]] \
            -waveform [lmap time [lrange [$clock waveform] 0 1] {format %.7g [expr {1e9 * $time}]}]]
        foreach pin [$clock sources] {
            if {[dict exists $defined $pin]} continue
            dict set defined $pin $clock
            if {[$clock is_generated]} continue
            lappend lines [list create_clock_node -kind source -clock [::sta::get_name $clock] -net [net_name $pin] -- [name_of $pin]]
            lappend ends [list $pin [name_of $pin] $clock]
        }
    }
    for {set next 0} {$next < [llength $ends]} {incr next} {
        lassign [lindex $ends $next] pin parent clock
        foreach wire [live_edges [vertex_of $pin] out wire] {follow_wire $wire $parent $clock}
    }
    return $lines
}

proc annotate {arcs} {
    variable annotated
    ::sta::find_delays
    set changes {}
    foreach added $arcs {
        set input [dict get $added instance]/[dict get $added input_pin]
        set pin [::sta::find_pin $input]
        if {$pin eq "NULL"} {error "the host has no pin $input"}
        foreach edge [live_edges [vertex_of $pin] out {combinational "Reg Clk to Q" "Latch En to Q"}] {
            if {[[$edge to_pin] port_name] ne [dict get $added output_pin]} continue
            foreach arc [drain [$edge timing_arc_iterator]] {
                foreach analysis {min max} {
                    lappend changes $edge $arc $analysis [fresh_delay $edge $arc $analysis] [dict get $added [$arc to_trans_name]]
                }
            }
        }
    }
    foreach {edge arc analysis fresh more} $changes {
        ::sta::set_arc_delay $edge $arc [::sta::cmd_corner] $analysis [expr {$fresh + 1e-9 * $more}]
        dict set annotated $edge $arc $analysis [list $fresh [lindex [$edge arc_delays $arc] [expr {$analysis eq "max"}]]]
    }
}

}
