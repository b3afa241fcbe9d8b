#include "tests/e2e/rtl/random_hardware.h"

#include <bit>

#include "compiler/support/random.h"
#include "compiler/support/text.h"

namespace fabc::test {
namespace {

/// Fills the blanks of a pattern, each a `%`. Braces evaluate their items in order, which the
/// arguments of a call do not.
std::string filled(std::string_view pattern, std::initializer_list<std::string> parts) {
  std::string text;
  const std::string* next = parts.begin();
  for (const char letter : pattern) text += letter == '%' ? *next++ : std::string(1, letter);
  return text;
}

class HardwareWriter {
 public:
  explicit HardwareWriter(uint64_t seed) : random_(seed) {}

  std::string design(const std::string& name) {
    addMemory();
    for (int i = random_.between(1, 2); i > 0; --i) addArithmetic();
    std::string result = "32'd0";
    for (size_t i = 0; i < results_.size(); ++i)
      result += concat(" ^ ({", results_[i], "} << ", (i * 7) % 20, ')');
    return concat("module ", name,
                  "(input clk, reset, first, second, input [31:0] in, output [31:0] out);\n", text_,
                  "  assign out = ", result, ";\nendmodule\n");
  }

  std::string fabric() {
    const std::string cluster =
        filled("luts = %; lut_size = %; enable = %; sync_reset = %; %",
               {oneOf({"8", "10"}), oneOf({"4", "5", "6"}), oneOf({"true", "true", "false"}),
                oneOf({"true", "true", "false"}), chance(5) ? "" : std::string(kCarry)});
    const std::string ram =
        filled("words = %; width = %; narrowest = %; ports = %; % height = %;",
               {oneOf({"4", "8", "16"}), oneOf({"4", "8"}), oneOf({"1", "2", "4"}),
                oneOf({"1", "2", "2", "2"}), oneOf({"", "byte = 2;", "byte = 4;"}), number(1, 2)});
    const std::string multiplier =
        filled("width = %; narrowest = 4; registers = %; height = %;",
               {oneOf({"4", "8"}), oneOf({"true", "false"}), number(1, 2)});
    return filled(R"(import std.fabrics;
fabric random extends k6_n10(tracks = 80) {
  cluster { % }
  ram store { % column = 2; every = 4; area = 0.1; }
  multiplier times { % column = 4; every = 4; area = 0.2; delay = 1 ns; }
}
)",
                  {cluster, ram, multiplier});
  }

 private:
  static constexpr std::string_view kCarry =
      "carry { operand_delay = 200 ps; sum_delay = 100 ps; generate_delay = 100 ps; "
      "ripple_delay = 10 ps; hop_delay = 50 ps; }";

  bool chance(int oneIn) { return random_.below(oneIn) == 0; }
  std::string number(int low, int high) { return concat(random_.between(low, high)); }
  std::string oneOf(std::initializer_list<const char*> items) {
    return items.begin()[random_.below(items.size())];
  }
  std::string field(int width) { return concat("in[", number(0, 32 - width), " +: ", width, ']'); }
  std::string condition() { return oneOf({"", "", "!"}) + field(1); }
  std::string constant(int width) {
    return concat(width, "'d", chance(3) ? 0 : random_.below(uint64_t{1} << width));
  }
  /// Some values are results of what came before, which chains the memories and the operators.
  std::string value(int width) {
    return results_.empty() || !chance(4) ? field(width) : results_[random_.below(results_.size())];
  }
  std::string declare(std::string_view kind, int width) {
    std::string name = concat('v', names_++);
    text_ += concat("  ", kind, " [", width - 1, ":0] ", name,
                    kind.starts_with("reg") ? " = " + constant(width) : "", ";\n");
    return name;
  }

  /// A register that takes `next` among other things, under a reset of either kind or none.
  std::string addRegister(int width, const std::string& next) {
    std::string name = declare("reg", width);
    std::string body = concat(name, " <= ", next, ';');
    for (int i = random_.between(0, 2); i > 0; --i) {
      if (chance(2)) {
        body = filled("if (%) begin % end", {condition(), body});
      } else {
        body = filled("if (%) % <= %; else begin % end",
                      {condition(), name, chance(2) ? constant(width) : field(width), body});
      }
    }
    const std::string control = oneOf({"", "", "reset", "first"});
    if (!control.empty())
      body = filled("if (%) % <= %; else begin % end", {control, name, constant(width), body});
    text_ += filled("  always @(posedge clk%) %\n",
                    {control == "first" ? " or posedge first" : "", body});
    return name;
  }

