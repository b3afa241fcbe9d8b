#include "tests/e2e/rtl/random_verilog.h"

#include <array>

#include "compiler/support/random.h"
#include "compiler/support/text.h"

namespace fabc::test {
namespace {

/// Braces evaluate their items in order, which the arguments of a call do not.
std::string inOrder(std::initializer_list<std::string> parts) {
  return join(std::span(parts.begin(), parts.size()), "");
}

class DesignWriter {
 public:
  DesignWriter(uint64_t seed, Flavour flavour) : random_(seed), flavour_(flavour) {}

  std::string run(const std::string& name) {
    const std::string parameters = inOrder({"parameter P = ", literal(), ", parameter ",
                                            oneOf({"", "signed "}), "[5:0] Q = ", literal()});
    for (int i = 0; i < 4; ++i) {
      const Variable input = declare("wire");
      text_ += concat("  assign ", input.name, " = in >> ", random_.between(0, 26), ";\n");
      readable_.push_back(input);
    }
    std::vector<Variable> registers;
    for (int i = random_.between(1, 3); i > 0; --i) registers.push_back(declare("reg", true));
    llvm::append_range(readable_, registers);
    for (int i = random_.between(2, 4); i > 0; --i) addLogic();
    for (const Variable& target : registers) addRegister(target);
    std::string result = "32'd0";
    for (size_t i = 4; i < readable_.size(); ++i)
      result += concat(" ^ ({", readable_[i].name, "} << ", (i * 7) % 22, ')');
    return concat("module ", name, " #(", parameters,
                  ") (input clk, reset, first, second, input [31:0] in, output [31:0] out);\n",
                  "  function signed [4:0] clamp(input signed [5:0] v, input [2:0] limit);\n"
                  "    begin clamp = v; if (v > $signed({1'b0, limit})) clamp = limit; end\n"
                  "  endfunction\n",
                  text_, "  assign out = ", result, ";\nendmodule\n");
  }

 private:
  struct Variable {
    std::string name;
    int width = 1;
    int low = 0;
    bool ascends = false;
  };

  bool oneIn(int cases) { return random_.below(cases) == 0; }
  std::string oneOf(std::initializer_list<const char*> words) {
    return words.begin()[random_.below(words.size())];
  }
  std::string number(int low, int high) { return concat(random_.between(low, high)); }

  Variable declare(const std::string& kind, bool withValue = false) {
    Variable made{concat('v', count_++), random_.between(1, 10)};
    made.low = oneIn(4) ? random_.between(-2, 3) : 0;
    made.ascends = oneIn(6);
    text_ += inOrder({"  ", kind, oneOf({" ", " ", " signed "}), range(made, 0, made.width), " ",
                      made.name, withValue ? " = " + literal() : "", ";\n"});
    return made;
  }

  static std::string range(const Variable& of, int from, int width) {
    const int low = of.low + from;
    const int high = low + width - 1;
    return concat('[', of.ascends ? low : high, ':', of.ascends ? high : low, ']');
  }

  std::string literal() {
    if (oneIn(5)) return inOrder({oneOf({"", "", "-"}), number(0, 9)});
    const int width = random_.between(1, 9);
    return inOrder({concat(width), oneOf({"'d", "'d", "'sd"}), number(0, (1 << width) - 1)});
  }

  const Variable& anyVariable() {
    return readable_[readable_.size() - 1 - random_.below(random_.below(readable_.size()) + 1)];
  }

  /// A part of the variable, which is never out of its range.
  std::string partOf(const Variable& of) {
    const int width = random_.between(1, of.width);
    if (of.width < 4 || oneIn(2))
      return of.name + range(of, random_.between(0, of.width - width), width);
    const std::string index = inOrder({"$signed({1'b0, ^", anyVariable().name, "})"});
    if (oneIn(2)) return concat(of.name, '[', index, " + ", of.low + 2, ']');
    return oneIn(2) ? concat(of.name, '[', index, " + ", of.low + 2, " -: 2]")
                    : concat(of.name, "[2 * ", index, " + ", of.low, " +: 2]");
  }

  /// It has a width of its own, as the items of a concatenation must.
  std::string sized() { return oneIn(3) ? partOf(Variable(anyVariable())) : anyVariable().name; }

  /// Icarus 11 shifts wrongly by a select of all of a signed net, unless that is in braces.
  std::string shiftAmount() {
    const std::string amount = sized();
    return amount.ends_with(']') ? concat('{', amount, '}') : amount;
  }

