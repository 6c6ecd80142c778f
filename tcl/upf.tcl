# UPF, on top of sandbox.tcl: which supply feeds each domain, and which voltages occur together.
#
# Ports, nets and supply sets that are joined are one supply. A state is a list of cases, and a case is
# a dict of voltages by supply. The power modes are the cases on which all the tables agree.

set commands {set_scope load_upf create_power_domain set_domain_supply_net create_supply_set
              associate_supply_set connect_supply_net create_power_switch add_port_state
              add_supply_state create_pst add_pst_state add_power_state}
set declarations {upf_version create_supply_port create_supply_net create_power_state_group}
set most_modes 4096
set scope ""
foreach table {domains joined switched tables states} {set $table {}}

# Returns the arguments without a dash, and fills the caller's `options` with lists of values.
proc parse {arguments {flags {}}} {
    upvar options options
    lassign {} options plain
    lappend flags -update -include_scope -simulation_only -atomic -reuse
    while {[llength $arguments]} {
        set arguments [lassign $arguments word]
        if {![string match {-[a-z]*} $word]} {
            lappend plain $word
        } elseif {$word in $flags} {
            dict lappend options $word 1
        } else {
            if {$arguments eq ""} {error "$word needs a value"}
            set arguments [lassign $arguments value]
            dict lappend options $word $value
        }
    }
    return $plain
}

proc option {name} {
    upvar options options
    if {[dict exists $options $name]} {dict get $options $name}
}

proc full {name} {
    set path [expr {[string index $name 0] eq "/" ? "" : [split $::scope /]}]
    foreach level [split $name /] {
        if {$level eq ".."} {set path [lrange $path 0 end-1]} elseif {$level ni {"" .}} {lappend path $level}
    }
    join $path /
}

proc subject {arguments} {
    if {$arguments eq ""} {error "a name is missing"}
    full [lindex $arguments 0]
}

proc supply {name} {
    regsub {\.power$} $name {} name
    while {[dict exists $::joined $name]} {set name [dict get $::joined $name]}
    return $name
}

proc connect {name to} {
    lassign [list [supply [full $name]] [supply [full $to]]] name to
    if {$name ne $to} {dict set ::joined $name $to}
}

proc upf_set_scope {{instance /} args} {
    set old /$::scope
    set ::scope [full $instance]
    return $old
}

proc upf_load_upf {args} {
    set path [lindex [parse $args {-hide_globals -noecho}] 0]
    set beside [file join [file dirname [lindex $::open_files end]] $path]
    set outer $::scope
    set ::scope [full [lindex [option -scope] 0]]
    if {![file exists $path]} {set path $beside}
    try {sandboxed_source $path} finally {set ::scope $outer}
}

proc upf_create_power_domain {args} {
    set plain [parse $args]
    set elements [concat {*}[option -elements] [expr {[option -include_scope] ne "" ? "." : ""}]]
    if {$elements eq "" && [option -elements] eq "" && [option -update] eq ""} {set elements .}
    dict lappend ::domains [subject $plain] {*}[lmap element $elements {full $element}]
    foreach handle [option -supply] {
        if {[llength $handle] > 1} {connect [lindex $plain 0].[lindex $handle 0] [lindex $handle 1]}
    }
}

proc upf_set_domain_supply_net {args} {
    set plain [parse $args]
    foreach net [option -primary_power_net] {connect /[subject $plain].primary $net}
}

proc upf_create_supply_set {args} {
    set plain [parse $args]
    foreach function [option -function] {
        if {[lindex $function 0] eq "power" && [llength $function] > 1} {connect /[subject $plain] [lindex $function 1]}
    }
}

proc upf_associate_supply_set {args} {
    set sets [concat {*}[parse $args] {*}[option -handle]]
    foreach other [lreverse [lrange $sets 1 end]] {connect $other [lindex $sets 0]}
}

