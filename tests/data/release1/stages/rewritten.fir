fabc-ir 1
seed 1
passes "map" "guard"
file 0 "<--emit>"
file 1 "guarded.fab"
file 2 "<--passes>"
file 3 "std/fabrics/k6_n10.fab"
file 4 "std/tech/n45.toml"
file 5 "<-D%20bits>"

| fabric k6_n10 {
|   size = auto;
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
|     channel_width = auto;
|     switch_box = wilton;
|     passing_turns = 85%;
|     fc_in = 15%;
|     fc_out = 15%;
|     wire_switch { delay = 58 ps; resistance = 551 ohm; c_in = 0.77 fF; c_out = 4 fF; }
|     pin_switch { delay = 72.47 ps; resistance = 2231.5 ohm; c_in = 1.47 fF; c_out = 0 fF; }
|     segment quad { length = 4; share = 100%; resistance = 101 ohm; capacitance = 22.5 fF; }
|   }
| }

netlist "MultiplyOrAdd" 0
cell 0 input "clk" - @1:7:9
cell 1 input "a[0]" - @1:8:9
cell 2 input "a[1]" - @1:8:9
cell 3 input "a[2]" - @1:8:9
cell 4 input "a[3]" - @1:8:9
cell 5 input "a[4]" - @1:8:9
cell 6 input "b[0]" - @1:8:18
cell 7 input "b[1]" - @1:8:18
cell 8 input "b[2]" - @1:8:18
cell 9 input "b[3]" - @1:8:18
cell 10 input "b[4]" - @1:8:18
cell 11 input "op[0]" - @1:8:27
cell 12 input "op[1]" - @1:8:27
cell 13 input "op[2]" - @1:8:27
cell 14 lut "result[0]" - 2 25 @1:15:3
cell 15 lut "result[1]" - 2 26 @1:15:3
cell 16 lut "result[2]" - 2 27 @1:15:3
cell 17 lut "result[3]" - 2 28 @1:15:3
cell 18 lut "result[4]" - 2 29 @1:15:3
cell 19 lut "result[5]" - 2 30 @1:15:3
cell 20 lut "result[6]" - 2 31 @1:15:3
cell 21 lut "result[7]" - 2 32 @1:15:3
cell 22 lut "result[8]" - 2 33 @1:15:3
cell 23 lut "result[9]" - 2 34 @1:15:3
cell 24 ff "multiply" - rising 0 none none 37 0 @1:11:7
cell 25 ff "value[0]" - rising 0 none none 46 0 @1:12:7
cell 26 ff "value[1]" - rising 0 none none 62 0 @1:12:7
cell 27 ff "value[2]" - rising 0 none none 88 0 @1:12:7
cell 28 ff "value[3]" - rising 0 none none 128 0 @1:12:7
cell 29 ff "value[4]" - rising 0 none none 174 0 @1:12:7
cell 30 ff "value[5]" - rising 0 none none 221 0 @1:12:7
cell 31 ff "value[6]" - rising 0 none none 254 0 @1:12:7
cell 32 ff "value[7]" - rising 0 none none 281 0 @1:12:7
cell 33 ff "value[8]" - rising 0 none none 295 0 @1:12:7
cell 34 ff "value[9]" - rising 0 none none 303 0 @1:12:7
cell 35 lut "" - 8 11 12 @1:13:3
cell 36 lut "" - 8 13 35 @1:13:3
cell 37 lut "next(multiply)" - 2 36 @1:13:3
cell 38 lut "" - 4 1 6 @1:14:3
cell 39 lut "" - 2 1 6 @1:14:3
cell 40 lut "" - 1 38 39 @1:14:3
cell 41 lut "" - 1 24 40 @1:14:3
cell 42 lut "" - 8 1 6 @1:14:3
cell 43 lut "" - 8 24 42 @1:14:3
cell 44 lut "" - 1 41 43 @1:14:3
cell 45 lut "" - 1 44 @1:14:3
cell 46 lut "next(value[0])" - 2 45 @1:14:3
cell 47 lut "" - 4 2 7 @1:14:3
cell 48 lut "" - 2 2 7 @1:14:3
cell 49 lut "" - 1 47 48 @1:14:3
cell 50 lut "" - 8 42 49 @1:14:3
cell 51 lut "" - 1 42 49 @1:14:3
cell 52 lut "" - 1 50 51 @1:14:3
cell 53 lut "" - 1 24 52 @1:14:3
cell 54 lut "" - 8 1 7 @1:14:3
cell 55 lut "" - 8 2 6 @1:14:3
cell 56 lut "" - 4 54 55 @1:14:3
cell 57 lut "" - 2 54 55 @1:14:3
cell 58 lut "" - 1 56 57 @1:14:3
cell 59 lut "" - 2 24 58 @1:14:3
cell 60 lut "" - 1 53 59 @1:14:3
cell 61 lut "" - 1 60 @1:14:3
cell 62 lut "next(value[1])" - 2 61 @1:14:3
cell 63 lut "" - 4 3 8 @1:14:3
cell 64 lut "" - 2 3 8 @1:14:3
cell 65 lut "" - 1 63 64 @1:14:3
cell 66 lut "" - 8 2 7 @1:14:3
cell 67 lut "" - 2 42 49 @1:14:3
cell 68 lut "" - 1 66 67 @1:14:3
cell 69 lut "" - 2 65 68 @1:14:3
cell 70 lut "" - 4 65 68 @1:14:3
cell 71 lut "" - 1 69 70 @1:14:3
cell 72 lut "" - 1 24 71 @1:14:3
cell 73 lut "" - 8 3 6 @1:14:3
cell 74 lut "" - 8 1 8 @1:14:3
cell 75 lut "" - 4 74 66 @1:14:3
cell 76 lut "" - 2 74 66 @1:14:3
cell 77 lut "" - 1 75 76 @1:14:3
cell 78 lut "" - 8 73 77 @1:14:3
cell 79 lut "" - 1 73 77 @1:14:3
cell 80 lut "" - 1 78 79 @1:14:3
cell 81 lut "" - 8 54 55 @1:14:3
cell 82 lut "" - 8 80 81 @1:14:3
cell 83 lut "" - 1 80 81 @1:14:3
cell 84 lut "" - 1 82 83 @1:14:3
cell 85 lut "" - 2 24 84 @1:14:3
cell 86 lut "" - 1 72 85 @1:14:3
cell 87 lut "" - 1 86 @1:14:3
cell 88 lut "next(value[2])" - 2 87 @1:14:3
cell 89 lut "" - 4 4 9 @1:14:3
cell 90 lut "" - 2 4 9 @1:14:3
cell 91 lut "" - 1 89 90 @1:14:3
cell 92 lut "" - 8 3 8 @1:14:3
cell 93 lut "" - 2 66 65 @1:14:3
cell 94 lut "" - 1 92 93 @1:14:3
cell 95 lut "" - 1 49 65 @1:14:3
cell 96 lut "" - 8 42 95 @1:14:3
cell 97 lut "" - 2 94 96 @1:14:3
cell 98 lut "" - 2 91 97 @1:14:3
cell 99 lut "" - 4 91 97 @1:14:3
cell 100 lut "" - 1 98 99 @1:14:3
cell 101 lut "" - 1 24 100 @1:14:3
cell 102 lut "" - 8 3 7 @1:14:3
cell 103 lut "" - 8 1 9 @1:14:3
cell 104 lut "" - 8 2 8 @1:14:3
cell 105 lut "" - 4 103 104 @1:14:3
cell 106 lut "" - 2 103 104 @1:14:3
cell 107 lut "" - 1 105 106 @1:14:3
cell 108 lut "" - 8 102 107 @1:14:3
cell 109 lut "" - 1 102 107 @1:14:3
cell 110 lut "" - 1 108 109 @1:14:3
cell 111 lut "" - 8 4 6 @1:14:3
cell 112 lut "" - 8 74 77 @1:14:3
cell 113 lut "" - 2 73 77 @1:14:3
cell 114 lut "" - 1 112 113 @1:14:3
cell 115 lut "" - 1 111 114 @1:14:3
cell 116 lut "" - 8 111 114 @1:14:3
cell 117 lut "" - 1 115 116 @1:14:3
cell 118 lut "" - 4 110 117 @1:14:3
cell 119 lut "" - 2 110 117 @1:14:3
cell 120 lut "" - 1 118 119 @1:14:3
cell 121 lut "" - 4 80 81 @1:14:3
cell 122 lut "" - 8 120 121 @1:14:3
cell 123 lut "" - 1 120 121 @1:14:3
cell 124 lut "" - 1 122 123 @1:14:3
cell 125 lut "" - 2 24 124 @1:14:3
cell 126 lut "" - 1 101 125 @1:14:3
cell 127 lut "" - 1 126 @1:14:3
cell 128 lut "next(value[3])" - 2 127 @1:14:3
cell 129 lut "" - 4 5 10 @1:14:3
cell 130 lut "" - 2 5 10 @1:14:3
cell 131 lut "" - 1 129 130 @1:14:3
cell 132 lut "" - 8 4 9 @1:14:3
cell 133 lut "" - 1 91 97 @1:14:3
cell 134 lut "" - 1 132 133 @1:14:3
cell 135 lut "" - 2 131 134 @1:14:3
cell 136 lut "" - 4 131 134 @1:14:3
cell 137 lut "" - 1 135 136 @1:14:3
cell 138 lut "" - 1 24 137 @1:14:3
cell 139 lut "" - 8 111 117 @1:14:3
cell 140 lut "" - 1 110 117 @1:14:3
cell 141 lut "" - 1 139 140 @1:14:3
cell 142 lut "" - 8 1 10 @1:14:3
cell 143 lut "" - 8 2 9 @1:14:3
cell 144 lut "" - 4 142 143 @1:14:3
cell 145 lut "" - 2 142 143 @1:14:3
cell 146 lut "" - 1 144 145 @1:14:3
cell 147 lut "" - 8 92 146 @1:14:3
cell 148 lut "" - 1 92 146 @1:14:3
cell 149 lut "" - 1 147 148 @1:14:3
cell 150 lut "" - 8 103 107 @1:14:3
cell 151 lut "" - 2 102 107 @1:14:3
cell 152 lut "" - 1 150 151 @1:14:3
cell 153 lut "" - 8 4 7 @1:14:3
cell 154 lut "" - 8 5 6 @1:14:3
cell 155 lut "" - 4 153 154 @1:14:3
cell 156 lut "" - 2 153 154 @1:14:3
cell 157 lut "" - 1 155 156 @1:14:3
cell 158 lut "" - 4 152 157 @1:14:3
cell 159 lut "" - 2 152 157 @1:14:3
cell 160 lut "" - 1 158 159 @1:14:3
cell 161 lut "" - 2 149 160 @1:14:3
cell 162 lut "" - 4 149 160 @1:14:3
cell 163 lut "" - 1 161 162 @1:14:3
cell 164 lut "" - 4 141 163 @1:14:3
cell 165 lut "" - 2 141 163 @1:14:3
cell 166 lut "" - 1 164 165 @1:14:3
cell 167 lut "" - 4 120 121 @1:14:3
cell 168 lut "" - 8 166 167 @1:14:3
cell 169 lut "" - 1 166 167 @1:14:3
cell 170 lut "" - 1 168 169 @1:14:3
cell 171 lut "" - 2 24 170 @1:14:3
cell 172 lut "" - 1 138 171 @1:14:3
cell 173 lut "" - 1 172 @1:14:3
cell 174 lut "next(value[4])" - 2 173 @1:14:3
cell 175 lut "" - 8 5 10 @1:14:3
cell 176 lut "" - 2 132 131 @1:14:3
cell 177 lut "" - 1 175 176 @1:14:3
cell 178 lut "" - 1 91 131 @1:14:3
cell 179 lut "" - 2 178 97 @1:14:3
cell 180 lut "" - 2 177 179 @1:14:3
cell 181 lut "" - 1 24 180 @1:14:3
cell 182 lut "" - 4 149 163 @1:14:3
cell 183 lut "" - 1 141 163 @1:14:3
cell 184 lut "" - 1 182 183 @1:14:3
cell 185 lut "" - 8 153 157 @1:14:3
cell 186 lut "" - 1 152 157 @1:14:3
cell 187 lut "" - 1 185 186 @1:14:3
cell 188 lut "" - 8 4 8 @1:14:3
cell 189 lut "" - 8 2 10 @1:14:3
cell 190 lut "" - 8 3 9 @1:14:3
cell 191 lut "" - 4 189 190 @1:14:3
cell 192 lut "" - 2 189 190 @1:14:3
cell 193 lut "" - 1 191 192 @1:14:3
cell 194 lut "" - 8 188 193 @1:14:3
cell 195 lut "" - 1 188 193 @1:14:3
cell 196 lut "" - 1 194 195 @1:14:3
cell 197 lut "" - 8 5 7 @1:14:3
cell 198 lut "" - 8 142 146 @1:14:3
cell 199 lut "" - 2 92 146 @1:14:3
cell 200 lut "" - 1 198 199 @1:14:3
cell 201 lut "" - 1 197 200 @1:14:3
cell 202 lut "" - 8 197 200 @1:14:3
cell 203 lut "" - 1 201 202 @1:14:3
cell 204 lut "" - 4 196 203 @1:14:3
cell 205 lut "" - 2 196 203 @1:14:3
cell 206 lut "" - 1 204 205 @1:14:3
cell 207 lut "" - 2 187 206 @1:14:3
cell 208 lut "" - 4 187 206 @1:14:3
cell 209 lut "" - 1 207 208 @1:14:3
cell 210 lut "" - 4 184 209 @1:14:3
cell 211 lut "" - 2 184 209 @1:14:3
cell 212 lut "" - 1 210 211 @1:14:3
cell 213 lut "" - 1 120 166 @1:14:3
cell 214 lut "" - 8 121 213 @1:14:3
cell 215 lut "" - 8 212 214 @1:14:3
cell 216 lut "" - 1 212 214 @1:14:3
cell 217 lut "" - 1 215 216 @1:14:3
cell 218 lut "" - 2 24 217 @1:14:3
cell 219 lut "" - 1 181 218 @1:14:3
cell 220 lut "" - 1 219 @1:14:3
cell 221 lut "next(value[5])" - 2 220 @1:14:3
cell 222 lut "" - 4 187 209 @1:14:3
cell 223 lut "" - 1 184 209 @1:14:3
cell 224 lut "" - 1 222 223 @1:14:3
cell 225 lut "" - 8 197 203 @1:14:3
cell 226 lut "" - 1 196 203 @1:14:3
cell 227 lut "" - 1 225 226 @1:14:3
cell 228 lut "" - 8 189 193 @1:14:3
cell 229 lut "" - 2 188 193 @1:14:3
cell 230 lut "" - 1 228 229 @1:14:3
cell 231 lut "" - 8 5 8 @1:14:3
cell 232 lut "" - 8 3 10 @1:14:3
cell 233 lut "" - 4 232 132 @1:14:3
cell 234 lut "" - 2 232 132 @1:14:3
cell 235 lut "" - 1 233 234 @1:14:3
cell 236 lut "" - 8 231 235 @1:14:3
cell 237 lut "" - 1 231 235 @1:14:3
cell 238 lut "" - 1 236 237 @1:14:3
cell 239 lut "" - 2 230 238 @1:14:3
cell 240 lut "" - 4 230 238 @1:14:3
cell 241 lut "" - 1 239 240 @1:14:3
cell 242 lut "" - 4 227 241 @1:14:3
cell 243 lut "" - 2 227 241 @1:14:3
cell 244 lut "" - 1 242 243 @1:14:3
cell 245 lut "" - 4 224 244 @1:14:3
cell 246 lut "" - 2 224 244 @1:14:3
cell 247 lut "" - 1 245 246 @1:14:3
cell 248 lut "" - 4 212 213 @1:14:3
cell 249 lut "" - 8 121 248 @1:14:3
cell 250 lut "" - 8 247 249 @1:14:3
cell 251 lut "" - 1 247 249 @1:14:3
cell 252 lut "" - 1 250 251 @1:14:3
cell 253 lut "" - 2 24 252 @1:14:3
cell 254 lut "next(value[6])" - 2 253 @1:14:3
cell 255 lut "" - 4 230 241 @1:14:3
cell 256 lut "" - 1 227 241 @1:14:3
cell 257 lut "" - 1 255 256 @1:14:3
cell 258 lut "" - 8 232 235 @1:14:3
cell 259 lut "" - 2 231 235 @1:14:3
cell 260 lut "" - 1 258 259 @1:14:3
cell 261 lut "" - 8 4 10 @1:14:3
cell 262 lut "" - 8 5 9 @1:14:3
cell 263 lut "" - 4 261 262 @1:14:3
cell 264 lut "" - 2 261 262 @1:14:3
cell 265 lut "" - 1 263 264 @1:14:3
cell 266 lut "" - 4 260 265 @1:14:3
cell 267 lut "" - 2 260 265 @1:14:3
cell 268 lut "" - 1 266 267 @1:14:3
cell 269 lut "" - 4 257 268 @1:14:3
cell 270 lut "" - 2 257 268 @1:14:3
cell 271 lut "" - 1 269 270 @1:14:3
cell 272 lut "" - 1 224 244 @1:14:3
cell 273 lut "" - 1 212 247 @1:14:3
cell 274 lut "" - 8 213 273 @1:14:3
cell 275 lut "" - 8 121 274 @1:14:3
cell 276 lut "" - 1 272 275 @1:14:3
cell 277 lut "" - 2 271 276 @1:14:3
cell 278 lut "" - 4 271 276 @1:14:3
cell 279 lut "" - 1 277 278 @1:14:3
cell 280 lut "" - 2 24 279 @1:14:3
cell 281 lut "next(value[7])" - 2 280 @1:14:3
cell 282 lut "" - 8 261 265 @1:14:3
cell 283 lut "" - 1 260 265 @1:14:3
cell 284 lut "" - 1 282 283 @1:14:3
cell 285 lut "" - 1 175 284 @1:14:3
cell 286 lut "" - 8 175 284 @1:14:3
cell 287 lut "" - 1 285 286 @1:14:3
cell 288 lut "" - 1 257 268 @1:14:3
cell 289 lut "" - 1 271 276 @1:14:3
cell 290 lut "" - 1 288 289 @1:14:3
cell 291 lut "" - 2 287 290 @1:14:3
cell 292 lut "" - 4 287 290 @1:14:3
cell 293 lut "" - 1 291 292 @1:14:3
cell 294 lut "" - 2 24 293 @1:14:3
cell 295 lut "next(value[8])" - 2 294 @1:14:3
cell 296 lut "" - 2 175 284 @1:14:3
cell 297 lut "" - 2 288 287 @1:14:3
cell 298 lut "" - 1 296 297 @1:14:3
cell 299 lut "" - 1 271 287 @1:14:3
cell 300 lut "" - 2 299 276 @1:14:3
cell 301 lut "" - 2 298 300 @1:14:3
cell 302 lut "" - 2 24 301 @1:14:3
cell 303 lut "next(value[9])" - 2 302 @1:14:3
output "result[0]" - 14 @1:9:10
output "result[1]" - 15 @1:9:10
output "result[2]" - 16 @1:9:10
output "result[3]" - 17 @1:9:10
output "result[4]" - 18 @1:9:10
output "result[5]" - 19 @1:9:10
output "result[6]" - 20 @1:9:10
output "result[7]" - 21 @1:9:10
output "result[8]" - 22 @1:9:10
output "result[9]" - 23 @1:9:10