  std::string expression(int depth) {
    if (depth == 0)
      return oneIn(5) ? (oneIn(3) ? oneOf({"P", "Q"}) : "(" + literal() + ")") : anyVariable().name;
    const auto any = [&] { return expression(static_cast<int>(random_.below(depth))); };
    switch (random_.below(14)) {
      case 0:
        return inOrder({"(", oneOf({"-", "~", "!", "&", "|", "^", "~^", "~&", "+"}), any(), ")"});
      case 1: return inOrder({oneOf({"$signed(", "$unsigned("}), any(), ")"});
      case 2: return inOrder({"(", any(), " ? ", any(), " : ", any(), ")"});
      case 3: return inOrder({"{", sized(), ", {", number(1, 2), "{", sized(), "}}}"});
      case 4: return sized();
      case 5:
        return inOrder({"(", any(), oneOf({" << ", " >> ", " >>> ", " <<< "}),
                        oneIn(2) ? number(0, 5) : shiftAmount(), ")"});
      case 6:
      case 7:
        return inOrder(
            {"(", any(),
             oneOf({" < ", " <= ", " > ", " >= ", " == ", " != ", " === ", " && ", " || "}), any(),
             ")"});
      case 8: return inOrder({"(", any(), oneOf({" & ", " | ", " ^ ", " ~^ "}), any(), ")"});
      case 9: return inOrder({"(", sized(), " * ", expression(0), ")"});
      case 10: return rareExpression();
      default: return inOrder({"(", any(), oneOf({" + ", " + ", " - "}), any(), ")"});
    }
  }

  /// These take many gates, so braces keep them narrow.
  std::string rareExpression() {
    switch (random_.below(5)) {
      case 0: return inOrder({"{", sized(), oneOf({" / ", " % "}), "(", sized(), " | 2'sd1)}"});
      case 1:
        return inOrder({"{", sized(), oneOf({" / ", " % "}), oneOf({"4'd", "5'sd", "-5'sd"}),
                        number(1, 12), "}"});
      case 2: return inOrder({"{", sized(), " ** 2'd", number(0, 3), "}"});
      default: return inOrder({"clamp(", expression(0), ", ", expression(0), ")"});
    }
  }

  std::string caseStatement(const Variable& target, const std::string& assigns, int depth) {
    const int kind = static_cast<int>(random_.below(4));
    const int width = random_.between(1, 4);
    std::string text = kind == 0 ? "case (1'b1)"
                                 : inOrder({kind == 1 ? "casez (" : "case (", expression(1),
                                            concat(" & ", width, "'d", (1 << width) - 1, ')')});
    for (int arms = random_.between(1, 7); arms > 0; --arms) {
      std::string item = concat(width, "'b");
      for (int bit = 0; bit < width; ++bit)
        item += kind == 1 ? oneOf({"0", "1", "?"}) : oneOf({"0", "1"});
      if (kind == 0) item = inOrder({"^", sized()});
      if (kind == 2 && oneIn(3)) item += ", " + expression(0);
      text += concat("\n      ", item, ": ", statement(target, assigns, depth - 1));
    }
    return text + (oneIn(2) ? "\n      default: " + statement(target, assigns, depth - 1) : "") +
           " endcase";
  }

  std::string statement(const Variable& target, const std::string& assigns, int depth) {
    const auto inner = [&] { return statement(target, assigns, depth - 1); };
    switch (depth <= 0 ? 0 : random_.below(6)) {
      case 1: return inOrder({"begin if (", expression(1), ") ", inner(), " end"});
      case 2:
        return inOrder({"if (", expression(1), ") begin ", inner(), " end\n    else ", inner()});
      case 3: return caseStatement(target, assigns, depth - 1);
      case 4: return inOrder({"begin ", inner(), "\n    ", inner(), " end"});
      default:
        return inOrder(
            {oneIn(4) && flavour_ != Flavour::ForYosysProc ? partOf(target) : target.name, assigns,
             expression(oneIn(2) ? 0 : 1), ";"});
    }
  }

  void addRegister(const Variable& target) {
    const auto reset = [&](const std::string& condition) {
      return inOrder({"if (", condition, ") ",
                      oneIn(6) ? ";" : concat(target.name, " <= ", literal(), ';'), " else "});
    };
    std::string head = oneOf({"posedge clk", "posedge clk", "posedge clk", "negedge clk"});
    std::string body;
    if (const auto kind = random_.below(6); kind == 0 && flavour_ == Flavour::Plain) {
      head = "posedge second or " + head + " or posedge first";
      body = inOrder({"if (first) ", target.name, " <= ", literal(), "; else if (second) ",
                      target.name, " <= ", literal(), "; else "});
    } else if (kind == 1) {
      text_ += concat("  wire ", target.name, "_n = !first;\n");
      head += concat(" or negedge ", target.name, "_n");
      body = inOrder({"if (", oneOf({"!", "~", "0 == "}), target.name, "_n) ", target.name,
                      " <= ", literal(), "; else "});
    } else if (kind == 2) {
      body = reset("reset");
    }
    text_ += concat("  always @(", head, ")\n    ", body, statement(target, " <= ", 3), '\n');
  }

