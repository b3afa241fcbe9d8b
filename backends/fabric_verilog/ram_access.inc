R"verilog(
  wire [WIDTH-1:0] own@N@ = changed@N@[row@N@] ? bank@N@[row@N@] : 0;
  wire [WIDTH-1:0] stored@N@ = contents[row@N@*WIDTH+:WIDTH] ^ own@N@@OTHER@;
  wire [WIDTH-1:0] written@N@ = mask@N@@YIELDS@;
  wire writing@N@;
  assign @DELAY@writing@N@ = active@N@;

  always @(posedge active@N@ or posedge held) begin
    if (held) latest@N@ <= 0;
    else if (read@N@) latest@N@ <= (stored@N@ >> shift@N@) & in_word;
  end
  always @(posedge writing@N@ or posedge held) begin
    if (held) changed@N@ <= 0;
    else if (|written@N@) changed@N@[row@N@] <= 1'b1;
  end
  always @(posedge writing@N@) begin
    if (|written@N@) bank@N@[row@N@] <= own@N@ ^ ((stored@N@ ^ (data@N@ << shift@N@)) & written@N@);
  end
)verilog"
