<?xml version="1.0" encoding="UTF-8"?>
<evenclock version="1">
  <gate_model/>
  <graph/>
  <aging_model model="auto" nbti="true" hci="true"/>
  <liberty corner="default" active="true">
    <text>library(&quot;demo&quot;){
delay_model:&quot;table_lookup&quot;;time_unit:&quot;1ps&quot;;voltage_unit:&quot;1V&quot;;current_unit:&quot;1mA&quot;;leakage_power_unit:&quot;1nW&quot;;pulling_resistance_unit:&quot;1kohm&quot;;capacitive_load_unit(&quot;1&quot;,&quot;ff&quot;);nom_process:&quot;1&quot;;nom_voltage:&quot;1.0&quot;;nom_temperature:&quot;25&quot;;input_threshold_pct_rise:&quot;50&quot;;input_threshold_pct_fall:&quot;50&quot;;output_threshold_pct_rise:&quot;50&quot;;output_threshold_pct_fall:&quot;50&quot;;slew_lower_threshold_pct_rise:&quot;20&quot;;slew_lower_threshold_pct_fall:&quot;20&quot;;slew_upper_threshold_pct_rise:&quot;80&quot;;slew_upper_threshold_pct_fall:&quot;80&quot;;wire_load(&quot;short&quot;){
capacitance:&quot;0.2&quot;;resistance:&quot;0.02&quot;;slope:&quot;4&quot;;fanout_length(&quot;1&quot;,&quot;5&quot;);}
default_wire_load:&quot;short&quot;;lu_table_template(&quot;t&quot;){
variable_1:&quot;input_net_transition&quot;;index_1(&quot;0, 100&quot;);variable_2:&quot;total_output_net_capacitance&quot;;index_2(&quot;0, 20&quot;);}
power_lut_template(&quot;e&quot;){
variable_1:&quot;input_transition_time&quot;;index_1(&quot;0, 100&quot;);}
cell(&quot;BUF1&quot;){
area:&quot;0.8&quot;;cell_leakage_power:&quot;16&quot;;pin(&quot;A&quot;){
direction:&quot;input&quot;;capacitance:&quot;1&quot;;}
pin(&quot;Y&quot;){
direction:&quot;output&quot;;function:&quot;A&quot;;timing(){
related_pin:&quot;A&quot;;timing_sense:&quot;positive_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;16, 56&quot;,&quot;36, 76&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;17.6, 49.6&quot;,&quot;37.6, 69.6&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 86&quot;,&quot;14, 94&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 69&quot;,&quot;13, 77&quot;);}
}
internal_power(){
related_pin:&quot;A&quot;;rise_power(&quot;e&quot;){
values(&quot;0.96, 1.15&quot;);}
fall_power(&quot;e&quot;){
values(&quot;0.96, 1.15&quot;);}
}
}
}
cell(&quot;BUF4&quot;){
area:&quot;1.9&quot;;cell_leakage_power:&quot;38&quot;;pin(&quot;A&quot;){
direction:&quot;input&quot;;capacitance:&quot;2.5&quot;;}
pin(&quot;Y&quot;){
direction:&quot;output&quot;;function:&quot;A&quot;;timing(){
related_pin:&quot;A&quot;;timing_sense:&quot;positive_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;15, 25&quot;,&quot;35, 45&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;16.5, 24.5&quot;,&quot;36.5, 44.5&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 26&quot;,&quot;14, 34&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 21&quot;,&quot;13, 29&quot;);}
}
internal_power(){
related_pin:&quot;A&quot;;rise_power(&quot;e&quot;){
values(&quot;2.28, 2.74&quot;);}
fall_power(&quot;e&quot;){
values(&quot;2.28, 2.74&quot;);}
}
}
}
cell(&quot;DLY1&quot;){
area:&quot;1.6&quot;;cell_leakage_power:&quot;32&quot;;pin(&quot;A&quot;){
direction:&quot;input&quot;;capacitance:&quot;1&quot;;}
pin(&quot;Y&quot;){
direction:&quot;output&quot;;function:&quot;A&quot;;timing(){
related_pin:&quot;A&quot;;timing_sense:&quot;positive_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;60, 100&quot;,&quot;80, 120&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;66, 98&quot;,&quot;86, 118&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 86&quot;,&quot;14, 94&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 69&quot;,&quot;13, 77&quot;);}
}
internal_power(){
related_pin:&quot;A&quot;;rise_power(&quot;e&quot;){
values(&quot;1.92, 2.3&quot;);}
fall_power(&quot;e&quot;){
values(&quot;1.92, 2.3&quot;);}
}
}
}
cell(&quot;INV1&quot;){
area:&quot;0.5&quot;;cell_leakage_power:&quot;10&quot;;pin(&quot;A&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.5&quot;;}
pin(&quot;Y&quot;){
direction:&quot;output&quot;;function:&quot;!A&quot;;timing(){
related_pin:&quot;A&quot;;timing_sense:&quot;negative_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;4, 44&quot;,&quot;24, 64&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;4.4, 36.4&quot;,&quot;24.4, 56.4&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 86&quot;,&quot;14, 94&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 69&quot;,&quot;13, 77&quot;);}
}
internal_power(){
related_pin:&quot;A&quot;;rise_power(&quot;e&quot;){
values(&quot;0.6, 0.72&quot;);}
fall_power(&quot;e&quot;){
values(&quot;0.6, 0.72&quot;);}
}
}
}
cell(&quot;INV4&quot;){
area:&quot;1.3&quot;;cell_leakage_power:&quot;26&quot;;pin(&quot;A&quot;){
direction:&quot;input&quot;;capacitance:&quot;6&quot;;}
pin(&quot;Y&quot;){
direction:&quot;output&quot;;function:&quot;!A&quot;;timing(){
related_pin:&quot;A&quot;;timing_sense:&quot;negative_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;4, 14&quot;,&quot;24, 34&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;4.4, 12.4&quot;,&quot;24.4, 32.4&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 26&quot;,&quot;14, 34&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 21&quot;,&quot;13, 29&quot;);}
}
internal_power(){
related_pin:&quot;A&quot;;rise_power(&quot;e&quot;){
values(&quot;1.56, 1.87&quot;);}
fall_power(&quot;e&quot;){
values(&quot;1.56, 1.87&quot;);}
}
}
}
cell(&quot;AND2&quot;){
area:&quot;1.3&quot;;cell_leakage_power:&quot;26&quot;;pin(&quot;A&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.5&quot;;}
pin(&quot;B&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.5&quot;;}
pin(&quot;Y&quot;){
direction:&quot;output&quot;;function:&quot;A &amp; B&quot;;timing(){
related_pin:&quot;A&quot;;timing_sense:&quot;positive_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;22, 42&quot;,&quot;42, 62&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;24.2, 40.2&quot;,&quot;44.2, 60.2&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 46&quot;,&quot;14, 54&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 37&quot;,&quot;13, 45&quot;);}
}
timing(){
related_pin:&quot;B&quot;;timing_sense:&quot;positive_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;24, 44&quot;,&quot;44, 64&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;26.4, 42.4&quot;,&quot;46.4, 62.4&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 46&quot;,&quot;14, 54&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 37&quot;,&quot;13, 45&quot;);}
}
internal_power(){
related_pin:&quot;A B&quot;;rise_power(&quot;e&quot;){
values(&quot;1.56, 1.87&quot;);}
fall_power(&quot;e&quot;){
values(&quot;1.56, 1.87&quot;);}
}
}
}
cell(&quot;OR2&quot;){
area:&quot;1.3&quot;;cell_leakage_power:&quot;26&quot;;pin(&quot;A&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.5&quot;;}
pin(&quot;B&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.5&quot;;}
pin(&quot;Y&quot;){
direction:&quot;output&quot;;function:&quot;A | B&quot;;timing(){
related_pin:&quot;A&quot;;timing_sense:&quot;positive_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;26, 46&quot;,&quot;46, 66&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;28.6, 44.6&quot;,&quot;48.6, 64.6&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 46&quot;,&quot;14, 54&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 37&quot;,&quot;13, 45&quot;);}
}
timing(){
related_pin:&quot;B&quot;;timing_sense:&quot;positive_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;28, 48&quot;,&quot;48, 68&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;30.8, 46.8&quot;,&quot;50.8, 66.8&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 46&quot;,&quot;14, 54&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 37&quot;,&quot;13, 45&quot;);}
}
internal_power(){
related_pin:&quot;A B&quot;;rise_power(&quot;e&quot;){
values(&quot;1.56, 1.87&quot;);}
fall_power(&quot;e&quot;){
values(&quot;1.56, 1.87&quot;);}
}
}
}
cell(&quot;NAND2&quot;){
area:&quot;0.8&quot;;cell_leakage_power:&quot;16&quot;;pin(&quot;A&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.6&quot;;}
pin(&quot;B&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.6&quot;;}
pin(&quot;Y&quot;){
direction:&quot;output&quot;;function:&quot;!(A &amp; B)&quot;;timing(){
related_pin:&quot;A&quot;;timing_sense:&quot;negative_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;7, 51&quot;,&quot;27, 71&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;7.7, 42.9&quot;,&quot;27.7, 62.9&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 94&quot;,&quot;14, 102&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 75.4&quot;,&quot;13, 83.4&quot;);}
}
timing(){
related_pin:&quot;B&quot;;timing_sense:&quot;negative_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;9, 53&quot;,&quot;29, 73&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;9.9, 45.1&quot;,&quot;29.9, 65.1&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 94&quot;,&quot;14, 102&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 75.4&quot;,&quot;13, 83.4&quot;);}
}
internal_power(){
related_pin:&quot;A B&quot;;rise_power(&quot;e&quot;){
values(&quot;0.96, 1.15&quot;);}
fall_power(&quot;e&quot;){
values(&quot;0.96, 1.15&quot;);}
}
}
}
cell(&quot;NOR2&quot;){
area:&quot;0.8&quot;;cell_leakage_power:&quot;16&quot;;pin(&quot;A&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.6&quot;;}
pin(&quot;B&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.6&quot;;}
pin(&quot;Y&quot;){
direction:&quot;output&quot;;function:&quot;!(A | B)&quot;;timing(){
related_pin:&quot;A&quot;;timing_sense:&quot;negative_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;9, 69&quot;,&quot;29, 89&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;9.9, 57.9&quot;,&quot;29.9, 77.9&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 126&quot;,&quot;14, 134&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 101&quot;,&quot;13, 109&quot;);}
}
timing(){
related_pin:&quot;B&quot;;timing_sense:&quot;negative_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;11, 71&quot;,&quot;31, 91&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;12.1, 60.1&quot;,&quot;32.1, 80.1&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 126&quot;,&quot;14, 134&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 101&quot;,&quot;13, 109&quot;);}
}
internal_power(){
related_pin:&quot;A B&quot;;rise_power(&quot;e&quot;){
values(&quot;0.96, 1.15&quot;);}
fall_power(&quot;e&quot;){
values(&quot;0.96, 1.15&quot;);}
}
}
}
cell(&quot;XOR2&quot;){
area:&quot;1.6&quot;;cell_leakage_power:&quot;32&quot;;pin(&quot;A&quot;){
direction:&quot;input&quot;;capacitance:&quot;2.2&quot;;}
pin(&quot;B&quot;){
direction:&quot;input&quot;;capacitance:&quot;2.2&quot;;}
pin(&quot;Y&quot;){
direction:&quot;output&quot;;function:&quot;A ^ B&quot;;timing(){
related_pin:&quot;A&quot;;timing_sense:&quot;non_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;24, 84&quot;,&quot;44, 104&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;26.4, 74.4&quot;,&quot;46.4, 94.4&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 126&quot;,&quot;14, 134&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 101&quot;,&quot;13, 109&quot;);}
}
timing(){
related_pin:&quot;B&quot;;timing_sense:&quot;non_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;26, 86&quot;,&quot;46, 106&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;28.6, 76.6&quot;,&quot;48.6, 96.6&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 126&quot;,&quot;14, 134&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 101&quot;,&quot;13, 109&quot;);}
}
internal_power(){
related_pin:&quot;A B&quot;;rise_power(&quot;e&quot;){
values(&quot;1.92, 2.3&quot;);}
fall_power(&quot;e&quot;){
values(&quot;1.92, 2.3&quot;);}
}
}
}
cell(&quot;MUX2&quot;){
area:&quot;1.9&quot;;cell_leakage_power:&quot;38&quot;;pin(&quot;A&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.5&quot;;}
pin(&quot;B&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.5&quot;;}
pin(&quot;S&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.5&quot;;}
pin(&quot;Y&quot;){
direction:&quot;output&quot;;function:&quot;(A &amp; !S) | (B &amp; S)&quot;;timing(){
related_pin:&quot;A&quot;;timing_sense:&quot;positive_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;30, 50&quot;,&quot;50, 70&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;33, 49&quot;,&quot;53, 69&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 46&quot;,&quot;14, 54&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 37&quot;,&quot;13, 45&quot;);}
}
timing(){
related_pin:&quot;B&quot;;timing_sense:&quot;positive_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;32, 52&quot;,&quot;52, 72&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;35.2, 51.2&quot;,&quot;55.2, 71.2&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 46&quot;,&quot;14, 54&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 37&quot;,&quot;13, 45&quot;);}
}
timing(){
related_pin:&quot;S&quot;;timing_sense:&quot;non_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;34, 54&quot;,&quot;54, 74&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;37.4, 53.4&quot;,&quot;57.4, 73.4&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 46&quot;,&quot;14, 54&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 37&quot;,&quot;13, 45&quot;);}
}
internal_power(){
related_pin:&quot;A B S&quot;;rise_power(&quot;e&quot;){
values(&quot;2.28, 2.74&quot;);}
fall_power(&quot;e&quot;){
values(&quot;2.28, 2.74&quot;);}
}
}
}
cell(&quot;TIE1&quot;){
area:&quot;0.4&quot;;cell_leakage_power:&quot;8&quot;;pin(&quot;Y&quot;){
direction:&quot;output&quot;;function:&quot;1&quot;;}
}
cell(&quot;ICG&quot;){
area:&quot;3.5&quot;;cell_leakage_power:&quot;70&quot;;clock_gating_integrated_cell:&quot;latch_posedge&quot;;pin(&quot;CK&quot;){
direction:&quot;input&quot;;capacitance:&quot;1&quot;;clock:&quot;true&quot;;clock_gate_clock_pin:&quot;true&quot;;internal_power(){
rise_power(&quot;e&quot;){
values(&quot;2, 2.4&quot;);}
fall_power(&quot;e&quot;){
values(&quot;2, 2.4&quot;);}
}
}
pin(&quot;E&quot;){
direction:&quot;input&quot;;capacitance:&quot;1&quot;;clock_gate_enable_pin:&quot;true&quot;;timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;setup_rising&quot;;rise_constraint(&quot;scalar&quot;){
values(&quot;30&quot;);}
fall_constraint(&quot;scalar&quot;){
values(&quot;30&quot;);}
}
timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;hold_rising&quot;;rise_constraint(&quot;scalar&quot;){
values(&quot;5&quot;);}
fall_constraint(&quot;scalar&quot;){
values(&quot;5&quot;);}
}
}
pin(&quot;GCK&quot;){
direction:&quot;output&quot;;clock_gate_out_pin:&quot;true&quot;;timing(){
related_pin:&quot;CK&quot;;timing_sense:&quot;positive_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;25, 45&quot;,&quot;45, 65&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;27.5, 43.5&quot;,&quot;47.5, 63.5&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 46&quot;,&quot;14, 54&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 37&quot;,&quot;13, 45&quot;);}
}
internal_power(){
related_pin:&quot;CK&quot;;rise_power(&quot;e&quot;){
values(&quot;2.5, 3&quot;);}
fall_power(&quot;e&quot;){
values(&quot;2.5, 3&quot;);}
}
}
}
cell(&quot;DFF&quot;){
area:&quot;4.5&quot;;cell_leakage_power:&quot;90&quot;;ff(&quot;IQ&quot;,&quot;IQN&quot;){
clocked_on:&quot;CK&quot;;next_state:&quot;D&quot;;}
pin(&quot;CK&quot;){
direction:&quot;input&quot;;capacitance:&quot;1&quot;;clock:&quot;true&quot;;internal_power(){
rise_power(&quot;e&quot;){
values(&quot;2, 2.4&quot;);}
fall_power(&quot;e&quot;){
values(&quot;2, 2.4&quot;);}
}
}
pin(&quot;D&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.1&quot;;timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;setup_rising&quot;;rise_constraint(&quot;scalar&quot;){
values(&quot;30&quot;);}
fall_constraint(&quot;scalar&quot;){
values(&quot;30&quot;);}
}
timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;hold_rising&quot;;rise_constraint(&quot;scalar&quot;){
values(&quot;5&quot;);}
fall_constraint(&quot;scalar&quot;){
values(&quot;5&quot;);}
}
}
pin(&quot;Q&quot;){
direction:&quot;output&quot;;function:&quot;IQ&quot;;timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;rising_edge&quot;;cell_rise(&quot;t&quot;){
values(&quot;70, 110&quot;,&quot;90, 130&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;77, 109&quot;,&quot;97, 129&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 86&quot;,&quot;14, 94&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 69&quot;,&quot;13, 77&quot;);}
}
internal_power(){
related_pin:&quot;CK&quot;;rise_power(&quot;e&quot;){
values(&quot;3, 3.6&quot;);}
fall_power(&quot;e&quot;){
values(&quot;3, 3.6&quot;);}
}
}
}
cell(&quot;DFFR&quot;){
area:&quot;5.3&quot;;cell_leakage_power:&quot;106&quot;;ff(&quot;IQ&quot;,&quot;IQN&quot;){
clocked_on:&quot;CK&quot;;next_state:&quot;D&quot;;clear:&quot;!RN&quot;;}
pin(&quot;CK&quot;){
direction:&quot;input&quot;;capacitance:&quot;1&quot;;clock:&quot;true&quot;;internal_power(){
rise_power(&quot;e&quot;){
values(&quot;2, 2.4&quot;);}
fall_power(&quot;e&quot;){
values(&quot;2, 2.4&quot;);}
}
}
pin(&quot;RN&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.5&quot;;}
pin(&quot;D&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.1&quot;;timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;setup_rising&quot;;rise_constraint(&quot;scalar&quot;){
values(&quot;30&quot;);}
fall_constraint(&quot;scalar&quot;){
values(&quot;30&quot;);}
}
timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;hold_rising&quot;;rise_constraint(&quot;scalar&quot;){
values(&quot;5&quot;);}
fall_constraint(&quot;scalar&quot;){
values(&quot;5&quot;);}
}
}
pin(&quot;Q&quot;){
direction:&quot;output&quot;;function:&quot;IQ&quot;;timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;rising_edge&quot;;cell_rise(&quot;t&quot;){
values(&quot;70, 110&quot;,&quot;90, 130&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;77, 109&quot;,&quot;97, 129&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 86&quot;,&quot;14, 94&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 69&quot;,&quot;13, 77&quot;);}
}
internal_power(){
related_pin:&quot;CK&quot;;rise_power(&quot;e&quot;){
values(&quot;3, 3.6&quot;);}
fall_power(&quot;e&quot;){
values(&quot;3, 3.6&quot;);}
}
}
}
cell(&quot;DFFN&quot;){
area:&quot;4.5&quot;;cell_leakage_power:&quot;90&quot;;ff(&quot;IQ&quot;,&quot;IQN&quot;){
clocked_on:&quot;!CK&quot;;next_state:&quot;D&quot;;}
pin(&quot;CK&quot;){
direction:&quot;input&quot;;capacitance:&quot;1&quot;;clock:&quot;true&quot;;internal_power(){
rise_power(&quot;e&quot;){
values(&quot;2, 2.4&quot;);}
fall_power(&quot;e&quot;){
values(&quot;2, 2.4&quot;);}
}
}
pin(&quot;D&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.1&quot;;timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;setup_falling&quot;;rise_constraint(&quot;scalar&quot;){
values(&quot;30&quot;);}
fall_constraint(&quot;scalar&quot;){
values(&quot;30&quot;);}
}
timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;hold_falling&quot;;rise_constraint(&quot;scalar&quot;){
values(&quot;5&quot;);}
fall_constraint(&quot;scalar&quot;){
values(&quot;5&quot;);}
}
}
pin(&quot;Q&quot;){
direction:&quot;output&quot;;function:&quot;IQ&quot;;timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;falling_edge&quot;;cell_rise(&quot;t&quot;){
values(&quot;70, 110&quot;,&quot;90, 130&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;77, 109&quot;,&quot;97, 129&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 86&quot;,&quot;14, 94&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 69&quot;,&quot;13, 77&quot;);}
}
internal_power(){
related_pin:&quot;CK&quot;;rise_power(&quot;e&quot;){
values(&quot;3, 3.6&quot;);}
fall_power(&quot;e&quot;){
values(&quot;3, 3.6&quot;);}
}
}
}
cell(&quot;LATCH&quot;){
area:&quot;2.7&quot;;cell_leakage_power:&quot;54&quot;;latch(&quot;IQ&quot;,&quot;IQN&quot;){
enable:&quot;CK&quot;;data_in:&quot;D&quot;;}
pin(&quot;CK&quot;){
direction:&quot;input&quot;;capacitance:&quot;1&quot;;clock:&quot;true&quot;;internal_power(){
rise_power(&quot;e&quot;){
values(&quot;2, 2.4&quot;);}
fall_power(&quot;e&quot;){
values(&quot;2, 2.4&quot;);}
}
}
pin(&quot;D&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.1&quot;;timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;setup_falling&quot;;rise_constraint(&quot;scalar&quot;){
values(&quot;30&quot;);}
fall_constraint(&quot;scalar&quot;){
values(&quot;30&quot;);}
}
timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;hold_falling&quot;;rise_constraint(&quot;scalar&quot;){
values(&quot;5&quot;);}
fall_constraint(&quot;scalar&quot;){
values(&quot;5&quot;);}
}
}
pin(&quot;Q&quot;){
direction:&quot;output&quot;;function:&quot;IQ&quot;;timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;rising_edge&quot;;cell_rise(&quot;t&quot;){
values(&quot;50, 90&quot;,&quot;70, 110&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;55, 87&quot;,&quot;75, 107&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 86&quot;,&quot;14, 94&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 69&quot;,&quot;13, 77&quot;);}
}
timing(){
related_pin:&quot;D&quot;;timing_sense:&quot;positive_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;45, 85&quot;,&quot;65, 105&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;49.5, 81.5&quot;,&quot;69.5, 101.5&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 86&quot;,&quot;14, 94&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 69&quot;,&quot;13, 77&quot;);}
}
internal_power(){
related_pin:&quot;CK&quot;;rise_power(&quot;e&quot;){
values(&quot;3, 3.6&quot;);}
fall_power(&quot;e&quot;){
values(&quot;3, 3.6&quot;);}
}
}
}
cell(&quot;LATCHN&quot;){
area:&quot;2.7&quot;;cell_leakage_power:&quot;54&quot;;latch(&quot;IQ&quot;,&quot;IQN&quot;){
enable:&quot;!CK&quot;;data_in:&quot;D&quot;;}
pin(&quot;CK&quot;){
direction:&quot;input&quot;;capacitance:&quot;1&quot;;clock:&quot;true&quot;;internal_power(){
rise_power(&quot;e&quot;){
values(&quot;2, 2.4&quot;);}
fall_power(&quot;e&quot;){
values(&quot;2, 2.4&quot;);}
}
}
pin(&quot;D&quot;){
direction:&quot;input&quot;;capacitance:&quot;1.1&quot;;timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;setup_rising&quot;;rise_constraint(&quot;scalar&quot;){
values(&quot;30&quot;);}
fall_constraint(&quot;scalar&quot;){
values(&quot;30&quot;);}
}
timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;hold_rising&quot;;rise_constraint(&quot;scalar&quot;){
values(&quot;5&quot;);}
fall_constraint(&quot;scalar&quot;){
values(&quot;5&quot;);}
}
}
pin(&quot;Q&quot;){
direction:&quot;output&quot;;function:&quot;IQ&quot;;timing(){
related_pin:&quot;CK&quot;;timing_type:&quot;falling_edge&quot;;cell_rise(&quot;t&quot;){
values(&quot;50, 90&quot;,&quot;70, 110&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;55, 87&quot;,&quot;75, 107&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 86&quot;,&quot;14, 94&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 69&quot;,&quot;13, 77&quot;);}
}
timing(){
related_pin:&quot;D&quot;;timing_sense:&quot;positive_unate&quot;;cell_rise(&quot;t&quot;){
values(&quot;45, 85&quot;,&quot;65, 105&quot;);}
cell_fall(&quot;t&quot;){
values(&quot;49.5, 81.5&quot;,&quot;69.5, 101.5&quot;);}
rise_transition(&quot;t&quot;){
values(&quot;6, 86&quot;,&quot;14, 94&quot;);}
fall_transition(&quot;t&quot;){
values(&quot;5, 69&quot;,&quot;13, 77&quot;);}
}
internal_power(){
related_pin:&quot;CK&quot;;rise_power(&quot;e&quot;){
values(&quot;3, 3.6&quot;);}
fall_power(&quot;e&quot;){
values(&quot;3, 3.6&quot;);}
}
}
}
}
</text>
  </liberty>
  <verilog>
    <text>module random (
    clk,
    in0,
    in1,
    in2,
    in3,
    q0);
  input clk;
  input in0;
  input in1;
  input in2;
  input in3;
  output q0;
  wire g2;
  wire g0_0;
  wire clock_buffer31;
  wire q1;
  wire q2;
  wire g2_0;
  wire g2_1;
  wire q3;
  wire g3_2;
  wire g3_0;
  wire g3_1;
  wire q5;
  wire g5_3;
  wire q4;
  wire g5_0;
  wire g5_1;
  wire g5_2;
  wire q6;
  wire g6_2;
  wire g6_0;
  wire g6_1;
  wire q7;
  wire g17;
  wire g19;
  wire g7_0;
  wire g22;
  wire g24;
  wire g26;
  wire g28;
  wire g7_1;
  OR2 g1 (.A(in1), .B(in1), .Y(g2));
  NOR2 g3 (.A(q0), .B(g2), .Y(g0_0));
  DFF q0_reg (.CK(clock_buffer31), .D(in0), .Q(q0));
  DFF q1_reg (.CK(clock_buffer31), .D(q1), .Q(q1));
  AND2 g4 (.A(q2), .B(in2), .Y(g2_0));
  DFF q2_reg (.CK(clock_buffer31), .D(g2_1), .Q(q2));
  AND2 g5 (.A(g2_0), .B(q3), .Y(g2_1));
  DFF q3_reg (.CK(clock_buffer31), .D(g3_2), .Q(q3));
  INV1 g6 (.A(q3), .Y(g3_0));
  XOR2 g7 (.A(g3_0), .B(g3_0), .Y(g3_1));
  OR2 g8 (.A(g3_1), .B(q5), .Y(g3_2));
  DFF q5_reg (.CK(clock_buffer31), .D(g5_3), .Q(q5));
  DFF q4_reg (.CK(clock_buffer31), .D(q4), .Q(q4));
  BUF1 g9 (.A(q5), .Y(g5_0));
  OR2 g10 (.A(g5_0), .B(q5), .Y(g5_1));
  BUF1 g11 (.A(g5_1), .Y(g5_2));
  NAND2 g12 (.A(g5_2), .B(q6), .Y(g5_3));
  DFF q6_reg (.CK(clock_buffer31), .D(g6_2), .Q(q6));
  INV1 g13 (.A(q6), .Y(g6_0));
  OR2 g14 (.A(g6_0), .B(q3), .Y(g6_1));
  INV1 g15 (.A(g6_1), .Y(g6_2));
  XOR2 g16 (.A(q7), .B(q0), .Y(g17));
  XOR2 g18 (.A(q4), .B(q2), .Y(g19));
  XOR2 g20 (.A(g17), .B(g19), .Y(g7_0));
  DFF q7_reg (.CK(clock_buffer31), .D(in2), .Q(q7));
  XOR2 g21 (.A(q2), .B(q7), .Y(g22));
  XOR2 g23 (.A(g7_0), .B(g22), .Y(g24));
  XOR2 g25 (.A(q7), .B(q0), .Y(g26));
  XOR2 g27 (.A(q0), .B(g26), .Y(g28));
  XOR2 g29 (.A(g24), .B(g28), .Y(g7_1));
  BUF1 clock_buffer30 (.A(clk), .Y(clock_buffer31));
