R"verilog(  // Mode m has 1 << m products side by side, each of WIDTH >> m bits by as many.
  localparam WIDTH = @WIDTH@, MODES = @MODES@;
  /* verilator lint_off WIDTH */

  wire [WIDTH-1:0] left, right;
  wire [2*WIDTH*MODES-1:0] products;
  wire [2*WIDTH-1:0] product = mode < MODES ? products[2*WIDTH*mode+:2*WIDTH] : 0;

  genvar m, s;
  generate
    for (m = 0; m < MODES; m = m + 1) begin : modes
      localparam BITS = WIDTH >> m;
      for (s = 0; s < 1 << m; s = s + 1) begin : slots
        wire [BITS-1:0] x = mode == m ? left[BITS*s+:BITS] : 0;
        wire [BITS-1:0] y = mode == m ? right[BITS*s+:BITS] : 0;
        assign products[2*(WIDTH*m+BITS*s)+:2*BITS] =
            {{BITS{signed_a[s] && x[BITS-1]}}, x} * {{BITS{signed_b[s] && y[BITS-1]}}, y};
      end
    end
  endgenerate
@REGISTERS@  /* verilator lint_on WIDTH */
)verilog"
