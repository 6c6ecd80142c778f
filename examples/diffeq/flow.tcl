# From a data flow graph to a gated clock tree that stays balanced with age and supply.
read_dfg [file dirname [info script]]/diffeq.dot
schedule_dfg -modules {mul 3 add 1 sub 1 les 1}

# Before: the usual flow, which looks at power alone.
bind_modules -method left_edge
set before [build_gated_tree -objective power]

# After: binding and tree chosen together, for least aging skew at 5% more clock power.
set after [bind_modules -objective aging_skew -max_clock_power [expr {1.05 * [dict get $before clock_power]}]]
report_clock_tree
report_aging_skew

# The multipliers can drop to 0.8 V and the rest to 0.9 V, which slows their own clock trees.
set_module_latency mul* {1.0 210ps 0.8 345ps}
set_module_latency {add* sub* les*} {1.0 120ps 0.9 150ps}
create_power_mode fast {* 1.0}
create_power_mode mixed {* 1.0 mul* 0.8}
create_power_mode slow {* 0.9 mul* 0.8}
define_buffer BUF -delay 20ps -power 3
define_buffer DLY -delay 75ps -power 5
insert_pmab -max_skew 10ps -select power_mode
report_pmab

set modes [report_pmab -format dict]
proc compare {what scale before after} {
    puts [format "%-22s %7.1f %7.1f" $what [expr {$scale * $before}] [expr {$scale * $after}]]
}
puts [format "%-22s %7s %7s" "" before after]
compare "Clock power (uW)" 1 [dict get $before clock_power] [dict get $after clock_power]
compare "Aging skew (ps)" 1000 [dict get $before aging_skew] [dict get $after aging_skew]
compare "Power mode skew (ps)" 1000 [dict get $modes skew_before] [dict get $modes skew]
