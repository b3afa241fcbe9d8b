#include "compiler/logic/simulation.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using Ports = std::map<std::string, uint64_t>;

/// Runs a netlist on whole numbers. An array's elements are packed from the lowest.
class Machine {
 public:
  explicit Machine(const Design& design)
      : netlist_(*design.netlist), values_(netlist_.cells.size(), 0) {
    for (const CellId id : netlist_.cells.ids())
      values_[id] = netlist_.cells[id].initial == InitialValue::One ? 1 : 0;
  }

  /// The outputs before the clock's edge, which follows.
  Ports cycle(Ports inputs) {
    const auto bus = [](const std::string& name) { return name.substr(0, name.find('[')); };
    for (const CellId id : netlist_.cells.ids()) {
      if (netlist_.cells[id].kind != CellKind::Input) continue;
      values_[id] = inputs[bus(netlist_.cells[id].name)] & 1;
      inputs[bus(netlist_.cells[id].name)] >>= 1;
    }
    simulate(netlist_, values_);
    Ports outputs;
    Ports filled;
    for (const OutputPort& port : netlist_.outputs)
      outputs[bus(port.name)] |= (values_[port.driver] & 1) << filled[bus(port.name)]++;
    const IdVector<CellId, uint64_t> before = values_;
    for (const CellId id : netlist_.cells.ids()) {
      if (netlist_.cells[id].isFlipFlop()) values_[id] = before[netlist_.cells[id].data()];
    }
    return outputs;
  }

 private:
  Netlist netlist_;
  IdVector<CellId, uint64_t> values_;
};

class NetlistLanguage : public Sandbox {
 protected:
  Machine machine(const std::string& use, const std::string& declarations = "") {
    return Machine(compile(write("in.fab", concat("import std.netlists;\n", declarations,
                                                  "\ndesign d { netlist = ", use, "; }")),
                           "k4_n4", "map, verify"));
  }

  /// Over all values of `a[4]`, `b[3]` and `s`, into 12 bits.
  void expectComputes(const std::string& expression,
                      const std::function<int64_t(int64_t, int64_t, int64_t)>& model) {
    Machine tested =
        machine("N", "netlist N { input a[4], b[3], s; output y[12] = " + expression + "; }");
    for (int64_t all = 0; all < 256; ++all) {
      const uint64_t y =
          tested.cycle({{"a", all & 15}, {"b", (all >> 4) & 7}, {"s", all >> 7}})["y"];
      ASSERT_EQ(y, model(all & 15, (all >> 4) & 7, all >> 7) & 0xfff)
          << expression << " at " << all;
    }
  }

  void refuses(const std::string& body, const std::string& code, const std::string& mentions = "") {
    expectRefusal("in.fab",
                  "import std.netlists;\nnetlist N {\nclock clk; input a[4], s; output y[4];\n" +
                      body + " // HERE\n}\n",
                  code, mentions);
  }

  Random random{9};
};

#define EXPECT_COMPUTES(text, model)                                                           \
  expectComputes(                                                                              \
      text, [](int64_t a, [[maybe_unused]] int64_t b, [[maybe_unused]] int64_t s) -> int64_t { \
        return (void)a, (model);                                                               \
      })

TEST_F(NetlistLanguage, ArithmeticIsExactUntilItIsAssigned) {
  EXPECT_COMPUTES("(a + b + s) >> 1", (a + b + s) >> 1);
  EXPECT_COMPUTES("a - b * 3", a - b * 3);
  EXPECT_COMPUTES("(b - a) >> 1", (b - a) >> 1);
  EXPECT_COMPUTES("(b - a) * (s - a)", (b - a) * (s - a));
  EXPECT_COMPUTES("(a * b * 200) >> 9", (a * b * 200) >> 9);
  EXPECT_COMPUTES("b - a < 0", b < a);
  EXPECT_COMPUTES("-a == s - b - 1", -a == s - b - 1);
  EXPECT_COMPUTES("-a & b | s - 1 ^ a", (-a & b) | ((s - 1) ^ a));
  EXPECT_COMPUTES("((b - a) & (a + 40)) >> 2", ((b - a) & (a + 40)) >> 2);
  EXPECT_COMPUTES("a / b + (a % b << 4)", b == 0 ? 15 + (a << 4) : a / b + (a % b << 4));
  EXPECT_COMPUTES("(a << b) >> 2", (a << b) >> 2);
  EXPECT_COMPUTES("(1 << 80) * a >> 78", 4 * a);
  EXPECT_COMPUTES("s ? b - a : a", s != 0 ? b - a : a);
}