  void addMemory() {
    const std::string name = concat('m', count_++);
    const int first = oneIn(3) ? random_.between(1, 9) : 0;
    const int words = 1 << random_.between(1, 3);
    const auto address = [&] {
      return inOrder({name, "[(", expression(0), concat(" & ", words - 1, ") + ", first, ']')});
    };
    text_ += inOrder(
        {"  reg ", oneOf({"", "signed "}), "[3:0] ", name,
         concat('[', first, ':', first + words - 1, "];\n  integer i", name, ";\n  initial for (i",
                name, " = 0; i", name, " < ", words, "; i", name, " = i", name, " + 1) ", name,
                "[i", name, " + ", first, "] = i", name, " * "),
         number(0, 7), ";\n  always @(posedge clk) begin\n"});
    for (int ports = random_.between(0, 2); ports > 0; --ports)
      text_ += inOrder({"    if (", expression(1), ") ", address(), oneOf({"", "", "[2:1]"}),
                        " <= ", expression(1), ";\n"});
    text_ += "  end\n";
    const bool registered = oneIn(2);
    const Variable word = declare(registered ? "reg" : "wire", registered);
    text_ += concat(registered ? "  always @(posedge clk) " : "  assign ", word.name,
                    registered ? " <= " : " = ", address(), ";\n");
    readable_.push_back(word);
  }

  void addLogic() {
    const auto kind = random_.below(flavour_ == Flavour::TriStates ? 9 : 7);
    if (kind == 0) return addMemory();
    const Variable made = declare(kind == 1 || kind == 2 ? "reg" : "wire");
    if (kind == 1 || kind == 2) {
      // Reading `in` makes a simulator run the block whatever else it reads.
      text_ += inOrder({"  always @* begin\n    ", made.name, " = in[0]; ", made.name, " = ",
                        expression(1), ";\n    "});
      readable_.push_back(made);
      text_ += statement(made, " = ", 3) + "\n  end\n";
      return;
    }
    if (kind == 3) {
      text_ += inOrder({"  wire [7:0] a",
                        made.name,
                        " = ",
                        expression(1),
                        ";\n  wire [8:0] y",
                        made.name,
                        ";\n  scaled #(.W(",
                        number(1, 8),
                        "), .K(",
                        literal(),
                        ")) u",
                        made.name,
                        "(a",
                        made.name,
                        ", y",
                        made.name,
                        ");\n  assign ",
                        made.name,
                        " = y",
                        made.name,
                        ";\n"});
    } else if (kind >= 7) {
      const std::string condition = inOrder({"(^", sized(), ")"});
      for (const char* sense : {"", "!"})
        text_ += inOrder(
            {"  assign ", made.name, " = ", sense, condition, " ? ", expression(1), " : 'bz;\n"});
    } else {
      text_ += concat("  assign ", made.name, " = ", expression(3), ";\n");
    }
    readable_.push_back(made);
  }

  Random random_;
  Flavour flavour_;
  std::string text_;
  std::vector<Variable> readable_;
  int count_ = 0;
};

constexpr std::string_view kScaled = R"(
module scaled #(parameter W = 4, parameter K = 1) (input [7:0] a, output [8:0] y);
  function [8:0] mix(input [7:0] v);
    integer i;
    begin
      mix = $signed(v[W-1:0]) + K;
      for (i = 0; i < W; i = i + 2) if (v[i]) mix = mix ^ (K >>> i);
    end
  endfunction
  assign y = mix(a);
endmodule
)";

}  // namespace

std::string randomVerilog(uint64_t firstSeed, int count, Flavour flavour) {
  std::string modules(kScaled);
  std::string top = concat("module top(input clk, reset, first, second, input [31:0] in, output [",
                           32 * count - 1, ":0] out);\n");
  for (int i = 0; i < count; ++i) {
    const std::string name = concat("design", firstSeed + i);
    modules += DesignWriter(firstSeed + i, flavour).run(name);
    top +=
        concat("  ", name, " u", i, "(clk, reset, first, second, in, out[", 32 * i, " +: 32]);\n");
  }
  return modules + top + "endmodule\n";
}

std::string randomVerilogTestbench(int count, int cycles) {
  return concat("module tb;\n  wire [", 32 * count - 1, ":0] out;\n", R"(
  reg clk, reset, first, second;
  reg [31:0] in;
  integer seed = 1;
  top under_test(clk, reset, first, second, in, out);
  task show; #1 $display("%h", out); endtask
  initial begin
    #1 {reset, first, second, in} = 1;
    repeat ()",
                cycles, R"() begin
      #1 clk = 0; show;
      in = $random(seed);
      if ($random(seed) % 4 == 0) in = in & $random(seed) & $random(seed);
      reset = $random(seed) % 8 == 0;
      #1 second = $random(seed) % 8 == 0;
      #1 first = $random(seed) % 8 == 0; show;
      clk = 1; show;
      second = 0;
      #1 first = 0;
    end
  end
endmodule
)");
}

}  // namespace fabc::test