endmodule
</text>
  </verilog>
  <top name="random"/>
  <constraints>
    <clock name="clk" period="4" rise="0" fall="2">
      <source name="clk"/>
    </clock>
  </constraints>
  <conditions/>
  <supply_network>
    <impedance frequency="0" magnitude="0.1" phase="0"/>
    <impedance frequency="900" magnitude="30" phase="-10"/>
    <impedance frequency="4000" magnitude="1" phase="-90"/>
  </supply_network>
  <folding period="1" peak="0.2" rise="0.1" fall="0.2">
    <operating_mode name="only" first="1" last="1"/>
  </folding>
  <currents period="4" cycles="1" samples="40">
    <waveform name="r1">
      <text>0 0 0.125 0.8125 0.5 0.0625 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0
</text>
    </waveform>
    <waveform name="r2">
      <text>0 0 0.25 1.625 1 0.125 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0
</text>
    </waveform>
  </currents>
  <regions fixed="true" jitter="0.02">
    <region name="r1">
      <member name="q0_reg"/>
      <member name="q5_reg"/>
      <member name="q4_reg"/>
      <member name="q6_reg"/>
      <member name="q7_reg"/>
    </region>
    <region name="r2" skew="0.5">
      <member name="q1_reg"/>
      <member name="q2_reg"/>
      <member name="q3_reg"/>
    </region>
    <removed name="clock_buffer30"/>
    <hold_fix name="q2_reg/D" cell="DLY1" count="4"/>
    <hold_fix name="q3_reg/D" cell="DLY1" count="6"/>
  </regions>
  <clock_tree extracted="true">
    <node name="clk" kind="source">
      <element net="clk" clock="clk" load="0.0020000000474974513" energy="0.0020000000474974513"/>
    </node>
    <node name="evc_line1" kind="buffer" parent="clk" derived="true">
      <element instance="evc_line1" cell="BUF1" input_pin="A" output_pin="Y" wire_delays="0.00020000000772997745 0.00020000000772997745" cell_delays="0.023573384950374657 0.023653880247759645" slews="0.0205407896447209 0.016637943458094218" load="0.0037999999690800906" drive="1.9999999999999862" energy="0.00571999996908009" leakage="0.016" area="0.8"/>
    </node>
    <node name="evc_line2" kind="buffer" parent="evc_line1" derived="true">
      <element instance="evc_line2" cell="DLY1" input_pin="A" output_pin="Y" wire_delays="0.00017089833185072317 0.00017087562559935793" cell_delays="0.06809372119405752 0.07251375326087744" slews="0.01534166725650399 0.01250488372257465" load="0.0020000000474974513" drive="1.9999999999999822" energy="0.005981299565100998" leakage="0.032" area="1.6"/>
    </node>
    <node name="evc_line3" kind="buffer" parent="evc_line2" derived="true">
      <element instance="evc_line3" cell="DLY1" input_pin="A" output_pin="Y" wire_delays="0.00019990044042817248 0.00019987889225431266" cell_delays="0.0670524749556875 0.07168568441472586" slews="0.01491775270500535 0.012168039823541876" load="0.0020000000474974513" drive="1.9999999999999822" energy="0.005945822981993967" leakage="0.032" area="1.6"/>
    </node>
    <node name="evc_line4" kind="buffer" parent="evc_line3" derived="true">
      <element instance="evc_line4" cell="DLY1" input_pin="A" output_pin="Y" wire_delays="0.00019989085454939423 0.00019986747432755234" cell_delays="0.06696760655210066 0.0716182356831282" slews="0.014883203437133419 0.012140604410222959" load="0.0020000000474974513" drive="1.9999999999999822" energy="0.005942932371185384" leakage="0.032" area="1.6"/>
    </node>
    <node name="evc_line5" kind="buffer" parent="evc_line4" derived="true">
      <element instance="evc_line5" cell="DLY1" input_pin="A" output_pin="Y" wire_delays="0.0001998900312448655 0.00019986649537232816" cell_delays="0.06696068972388054 0.07161274208571877" slews="0.014880387670233275 0.012138369849774275" load="0.0020000000474974513" drive="1.9999999999999822" energy="0.00594269685215041" leakage="0.032" area="1.6"/>
    </node>
    <node name="evc_line6" kind="buffer" parent="evc_line5" derived="true">
      <element instance="evc_line6" cell="DLY1" input_pin="A" output_pin="Y" wire_delays="0.00019988996385518834 0.0001998664153008995" cell_delays="0.06696012600202315 0.07161229464300009" slews="0.014880158185220963 0.0121381878492994" load="0.0020000000474974513" drive="1.9999999999999822" energy="0.005942677662764677" leakage="0.032" area="1.6"/>
    </node>
    <node name="evc_line7" kind="buffer" parent="evc_line6" derived="true">
      <element instance="evc_line7" cell="DLY1" input_pin="A" output_pin="Y" wire_delays="0.00019988995836099643 0.0001998664087769983" cell_delays="0.0669600800586895 0.07161225819968633" slews="0.01488013948219244 0.012138173025725582" load="0.0020000000474974513" drive="1.9999999999999822" energy="0.005942676099271245" leakage="0.032" area="1.6"/>
    </node>
    <node name="evc_line8" kind="buffer" parent="evc_line7" derived="true">
      <element instance="evc_line8" cell="DLY1" input_pin="A" output_pin="Y" wire_delays="0.0001998899579132088 0.00019986640824562127" cell_delays="0.06696007631430781 0.0716122552314515" slews="0.014880137957895613 0.012138171818375254" load="0.0020000000474974513" drive="1.9999999999999822" energy="0.005942675971882493" leakage="0.032" area="1.6"/>
    </node>
    <node name="evc_clock9" kind="buffer" parent="evc_line1" derived="true">
      <element instance="evc_clock9" cell="BUF1" input_pin="A" output_pin="Y" region="r1" wire_delays="0.00017089833185072317 0.00017087562559935793" cell_delays="0.03847790203902043 0.03561772362512701" slews="0.04332980187362419 0.03487288349981662" load="0.009199999966658653" drive="1.9999999999999907" energy="0.011190649725460425" leakage="0.016" area="0.8"/>
    </node>
    <node name="evc_clock10" kind="buffer" parent="evc_line8" derived="true">
      <element instance="evc_clock10" cell="BUF1" input_pin="A" output_pin="Y" region="r2" wire_delays="0.00019988995787671368 0.0001998664082023434" cell_delays="0.070732583524431 0.06138493022427523" slews="0.11013761941641723 0.08830086271157594" load="0.02600000012107194" drive="2.0000000000000044" energy="0.027971338078074833" leakage="0.016" area="0.8"/>
    </node>
    <node name="evc_trim11" kind="inverter" parent="evc_clock10" derived="true">
      <element instance="evc_trim11" cell="INV4" input_pin="A" output_pin="Y" sense="inverts" wire_delays="0.000569127469078487 0.000569048291192753" cell_delays="0.02166123240184117 0.026428372146605112" slews="0.013064492960736468 0.013811348858642047" drive="0.499999999736822" energy="0.003735188870500918" leakage="0.026000000000000002" area="1.3"/>
    </node>
    <node name="evc_trim12" kind="inverter" parent="evc_clock10" derived="true">
      <element instance="evc_trim12" cell="INV4" input_pin="A" output_pin="Y" sense="inverts" wire_delays="0.000569127469078487 0.000569048291192753" cell_delays="0.02166123240184117 0.026428372146605112" slews="0.013064492960736468 0.013811348858642047" drive="0.499999999736822" energy="0.003735188870500918" leakage="0.026000000000000002" area="1.3"/>
    </node>
    <node name="evc_trim13" kind="inverter" parent="evc_clock10" derived="true">
      <element instance="evc_trim13" cell="INV4" input_pin="A" output_pin="Y" sense="inverts" wire_delays="0.000569127469078487 0.000569048291192753" cell_delays="0.02166123240184117 0.026428372146605112" slews="0.013064492960736468 0.013811348858642047" drive="0.499999999736822" energy="0.003735188870500918" leakage="0.026000000000000002" area="1.3"/>
    </node>
    <node name="q0_reg/CK" kind="sink" parent="evc_clock9">
      <element instance="q0_reg" cell="DFF" input_pin="CK" trigger="rise" wire_delays="0.0001545112434173726 0.00015449976575886148" slews="0.04333064526876316 0.03487393542739972" input_energy="0.004312818322784652"/>
    </node>
    <node name="q1_reg/CK" kind="sink" parent="evc_clock10">
      <element instance="q1_reg" cell="DFF" input_pin="CK" trigger="rise" wire_delays="0.00015275508837957197 0.0001527494576165217" slews="0.11013792308546241 0.08830124162445017" input_energy="0.004793756658839649"/>
    </node>
    <node name="q2_reg/CK" kind="sink" parent="evc_clock10">
      <element instance="q2_reg" cell="DFF" input_pin="CK" trigger="rise" wire_delays="0.00015275508837957197 0.0001527494576165217" slews="0.11013792308546241 0.08830124162445017" input_energy="0.004793756658839649"/>
    </node>
    <node name="q3_reg/CK" kind="sink" parent="evc_clock10">
      <element instance="q3_reg" cell="DFF" input_pin="CK" trigger="rise" wire_delays="0.00015275508837957197 0.0001527494576165217" slews="0.11013792308546241 0.08830124162445017" input_energy="0.004793756658839649"/>
    </node>
    <node name="q5_reg/CK" kind="sink" parent="evc_clock9">
      <element instance="q5_reg" cell="DFF" input_pin="CK" trigger="rise" wire_delays="0.0001545112434173726 0.00015449976575886148" slews="0.04333064526876316 0.03487393542739972" input_energy="0.004312818322784652"/>
    </node>
    <node name="q4_reg/CK" kind="sink" parent="evc_clock9">
      <element instance="q4_reg" cell="DFF" input_pin="CK" trigger="rise" wire_delays="0.0001545112434173726 0.00015449976575886148" slews="0.04333064526876316 0.03487393542739972" input_energy="0.004312818322784652"/>
    </node>
    <node name="q6_reg/CK" kind="sink" parent="evc_clock9">
      <element instance="q6_reg" cell="DFF" input_pin="CK" trigger="rise" wire_delays="0.0001545112434173726 0.00015449976575886148" slews="0.04333064526876316 0.03487393542739972" input_energy="0.004312818322784652"/>
    </node>
    <node name="q7_reg/CK" kind="sink" parent="evc_clock9">
      <element instance="q7_reg" cell="DFF" input_pin="CK" trigger="rise" wire_delays="0.0001545112434173726 0.00015449976575886148" slews="0.04333064526876316 0.03487393542739972" input_energy="0.004312818322784652"/>
    </node>
  </clock_tree>
</evenclock>
