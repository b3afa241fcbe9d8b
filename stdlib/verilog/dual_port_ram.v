// VTR's RAM with two ports. A read takes a cycle, and gives the word as it was before a write.
// If both ports write one word, the second wins.
module dual_port_ram #(parameter ADDR_WIDTH = 1, DATA_WIDTH = 1) (
    input clk,
    input [ADDR_WIDTH-1:0] addr1, addr2,
    input [DATA_WIDTH-1:0] data1, data2,
    input we1, we2,
    output reg [DATA_WIDTH-1:0] out1, out2);
  reg [DATA_WIDTH-1:0] words [0:(1 << ADDR_WIDTH) - 1];

  always @(posedge clk) out1 <= words[addr1];
  always @(posedge clk) out2 <= words[addr2];
  always @(posedge clk) begin
    if (we1) words[addr1] <= data1;
    if (we2) words[addr2] <= data2;
  end
endmodule
