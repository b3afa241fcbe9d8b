// VTR's RAM with one port. A read takes a cycle, and gives the word as it was before a write.
module single_port_ram #(parameter ADDR_WIDTH = 1, DATA_WIDTH = 1) (
    input clk,
    input [ADDR_WIDTH-1:0] addr,
    input [DATA_WIDTH-1:0] data,
    input we,
    output reg [DATA_WIDTH-1:0] out);
  reg [DATA_WIDTH-1:0] words [0:(1 << ADDR_WIDTH) - 1];

  always @(posedge clk) out <= words[addr];
  always @(posedge clk) if (we) words[addr] <= data;
endmodule
