set_units -time ns
create_clock -name core -period 4 -waveform {1 3} [get_ports clk]
create_clock -period 6 clk2 # as VPR writes it
create_clock -name board -period 8
create_generated_clock -name slow -source clk -divide_by 2 [get_pins half_reg/Q]
create_generated_clock -name gate -source clk -edges {1 2 5} -edge_shift {0 0 0} [get_nets gated]
create_generated_clock -name sent -master_clock core -multiply_by 1 -invert [get_ports z]
set_clock_latency -source -late 0.2 [get_clocks{core}]
set_clock_uncertainty -setup 0.1 -from core -to slow
set_clock_groups -asynchronous -group [get_clocks -include_generated_clocks core] -group clk2
set_input_delay -clock board -max 1 {a[*]}
set_output_delay -clock sent -clock_fall -min -0.5 -add_delay y
set_multicycle_path 2 -setup -start -from [all_registers -clock core] -to r
set_max_delay 3 -datapath_only -rise_from slow -to [all_clocks]
set_min_delay 0.1 -from a[0]
set_false_path -hold -to q
set_case_analysis 1 e
set_timing_derate -late 1.05
set_load 0.1 [all_outputs]
