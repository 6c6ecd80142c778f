# Aged trees for the repairs' tests and benchmarks, and ngspice as their judge.

# A balanced tree of gates over buffers, with a temperature for each gate's branch.
proc branching_tree {seed gates} {
    expr {srand($seed)}
    set_aging_model -mechanisms nbti
    set_temperature -mean 80
    create_clock_node clk -kind source
    create_clock_node root -kind buffer -parent clk -delay 40ps
    for {set g 0} {$g < $gates} {incr g} {
        set trunk trunk[expr {$g / 4}]
        if {$g % 4 == 0} {create_clock_node $trunk -kind buffer -parent root -delay 45ps}
        create_clock_node b$g/gate -parent $trunk -delay 55ps
        create_clock_node b$g/stem -kind buffer -parent b$g/gate -delay 40ps
        foreach leaf {0 1} {
            create_clock_node b$g/leaf$leaf -kind buffer -parent b$g/stem -delay 50ps
            create_clock_node b$g/sink$leaf -kind sink -parent b$g/leaf$leaf
        }
        set_gating_fraction [between 0 0.95] b$g/gate
        set_temperature -mean [between 50 110] b$g
    }
}

# The same shape as a netlist on the demo library, with every branch an instance of one module.
proc branching_netlist {gates} {
    set items "BUF4 root (.A(clk), .Y(n));\n"
    for {set g 0} {$g < $gates} {incr g} {
        set trunk [expr {$g / 4}]
        if {$g % 4 == 0} {append items "BUF4 trunk$trunk (.A(n), .Y(n$trunk));\n"}
        append items "branch b$g (n$trunk, bus\[[expr {$g % 4}]\], a);\n"
    }
    set branch "module branch (input ck, e, d);\nICG gate (.CK(ck), .E(e), .GCK(g));\nBUF4 stem (.A(g), .Y(s));\n"
    foreach leaf {0 1} {
        append branch "BUF4 leaf$leaf (.A(s), .Y(l$leaf));\n"
        foreach r {0 1 2 3 4 5} {append branch "DFF r$leaf$r (.CK(l$leaf), .D(d), .Q(q$leaf$r));\n"}
    }
    demo_tree $items "${branch}endmodule"
}

# Every gate gets a fraction, and it and the buffers below it one temperature.
proc stress_branches {seed {coolest 50} {hottest 110}} {
    expr {srand($seed)}
    set_temperature -mean 80
    foreach node [get_clock_nodes -filter {kind != sink}] {
        set parent [get_property -class clock_node $node parent]
        if {[get_property -class clock_node $node kind] eq "gate"} {
            set_gating_fraction [between 0 0.95] [list $node]
            set heat($node) [between $coolest $hottest]
        } elseif {[info exists heat($parent)]} {
            set heat($node) $heat($parent)
        } else continue
        set_temperature -mean $heat($node) [list $node]
    }
}

# By sink, when ngspice says that an edge arrives, in ns.
proc spice_arrivals {years edge} {
    set nets [write_spice tree.sp -years $years]
    catch {exec ngspice -b tree.sp 2>@1} printed
    dict map {sink net} $nets {
        if {![regexp -line "^${edge}_$net +=\\s*(\\S+)" $printed - seconds]} {error "ngspice: $printed"}
        expr {1e9 * $seconds}
    }
}

proc spice_aging_skew {{edge rise}} {
    set fresh [spice_arrivals 0 $edge]
    set growths [lmap {sink aged} [spice_arrivals 10 $edge] {expr {$aged - [dict get $fresh $sink]}}]
    expr {[tcl::mathfunc::max {*}$growths] - [tcl::mathfunc::min {*}$growths]}
}