  /// No address lies outside the memory, where a simulator would read an x.
  std::string address() {
    if (!addresses_.empty() && chance(2)) return addresses_[random_.below(addresses_.size())];
    return addresses_.emplace_back(inRange(field(addressBits_)));
  }
  std::string inRange(const std::string& index) const {
    const std::string word =
        words_ == 1 << addressBits_ ? index : concat('(', index, " % 6'd", words_, ')');
    return offset_ == 0 ? word : concat('(', word, " + 7'd", offset_, ')');
  }

  void addWrites() {
    std::string body;
    for (int i = chance(6) ? 0 : random_.between(1, chance(2) ? 1 : 3); i > 0; --i) {
      const std::string word = concat("m[", address(), ']');
      const int split = random_.between(1, width_ - 1);
      std::string write = filled("% <= %;", {word, value(width_)});
      if (chance(3)) {
        write = filled("if (%) %[%:0] <= %; if (%) %[%:%] <= %;",
                       {condition(), word, concat(split - 1), field(split), condition(), word,
                        concat(width_ - 1), concat(split), field(width_ - split)});
      } else if (chance(5)) {
        write = filled("% <= % ? % : %;", {word, condition(), field(width_), word});
      }
      body += filled("    %if (%) begin % end\n",
                     {!body.empty() && chance(2) ? "else " : "", condition(), write});
    }
    text_ += filled("  always @(%edge clk) begin\n%  end\n", {chance(8) ? "neg" : "pos", body});
  }

  std::string read() {
    const std::string word = concat("m[", address(), ']');
    switch (random_.below(16)) {
      case 0: return concat("m[", offset_ + random_.between(0, words_ - 1), ']');
      case 1: return chance(2) ? word : addRegister(width_, '~' + word);
      case 2: return addRegister(width_, filled("% ? % : m[%]", {condition(), word, address()}));
      case 3: return addRegister(width_ + 2, filled("$signed(%) >>> %", {word, field(1)}));
      case 4:
      case 5:
      case 6:
      case 7: return concat("m[", inRange(addRegister(addressBits_, value(addressBits_))), ']');
      default: return addRegister(width_, word);
    }
  }

  void addMemory() {
    words_ = chance(3) ? random_.between(3, 24) : 1 << random_.between(2, 4);
    addressBits_ = std::bit_width(static_cast<unsigned>(words_ - 1));
    offset_ = chance(5) ? random_.between(1, 40) : 0;
    width_ = random_.between(2, 10);
    text_ += concat("  (* nomem2reg *) reg [", width_ - 1, ":0] m [", offset_, ':',
                    offset_ + words_ - 1, "];\n  initial begin");
    for (int word = 0; word < words_; ++word)
      text_ += concat(" m[", offset_ + word, "] = ", constant(width_), ';');
    text_ += " end\n";
    for (int i = random_.between(1, 3); i > 0; --i) results_.push_back(read());
    addWrites();
  }

  std::string operand(const std::string& sign) {
    const int width = random_.between(3, 12);
    return concat(sign, '(', chance(6) ? constant(width) : value(width), ')');
  }

  void addArithmetic() {
    const std::string sign = oneOf({"$unsigned", "$signed"});
    const int width = random_.between(6, 20);
    std::string sum = operand(sign);
    for (int i = random_.between(1, 3); i > 0; --i)
      sum += filled(" % %", {oneOf({"+", "-", "*"}), operand(sign)});
    if (chance(4)) sum += filled(" + %({1'b0, %})", {sign, field(1)});
    if (chance(5))
      sum = filled("%(%) % %(%)", {sign, field(26), oneOf({"<", ">="}), sign, '~' + field(25)});
    if (chance(2)) return results_.push_back(addRegister(width, sum));
    const std::string name = declare(chance(3) ? "(* use_carry, use_dsp *) wire" : "wire", width);
    text_ += concat("  assign ", name, " = ", sum, ";\n");
    results_.push_back(name);
  }

  Random random_;
  std::string text_;
  int names_ = 0;
  std::vector<std::string> results_;
  std::vector<std::string> addresses_;
  int words_ = 0;
  int addressBits_ = 0;
  int offset_ = 0;
  int width_ = 0;
};

}  // namespace

std::string randomHardwareDesigns(uint64_t firstSeed, int count) {
  std::string modules;
  std::string top = concat("module top(input clk, reset, first, second, input [31:0] in, output [",
                           32 * count - 1, ":0] out);\n");
  for (int i = 0; i < count; ++i) {
    const std::string name = concat("design", firstSeed + i);
    modules += HardwareWriter(firstSeed + i).design(name);
    top +=
        concat("  ", name, " u", i, "(clk, reset, first, second, in, out[", 32 * i, " +: 32]);\n");
  }
  return modules + top + "endmodule\n";
}

std::string randomFabricWithBlocks(uint64_t seed) { return HardwareWriter(seed).fabric(); }

}  // namespace fabc::test
