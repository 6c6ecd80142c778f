# PMABs for three blocks whose clock trees slow down at lower supplies. No graph is needed.
create_module cpu -latency {1.1 620ps 0.9 780ps}
create_module dsp -latency {1.1 480ps 0.9 640ps}
create_module bus -latency {1.1 350ps}
create_power_mode burst {* 1.1}
create_power_mode audio {* 1.1 cpu 0.9}
create_power_mode idle {* 0.9 bus 1.1}

define_buffer BUF1 -delay 25ps -power 4
define_buffer DLY2 -delay 70ps -power 6
define_buffer DLY4 -delay 165ps -power 9

foreach {method options} {
    "one buffer size, aligned with the slowest" {-latency max -buffers BUF1}
    "all sizes, aligned with the slowest" {-latency max}
    "all sizes, latency chosen too" {}
} {
    puts "$method:"
    insert_pmab -max_skew 30ps -mux_delay 40ps {*}$options
}
report_pmab
