# In the library's unit, which is ps.
create_clock -name clk -period 1000 [get_ports clk]
set_input_transition 20 [all_inputs]
set_input_delay 200 -clock clk [get_ports {busy[*] d}]