netlist "MultiplyOrAdd" 6
cell 0 input "clk" - @1:7:9
cell 1 input "a[0]" - @1:8:9
cell 2 input "a[1]" - @1:8:9
cell 3 input "a[2]" - @1:8:9
cell 4 input "a[3]" - @1:8:9
cell 5 input "a[4]" - @1:8:9
cell 6 input "b[0]" - @1:8:18
cell 7 input "b[1]" - @1:8:18
cell 8 input "b[2]" - @1:8:18
cell 9 input "b[3]" - @1:8:18
cell 10 input "b[4]" - @1:8:18
cell 11 input "op[0]" - @1:8:27
cell 12 input "op[1]" - @1:8:27
cell 13 input "op[2]" - @1:8:27
cell 14 ff "multiply" - rising 0 none none 25 0 @1:11:7
cell 15 ff "value[0]" - rising 0 none none 26 0 @1:12:7
cell 16 ff "value[1]" - rising 0 none none 27 0 @1:12:7
cell 17 ff "value[2]" - rising 0 none none 30 0 @1:12:7
cell 18 ff "value[3]" - rising 0 none none 37 0 @1:12:7
cell 19 ff "value[4]" - rising 0 none none 45 0 @1:12:7
cell 20 ff "value[5]" - rising 0 none none 54 0 @1:12:7
cell 21 ff "value[6]" - rising 0 none none 59 0 @1:12:7
cell 22 ff "value[7]" - rising 0 none none 63 0 @1:12:7
cell 23 ff "value[8]" - rising 0 none none 65 0 @1:12:7
cell 24 ff "value[9]" - rising 0 none none 67 0 @1:12:7
cell 25 lut "next(multiply)" - 80 11 12 13 @1:13:3
cell 26 lut "next(value[0])" - 86 1 6 14 @1:14:3
cell 27 lut "next(value[1])" - 6ac0936c 1 2 6 7 14 @1:14:3
cell 28 lut "" - 137f 1 2 6 7 @1:14:3
cell 29 lut "" - e199a5554b330fff 1 2 3 6 7 8 @1:14:3
cell 30 lut "next(value[2])" - 0609f6f9 3 8 14 28 29 @1:14:3
cell 31 lut "" - 0103070f1f3f7fff 1 2 3 6 7 8 @1:14:3
cell 32 lut "" - 6999a555c3330fff 1 2 3 7 8 9 @1:14:3
cell 33 lut "" - 8 4 6 @1:14:3
cell 34 lut "" - 17775fff3fffffff 1 2 3 6 7 8 @1:14:3
cell 35 lut "" - 69 32 33 34 @1:14:3
cell 36 lut "" - 8000000008000000 1 2 3 6 7 8 @1:14:3
cell 37 lut "next(value[3])" - f6f906090609f6f9 4 9 14 31 35 36 @1:14:3
cell 38 lut "" - 71 4 9 31 @1:14:3
cell 39 lut "" - 6999a555c3330fff 1 2 3 8 9 10 @1:14:3
cell 40 lut "" - 17775fff3fffffff 1 2 3 7 8 9 @1:14:3
cell 41 lut "" - 8 4 7 @1:14:3
cell 42 lut "" - 953f 4 5 6 7 @1:14:3
cell 43 lut "" - 96 39 40 42 @1:14:3
cell 44 lut "" - 24b2db4d 32 33 34 36 43 @1:14:3
cell 45 lut "next(value[4])" - 0609f6f9 5 10 14 38 44 @1:14:3
cell 46 lut "" - 137f0137 4 5 9 10 31 @1:14:3
cell 47 lut "" - ffb2b200b200ffb2 32 33 34 39 40 42 @1:14:3
cell 48 lut "" - 3a 40 41 42 @1:14:3
cell 49 lut "" - 6999a555c3330fff 2 3 4 8 9 10 @1:14:3
cell 50 lut "" - 8 5 7 @1:14:3
cell 51 lut "" - 17775fff3fffffff 1 2 3 8 9 10 @1:14:3
cell 52 lut "" - c53a3ac53ac5c53a 40 41 42 49 50 51 @1:14:3
cell 53 lut "" - 0492920492040492 32 33 34 39 40 42 @1:14:3
cell 54 lut "next(value[5])" - 8d27278d05afaf05 14 36 46 47 52 53 @1:14:3
cell 55 lut "" - 17775fff3fffffff 2 3 4 8 9 10 @1:14:3
cell 56 lut "" - 6999a555c3330fff 3 4 5 8 9 10 @1:14:3
cell 57 lut "" - b24d4db2 49 50 51 55 56 @1:14:3
cell 58 lut "" - d244f0cc2dbb0f33 36 47 48 52 53 57 @1:14:3
cell 59 lut "next(value[6])" - 2 14 58 @1:14:3
cell 60 lut "" - ffb2b200 49 50 51 55 56 @1:14:3
cell 61 lut "" - 2b4b9333cf0fffff 3 4 5 8 9 10 @1:14:3
cell 62 lut "" - fdffffffd044f0cc 36 47 48 52 53 57 @1:14:3
cell 63 lut "next(value[7])" - 2882 14 60 61 62 @1:14:3
cell 64 lut "" - e7c78f0f3fffffff 3 4 5 8 9 10 @1:14:3
cell 65 lut "next(value[8])" - 022aa880 14 60 61 62 64 @1:14:3
cell 66 lut "" - e0c0800000000000 3 4 5 8 9 10 @1:14:3
cell 67 lut "next(value[9])" - aaaaaaaa0000022a 14 60 61 62 64 66 @1:14:3
output "result[0]" - 15 @1:9:10
output "result[1]" - 16 @1:9:10
output "result[2]" - 17 @1:9:10
output "result[3]" - 18 @1:9:10
output "result[4]" - 19 @1:9:10
output "result[5]" - 20 @1:9:10
output "result[6]" - 21 @1:9:10
output "result[7]" - 22 @1:9:10
output "result[8]" - 23 @1:9:10
output "result[9]" - 24 @1:9:10
derived 278
cut 27 12 13 14
cut 34 2 7 15
cut 48 2 3 7 8 15
cut 54 2 3 7 8
cut 70 2 3 4 7 8 9
cut 72 4 9 15 54 70
cut 81 2 3 4 7 8 9
cut 94 2 3 4 8 9 10
cut 95 5 7
cut 98 2 3 4 7 8 9
cut 104 94 95 98
cut 105 2 3 4 7 8 9
cut 110 5 10 15 81 104 105
cut 116 5 10 81
cut 131 2 3 4 9 10 11
cut 134 2 3 4 8 9 10
cut 135 5 8
cut 139 5 6 7 8
cut 145 131 134 139
cut 152 94 95 98 105 145
cut 154 6 11 15 116 152
cut 160 5 6 10 11 81
cut 164 94 95 98 131 134 139
cut 167 134 135 139
cut 176 3 4 5 9 10 11
cut 177 6 8
cut 180 2 3 4 9 10 11
cut 189 134 135 139 176 177 180
cut 193 94 95 98 131 134 139
cut 199 15 105 160 164 189 193
cut 208 3 4 5 9 10 11
cut 216 4 5 6 9 10 11
cut 222 176 177 180 208 216
cut 230 105 164 167 189 193 222
cut 231 15 230
cut 234 176 177 180 208 216
cut 245 4 5 6 9 10 11
cut 253 105 164 167 189 193 222
cut 257 15 234 245 253
cut 263 4 5 6 9 10 11
cut 270 15 234 245 253 263
cut 271 4 5 6 9 10 11
cut 277 15 234 245 253 263 271