proc upf_connect_supply_net {args} {
    set plain [parse $args]
    foreach port [concat {*}[option -ports]] {connect $port /[subject $plain]}
}

proc upf_create_power_switch {args} {
    set plain [parse $args]
    foreach port [concat [option -input_supply_port] [option -output_supply_port]] {
        if {[llength $port] > 1} {connect /[subject $plain]/[lindex $port 0] [lindex $port 1]}
    }
    foreach input [lrange [option -input_supply_port] 0 0] output [option -output_supply_port] {
        dict set ::switched [subject $plain]/[lindex $output 0] [subject $plain]/[lindex $input 0]
    }
}

# From "off", "FULL_ON 1.2" or "1.1 1.2 1.3". Without a number it is "on": its switch's input, if any.
proc voltage {words} {
    set numbers [regexp -all -inline {\m\d+(?:\.\d*)?(?:[eE][-+]?\d+)?|\.\d+} $words]
    if {[regexp -nocase {\moff\M} $words]} {return off}
    if {$numbers eq "" && [regexp -nocase {\m(full|partial)_on\M} $words]} {return on}
    if {$numbers eq "" || [string match *-* $words]} {return any}
    scan [lindex $numbers [expr {([llength $numbers] - 1) / 2}]] %f volts
    expr {$volts == 0 ? "off" : $volts}
}

proc upf_add_port_state {args} {
    set plain [parse $args]
    foreach state [option -state] {
        dict set ::states [subject $plain] [lindex $state 0] [dict create voltage [voltage [lrange $state 1 end]]]
    }
}

proc upf_add_supply_state {args} {upf_add_port_state {*}$args}

proc upf_create_pst {args} {
    set plain [parse $args]
    dict set ::tables [subject $plain] [lmap supply [concat {*}[option -supplies]] {full $supply}]
}

proc upf_add_pst_state {args} {
    set plain [parse $args]
    set table [subject [option -pst]]
    if {![dict exists $::tables $table]} {error "there is no power state table $table; run create_pst first"}
    set supplies [dict get $::tables $table]
    set names [concat {*}[option -state]]
    if {[llength $names] != [llength $supplies]} {error "table $table has [llength $supplies] supplies, and this state has [llength $names]"}
    dict set ::states $table [lindex $plain 0] all [lmap supply $supplies name $names {
        if {$name eq "*"} continue
        list $supply $name
    }]
}

proc define_state {object name words} {
    if {[llength $words] == 1 && [llength [lindex $words 0]] > 1} {set words [lindex $words 0]}
    parse $words {-legal -illegal}
    set state [expr {[dict exists $::states $object $name] ? [dict get $::states $object $name] : ""}]
    if {[option -illegal] ne ""} {dict set state illegal 1}
    foreach expression [option -logic_expr] {dict set state logic [list $::scope $expression]}
    foreach expression [option -supply_expr] {
        if {[regexp {\mpower\s*==\s*([^&|]*)} $expression - words]} {dict set state voltage [voltage $words]}
    }
    dict set ::states $object $name $state
}

# A state's settings follow its name, inside the same braces or after them.
proc upf_add_power_state {args} {
    set object ""
    set states {}
    while {[llength $args]} {
        set args [lassign $args word]
        if {$word eq "-state"} {
            set args [lassign $args state]
            lappend states $state
        } elseif {$word in {-supply -domain -group -model -instance -update -complete}} {
            continue
        } elseif {$states eq ""} {
            set object [full $word]
        } elseif {[regexp {^\s*-\w+\s} $word]} {
            lset states end [concat [lindex $states end] $word]
        } else {
            lset states end end+1 $word
        }
    }
    if {$object eq ""} {error "a name is missing"}
    foreach state $states {define_state $object [lindex $state 0] [lrange $state 1 end]}
}

