proc share {period {part .2}} { return [expr {$period * $part}] }
set period [expr 10 / 2 + (3 > 2 ? 0.5 : -1) ** 2]
if {![info exists ::env(NO_SUCH)] && "a" in {a b}} { create_clock -period $period * } else { error no }
set inputs [lsearch -all -inline -not [all_inputs] [get_ports e]]
foreach port [lreplace $inputs 0 0] {
  set_input_delay [share $period] \
    -clock clk $port
}
for {set i 0} {$i < 2} {incr i} { if {$i == 1} break; set_false_path -from a[$i] }
while {[llength $inputs] > max(1, 2)} { set inputs [lrange $inputs 1 end] }
lappend names {*}[get_name [remove_from_collection [all_outputs] z]] "x${i}"
