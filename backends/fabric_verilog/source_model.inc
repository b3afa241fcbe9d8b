R"verilog(
// The design as it was read, before any pass.
module fabric_tb_source (
    input  wire reset,
    input  wire [@INPUTS@:0] in,
    output wire [@OUTPUTS@:0] out
);
  // The source may leave an input, or the reset, unread.
  wire unused = &{reset, in};
  assign out[@OUTPUTS@] = 0;

  /* verilator lint_off UNUSEDSIGNAL */
@NETS@
@CELLS@  /* verilator lint_on UNUSEDSIGNAL */
endmodule
)verilog"
