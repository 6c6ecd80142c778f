# What Tab does at the prompt.

proc ::evenclock::shell::files {word} {
    set folder [string range $word 0 [string last / $word]]
    set pattern [regsub -all {[][*?{}\\]} [string range $word [string length $folder] end] {\\&}]*
    set names [glob -nocomplain -tails -directory [expr {$folder eq "" ? "." : $folder}] -- $pattern]
    lmap name $names {
        set path $folder[regsub {^\./} $name ""]
        string cat $path [expr {[file isdirectory $path] ? "/" : ""}]
    }
}

proc ::evenclock::shell::objects {} {
    concat {*}[lmap class {modules operations clock_nodes module_types power_modes buffers} {
        ::evenclock::get_$class
    }]
}

# What may follow the words of a command.
proc ::evenclock::shell::candidates {words word} {
    set commands [dict get [::evenclock::help -format dict] commands]
    set command [namespace tail [lindex $words 0]]
    set previous [lindex $words end]
    if {[string index $word 0] eq "$"} {return [lmap name [info globals] {string cat $ $name}]}
    if {$words eq ""} {return [uplevel #0 {info commands}]}
    if {$previous in {> >>} || ![dict exists $commands $command]} {return [files $word]}
    if {$command eq "help" && $previous eq "help"} {return [dict keys $commands]}

    set options [dict get $commands $command options]
    if {[string match -* $previous] && [dict exists $options $previous]} {
        set option [dict get $options $previous]
        switch -- [dict get $option type] {
            flag {}
            file {return [files $word]}
            word - list - pairs {return [objects]}
            default {return [dict get $option choices]}
        }
    }
    set first [lindex [dict keys $options] 0]
    if {[string match -* $word] || $first eq "" || [string match -* $first]} {
        return [list {*}[dict keys $options -*] -help]
    }
    expr {[dict get $options $first type] eq "file" ? [files $word] : [objects]}
}

# Returns the text to insert at the end of the line, and the candidates that it is common to.
proc ::evenclock::shell::complete {line} {
    regexp {(?:[^][;\\]|\\.)*$} $line command
    regexp {(?:[^\s\{"\\]|\\.)*$} $command typed
    set before [string range $command 0 end-[string length $typed]]
    set words [regexp -all -inline {\S+} [regsub {\{[^\}]*$} $before ""]]
    set word [subst -nocommands -novariables $typed]
    set matches [lsort -unique [::tcl::prefix all [candidates $words $word] $word]]
    set common [string range [::tcl::prefix longest $matches $word] [string length $word] end]
    set insertion [regsub -all {[][\s{}"$;\\]} $common {\\&}]
    if {[llength $matches] == 1 && ![string match */ [lindex $matches 0]]} {append insertion " "}
    list $insertion $matches
}

proc ::evenclock::shell::on_tab {line} {
    lassign [complete $line] insertion matches
    if {$insertion ne ""} {return $insertion}
    set names [lmap match [lrange $matches 0 199] {regsub {^.*/(?=.)} $match ""}]
    set width [expr {[::tcl::mathfunc::max 0 {*}[lmap name $names {string length $name}]] + 2}]
    set columns [expr {max(1, 80 / $width)}]
    puts ""
    for {set i 0} {$i < [llength $names]} {incr i $columns} {
        set row [lrange $names $i [expr {$i + $columns - 1}]]
        puts [string trimright [join [lmap name $row {format %-*s $width $name}] ""]]
    }
    if {[llength $matches] > [llength $names]} {puts "... of [llength $matches]"}
    flush stdout
}
