R"verilog(  // Mode m has WORDS << m words of WIDTH >> m bits. Each port keeps its changes in a bank of
  // its own, so no register has two clocks. A row is its initial contents, exclusive-or those
  // changes, and `hold` only has to forget which rows have any.
  localparam WORDS = @WORDS@, WIDTH = @WIDTH@, LANE = @LANE@;
  /* verilator lint_off WIDTH */
  /* verilator lint_off UNUSEDSIGNAL */

  wire held;
  assign `FABRIC_RESET_DELAY held = hold;
  wire [WIDTH-1:0] in_word = ~({WIDTH{1'b1}} << (WIDTH >> mode));
  genvar b;
@PORTS@@WRITES@
  /* verilator lint_on UNUSEDSIGNAL */
  /* verilator lint_on WIDTH */
)verilog"