TEST_F(NetlistLanguage, OperatorsAndFunctionsOnBits) {
  EXPECT_COMPUTES("~a", 15 - a);
  EXPECT_COMPUTES("a & ~1", a & 14);
  EXPECT_COMPUTES("((a << 62) & ~(1 << 62)) >> 62", a & 14);
  EXPECT_COMPUTES("((a << 63) & ~0x8000_0000_0000_0000) >> 63", a & 14);
  EXPECT_COMPUTES("((a << 70) & ~~(3 << 70)) >> 70", a & 3);
  EXPECT_COMPUTES("~(1 << 70 == 0)", 1);
  EXPECT_COMPUTES("concat(&a, |b, ^a)", 4 * (a == 15) + 2 * (b != 0) + __builtin_parityll(a));
  EXPECT_COMPUTES("concat(a <= b, a > b, a >= b, a != b)",
                  8 * (a <= b) + 4 * (a > b) + 2 * (a >= b) + (a != b));
  EXPECT_COMPUTES("a & 3 == 1 && !s || b == 0", ((a & 3) == 1 && s == 0) || b == 0);
  EXPECT_COMPUTES("concat(a[2:1], resize(5, 4), repeat(s, width(b)))",
                  ((a >> 1) & 3) << 7 | 5 << 3 | 7 * s);
  EXPECT_COMPUTES("a[b]", (a >> b) & 1);
  EXPECT_COMPUTES("table(0xbe14, s, b)", (0xbe14 >> (2 * b + s)) & 1);
}

TEST_F(NetlistLanguage, LoopsChoicesAndInstances) {
  Machine ripple = machine("Ripple(n = 5)", R"(
netlist Full { input a, b, c; output s = a ^ b ^ c, carry = table(0b1110_1000, a, b, c); }
netlist Ripple(n, subtract = n > 4) {
  input a[n], b[n];
  output y[n];
  wire carry[n + 1];
  if subtract { carry[0] = 1; } else { carry[0] = 0; }
  for i in 0..n {
    wire other = subtract ? !b[i] : b[i];
    stage: Full(a = a[i], b = other, c = carry[i], s = y[i], carry = carry[i + 1]);
  }
})");
  for (uint64_t all = 0; all < 1024; ++all)
    ASSERT_EQ(ripple.cycle({{"a", all & 31}, {"b", all >> 5}})["y"],
              ((all & 31) - (all >> 5)) & 31);
}

