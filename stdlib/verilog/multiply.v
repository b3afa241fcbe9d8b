// VTR's multiplier, which is unsigned and gives the whole product.
module multiply #(parameter WIDTH = 1) (input [WIDTH-1:0] a, b, output [WIDTH+WIDTH-1:0] out);
  assign out = a * b;
endmodule
