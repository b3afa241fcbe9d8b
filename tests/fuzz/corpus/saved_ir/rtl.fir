fabc-ir 2
seed 1
passes
file 0 "c.v"
| fabric t { size = (2, 2); cluster { luts = 2; lut_size = 3; inputs = 4; } io { pads = 2; }
| routing island { channel_width = 6; fc_in = 100%; fc_out = 100%; segment s { length = 1; share = 100%; } } }
netlist "c" 0
raw
names
port "y"
port "a"
instance 0 "u."
alias "u.both" "y"
alias "u.d" "a[0]"
cell 0 input "a[0]" - @0:1:9
cell 1 input "a[1]" - @0:1:9
cell 2 lut "y" - 8 0 1 @0:2:3
keep always
inside 0
output "y" - 2
netlist "c" 0
same_names
cell 0 input "a[0]" -
cell 1 input "a[1]" -
cell 2 lut "y" - 8 0 1
keep always
inside 0
output "y" - 2
derived 0
merges 1
merged "p" "" 1
netlist "c" 3
same_names
cell 0 input "a[0]" -
cell 1 input "a[1]" -
cell 2 lut "y" - 8 0 1
keep always
output "y" - 2
derived 0
gate_steps 2
step 3 1 2
step
end