# The cases in which both hold. Each case also gathers the names of the states that make it.
proc both {these those} {
    set cases {}
    foreach one $these {
        foreach other $those {
            set case [dict merge $one $other]
            dict for {supply voltage} [dict remove $one ""] {
                set second [dict get $case $supply]
                if {$second eq "on" && $voltage ne "off"} {
                    dict set case $supply $voltage
                } elseif {$second ne $voltage && ($voltage ne "on" || $second eq "off")} {
                    set case ""
                    break
                }
            }
            if {$case eq ""} continue
            dict set case "" [concat [dict get $one ""] [dict get $other ""]]
            if {[llength [lappend cases $case]] > $::most_modes} {
                error "the power states make more than $::most_modes modes; list those that occur in a power state table"
            }
        }
    }
    return $cases
}

# The object that has a state, among those that are joined to `name`.
proc owner {name state} {
    if {[dict exists $::states $name $state]} {return $name}
    foreach object [dict keys $::states] {
        if {[supply $object] eq [supply $name] && [dict exists $::states $object $state]} {return $object}
    }
}

# Reads the caller's `tokens` up to a closing bracket. A term about a control signal limits nothing.
proc logic_cases {object depth} {
    upvar tokens tokens
    lassign {{} {{"" {}}}} cases product
    while {[llength $tokens]} {
        set tokens [lassign $tokens token]
        if {$token eq ")"} break
        if {$token eq "||"} {
            lassign [list [concat $cases $product] {{"" {}}}] cases product
        } elseif {$token eq "("} {
            set product [both $product [logic_cases $object $depth]]
        } elseif {[regexp {^(\S+?)\s*([=!])=\s*(\S+)$} $token - name sense state]} {
            set other [owner $object.$name $state]
            if {$other eq "" && [set other [owner [full $name] $state]] eq ""} continue
            set ::referred([supply $other]) 1
            set names [if {$sense eq "="} {list $state} else {dict keys [dict remove [dict get $::states $other] $state]}]
            set product [both $product [concat {*}[lmap name $names {cases_of $other $name [expr {$depth + 1}]}]]]
        }
    }
    concat $cases $product
}

proc cases_of {object name {depth 0}} {
    if {$depth > 20} {error "power state $name of $object is defined by itself"}
    set state [dict get $::states $object $name]
    set cases {{"" {}}}
    if {[dict exists $state voltage] && [dict get $state voltage] ne "any"} {
        set cases [list [dict create "" {} [supply $object] [dict get $state voltage]]]
    }
    foreach term [expr {[dict exists $state all] ? [dict get $state all] : ""}] {
        lassign $term supply wanted
        if {[set other [owner $supply $wanted]] eq ""} {error "state $name of $object: supply $supply has no state $wanted"}
        set ::referred([supply $other]) 1
        set cases [both $cases [cases_of $other $wanted [expr {$depth + 1}]]]
    }
    if {![dict exists $state logic]} {return $cases}
    set outer $::scope
    lassign [dict get $state logic] ::scope expression
    set tokens [regexp -all -inline {\|\||[()]|[^\s()&|=!]+\s*[=!]=\s*[^\s()&|]+} $expression]
    try {both $cases [logic_cases $object $depth]} finally {set ::scope $outer}
}

# An object's legal cases, named if it has a choice. The caller's `illegal` gets the others.
proc legal_cases {object} {
    upvar illegal illegal
    set cases {}
    dict for {name state} [dict get $::states $object] {
        set own [lmap case [cases_of $object $name] {dict replace $case "" [list $name]}]
        lappend [expr {[dict exists $state illegal] ? "illegal" : "cases"}] {*}$own
    }
    if {[llength $cases] == 1 && ![dict exists $::tables $object]} {lset cases 0 [dict replace [lindex $cases 0] "" {}]}
    return $cases
}

