#include "backends/common/hard_verilog.h"

#include <bit>

#include "backends/common/verilog_text.h"
#include "compiler/ir/netlist/hardware.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

std::string bitRange(int low, int width) { return concat('[', low + width - 1, ':', low, ']'); }

std::string portList(const Primitive& primitive) {
  const bool isMemory = primitive.as<Memory>() != nullptr;
  std::vector<std::string> ports;
  for (const HardPort& port : primitive.ports) {
    if (port.width == 0) continue;
    const bool isOutput = port.role == HardPort::Role::Output;
    const std::string named = port.role == HardPort::Role::Clock
                                  ? port.name
                                  : concat(bitRange(0, port.width), ' ', port.name);
    ports.push_back(isOutput && isMemory ? concat("output reg ", named, " = 0")
                                         : concat(isOutput ? "output" : "input", " wire ", named));
  }
  return concat("(\n    ", join(ports, ",\n    "), ");\n");
}

/// The operands are as wide as the product, so that no sign matters to the multiplication.
std::string productBody(const Product& product) {
  const auto extended = [](char name, int width, bool isSigned, int more) {
    return concat("{{", more, '{', isSigned ? concat(name, '[', width - 1, ']') : "1'b0", "}}, ",
                  name, '}');
  };
  return concat("  assign out = ", extended('a', product.widthA, product.signedA, product.widthB),
                " * ", extended('b', product.widthB, product.signedB, product.widthA), ";\n");
}

class MemoryBody {
 public:
  MemoryBody(const Primitive& primitive, std::span<const Literal> pins)
      : memory_(*primitive.as<Memory>()) {
    std::map<std::pair<Literal, Edge>, size_t> known;
    for (size_t i = 0; i < memory_.accesses.size(); ++i) {
      const Literal clock = pins[primitive.ports[Memory::port(i, Memory::kClock)].first];
      const auto [entry, isNew] =
          known.try_emplace({clock, memory_.accesses[i].edge}, known.size());
      if (isNew) domains_.emplace_back();
      domains_[entry->second].push_back(i);
    }
  }

  std::string text() const {
    std::string text = concat("  /* verilator lint_off MULTIDRIVEN */\n  reg ",
                              bitRange(0, memory_.width), " words [0:", memory_.words - 1,
                              "];\n  /* verilator lint_on MULTIDRIVEN */\n", contents());
    for (const std::vector<size_t>& domain : domains_) {
      text +=
          concat("  always @(", memory_.accesses[domain[0]].edge == Edge::Rising ? "pos" : "neg",
                 "edge clock", domain[0], ") begin\n");
      for (const size_t access : domain) text += reading(access, domain) + writing(access);
      text += "  end\n";
    }
    return text;
  }

 private:
  std::string contents() const {
    // Icarus reads no very long number.
    constexpr int kLongest = 1024;
    std::string text = concat("  integer i;\n  initial begin\n    for (i = 0; i < ", memory_.words,
                              "; i = i + 1) words[i] = 0;\n");
    for (size_t word = 0; word < memory_.words; ++word) {
      for (int low = 0; low < memory_.width; low += kLongest) {
        const int width = std::min(kLongest, memory_.width - low);
        const std::string digits = hexDigits(memory_.contents, word * memory_.width + low, width);
        if (digits.find_first_not_of('0') == std::string::npos) continue;
        text += concat("    words[", word, ']', width < memory_.width ? bitRange(low, width) : "",
                       " = ", width, "'h", digits, ";\n");
      }
    }
    return text + "  end\n";
  }

  std::string address(size_t access) const {
    return memory_.addressBits > 0 ? concat("address", access) : "0";
  }

  /// An index has just the bits that the array needs.
  std::string word(size_t access) const {
    const int needed = std::max<int>(std::bit_width(memory_.words - 1), 1);
    if (memory_.addressBits > needed)
      return concat("words[", address(access), bitRange(0, needed), ']');
    if (memory_.addressBits == needed || memory_.addressBits == 0)
      return concat("words[", address(access), ']');
    return concat("words[{", needed - memory_.addressBits, "'b0, ", address(access), "}]");
  }

  /// The condition that the address names a word, or nothing if all do.
  std::string inRange(size_t access) const {
    if (std::cmp_less(memory_.addressBits, std::bit_width(memory_.words))) return {};
    return concat(address(access), " < ", memory_.addressBits, "'d", memory_.words);
  }