TEST_F(NetlistLanguage, RegistersHaveTheirClockEdgeValueAndReset) {
  const std::string decoded = readFile(buildAndDecode(write("in.fab", R"(
netlist N {
  clock clk;
  input d, rst_n;
  output y[4];
  reg r[2] on falling clk = 0b10;
  reg k[2] on r[0] async !rst_n = 1;
  r <= r + d;
  k <= r;
  y = concat(k, r);
}
design d { netlist = N; })")));
  for (const char* line : {" r[0] fe clk 0\n", " r[1] fe clk 1\n",
                           "$_DFF_PN1_ C=r[0] D=r[0] R=rst_n Q=k[0]\n.attr init 1\n",
                           "$_DFF_PN0_ C=r[0] D=r[1] R=rst_n Q=k[1]\n"}) {
    EXPECT_THAT(decoded, HasSubstr(line));
  }
}

TEST_F(NetlistLanguage, TheLibraryAgreesWithArithmetic) {
  for (const int bits : {1, 3, 8, 13}) {
    const std::string size = concat("(bits = ", bits, ')');
    const uint64_t mask = (uint64_t{1} << bits) - 1;
    Machine adder = machine("Adder" + size);
    Machine multiplier = machine("Multiplier" + size);
    Machine comparator = machine("Comparator" + size);
    Machine alu = machine("Alu" + size);
    Machine multiplexer = machine(concat("Multiplexer(ways = 3, bits = ", bits, ')'));
    for (int round = 0; round < 200; ++round) {
      const uint64_t a = random.next() & mask;
      const uint64_t b = random.next() & mask & (round % 2 == 0 ? mask : 15);
      const uint64_t op = random.below(8);
      ASSERT_EQ(
          adder.cycle({{"a", a}, {"b", b}, {"carry_in", op & 1}}),
          (Ports{{"sum", (a + b + (op & 1)) & mask}, {"carry_out", (a + b + (op & 1)) >> bits}}));
      ASSERT_EQ(multiplier.cycle({{"a", a}, {"b", b}})["product"], a * b);
      ASSERT_EQ(comparator.cycle({{"a", a}, {"b", b}}),
                (Ports{{"less", a < b}, {"equal", a == b}, {"greater", a > b}}));
      const uint64_t result = std::array<uint64_t, 8>{a + b,
                                                      a - b,
                                                      a & b,
                                                      a | b,
                                                      a ^ b,
                                                      b < 32 ? a << b : 0,
                                                      b < 32 ? a >> b : 0,
                                                      a < b}[op] &
                              mask;
      ASSERT_EQ(alu.cycle({{"a", a}, {"b", b}, {"op", op}}),
                (Ports{{"result", result}, {"zero", result == 0}}));
      const uint64_t data = random.next() & ((uint64_t{1} << 3 * bits) - 1);
      ASSERT_EQ(multiplexer.cycle({{"data", data}, {"select", op & 3}})["chosen"],
                (data >> (op & 3) * bits) & mask);
    }
  }
}

TEST_F(NetlistLanguage, TheLibrarysRegistersAgreeWithModels) {
  Machine counter = machine("Counter(bits = 3)");
  Machine shifter = machine("ShiftRegister(stages = 3, bits = 2)");
  Machine file = machine("RegisterFile(words = 5, bits = 6)");
  uint64_t count = 0;
  uint64_t taps = 0;
  std::array<uint64_t, 8> words{};
  for (int round = 0; round < 500; ++round) {
    const bool enable = random.below(4) != 0;
    const bool clear = random.below(30) == 0;
    const uint64_t data = random.below(64);
    const uint64_t from = random.below(8);
    const uint64_t to = random.below(8);
    ASSERT_EQ(counter.cycle({{"enable", enable}, {"clear", clear}})["count"], count);
    ASSERT_EQ(shifter.cycle({{"enable", enable}, {"data", data & 3}})["taps"], taps);
    ASSERT_EQ(file.cycle({{"write", enable},
                          {"write_address", to},
                          {"write_data", data},
                          {"read_address", from}})["read_data"],
              words[from]);
    count = clear ? 0 : (count + (enable ? 1 : 0)) % 8;
    if (enable) taps = (taps << 2 | (data & 3)) & 63;
    if (enable && to < 5) words[to] = data;
  }
  for (int bits = 2; bits <= 11; ++bits) {
    Machine lfsr = machine(concat("Lfsr(bits = ", bits, ')'));
    std::set<uint64_t> seen;
    while (seen.insert(lfsr.cycle({{"enable", 1}})["value"]).second) {
    }
    EXPECT_EQ(seen.size(), (1U << bits) - 1);
  }
}

TEST_F(NetlistLanguage, FaultsAreLocatedAndExplained) {
  refuses("y = a; y[0] = s;", "two-drivers", "first driven here");
  refuses("y = aa;", "unknown-name", "did you mean `a`?");
  refuses("y = a[4];", "wrong-width");
  refuses("y = a[0:3];", "wrong-width", "high end comes first");
  refuses("y = a ? 1 : 0;", "wrong-width", "1 bit wide");
  refuses("y = concat(a, 5);", "wrong-width", "resize");
  refuses("y = table(0x1ff, s, s);", "wrong-width");
  refuses("y = 3 ps;", "wrong-unit");
  refuses("y = a << s - 1;", "wrong-type");
  refuses("y = a < 1 < 2;", "syntax");
  refuses("a = 1;", "not-assignable", "is an input");
  refuses("y[a] = 1;", "not-assignable");
  refuses("y <= a;", "not-assignable", "`=`");
  refuses("reg r[2] on clk = 4;", "wrong-width");
  refuses("reg r on clk; y = r;", "undriven", "next(r)");
  refuses("wire s;", "duplicate");
  refuses("wire w[a];", "wrong-type");
  refuses("wire w[4] = y + 1; y = w;", "combinational-loop", "`w[0]`");
  refuses("u: N(clk = clk, a = a, s = s, y = y);", "cycle");
  refuses("u: Adder(a = a, b = a, carry_in = s, sum = y);", "wrong-width", "8 bits wide");
  refuses("u: Adder(bits = 4, a = a, b = a, sum = y);", "missing", "`carry_in`");
  refuses("u: Adder(bits = 4, a = a, b = a, carry_in = s, sun = y);", "unknown-name",
          "did you mean `sum`?");
  expectRefusal("in.fab", "netlist N { u: Inner(n = 0); }\nnetlist Inner(n) { wire w[n]; } // HERE",
                "out-of-range", "instantiated from here");
}

TEST_F(NetlistLanguage, RunawayNetlistsAreRefused) {
  refuses("for i in 0..1_000_000_000_000 { }", "limit-exceeded");
  std::string sum = "y = a";
  for (int i = 0; i < 130'000; ++i) sum += "^a";
  refuses(sum + ";", "limit-exceeded", "words and signs");
  refuses("for i in 0..3000 { for j in 0..3000 { } }", "limit-exceeded");
  refuses("wire w[1 << 20][1 << 20];", "limit-exceeded");
  refuses("wire w[50000]; wire p[100000] = w * w;", "limit-exceeded");
  refuses("y = (a << resize(a, 60)) >> 1;", "limit-exceeded");
  refuses("y = repeat(repeat(a, 100000), 100000);", "limit-exceeded");
}

TEST_F(NetlistLanguage, DefinesOverrideParameters) {
  ASSERT_EQ(build(sourcePath("tests/specs/counter.fab"),
                  {"--minimize", "delay", "-D", "bits=5", "-Dtracks=30"})
                .status,
            0);
  EXPECT_EQ(figure("netlist.ffs"), 5);
  EXPECT_EQ(figure("device.channel_width"), 30);
}

}  // namespace
}  // namespace fabc::test
