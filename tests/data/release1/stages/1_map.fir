fabc-ir 1
seed 1
passes "map"
file 0 "<--emit>"
file 1 "design.fab"
file 2 "<--passes>"
file 3 "std/fabrics/k6_n10_lp.fab"
file 4 "std/fabrics/k6_n10.fab"
file 5 "std/tech/n45.toml"
require "luts" "<" 500 number @1:25:11

| fabric k6_n10_lp {
|   size = (3, 3);
|   global_networks = 8;
|   process {
|     feature_nm = 45;
|     voltage_v = 0.9;
|     temperature_c = 85;
|     resistance_ohm = 8926;
|     p_to_n = 2;
|     n_gate_ff = 0.131;
|     p_gate_ff = 0.086;
|     n_drain_ff = 0.0847;
|     p_drain_ff = 0.134;
|     n_drain_edge_ff = 0.0786;
|     p_drain_edge_ff = 0.101;
|     n_leakage_na = 5.4;
|     p_leakage_na = 1.21;
|     wire_ff_per_um = 0.25;
|     wire_ohm_per_um = 1.122;
|   }
|   cluster {
|     luts = 10;
|     lut_size = 6;
|     inputs = 40;
|     async_reset = true;
|     input_delay = 95 ps;
|     feedback_delay = 75 ps;
|     lut_delay = [82 ps, 173 ps, 261 ps, 263 ps, 398 ps, 397 ps];
|     lut_output_delay = 25 ps;
|     ff_output_delay = 45 ps;
|     setup = 66 ps;
|     clock_to_q = 124 ps;
|     clock_gate = true;
|     gate_lead = 96.8 ps;
|     delay_element { bits = 4; step = 100 ps; base = 15 ps; }
|   }
|   io {
|     pads = 8;
|     fc_in = 15%;
|     fc_out = 15%;
|     input_delay = 42.43 ps;
|     output_delay = 13.94 ps;
|   }
|   routing island {
|     version = 1;
|     channel_width = 24;
|     switch_box = wilton;
|     passing_turns = 85%;
|     fc_in = 15%;
|     fc_out = 15%;
|     wire_switch { delay = 58 ps; resistance = 551 ohm; c_in = 0.77 fF; c_out = 4 fF; }
|     pin_switch { delay = 72.47 ps; resistance = 2231.5 ohm; c_in = 1.47 fF; c_out = 0 fF; }
|     segment quad { length = 4; share = 100%; resistance = 101 ohm; capacitance = 22.5 fF; }
|   }
| }

