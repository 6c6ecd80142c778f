<?xml version="1.0" encoding="UTF-8"?>
<evenclock version="1">
  <gate_model power="7.9" transition_power="0.25" delay="0.05" cell="ICG"/>
  <graph/>
  <aging_model model="physical" nbti="true" hci="false">
    <constant name="lifetime" value="15"/>
    <constant name="reference_temperature" value="-5"/>
    <characterised cell="ICG" mechanism="nbti" rise="0.05" fall="0.01" years="15" temperature="-5" duty="0.4" frequency="500"/>
  </aging_model>
  <spice nmos="n" pmos="p" length="0.05" width="0.4">
    <file name="/tmp/evenclock-test_NHWyUK/models.pm"/>
  </spice>
  <dont_use name="XOR*"/>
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
  <liberty corner="hot">
    <text>library(&quot;hot&quot;){
nom_temperature:&quot;125&quot;;comment:&quot;&lt;&amp;\&quot;&gt; \&quot;a\&quot;&quot;;cell(&quot;BUF1&quot;){
}
}
</text>
  </liberty>
  <verilog>
    <text>module top (
    clk,
    clk2,
    mode,
    y);
  input clk;
  input clk2;
  input [0:1] mode;
  output y;
  wire [2:0] unused;
  wire n1;
  wire half;
  wire n2;
  MUX2 choose (.A(clk), .B(clk2), .S(mode[0]), .Y(n1));
  block \u[0].&lt;&amp;&gt;  (n1, , y);
  DFF divider (.CK(n1), .Q(half));
  NOR2 \wire  (.A(half), .B(mode[1]), .Y(n2));
  LATCHN l (.CK(n2));
  TAP tap ();
  RAM ram (.A({mode[0], mode[1], y}));
  assign unused[0] = y;
  assign unused[1] = 1'bz;
  assign unused[2] = 1'b1;
endmodule
module block (
    ck,
    e,
    q);
  input ck;
  input e;
  output q;
  wire n;
  ICG g (.CK(ck), .E(e), .GCK(n));
  DFF r (.CK(n), .Q(q));
  DFFN s (.CK(n));
endmodule
</text>
  </verilog>
  <top name="top"/>
  <spef>
    <text>*SPEF
*C_UNIT 1 PF
*R_UNIT 1 KOHM
*DESIGN_FLOW &quot;PIN_CAP NONE&quot;
*D_NET n1 0
*CONN
*I choose/Y
*I divider/CK
*I u[0]\.\&lt;\&amp;\&gt;/g/CK
*CAP
1 choose/Y 0
2 :1 0.00329999998
3 divider/CK 0.00170000002
4 u[0]\.\&lt;\&amp;\&gt;/g/CK 0
*RES
1 choose/Y :1 0.209999993
2 :1 divider/CK 0.0954999998
3 :1 u[0]\.\&lt;\&amp;\&gt;/g/CK 0.0399999991
*END
</text>
  </spef>
  <constraints wire_load="short">
    <clock name="clk" period="2" rise="0.1" fall="0.9">
      <source name="clk"/>
    </clock>
    <clock name="half" period="4" rise="0" fall="2" master_pin="clk" edges="1 3 5">
      <source name="divider/Q"/>
    </clock>
    <pin name="mode[0]" case="0"/>
    <pin name="clk" transitions="0.03 0" driving_cell="BUF4"/>
    <pin name="y" load="0.005"/>
  </constraints>
  <conditions mean="-10" sigma="4">
    <zone name="(-5 0 5 10)" mean="90" box="-5 0 5 10"/>
    <zone name="wire" mean="110"/>
    <annotation name="u[0].&lt;&amp;&gt;/g" gating_fraction="0.3"/>
    <annotation name="u[0].&lt;&amp;&gt;/s/CK" ignored="true"/>
    <annotation name="l/CK" skew_group="clk"/>
  </conditions>
  <activity>
    <text>0.3333333333333333 2.3333333333333335 mode[1]
</text>
  </activity>
  <placement>
    <text>-0.3333333333333333 6.666666666666667 choose
