R"verilog(
// A user's block has no reset, so `hold` stops its clock instead, and never cuts a pulse short.
module fabric_block_clock (
    input  wire hold,
    input  wire clock,
    output wire gated
);
  reg passing;

  /* verilator lint_off LATCH */
  always @* if (!clock) passing = !hold;
  /* verilator lint_on LATCH */

  assign gated = clock && passing;
endmodule
)verilog"