netlist "Unit" 0
region keep_out 1 1 1 1 1 1 1 1 @1:21:22
marks 0 0 0 0 0 0
pin 0 2 1 @1:20:13
marks 1 1 0 1 0 9000 @1:22:16
marks 2 1 0 1 0 9000 @1:22:16
marks 3 1 0 1 0 9000 @1:22:16
marks 4 1 0 1 0 9000 @1:22:16
marks 5 1 0 1 0 9000 @1:22:16
marks 6 1 0 1 0 9000 @1:22:16
marks 7 0 1 0 0 0
marks 8 0 0 1 0 9000 @1:22:16
marks 9 0 0 1 0 9000 @1:22:16
marks 10 0 0 1 0 9000 @1:22:16
marks 11 0 0 1 0 9000 @1:22:16
marks 12 0 0 1 0 9000 @1:22:16
marks 13 0 0 1 0 9000 @1:22:16
marks 14 0 0 1 0 9000 @1:22:16
marks 15 0 0 1 0 0
marks 16 0 0 1 0 0
marks 17 0 0 1 0 0
marks 18 0 0 1 0 0
marks 19 0 0 1 0 0
marks 20 0 0 1 0 0
stimulus ""
activity given "load" 0.05 0.095
cell 0 input "clk" 0 @1:4:9
cell 1 input "a[0]" - @1:5:9
cell 2 input "a[1]" - @1:5:9
cell 3 input "a[2]" - @1:5:9
cell 4 input "b[0]" - @1:5:15
cell 5 input "b[1]" - @1:5:15
cell 6 input "b[2]" - @1:5:15
cell 7 input "load" - @1:5:21
cell 8 input "pick" 7 @1:5:27
cell 9 lut "" - 4 1 4 @1:14:3
cell 10 lut "" - 2 1 4 @1:14:3
cell 11 lut "" - 1 9 10 @1:14:3
cell 12 lut "" - 1 70 11 @1:14:3
cell 13 lut "" - 8 64 70 @1:14:3
cell 14 lut "" - 1 12 13 @1:14:3
cell 15 lut "" - 1 14 @1:14:3
cell 16 lut "y[0]" - 2 15 @1:14:3
cell 17 lut "" - 8 1 4 @1:14:3
cell 18 lut "" - 4 2 5 @1:14:3
cell 19 lut "" - 2 2 5 @1:14:3
cell 20 lut "" - 1 18 19 @1:14:3
cell 21 lut "" - 8 17 20 @1:14:3
cell 22 lut "" - 1 17 20 @1:14:3
cell 23 lut "" - 1 21 22 @1:14:3
cell 24 lut "" - 1 70 23 @1:14:3
cell 25 lut "" - 8 65 70 @1:14:3
cell 26 lut "" - 1 24 25 @1:14:3
cell 27 lut "" - 1 26 @1:14:3
cell 28 lut "y[1]" - 2 27 @1:14:3
cell 29 lut "" - 4 3 6 @1:14:3
cell 30 lut "" - 2 3 6 @1:14:3
cell 31 lut "" - 1 29 30 @1:14:3
cell 32 lut "" - 8 2 5 @1:14:3
cell 33 lut "" - 2 17 20 @1:14:3
cell 34 lut "" - 1 32 33 @1:14:3
cell 35 lut "" - 2 31 34 @1:14:3
cell 36 lut "" - 4 31 34 @1:14:3
cell 37 lut "" - 1 35 36 @1:14:3
cell 38 lut "" - 1 70 37 @1:14:3
cell 39 lut "" - 8 66 70 @1:14:3
cell 40 lut "" - 1 38 39 @1:14:3
cell 41 lut "" - 1 40 @1:14:3
cell 42 lut "y[2]" - 2 41 @1:14:3
cell 43 lut "" - 8 3 6 @1:14:3
cell 44 lut "" - 2 32 31 @1:14:3
cell 45 lut "" - 1 43 44 @1:14:3
cell 46 lut "" - 1 20 31 @1:14:3
cell 47 lut "" - 8 17 46 @1:14:3
cell 48 lut "" - 2 45 47 @1:14:3
cell 49 lut "" - 1 70 48 @1:14:3
cell 50 lut "" - 8 67 70 @1:14:3
cell 51 lut "" - 1 49 50 @1:14:3
cell 52 lut "" - 1 51 @1:14:3
cell 53 lut "y[3]" - 2 52 @1:14:3
cell 54 lut "" - 8 68 70 @1:14:3
cell 55 lut "y[4]" - 2 54 @1:14:3
cell 56 lut "" - 8 69 70 @1:14:3
cell 57 lut "y[5]" - 2 56 @1:14:3
cell 58 ff "held[0]" 1 rising 1 none none 75 0 @1:8:7
cell 59 ff "held[1]" 2 rising 0 none none 85 0 @1:8:7
cell 60 ff "held[2]" 3 rising 1 none none 102 0 @1:8:7
cell 61 ff "held[3]" 4 rising 0 none none 122 0 @1:8:7
cell 62 ff "held[4]" 5 rising 0 none none 137 0 @1:8:7
cell 63 ff "held[5]" 6 rising 0 none none 146 0 @1:8:7
cell 64 ff "later[0]" 8 rising 0 none none 148 0 @1:9:7
cell 65 ff "later[1]" 9 rising 0 none none 153 0 @1:9:7
cell 66 ff "later[2]" 10 rising 0 none none 160 0 @1:9:7
cell 67 ff "later[3]" 11 rising 0 none none 169 0 @1:9:7
cell 68 ff "later[4]" 12 rising 0 none none 175 0 @1:9:7
cell 69 ff "later[5]" 13 rising 0 none none 182 0 @1:9:7
cell 70 ff "shown" 14 rising 0 none none 183 0 @1:10:7
cell 71 lut "" - 4 7 58 @1:12:3
cell 72 lut "" - 8 7 17 @1:12:3
cell 73 lut "" - 1 71 72 @1:12:3
cell 74 lut "" - 1 73 @1:12:3
cell 75 lut "next(held[0])" - 2 74 @1:12:3
cell 76 lut "" - 4 7 59 @1:12:3
cell 77 lut "" - 8 1 5 @1:12:3
cell 78 lut "" - 8 2 4 @1:12:3
cell 79 lut "" - 4 77 78 @1:12:3
cell 80 lut "" - 2 77 78 @1:12:3
cell 81 lut "" - 1 79 80 @1:12:3
cell 82 lut "" - 2 7 81 @1:12:3
cell 83 lut "" - 1 76 82 @1:12:3
cell 84 lut "" - 1 83 @1:12:3
cell 85 lut "next(held[1])" - 2 84 @1:12:3
cell 86 lut "" - 4 7 60 @1:12:3
cell 87 lut "" - 8 3 4 @1:12:3
cell 88 lut "" - 8 1 6 @1:12:3
cell 89 lut "" - 4 88 32 @1:12:3
cell 90 lut "" - 2 88 32 @1:12:3
cell 91 lut "" - 1 89 90 @1:12:3
cell 92 lut "" - 8 87 91 @1:12:3
cell 93 lut "" - 1 87 91 @1:12:3
cell 94 lut "" - 1 92 93 @1:12:3
cell 95 lut "" - 8 77 78 @1:12:3
cell 96 lut "" - 8 94 95 @1:12:3
cell 97 lut "" - 1 94 95 @1:12:3
cell 98 lut "" - 1 96 97 @1:12:3
cell 99 lut "" - 2 7 98 @1:12:3
cell 100 lut "" - 1 86 99 @1:12:3
cell 101 lut "" - 1 100 @1:12:3
cell 102 lut "next(held[2])" - 2 101 @1:12:3
cell 103 lut "" - 4 7 61 @1:12:3
cell 104 lut "" - 8 88 91 @1:12:3
cell 105 lut "" - 2 87 91 @1:12:3
cell 106 lut "" - 1 104 105 @1:12:3
cell 107 lut "" - 8 2 6 @1:12:3
cell 108 lut "" - 8 3 5 @1:12:3
cell 109 lut "" - 4 107 108 @1:12:3
cell 110 lut "" - 2 107 108 @1:12:3
cell 111 lut "" - 1 109 110 @1:12:3
cell 112 lut "" - 4 106 111 @1:12:3
cell 113 lut "" - 2 106 111 @1:12:3
cell 114 lut "" - 1 112 113 @1:12:3
cell 115 lut "" - 4 94 95 @1:12:3
cell 116 lut "" - 8 114 115 @1:12:3
cell 117 lut "" - 1 114 115 @1:12:3
cell 118 lut "" - 1 116 117 @1:12:3
cell 119 lut "" - 2 7 118 @1:12:3
cell 120 lut "" - 1 103 119 @1:12:3
cell 121 lut "" - 1 120 @1:12:3
cell 122 lut "next(held[3])" - 2 121 @1:12:3
cell 123 lut "" - 4 7 62 @1:12:3
cell 124 lut "" - 8 107 111 @1:12:3
cell 125 lut "" - 1 106 111 @1:12:3
cell 126 lut "" - 1 124 125 @1:12:3
cell 127 lut "" - 1 43 126 @1:12:3
cell 128 lut "" - 8 43 126 @1:12:3
cell 129 lut "" - 1 127 128 @1:12:3
cell 130 lut "" - 4 114 115 @1:12:3
cell 131 lut "" - 8 129 130 @1:12:3
cell 132 lut "" - 1 129 130 @1:12:3
cell 133 lut "" - 1 131 132 @1:12:3
cell 134 lut "" - 2 7 133 @1:12:3
cell 135 lut "" - 1 123 134 @1:12:3
cell 136 lut "" - 1 135 @1:12:3
cell 137 lut "next(held[4])" - 2 136 @1:12:3
cell 138 lut "" - 4 7 63 @1:12:3
cell 139 lut "" - 2 43 126 @1:12:3
cell 140 lut "" - 1 114 129 @1:12:3
cell 141 lut "" - 8 115 140 @1:12:3
cell 142 lut "" - 1 139 141 @1:12:3
cell 143 lut "" - 2 7 142 @1:12:3
cell 144 lut "" - 1 138 143 @1:12:3
cell 145 lut "" - 1 144 @1:12:3
cell 146 lut "next(held[5])" - 2 145 @1:12:3
cell 147 lut "" - 1 58 @1:13:3
cell 148 lut "next(later[0])" - 2 147 @1:13:3
cell 149 lut "" - 8 58 59 @1:13:3
cell 150 lut "" - 1 58 59 @1:13:3
cell 151 lut "" - 1 149 150 @1:13:3
cell 152 lut "" - 1 151 @1:13:3
cell 153 lut "next(later[1])" - 2 152 @1:13:3
cell 154 lut "" - 2 58 59 @1:13:3
cell 155 lut "" - 1 59 154 @1:13:3
cell 156 lut "" - 1 60 155 @1:13:3
cell 157 lut "" - 8 60 155 @1:13:3
cell 158 lut "" - 1 156 157 @1:13:3
cell 159 lut "" - 1 158 @1:13:3
cell 160 lut "next(later[2])" - 2 159 @1:13:3
cell 161 lut "" - 8 59 60 @1:13:3
cell 162 lut "" - 4 59 60 @1:13:3
cell 163 lut "" - 8 58 162 @1:13:3
cell 164 lut "" - 1 161 163 @1:13:3
cell 165 lut "" - 1 61 164 @1:13:3
cell 166 lut "" - 8 61 164 @1:13:3
cell 167 lut "" - 1 165 166 @1:13:3
cell 168 lut "" - 1 167 @1:13:3
cell 169 lut "next(later[3])" - 2 168 @1:13:3
cell 170 lut "" - 2 61 164 @1:13:3
cell 171 lut "" - 4 62 170 @1:13:3
cell 172 lut "" - 2 62 170 @1:13:3
cell 173 lut "" - 1 171 172 @1:13:3
cell 174 lut "" - 1 173 @1:13:3
cell 175 lut "next(later[4])" - 2 174 @1:13:3
cell 176 lut "" - 8 61 62 @1:13:3
cell 177 lut "" - 2 176 164 @1:13:3
cell 178 lut "" - 4 63 177 @1:13:3
cell 179 lut "" - 2 63 177 @1:13:3
cell 180 lut "" - 1 178 179 @1:13:3
cell 181 lut "" - 1 180 @1:13:3
cell 182 lut "next(later[5])" - 2 181 @1:13:3
cell 183 lut "next(shown)" - 2 8 @1:11:3
output "y[0]" 15 16 @1:6:10
output "y[1]" 16 28 @1:6:10
output "y[2]" 17 42 @1:6:10
output "y[3]" 18 53 @1:6:10
output "y[4]" 19 55 @1:6:10
output "y[5]" 20 57 @1:6:10

