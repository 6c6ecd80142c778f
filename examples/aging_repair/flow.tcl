# Repairs the aging skew of the chip in ../netlist_aging. Give a folder to keep the files for a flow.
set chip [file dirname [info script]]/../netlist_aging

read_liberty $chip/../library/demo.lib
read_verilog $chip/chip.v
link_design chip
read_sdc $chip/chip.sdc
extract_clock_tree
read_saif $chip/chip.saif -scope tb/dut
set_temperature -mean 85
read_temperature $chip/heat.csv

foreach repair {insert_gblv select_gate_polarity compensate_aging_skew} {
    puts "\n$repair alone:"
    $repair
    remove_repairs
}

puts "\nThe cheapest mix for 3 ps, from cells that the library has:"
repair_aging_skew -max_skew 3ps -discrete
report_repairs

foreach folder $argv {
    file mkdir $folder
    write_report $folder/report.html
    write_verilog $folder/repaired.v
    write_eco $folder/eco.tcl
    write_sdc $folder/repaired.sdc
}
