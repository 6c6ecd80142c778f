# One point of flow.tcl's sweep, which sets celsius, budget and sweep_folder.
set chip [file dirname [info script]]/../netlist_aging

read_liberty $chip/../library/demo.lib
read_verilog $chip/chip.v
link_design chip
read_sdc $chip/chip.sdc
extract_clock_tree
read_saif $chip/chip.saif
set_temperature -mean $celsius

repair_aging_skew -max_skew $budget -discrete
check_clock -max_worst_skew $budget -warn
write_report $sweep_folder/report.html
