// VTR's adder, with a carry in and a carry out.
module adder #(parameter WIDTH = 1) (
    input [WIDTH-1:0] a, b, input cin, output cout, output [WIDTH-1:0] sumout);
  wire [WIDTH:0] sum = a + b + cin;
  assign sumout = sum[WIDTH-1:0], cout = sum[WIDTH];
endmodule