  /// Assigns each lane that the access writes to the same lane of `target`.
  std::string lanes(size_t access, const std::string& target, std::string condition) const {
    if (!memory_.accesses[access].writes) return {};
    if (!condition.empty()) condition += " && ";
    std::string text;
    for (int lane = 0; lane < memory_.lanes(); ++lane) {
      const int low = lane * memory_.lane;
      const std::string bits = bitRange(low, std::min(memory_.lane, memory_.width - low));
      text += concat("    if (", condition, "write", access, '[', lane, "]) ", target, bits,
                     " <= data", access, bits, ";\n");
    }
    return text;
  }

  std::string writing(size_t access) const { return lanes(access, word(access), inRange(access)); }

  std::string reading(size_t access, std::span<const size_t> domain) const {
    if (!memory_.accesses[access].reads) return {};
    const std::string exists = inRange(access);
    const std::string out = concat("out", access);
    std::string text = concat(
        "    if (read", access, ") ", out,
        " <= ", exists.empty() ? word(access) : concat(exists, " ? ", word(access), " : 0"), ";\n");
    if (!memory_.accesses[access].showsNew) return text;
    for (const size_t writer : domain) {
      text += lanes(
          writer, out,
          concat("read", access, exists.empty() ? "" : " && ", exists,
                 writer == access ? "" : concat(" && ", address(writer), " == ", address(access))));
    }
    return text;
  }

  const Memory& memory_;
  /// The accesses of each clock and edge. One process serves them, so that the later write wins.
  std::vector<std::vector<size_t>> domains_;
};

}  // namespace

std::string verilogBundle(std::vector<std::string> lowFirst) {
  std::reverse(lowFirst.begin(), lowFirst.end());
  return concat('{', join(lowFirst, ", "), '}');
}

HardVerilog::HardVerilog(const Netlist& netlist, std::string prefix)
    : equalPins_(netlist), prefix_(std::move(prefix)) {}

const std::string& HardVerilog::moduleOf(const Cell& hard) {
  const Primitive& primitive = *hard.primitive;
  if (const auto* block = primitive.as<UserBlock>()) {
    // Several blocks may have their models in one text.
    if (names_.try_emplace(block->model).second) userModels_ += block->model + '\n';
    return names_[block->name] = verilogIdentifier(block->name);
  }
  std::string_view kind = "adder";
  std::string text = portList(primitive);
  if (primitive.as<Memory>() != nullptr) {
    kind = "memory";
    text += MemoryBody(primitive, equalPins_.of(hard)).text();
  } else if (const auto* product = primitive.as<Product>()) {
    kind = "product";
    text += productBody(*product);
  } else {
    text += "  assign sum = a ^ b ^ cin;\n  assign cout = a & b | cin & (a | b);\n";
  }
  std::string& name = names_[text];
  if (name.empty()) {
    name = verilogIdentifier(concat(prefix_, kind, names_.size() - 1));
    modules_ += concat("\nmodule ", name, text, "endmodule\n");
  }
  return name;
}

std::string HardVerilog::spareOf(const std::string& name) {
  return concat(llvm::StringRef(name).rtrim(), "$spare ");
}

std::string HardVerilog::instance(const Cell& hard, const std::string& name,
                                  std::span<const std::string> inputs,
                                  std::vector<std::string> outputs) {
  const std::string spare = spareOf(name);
  int spares = 0;
  for (std::string& net : outputs) {
    if (net.empty()) net = concat(spare, '[', spares++, ']');
  }
  std::vector<std::string> ports;
  for (const HardPort& port : hard.primitive->ports) {
    if (port.width == 0) continue;
    const auto nets =
        (port.role == HardPort::Role::Output ? std::span<const std::string>(outputs) : inputs)
            .subspan(port.first, port.width);
    ports.push_back(concat('.', verilogIdentifier(port.name), '(',
                           nets.size() == 1 ? nets[0] : verilogBundle({nets.begin(), nets.end()}),
                           ')'));
  }
  return concat(spares > 0 ? concat("  wire ", bitRange(0, spares), ' ', spare, ";\n") : "", "  ",
                moduleOf(hard), name, " (\n      ", join(ports, ",\n      "), ");\n");
}

}  // namespace fabc