proc power_modes {} {
    set illegal {}
    set by_object [dict map {object states} $::states {legal_cases $object}]
    set supplies [lmap domain [dict keys $::domains] {supply $domain.primary}]
    set modes {{"" {}}}
    foreach is_table {1 0} {
        dict for {object cases} $by_object {
            set own [supply $object]
            set is_supply [expr {[lindex $cases 0] ne "" && [dict exists [lindex $cases 0] $own]}]
            if {$is_table && !$is_supply && ![info exists ::referred($own)] && $cases ne ""} {
                set modes [both $modes $cases]
            } elseif {!$is_table && $is_supply && $own in $supplies} {
                set modes [concat {*}[lmap mode $modes {expr {[dict exists $mode $own] ? [list $mode] : [both [list $mode] $cases]}}]]
                set modes [both $modes {{"" {}}}]
            }
        }
    }
    foreach case $illegal {
        set case [dict remove $case ""]
        set modes [lmap mode $modes {expr {$case ne "" && [dict merge $mode $case] eq $mode ? [continue] : $mode}}]
    }
    if {$modes eq ""} {error "no power state agrees with all the tables"}
    return $modes
}

# A supply that the mode leaves open has its switch's input's voltage, or the only one it ever has.
proc voltage_in {mode supply {depth 0}} {
    set voltage [expr {[dict exists $mode $supply] ? [dict get $mode $supply] : "on"}]
    if {$voltage ne "on"} {return $voltage}
    dict for {output input} $::switched {
        if {[supply $output] eq $supply && $depth < 20} {return [voltage_in $mode [supply $input] [incr depth]]}
    }
    set known {}
    dict for {object states} $::states {
        foreach state [expr {[supply $object] eq $supply ? [dict values $states] : ""}] {
            if {[dict exists $state voltage] && [string is double [dict get $state voltage]]} {dict set known [dict get $state voltage] 1}
        }
    }
    if {[dict size $known] != 1} {error "no power state gives supply $supply one voltage"}
    lindex $known 0
}

proc domain_of {module} {
    if {[dict exists $::domains $module]} {return $module}
    for {set path [split $module /]} {1} {set path [lrange $path 0 end-1]} {
        dict for {domain elements} $::domains {
            foreach element $elements {
                if {[string match [string map {[ \\[ ] \\] \\ \\\\} $element] [join $path /]]} {return $domain}
            }
        }
        if {$path eq ""} {error "module $module is in no power domain"}
    }
}

proc create_modes {} {
    if {$::domains eq ""} {error "there is no create_power_domain"}
    if {[evenclock get_modules] eq ""} {foreach domain [dict keys $::domains] {evenclock create_module -- $domain}}
    set result [dict map {domain elements} $::domains {dict create supply [supply $domain.primary] elements $elements modules {}}]
    foreach module [evenclock get_modules] {
        set domain [domain_of $module]
        dict set result $domain modules [list {*}[dict get $result $domain modules] $module]
    }
    if {[evenclock get_power_modes] ne ""} {evenclock remove_power_mode *}
    set seen {}
    foreach mode [power_modes] {
        set pairs {}
        dict for {domain facts} $result {
            foreach module [dict get $facts modules] {lappend pairs $module [voltage_in $mode [dict get $facts supply]]}
        }
        set name [join [dict get $mode ""] +]
        if {$name eq ""} {set name on}
        if {[dict exists $seen $name $pairs]} continue
        dict set seen $name $pairs 1
        set serial [dict size [dict get $seen $name]]
        evenclock create_power_mode -- $name[expr {$serial > 1 ? "#$serial" : ""}] $pairs
    }
    evenclock say -- "read [dict size $::domains] power domains and [llength [evenclock get_power_modes]] modes" EVC-0105
    return $result
}

proc read_upf {path} {
    create_sandbox
    foreach name $::commands {interp alias sandbox $name {} upf_$name}
    foreach name $::declarations {interp alias sandbox $name {} list}
    run_sandboxed $path
    try {create_modes} on error {message options} {throw [list LOCATED {*}[dict get $options -errorcode]] "$path: $message"}
}
