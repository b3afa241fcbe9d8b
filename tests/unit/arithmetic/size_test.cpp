// How many LUTs, and how many levels of them, the language's operators take.
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

struct Budget {
  int operandWidth;
  int resultWidth;
  std::string expression;
  int luts;
  int depth;
};

class ArithmeticSize : public Sandbox {
 protected:
  void expectWithin(const std::string& fabric, const std::vector<Budget>& budgets) {
    for (const Budget& budget : budgets) {
      std::string text = "import std.fabrics;\nnetlist Operator {\n";
      for (const char name : budget.expression) {
        const std::string port = concat("input ", name, '[', budget.operandWidth, "];\n");
        if (name >= 'a' && name <= 'i' && text.find(port) == std::string::npos) text += port;
      }
      text += concat("output y[", budget.resultWidth, "] = ", budget.expression, ";\n}\n");
      text += concat("design d { netlist = Operator; fabric = ", fabric, "; }\n");
      SCOPED_TRACE(text);
      const Result result = build(write("operator.fab", text), {"--passes", "map"});
      ASSERT_EQ(result.status, 0) << result.err;
      EXPECT_LE(figure("netlist.luts"), budget.luts);
      EXPECT_LE(figure("netlist.depth"), budget.depth);
    }
  }
};

TEST_F(ArithmeticSize, AddersAndComparators) {
  expectWithin("k6_n10", {{32, 32, "a + b", 76, 4},
                          {32, 32, "a - b", 76, 4},
                          {64, 64, "a + b", 170, 5},
                          {32, 32, "a + 1", 44, 3},
                          {32, 32, "a + b + (c == 0)", 96, 5},
                          {32, 1, "a < b", 29, 4},
                          {32, 1, "a == b", 14, 3},
                          {32, 1, "a == 12345", 7, 2}});
}

TEST_F(ArithmeticSize, AChainOfTermsHasOneAdder) {
  expectWithin("k6_n10", {{16, 16, "a + b + c", 63, 4},
                          {16, 16, "a - (b + c)", 63, 4},
                          {16, 16, "a + b + c + d + e + f + g + h + i", 153, 6},
                          {8, 17, "a * b + c * d", 215, 7}});
}

TEST_F(ArithmeticSize, Multipliers) {
  expectWithin("k6_n10", {{8, 16, "a * b", 94, 6},
                          {16, 32, "a * b", 410, 8},
                          {16, 32, "a * a", 228, 7},
                          {16, 32, "a * 46341", 145, 6}});
}

TEST_F(ArithmeticSize, ShiftersAndDividers) {
  expectWithin("k6_n10", {{32, 32, "a >> b", 106, 3},
                          {32, 8, "a >> b[4:0]", 35, 3},
                          {16, 16, "a / 10", 26, 4},
                          {16, 16, "a / 1000", 59, 6},
                          {8, 8, "a / b", 92, 18}});
}

TEST_F(ArithmeticSize, WithFourInputs) {
  expectWithin("k4_n4",
               {{32, 32, "a + b", 136, 6}, {32, 1, "a < b", 55, 6}, {16, 32, "a * b", 680, 13}});
}

}  // namespace
}  // namespace fabc::test
