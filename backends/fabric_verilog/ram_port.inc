R"verilog(
  reg [WIDTH-1:0] bank@N@[0:WORDS-1];
  reg [WORDS-1:0] changed@N@;
  reg [WIDTH-1:0] latest@N@;
  assign out@N@ = latest@N@;

  wire active@N@ = clock@N@ ^ falling_edge[@N@];
  wire [@ROW_TOP@:0] row@N@ = address@N@ >> mode;
  wire [31:0] shift@N@ = (address@N@ & ~(~32'b0 << mode)) * (WIDTH >> mode);
  wire [WIDTH-1:0] enabled@N@;
  wire [WIDTH-1:0] mask@N@ = (enabled@N@ & in_word) << shift@N@;

  generate
    for (b = 0; b < WIDTH; b = b + 1) begin : lanes@N@
      assign enabled@N@[b] = write@N@[b/LANE];
    end
    if (PRELOADED) begin : at_power_on@N@
      initial changed@N@ = 0;
      initial latest@N@ = 0;
    end
  endgenerate
)verilog"