</text>
  </placement>
  <clock_tree extracted="true">
    <node name="clk" kind="source">
      <element net="clk" clock="clk" cell_delays="0.001249020647166539 0.0009966929875956168" slews="0.010899014723231423 0.0070013206400158685" load="0.0025000000474974513" energy="0.0025000000474974513"/>
    </node>
    <node name="choose" kind="buffer" parent="clk">
      <element instance="choose" cell="MUX2" input_pin="A" output_pin="Y" net="n1" wire_delays="0.0002499792919256373 0.0002498953479058716" cell_delays="0.038668908532820734 0.03949037790494965" slews="0.02005835661214099 0.01608384238168454" load="0.007000000004656613" drive="1.0000000000000002" energy="0.011642353941818827" leakage="0.038" area="1.9"/>
    </node>
    <node name="u[0].&lt;&amp;&gt;/g" kind="gate" parent="choose">
      <element instance="u[0].&lt;&amp;&gt;/g" cell="ICG" input_pin="CK" output_pin="GCK" net="u[0].&lt;&amp;&gt;/n" enable="u[0].&lt;&amp;&gt;/e" wire_delays="0.0014991470570176954 0.0014953139379152505" cell_delays="0.03283953456177882 0.03379484084042968" slews="0.014935494951114849 0.012171669873468353" load="0.0037999999690800906" drive="1.0000000000000053" energy="0.008982943967272701" input_energy="0.004146355198554088" leakage="0.07" area="3.5"/>
    </node>
    <node name="divider/CK" kind="sink" parent="choose">
      <element instance="divider" cell="DFF" input_pin="CK" trigger="rise" wire_delays="0.0017133010061452757 0.0017080322399884405" slews="0.02030962476935086 0.016396184780687273" input_energy="0.004146823238200152"/>
    </node>
    <node name="divider" kind="divider" parent="choose">
      <element instance="divider" cell="DFF" input_pin="CK" output_pin="Q" net="half" clock="half" sense="from_rise" wire_delays="0.0017133010061452757 0.0017080322399884405" cell_delays="0.07923575664461063 0.08519762295604735" slews="0.01758936867282556 0.014621348578620663" load="0.002600000047497451" drive="2.0000000000000213" energy="0.008843715544729663" leakage="0.09" area="4.5" division="2"/>
    </node>
    <node name="u[0].&lt;&amp;&gt;/r/CK" kind="sink" parent="u[0].&lt;&amp;&gt;/g">
      <element instance="u[0].&lt;&amp;&gt;/r" cell="DFF" input_pin="CK" trigger="rise" wire_delays="0.00017093042832507996 0.0001709156517402527" slews="0.014936018919367529 0.01217231394522298" input_energy="0.004108433331458362"/>
    </node>
    <node name="u[0].&lt;&amp;&gt;/s/CK" kind="sink" parent="u[0].&lt;&amp;&gt;/g">
      <element instance="u[0].&lt;&amp;&gt;/s" cell="DFFN" input_pin="CK" trigger="fall" wire_delays="0.00017093042832507996 0.0001709156517402527" slews="0.014936018919367529 0.01217231394522298" input_energy="0.004108433331458362"/>
    </node>
    <node name="wire" kind="gate" parent="divider">
      <element instance="wire" cell="NOR2" input_pin="A" output_pin="Y" net="n2" enable="mode[1]" sense="inverts" enable_low="true" plain="true" wire_delays="0.0002598075376492766 0.00025977900572949145" cell_delays="0.017900688138368565 0.018196255676201378" slews="0.018610560665609094 0.01558176310668051" load="0.0020000000474974513" drive="2.9999999999999734" energy="0.003981205099855983" leakage="0.016" area="0.8"/>
    </node>
    <node name="l/CK" kind="sink" parent="wire">
      <element instance="l" cell="LATCHN" input_pin="CK" trigger="low" wire_delays="0.00019987784920244903 0.00019986345590309804" slews="0.01861452775058836 0.015582592802036907" input_energy="0.004136788482210501"/>
    </node>
  </clock_tree>
</evenclock>
