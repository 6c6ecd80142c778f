# The parts of the shell that are shorter in Tcl: the log, the metrics file, error messages and completion.
namespace eval ::evenclock::shell {
    variable log ""
    variable last_error ""
}

# Tcl takes a terminal for a serial line, and would end each line with a carriage return of its own.
catch {chan configure stdout -translation lf}
catch {chan configure stderr -translation lf}

proc ::evenclock::shell::splash {version} {
    puts "evenclock $version: clock trees that stay balanced. Type help for the commands."
}

proc ::evenclock::shell::start_log {path} {
    variable log [open $path wb]
    chan configure $log -buffering none
    foreach channel {stdout stderr} {
        set buffering [chan configure $channel -buffering]
        chan push $channel ::evenclock::shell::tee
        chan configure $channel -buffering $buffering
    }
}

proc ::evenclock::shell::tee {request channel args} {
    variable log
    switch -- $request {
        initialize {return {initialize finalize write}}
        write {
            set bytes [lindex $args 0]
            # Progress lines start with a carriage return, and are for the terminal alone.
            if {[string index $bytes 0] ne "\r"} {catch {puts -nonewline $log $bytes}}
            return $bytes
        }
    }
}

proc ::evenclock::shell::log_command {command} {
    variable log
    if {$log ne ""} {puts $log [encoding convertto utf-8 "evenclock> $command"]}
}

# The file is written now as well, so that a run that is killed leaves no earlier run's figures.
proc ::evenclock::shell::start_metrics {path} {
    set path [file normalize $path]
    ::evenclock::report_metrics -format json > $path
    rename ::exit ::evenclock::shell::leave
    interp alias {} ::exit {} ::evenclock::shell::leave_with_metrics $path [clock milliseconds]
}

proc ::evenclock::shell::leave_with_metrics {path began {status 0}} {
    variable last_error
    if {![string is integer -strict $status]} {leave $status}
    ::evenclock::set_metric -- run.exit_status [expr {$status}]
    ::evenclock::set_metric run.seconds [expr {([clock milliseconds] - $began) / 1000.0}]
    if {$status != 0 && $last_error ne ""} {::evenclock::set_metric -- run.error $last_error}
    if {[catch {::evenclock::report_metrics -format json > $path} message]} {
        puts stderr "Error: -metrics: $message"
        leave [expr {$status == 0 ? 1 : $status}]
    }
    leave $status
}

proc ::evenclock::shell::show_result {result} {
    if {$result ne ""} {puts $result}
    flush stdout
}

# Names the innermost script and line. Tcl's trace follows when the command lies deeper than that.
proc ::evenclock::shell::show_error {message options location} {
    set trace [expr {[dict exists $options -errorinfo] ? [dict get $options -errorinfo] : ""}]
    set frames [regexp -all -inline -line {^    \((.*) line (\d+)\)$} $trace]
    foreach {- place line} $frames {
        if {[regexp {^file "(.*)"$} $place - file]} {
            set location $file:$line
            break
        }
    }
    catch {flush stdout}
    variable last_error $location[expr {$location eq "" ? "" : ": "}]$message
    puts stderr "Error: $last_error"
    if {[llength $frames] > 3} {
        set trace [string range $trace [string length $message]+1 end]
        puts stderr [regsub {\n    invoked from within\n"::source .*$} $trace ""]
    }
}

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
