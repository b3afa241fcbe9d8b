// Memory files, packages, file lists, and modules that no given file defines.
#include "tests/e2e/verilog/each_yosys.h"

namespace fabc::test {
namespace {

FOR_EACH_YOSYS(VerilogInputs);

TEST_P(VerilogInputs, MemoryFilesAreSoughtInOrder) {
  for (const std::string extension : {".v", ".sv"}) {
    write("top/t" + extension,
          "module t(input a, output [3:0] q); rom #(\"words\") u(a, q); endmodule");
    write("ip/rom" + extension, R"(module rom #(parameter NAME = "unset") (input a, output [3:0] q);
  reg [3:0] m [0:1], other [0:1];
  initial $readmemh("../ip/other.hex", other);
  initial $readmemh({NAME, ".hex"}, m);
  assign q = m[a];
endmodule)");
    write("ip/other.hex", "0 0");
    write("more/empty" + extension, "");
    write("inc/nothing", "");
    const Words arguments{"top/t" + extension, "more/empty" + extension, "ip/rom" + extension, "-I",
                          "inc"};
    expectFailure(read(arguments), 1,
                  {"ip/rom" + extension + ":4:",
                   "memory file `words.hex` in `top`, `ip`, `more`, `inc` or `.`"});
    const Words folders{".", "inc", "more", "ip", "top"};
    for (size_t i = 0; i < folders.size(); ++i) {
      write(folders[i] + "/words.hex", concat(i, " f"));
      expectLike(arguments, concat("(input a, output [3:0] q); assign q = a ? 15 : ", i, ';'));
    }
    for (const std::string& folder : folders) std::filesystem::remove(path(folder + "/words.hex"));
  }
}

TEST_P(VerilogInputs, AMemoryFileIsNotOverwritten) {
  write("out/design.blif", "1 2");
  for (const char* name : {"t.v", "t.sv"}) {
    write(name, R"(module t(input a, output [3:0] q);
  reg [3:0] m [0:1]; initial $readmemh({"design", ".blif"}, m); assign q = m[a];
endmodule)");
    expectFailure(read({name, "-I", "out"}), 2, {"[overwrites-input]"});
  }
  EXPECT_EQ(readFile(path("out/design.blif")), "1 2");
}

TEST_P(VerilogInputs, PackagesComeInAnyOrder) {
  write("t.sv",
        "module t(input [1:0] a, output [1:0] y); assign y = a ^ outer::MASK ^ inner::ONE; "
        "endmodule");
  write("o.sv", "package outer; localparam MASK = 2 + `STEP; endpackage");
  write("i.sv", "package inner; localparam ONE = 1; endpackage");
  write("step.sv", "`define STEP 1\n");
  EXPECT_EQ(expectLike({"t.sv", "step.sv", "o.sv", "i.sv"},
                       "(input [1:0] a, output [1:0] y); assign y = a ^ 2;"),
            "");
  expectFailure(read({"t.sv"}), 1, {"t.sv:1:", "outer"});
}

TEST_P(VerilogInputs, ListsNestAndTakeOptions) {
  write("rtl/t.v", R"(`include "k.vh"
module t #(parameter W = 1) (input [W-1:0] a, output y, z);
  cell_a u(^a, y); cell_b v(a[`K + `J], z);
endmodule)");
  write("rtl/inc/k.vh", "`define K 1\n");
  write("rtl/cells/cell_a.vlib", "module cell_a(input a, output y); assign y = ~a; endmodule");
  write("rtl/all cells.v", R"(module cell_b(input a, output y); assign y = a; endmodule
module spare(input a, output y); cell_b u(a, y); endmodule)");
  write("rtl/inner.f", "-y cells +libext+.vlib /* a\n comment */ -v \"all cells.v\"\nt.v // top\n");
  write("lists/all.txt", "# comment\n+incdir+rtl/inc +define+J=1+W=3\n-F ../rtl/inner.f\n-Wall\n");
  const std::string gold = "(input [2:0] a, output y, z); assign y = ~^a, z = a[2];";
  EXPECT_THAT(linesWith(expectLike({"-f", "lists/all.txt"}, gold), "warning"),
              ::testing::ElementsAre(HasSubstr("lists/all.txt:4:1: warning: the option `-Wall`")));
  expectLike({"rtl/inner.f", "-I", "rtl/inc", "-DJ=1", "-DW=3"}, gold);
  expectLike({"-f", "lists/all.txt", "-D", "J=0"},
             "(input [2:0] a, output y, z); assign y = ~^a, z = a[1];");
  write("d.fab", "design d { netlist = load(list = \"lists/all.txt\"); }");
  EXPECT_EQ(fabc({"check", path("d.fab")}).status, 0);
  write("s.toml", "[designs.d]\nlist = \"lists/all.txt\"\n");
  EXPECT_EQ(run({programPath(), "sweep", "s.toml", "-o", "swept"}).status, 0);
  EXPECT_THAT(readFile(path("swept/results.csv")), HasSubstr(",ok,"));

  expectRefusal("bad.f", "rtl/t.v\nabsent.v // HERE", "cannot-read");
  expectRefusal("bad.f", "\n-f bad.f // HERE", "cycle");
  expectRefusal("bad.f", "\n${FABC_UNSET}/t.v // HERE", "unknown-name");
  expectRefusal("bad.f", "\n/* HERE */ -y", "missing");
}

TEST_P(VerilogInputs, AModuleInItsOwnFileMattersOnlyIfItIsUsed) {
  write("t.v", R"(module t #(parameter P = 0) (input a, output y);
  if (P) broken u(a, y); else fine u(a, y);
endmodule)");
  write("broken.v", "module broken(input a, output y);\n assign = ;\nendmodule");
  write("fine.v", "\xef\xbb\xbfmodule fine(input a, output y); assign y = ~a; endmodule");
  expectLike({"t.v"}, "(input a, output y); assign y = ~a;");
  expectFailure(read({"t.v", "-D", "P=1"}), 1, {"broken.v:2:"});
}

TEST_P(VerilogInputs, VtrsPrimitivesTakeWidthsOrFindThem) {
  const std::string ports =
      "(input c, w, v, input [1:0] a, b, output [1:0] p, q, r, s, output [3:0] m, output k);\n";
  const std::string gold = ports + R"(
  reg [7:0] one, two; reg [1:0] p, q, r;
  assign m = a * b, {k, s} = a + b + w;
  integer i;
  always @(posedge c) begin
    p <= one >> 2 * a; q <= two >> 2 * a; r <= two >> 2 * b;
    for (i = 0; i < 4; i = i + 1) begin
      if (w && a == i) begin one[2 * i +: 2] <= b; two[2 * i +: 2] <= b; end
      if (v && b == i) two[2 * i +: 2] <= ~a;
    end
  end)";
  const auto design = [&](const char* ram, const char* width, const char* defparam) {
    write("t.v",
          concat("module t", ports, defparam, R"(
  single_port_ram one(.clk(c), .we(w), .addr(a), .data(b), .out(p));
  dual_port_ram )",
                 ram, R"( two(.clk(c), .we1(w), .we2(v), .addr1(a), .addr2(b), .data1(b),
                                 .data2(~a), .out1(q), .out2(r));
  multiply )",
                 width, " times(a, b, m);\n  adder ", width, " plus(a, b, w, k, s);\nendmodule"));
    return Words{"t.v"};
  };
  EXPECT_EQ(expectLike(design("#(2, 2)", "#(.WIDTH(2))",
                              "defparam one.ADDR_WIDTH = 2, one.DATA_WIDTH = 2;"),
                       gold),
            "");
  EXPECT_EQ(expectLike(design("", "", ""), gold), "");
  EXPECT_THAT(read(design("", "", "defparam one.DATA_WIDTH = 2;")).err,
              HasSubstr("t.one.addr from 2 bits to 1"));
  write("own.v", R"(module adder(input a, output y); assign y = ~a; endmodule
module t(input a, output y); adder u(a, y); endmodule)");
  expectLike({"own.v"}, "(input a, output y); assign y = ~a;");
}

TEST_P(VerilogInputs, LatchesAreLogicOnRequest) {
  write("t.v", "module t(input e, d, output reg q); always @* if (e) q = d; endmodule");
  expectFailure(read({"t.v", "--latches", "refuse"}), 1, {"`q`"});
  expectFailure(read({"t.v", "--latches", "keep"}), 2, {"`refuse` or `logic`"});
  write("d.fab", "design d { netlist = load(\"t.v\", latches = logic); }");
  for (const Words& arguments : {Words{"t.v", "--latches", "logic"}, Words{"d.fab"}}) {
    EXPECT_THAT(expectLike(arguments, "(input e, d, output q); assign q = e & d;"),
                HasSubstr("[latch-as-logic]"));
  }
  write("s.toml", "designs = [\"t.v\"]\nlatches = \"logic\"\n");
  EXPECT_EQ(run({programPath(), "sweep", "s.toml", "-o", "swept"}).status, 0);
  EXPECT_THAT(readFile(path("swept/results.csv")), HasSubstr(",ok,"));
}

}  // namespace
}  // namespace fabc::test