netlist "MultiplyOrAdd" 6
cell 0 input "clk" - @1:7:9
cell 1 input "a[0]" - @1:8:9
cell 2 input "a[1]" - @1:8:9
cell 3 input "a[2]" - @1:8:9
cell 4 input "a[3]" - @1:8:9
cell 5 input "a[4]" - @1:8:9
cell 6 input "b[0]" - @1:8:18
cell 7 input "b[1]" - @1:8:18
cell 8 input "b[2]" - @1:8:18
cell 9 input "b[3]" - @1:8:18
cell 10 input "b[4]" - @1:8:18
cell 11 input "op[0]" - @1:8:27
cell 12 input "op[1]" - @1:8:27
cell 13 input "op[2]" - @1:8:27
cell 14 ff "multiply" - rising 0 none none 25 0 @1:11:7
cell 15 ff "value[0]" - rising 0 none none 26 0 @1:12:7
cell 16 ff "value[1]" - rising 0 none none 27 0 @1:12:7
cell 17 ff "value[2]" - rising 0 none none 30 0 @1:12:7
cell 18 ff "value[3]" - rising 0 none none 37 0 @1:12:7
cell 19 ff "value[4]" - rising 0 none none 44 0 @1:12:7
cell 20 ff "value[5]" - rising 0 none none 53 0 @1:12:7
cell 21 ff "value[6]" - rising 0 none none 58 0 @1:12:7
cell 22 ff "value[7]" - rising 0 none none 62 0 @1:12:7
cell 23 ff "value[8]" - rising 0 none none 64 0 @1:12:7
cell 24 ff "value[9]" - rising 0 none none 66 0 @1:12:7
cell 25 lut "next(multiply)" - 80 11 12 13 @1:13:3
cell 26 lut "next(value[0])" - 86 1 6 14 @1:14:3
cell 27 lut "next(value[1])" - 6ac0936c 1 2 6 7 14 @1:14:3
cell 28 lut "" - 137f 1 2 6 7 @1:14:3
cell 29 lut "" - e199a5554b330fff 1 2 3 6 7 8 @1:14:3
cell 30 lut "next(value[2])" - 0609f6f9 3 8 14 28 29 @1:14:3
cell 31 lut "" - 0103070f1f3f7fff 1 2 3 6 7 8 @1:14:3
cell 32 lut "" - 6999a555c3330fff 1 2 3 7 8 9 @1:14:3
cell 33 lut "" - 8 4 6 @1:14:3
cell 34 lut "" - 17775fff3fffffff 1 2 3 6 7 8 @1:14:3
cell 35 lut "" - 69ff 32 33 34 14 @1:14:3
cell 36 lut "" - 8000000008000000 1 2 3 6 7 8 @1:14:3
cell 37 lut "next(value[3])" - f6f906090609f6f9 4 9 14 31 35 36 @1:14:3
cell 38 lut "" - 71 4 9 31 @1:14:3
cell 39 lut "" - 6999a555c3330fff 1 2 3 8 9 10 @1:14:3
cell 40 lut "" - 17775fff3fffffff 1 2 3 7 8 9 @1:14:3
cell 41 lut "" - 953f 4 5 6 7 @1:14:3
cell 42 lut "" - 96ff 39 40 41 14 @1:14:3
cell 43 lut "" - 24b2db4d0400db00 32 33 34 36 42 14 @1:14:3
cell 44 lut "next(value[4])" - 0609f6f9 5 10 14 38 43 @1:14:3
cell 45 lut "" - 71 5 10 38 @1:14:3
cell 46 lut "" - ffb2b200b200ffb2 32 33 34 39 40 41 @1:14:3
cell 47 lut "" - 2eeeffff 40 41 4 7 14 @1:14:3
cell 48 lut "" - 6999a555c3330fff 2 3 4 8 9 10 @1:14:3
cell 49 lut "" - 80 5 7 14 @1:14:3
cell 50 lut "" - 17775fff3fffffff 1 2 3 8 9 10 @1:14:3
cell 51 lut "" - f2e12f1e1ee1e11e 40 41 48 49 50 33 @1:14:3
cell 52 lut "" - 2640108900000000 33 39 40 41 10 36 @1:14:3
cell 53 lut "next(value[5])" - 8d27278d05afaf05 14 36 45 46 51 52 @1:14:3
cell 54 lut "" - 17775fff3fffffff 2 3 4 8 9 10 @1:14:3
cell 55 lut "" - 6999a555c3330fff 3 4 5 8 9 10 @1:14:3
cell 56 lut "" - b25d4df2ffffffff 48 49 50 54 55 14 @1:14:3
cell 57 lut "" - f0cc0fbbf0cc0d33 36 46 47 51 56 40 @1:14:3
cell 58 lut "next(value[6])" - 2 14 57 @1:14:3
cell 59 lut "" - 8eff 54 55 56 14 @1:14:3
cell 60 lut "" - 2b4b9333cf0fffff 3 4 5 8 9 10 @1:14:3
cell 61 lut "" - fffff044ffffff55 36 46 47 51 56 14 @1:14:3
cell 62 lut "next(value[7])" - 2882 14 59 60 61 @1:14:3
cell 63 lut "" - db7fb3ffffffffff 4 5 9 10 60 14 @1:14:3
cell 64 lut "next(value[8])" - 022aa880 14 59 60 61 63 @1:14:3
cell 65 lut "" - 8000 5 10 63 14 @1:14:3
cell 66 lut "next(value[9])" - aaaaaaaa0000022a 14 59 60 61 63 65 @1:14:3
output "result[0]" - 15 @1:9:10
output "result[1]" - 16 @1:9:10
output "result[2]" - 17 @1:9:10
output "result[3]" - 18 @1:9:10
output "result[4]" - 19 @1:9:10
output "result[5]" - 20 @1:9:10
output "result[6]" - 21 @1:9:10
output "result[7]" - 22 @1:9:10
output "result[8]" - 23 @1:9:10
output "result[9]" - 24 @1:9:10
derived 15
cut 0 1
cut 1 0 10 62 6 36 47 48 52 57 14 4294967125 4294963268
cut 2 0 10 58 6 36 47 48 52 57 40 4039904563 4039905211
cut 3 0 10 44 6 32 33 34 36 43 14 67164928 615701325
cut 4 0 10 60 4 55 56 57 14 2399112959
cut 5 0 10 57 6 49 50 51 55 56 14 4294967295 2992459250
cut 6 0 10 53 6 33 39 40 42 10 36 0 641732745
cut 7 0 10 52 6 40 42 49 50 51 33 518119710 4074843934
cut 8 0 10 48 5 40 42 4 7 14 787415039
cut 9 0 10 46 3 5 10 38 1903260017
cut 10 0 10 43 4 39 40 42 14 2533332735
cut 11 0 10 35 4 32 33 34 14 1778346495
cut 12 0 10 66 4 5 10 64 14 2147516416
cut 13 0 10 64 6 4 5 9 10 61 14 4294967295 3682579455
cut 14 0 10 50 3 5 7 14 2155905152

