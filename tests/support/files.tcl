# Whole files.

proc slurp {path} {
    set channel [open $path]
    try {read $channel} finally {close $channel}
}

proc save {path text {encoding utf-8}} {
    set channel [open $path wb]
    puts -nonewline $channel [expr {$encoding eq "binary" ? $text : [encoding convertto $encoding $text]}]
    close $channel
    return $path
}
