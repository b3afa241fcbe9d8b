R"verilog(
  // Each pin has a register, which its own bit of the settings puts in its way.
  wire held;
  wire [4*WIDTH-1:0] next;
  reg [4*WIDTH-1:0] stored;
  assign `FABRIC_RESET_DELAY held = hold;
  assign `FABRIC_DATA_DELAY next = {product, b, a};

  generate
    if (PRELOADED) begin : at_power_on
      initial stored = 0;
    end
  endgenerate

  always @(posedge clock or posedge held) begin
    if (held) stored <= 0;
    else stored <= next;
  end

  assign left = (registered_a & stored[0+:WIDTH]) | (~registered_a & a);
  assign right = (registered_b & stored[WIDTH+:WIDTH]) | (~registered_b & b);
  assign out = (registered_out & stored[2*WIDTH+:2*WIDTH]) | (~registered_out & product);
)verilog"