netlist "MultiplyOrAdd" 6
cell 0 input "clk" - @1:7:9
cell 1 input "a[0]" - @1:8:9
cell 2 input "a[1]" - @1:8:9
cell 3 input "a[2]" - @1:8:9
cell 4 input "a[3]" - @1:8:9
cell 5 input "a[4]" - @1:8:9
cell 6 input "b[0]" - @1:8:18
cell 7 input "b[1]" - @1:8:18
cell 8 input "b[2]" - @1:8:18
cell 9 input "b[3]" - @1:8:18
cell 10 input "b[4]" - @1:8:18
cell 11 input "op[0]" - @1:8:27
cell 12 input "op[1]" - @1:8:27
cell 13 input "op[2]" - @1:8:27
cell 14 ff "multiply" - rising 0 none none 25 0 @1:11:7
cell 15 ff "value[0]" - rising 0 none none 26 0 @1:12:7
cell 16 ff "value[1]" - rising 0 none none 27 0 @1:12:7
cell 17 ff "value[2]" - rising 0 none none 36 0 @1:12:7
cell 18 ff "value[3]" - rising 0 none none 43 0 @1:12:7
cell 19 ff "value[4]" - rising 0 none none 50 0 @1:12:7
cell 20 ff "value[5]" - rising 0 none none 59 0 @1:12:7
cell 21 ff "value[6]" - rising 0 none none 64 0 @1:12:7
cell 22 ff "value[7]" - rising 0 none none 68 0 @1:12:7
cell 23 ff "value[8]" - rising 0 none none 70 0 @1:12:7
cell 24 ff "value[9]" - rising 0 none none 73 0 @1:12:7
cell 25 lut "next(multiply)" - 80 11 12 13 @1:13:3
cell 26 lut "next(value[0])" - 86 1 6 14 @1:14:3
cell 27 lut "next(value[1])" - 6ac0936c 1 2 6 7 14 @1:14:3
cell 28 lut "" - 137f 1 2 6 7 @1:14:3
cell 29 lut "" - 8 1 14 @1:14:3
cell 30 lut "" - 8 2 14 @1:14:3
cell 31 lut "" - 8 3 14 @1:14:3
cell 32 lut "" - 8 6 14 @1:14:3
cell 33 lut "" - 8 7 14 @1:14:3
cell 34 lut "" - 8 8 14 @1:14:3
cell 35 lut "" - e199a5554b330fff 29 30 31 32 33 34 @1:14:3
cell 36 lut "next(value[2])" - 0609f6f9 3 8 14 28 35 @1:14:3
cell 37 lut "" - 0103070f1f3f7fff 1 2 3 6 7 8 @1:14:3
cell 38 lut "" - 6999a555c3330fff 1 2 3 7 8 9 @1:14:3
cell 39 lut "" - 80 4 6 14 @1:14:3
cell 40 lut "" - 17775fff3fffffff 1 2 3 6 7 8 @1:14:3
cell 41 lut "" - 69ff 38 39 40 14 @1:14:3
cell 42 lut "" - 8000000008000000 29 30 31 32 33 34 @1:14:3
cell 43 lut "next(value[3])" - f6f906090609f6f9 4 9 14 37 41 42 @1:14:3
cell 44 lut "" - 71 4 9 37 @1:14:3
cell 45 lut "" - 6999a555c3330fff 1 2 3 8 9 10 @1:14:3
cell 46 lut "" - 17775fff3fffffff 1 2 3 7 8 9 @1:14:3
cell 47 lut "" - 953fffff 4 5 6 7 14 @1:14:3
cell 48 lut "" - 96ff 45 46 47 14 @1:14:3
cell 49 lut "" - 44bb00002dd220d0 39 40 42 48 14 41 @1:14:3
cell 50 lut "next(value[4])" - 0609f6f9 5 10 14 44 49 @1:14:3
cell 51 lut "" - 71 5 10 44 @1:14:3
cell 52 lut "" - ffb2b200b200ffb2 38 39 40 45 46 47 @1:14:3
cell 53 lut "" - 80 5 7 14 @1:14:3
cell 54 lut "" - 2eee 46 47 39 53 @1:14:3
cell 55 lut "" - 6999a555c3330fff 2 3 4 8 9 10 @1:14:3
cell 56 lut "" - 17775fff3fffffff 1 2 3 8 9 10 @1:14:3
cell 57 lut "" - f2e12f1e1ee1e11e 46 47 55 53 56 39 @1:14:3
cell 58 lut "" - 000020f0 39 46 42 48 41 @1:14:3
cell 59 lut "next(value[5])" - b1111bb1 14 51 52 57 58 @1:14:3
cell 60 lut "" - 17775fff3fffffff 2 3 4 8 9 10 @1:14:3
cell 61 lut "" - 6999a555c3330fff 3 4 5 8 9 10 @1:14:3
cell 62 lut "" - b25d4df2ffffffff 55 53 56 60 61 14 @1:14:3
cell 63 lut "" - f0cc0fbbf0cc0d33 42 52 54 57 62 46 @1:14:3
cell 64 lut "next(value[6])" - 2 14 63 @1:14:3
cell 65 lut "" - 8eff 60 61 62 14 @1:14:3
cell 66 lut "" - 2b4b9333cf0fffff 3 4 5 8 9 10 @1:14:3
cell 67 lut "" - fffff044 42 52 54 57 62 @1:14:3
cell 68 lut "next(value[7])" - 2882 14 65 66 67 @1:14:3
cell 69 lut "" - db7fb3ffffffffff 4 5 9 10 66 14 @1:14:3
cell 70 lut "next(value[8])" - 13e8 65 66 67 69 @1:14:3
cell 71 lut "" - 8 10 14 @1:14:3
cell 72 lut "" - 80 5 69 71 @1:14:3
cell 73 lut "next(value[9])" - ffff0013 65 66 67 69 72 @1:14:3
output "result[0]" - 15 @1:9:10
output "result[1]" - 16 @1:9:10
output "result[2]" - 17 @1:9:10
output "result[3]" - 18 @1:9:10
output "result[4]" - 19 @1:9:10
output "result[5]" - 20 @1:9:10
output "result[6]" - 21 @1:9:10
output "result[7]" - 22 @1:9:10
output "result[8]" - 23 @1:9:10
output "result[9]" - 24 @1:9:10
derived 10
cut 0 1
cut 1 1 14 67 2 1 14 2290649224 68 2 2 14 2290649224 69 2 3 14 2290649224 70 2 6 14 2290649224 71 2 7 14 2290649224 72 2 8 14 2290649224 29 6 67 68 69 70 71 72 1261637631 3784942933 33 3 4 6 14 2155905152 36 6 67 68 69 70 71 72 134217728 2147483648 41 5 4 5 6 7 14 2503999487 49 3 5 7 14 2155905152 47 5 40 41 4 7 14 787415039 73 2 10 14 2290649224 52 6 33 39 40 41 73 36 0 641732745 63 6 4 5 9 10 60 14 4294967295 3682579455 65 4 5 10 63 14 2147516416
cut 2 0 10 66 5 59 60 61 63 65 4294901779
cut 3 0 10 64 4 59 60 61 63 333976552
cut 4 0 10 53 5 14 45 46 51 52 2970688433
cut 5 0 10 65 3 5 63 73 2155905152
cut 6 0 10 61 5 36 46 47 51 56 4294963268
cut 7 0 10 52 5 33 40 36 42 35 8432
cut 8 0 10 43 6 33 34 36 42 14 35 768745680 1153105920
cut 9 0 10 47 4 40 41 33 49 787361518

end
