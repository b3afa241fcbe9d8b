R"verilog(
// Select 0 is off and drives 0, and i + 1 picks input i. A select past the last input is off too.
module fabric_mux #(
    parameter INPUTS = 2
) (
    input  wire [            INPUTS-1:0] in,
    input  wire [$clog2(INPUTS + 1)-1:0] select,
    output wire                          out
);
  localparam CHOICES = 1 << $clog2(INPUTS + 1);

  wire [CHOICES-1:0] choices = {{(CHOICES - 1 - INPUTS) {1'b0}}, in, 1'b0};
  assign out = choices[select];
endmodule

module fabric_pad (
    input  wire hold,
    input  wire is_output,@PORTS@
    input  wire from_fabric,
    output wire to_fabric,
    input  wire pad_in,
    output wire pad_out,
    output wire pad_oe
);
  assign pad_oe = is_output@ENABLED@ && !hold;
  assign pad_out = from_fabric && pad_oe;
  assign to_fabric = pad_in;
endmodule
)verilog"
