# ALUs and two-step multipliers on a clock tree that the floorplan has already fixed.
define_module_type alu -operations {add sub les} -active_power 60 -idle_power 3
define_module_type mul -latency 2 -active_power 55
read_dfg [file dirname [info script]]/../diffeq/diffeq.dot
schedule_dfg -modules {alu 2 mul 3}

# Three places near the clock source, and two behind a long wire.
set_gate_model -power {25 15} -transition_power 1 -alpha {1ps 0.5ps} -delay 50ps
create_clock_node clk -kind source
create_clock_node near -parent clk -delay 90ps
create_clock_node span -kind wire -parent clk -delay 20ps
create_clock_node far -parent span -delay 70ps -power 40 -alpha 1ps
foreach leaf {n0 n1 n2} {create_clock_node $leaf -parent near}
foreach leaf {f0 f1} {create_clock_node $leaf -parent far}

bind_modules -objective power
bind_modules -objective power -max_skew 2ps -padding internal
report_binding
report_clock_tree
report_clock_power