netlist "Unit" 6
region keep_out 1 1 1 1 1 1 1 1 @1:21:22
marks 0 0 0 0 0 0
pin 0 2 1 @1:20:13
marks 1 1 0 1 0 9000 @1:22:16
marks 2 1 0 1 0 9000 @1:22:16
marks 3 1 0 1 0 9000 @1:22:16
marks 4 1 0 1 0 9000 @1:22:16
marks 5 1 0 1 0 9000 @1:22:16
marks 6 1 0 1 0 9000 @1:22:16
marks 7 0 1 0 0 0
marks 8 0 0 1 0 9000 @1:22:16
marks 9 0 0 1 0 9000 @1:22:16
marks 10 0 0 1 0 9000 @1:22:16
marks 11 0 0 1 0 9000 @1:22:16
marks 12 0 0 1 0 9000 @1:22:16
marks 13 0 0 1 0 9000 @1:22:16
marks 14 0 0 1 0 9000 @1:22:16
marks 15 0 0 1 0 0
marks 16 0 0 1 0 0
marks 17 0 0 1 0 0
marks 18 0 0 1 0 0
marks 19 0 0 1 0 0
marks 20 0 0 1 0 0
stimulus ""
activity given "load" 0.05 0.095
cell 0 input "clk" 0 @1:4:9
cell 1 input "a[0]" - @1:5:9
cell 2 input "a[1]" - @1:5:9
cell 3 input "a[2]" - @1:5:9
cell 4 input "b[0]" - @1:5:15
cell 5 input "b[1]" - @1:5:15
cell 6 input "b[2]" - @1:5:15
cell 7 input "load" - @1:5:21
cell 8 input "pick" 7 @1:5:27
cell 9 ff "held[0]" 1 rising 1 none none 31 0 @1:8:7
cell 10 ff "held[1]" 2 rising 0 none none 32 0 @1:8:7
cell 11 ff "held[2]" 3 rising 1 none none 34 0 @1:8:7
cell 12 ff "held[3]" 4 rising 0 none none 36 0 @1:8:7
cell 13 ff "held[4]" 5 rising 0 none none 38 0 @1:8:7
cell 14 ff "held[5]" 6 rising 0 none none 40 0 @1:8:7
cell 15 ff "later[0]" 8 rising 0 none none 22 0 @1:9:7
cell 16 ff "later[1]" 9 rising 0 none none 41 0 @1:9:7
cell 17 ff "later[2]" 10 rising 0 none none 42 0 @1:9:7
cell 18 ff "later[3]" 11 rising 0 none none 43 0 @1:9:7
cell 19 ff "later[4]" 12 rising 0 none none 44 0 @1:9:7
cell 20 ff "later[5]" 13 rising 0 none none 45 0 @1:9:7
cell 21 ff "shown" 14 rising 0 none none 8 0 @1:10:7
cell 22 lut "next(later[0])" - 1 9 @1:13:3
cell 23 lut "y[0]" - f066 1 4 15 21 @1:14:3
cell 24 lut "y[1]" - ffff0000936c936c 1 2 4 5 16 21 @1:14:3
cell 25 lut "" - 137f 1 2 4 5 @1:14:3
cell 26 lut "y[2]" - f066f099 3 6 17 21 25 @1:14:3
cell 27 lut "" - 0103070f1f3f7fff 1 2 3 4 5 6 @1:14:3
cell 28 lut "y[3]" - 8b 18 21 27 @1:14:3
cell 29 lut "y[4]" - 8 19 21 @1:14:3
cell 30 lut "y[5]" - 8 20 21 @1:14:3
cell 31 lut "next(held[0])" - 8f80 1 4 7 9 @1:12:3
cell 32 lut "next(held[1])" - 6ac0ffff6ac00000 1 2 4 5 7 10 @1:12:3
cell 33 lut "" - e199a5554b330fff 1 2 3 4 5 6 @1:12:3
cell 34 lut "next(held[2])" - 4e 7 11 33 @1:12:3
cell 35 lut "" - ab4b9333c70fffff 1 2 3 4 5 6 @1:12:3
cell 36 lut "next(held[3])" - 4e 7 12 35 @1:12:3
cell 37 lut "" - 67c78f0f3fffffff 1 2 3 4 5 6 @1:12:3
cell 38 lut "next(held[4])" - 4e 7 13 37 @1:12:3
cell 39 lut "" - 1f3f7fffffffffff 1 2 3 4 5 6 @1:12:3
cell 40 lut "next(held[5])" - 4e 7 14 39 @1:12:3
cell 41 lut "next(later[1])" - 9 9 10 @1:13:3
cell 42 lut "next(later[2])" - 1e 9 10 11 @1:13:3
cell 43 lut "next(later[3])" - 1fe0 9 10 11 12 @1:13:3
cell 44 lut "next(later[4])" - 1fffe000 9 10 11 12 13 @1:13:3
cell 45 lut "next(later[5])" - 1fffffffe0000000 9 10 11 12 13 14 @1:13:3
output "y[0]" 15 23 @1:6:10
output "y[1]" 16 24 @1:6:10
output "y[2]" 17 26 @1:6:10
output "y[3]" 18 28 @1:6:10
output "y[4]" 19 29 @1:6:10
output "y[5]" 20 30 @1:6:10
derived 150
cut 28 2 5 16 22
cut 38 2 3 5 6 17 22
cut 44 2 3 5 6
cut 50 4 7 18 22 44
cut 56 2 3 4 5 6 7
cut 59 19 22 56
cut 60 20 22
cut 61 21 22
cut 64 2 5 8 10
cut 72 2 3 5 6 8 11
cut 85 2 3 4 5 6 7
cut 87 8 12 85
cut 103 2 3 4 5 6 7
cut 105 8 13 103
cut 116 2 3 4 5 6 7
cut 118 8 14 116
cut 123 2 3 4 5 6 7
cut 125 8 15 123
cut 128 10 11
cut 133 10 11 12
cut 140 10 11 12 13
cut 144 10 11 12 13 14
cut 149 10 11 12 13 14 15

end
