// Turns Yosys's combinational cells into operations. Yosys's simlib.v defines what each means.
#include <numeric>

#include "compiler/frontend/rtl/module.h"

namespace fabc::rtl {
namespace {

/// A cell that is one operation on `A` and `B`, or on `A` alone.
struct PlainCell {
  std::string_view name;
  OpKind kind;
  bool inverted = false;
  bool swapped = false;
};

constexpr std::array kBitwiseCells{
    PlainCell{"$not", OpKind::Copy, true}, PlainCell{"$and", OpKind::And},
    PlainCell{"$or", OpKind::Or},          PlainCell{"$xor", OpKind::Xor},
    PlainCell{"$xnor", OpKind::Xor, true},
};
constexpr std::array kTestCells{
    PlainCell{"$reduce_and", OpKind::ReduceAnd},
    PlainCell{"$reduce_or", OpKind::ReduceOr},
    PlainCell{"$reduce_bool", OpKind::ReduceOr},
    PlainCell{"$logic_not", OpKind::ReduceOr, true},
    PlainCell{"$reduce_xor", OpKind::ReduceXor},
    PlainCell{"$reduce_xnor", OpKind::ReduceXor, true},
    PlainCell{"$eq", OpKind::Equal},
    PlainCell{"$ne", OpKind::Equal, true},
    PlainCell{"$eqx", OpKind::Identical},
    PlainCell{"$nex", OpKind::Identical, true},
    PlainCell{"$lt", OpKind::Less},
    PlainCell{"$ge", OpKind::Less, true},
    PlainCell{"$gt", OpKind::Less, false, true},
    PlainCell{"$le", OpKind::Less, true, true},
};
constexpr std::array kArithmeticCells{
    PlainCell{"$add", OpKind::Add},       PlainCell{"$sub", OpKind::Subtract},
    PlainCell{"$mul", OpKind::Multiply},  PlainCell{"$div", OpKind::Divide},
    PlainCell{"$mod", OpKind::Remainder},
};
/// These are for simulation and formal checks, and build nothing.
constexpr std::array<std::string_view, 12> kSilentCells{
    "$print", "$check",     "$assert",   "$assume",   "$cover",    "$live",
    "$fair",  "$scopeinfo", "$specify2", "$specify3", "$specrule", "$input_port"};

class CellTranslator {
 public:
  CellTranslator(const WordCell& cell, Body& body) : cell_(cell), body_(body) {}

  void run() {
    if (llvm::is_contained(kSilentCells, cell_.type)) return;
    if (plain() || shift() || selection() || rewiring() || adder()) return;
    Diagnostic error(Code::UnsupportedCell, cell_.loc, "Yosys's cell ", quote(cell_.type),
                     " stands for nothing that a fabric can hold");
    const WordCell::Field* result = findNamed(cell_.pins, "Y");
    if (result == nullptr) result = findNamed(cell_.pins, "Q");
    if (result == nullptr) error.raise();
    body_.refuse(result->bits, std::move(error));
  }

 private:
  const Signal& pin(std::string_view name) const { return cell_.pin(name); }
  size_t width() const { return pin("Y").size(); }
  bool bothSigned() const {
    return cell_.flag("A_SIGNED") &&
           (cell_.flag("B_SIGNED") || findNamed(cell_.pins, "B") == nullptr);
  }

  Signal apply(OpKind kind, std::vector<Signal> in, size_t bits, bool isSigned = false,
               bool inverted = false) {
    return body_.add({.kind = kind,
                      .in = std::move(in),
                      .loc = cell_.loc,
                      .isSigned = {isSigned, isSigned},
                      .inverted = inverted},
                     bits);
  }
  Signal bitwise(OpKind kind, const Signal& a, const Signal& b) {
    return apply(kind, {a, resized(b, a.size())}, a.size());
  }
  bool give(const Signal& result, std::string_view to = "Y") {
    body_.assignments.push_back({pin(to), resized(result, pin(to).size())});
    return true;
  }

  std::vector<Signal> operands(size_t bits) const {
    std::vector<Signal> in{resized(pin("A"), bits, bothSigned())};
    if (findNamed(cell_.pins, "B") != nullptr) in.push_back(resized(pin("B"), bits, bothSigned()));
    return in;
  }

  bool plain() {
    const std::string& type = cell_.type;
    if (const PlainCell* bits = findNamed(kBitwiseCells, type)) {
      if (bits->kind != OpKind::Copy) pin("B");
      return give(apply(bits->kind, operands(width()), width(), false, bits->inverted));
    }
    if (const PlainCell* test = findNamed(kTestCells, type)) {
      const size_t other = test->kind >= OpKind::Equal ? pin("B").size() : 0;
      // An empty AND is 1, and the other tests of nothing are those of a 0.
      if (test->kind == OpKind::ReduceAnd && pin("A").empty()) return give({kOne});
      std::vector<Signal> in = operands(std::max({pin("A").size(), other, size_t{1}}));
      if (test->swapped) std::swap(in[0], in[1]);
      return give(apply(test->kind, std::move(in), 1, bothSigned(), test->inverted));
    }
    if (const PlainCell* arithmetic = findNamed(kArithmeticCells, type))
      return give(apply(arithmetic->kind, {pin("A"), pin("B")}, width(), bothSigned()));
    if (type == "$neg")
      return give(apply(OpKind::Subtract, {{kZero}, pin("A")}, width(), bothSigned()));
    if (type != "$logic_and" && type != "$logic_or") return false;
    const auto isTrue = [&](const Signal& value) {
      return value.size() == 1 ? value
                               : apply(OpKind::ReduceOr, {resized(value, value.size() + 1)}, 1);
    };
    const Signal first = isTrue(pin("A"));
    return give(bitwise(type == "$logic_and" ? OpKind::And : OpKind::Or, first, isTrue(pin("B"))));
  }

  bool shift() {
    const std::string& type = cell_.type;
    const bool left = type == "$shl" || type == "$sshl";
    const bool eitherWay = type == "$shift" || type == "$shiftx";
    if (!left && !eitherWay && type != "$shr" && type != "$sshr" && type != "$pow") return false;
    const bool isSigned = cell_.flag("A_SIGNED") && type != "$shiftx";
    const Signal value = resized(pin("A"), std::max(pin("A").size(), width()), isSigned);
    return give(body_.add(
        {.kind = type == "$pow" ? OpKind::Power : (left ? OpKind::ShiftLeft : OpKind::ShiftRight),
         .in = {value, pin("B")},
         .loc = cell_.loc,
         .isSigned = {isSigned && (type == "$sshr" || type == "$pow"),
                      cell_.flag("B_SIGNED") && (eitherWay || type == "$pow")}},
        width()));
  }

  bool selection() {
    const std::string& type = cell_.type;
    if (type == "$mux")
      return give(
          body_.choose(cell_.pinBit("S"), true, pin("B"), resized(pin("A"), width()), cell_.loc));
    if (type == "$tribuf")
      return give(body_.choose(cell_.pinBit("EN"), true, pin("A"), Signal(width(), kZ), cell_.loc));
    if (type == "$bmux") return give(apply(OpKind::Pick, {pin("A"), pin("S")}, width()));
    if (type == "$lut") return give(apply(OpKind::Pick, {cell_.parameter("LUT"), pin("A")}, 1));
    if (type == "$bwmux") {
      const Signal change =
          bitwise(OpKind::And, bitwise(OpKind::Xor, pin("A"), pin("B")), pin("S"));
      return give(bitwise(OpKind::Xor, pin("A"), change));
    }
    if (type == "$demux") {
      Signal result;
      for (uint64_t index = 0; result.size() < width() && !pin("A").empty(); ++index) {
        const Signal select = resized(pin("S"), pin("S").size() + 1);
        const Bit chosen = apply(OpKind::Equal, {select, constantOf(index, select.size())}, 1)[0];
        llvm::append_range(result, bitwise(OpKind::And, pin("A"), Signal(pin("A").size(), chosen)));
      }
      return give(result);
    }
    if (type != "$pmux") return false;
    Decision decision{{kOne}};
    Op select{.kind = OpKind::Select, .loc = cell_.loc};
    for (const Bit condition : pin("S")) {
      select.in.push_back(slice(pin("B"), decision.arms.size() * width(), width()));
      decision.arms.push_back({Signal{condition}});
    }
    select.in.push_back(resized(pin("A"), width()));
    select.detail = static_cast<uint32_t>(body_.decisions.size());
    body_.decisions.push_back(std::move(decision));
    return give(body_.add(std::move(select), width()));
  }

  bool rewiring() {
    const std::string& type = cell_.type;
    if (type == "$pos" || type == "$buf" || type == "$__wire")
      return give(resized(pin("A"), width(), bothSigned()));
    if (type == "$slice") return give(slice(pin("A"), cell_.number("OFFSET"), width()));
    if (type != "$concat") return false;
    Signal both = pin("A");
    llvm::append_range(both, pin("B"));
    return give(both);
  }

  /// The sum of the three, and the carry out of each of its bits.
  std::pair<Signal, Signal> sumAndCarries(const Signal& a, const Signal& b, Bit carry) {
    const size_t bits = a.size();
    const Signal sum =
        apply(OpKind::Add, {apply(OpKind::Add, {a, b}, bits + 1), {carry}}, bits + 1);
    return {sum, bitwise(OpKind::Xor, slice(sum, 1, bits),
                         slice(resized(bitwise(OpKind::Xor, a, b), bits + 1), 1, bits))};
  }

  /// The cells that Yosys's `alumacc` makes.
  bool adder() {
    const std::string& type = cell_.type;
    if (type == "$alu") {
      pin("B");
      std::vector<Signal> in = operands(width());
      in[1] = bitwise(OpKind::Xor, in[1], Signal(width(), cell_.pinBit("BI")));
      const auto [sum, carries] = sumAndCarries(in[0], in[1], cell_.pinBit("CI"));
      return give(bitwise(OpKind::Xor, in[0], in[1]), "X") && give(carries, "CO") && give(sum);
    }
    if (type == "$lcu") {
      const Signal either = bitwise(OpKind::Or, pin("G"), pin("P"));
      return give(sumAndCarries(either, pin("G"), cell_.pinBit("CI")).second, "CO");
    }
    if (type == "$fa") {
      const Signal differ = bitwise(OpKind::Xor, pin("A"), pin("B"));
      const Signal both = bitwise(OpKind::And, pin("A"), pin("B"));
      return give(bitwise(OpKind::Or, both, bitwise(OpKind::And, differ, pin("C"))), "X") &&
             give(bitwise(OpKind::Xor, differ, pin("C")));
    }
    if (type != "$macc" && type != "$macc_v2") return false;
    total_ = {kZero};
    type == "$macc" ? addPackedTerms() : addListedTerms();
    return give(total_);
  }

  /// With no `factor`, the term is `value` alone.
  void addTerm(const Signal& value, const Signal& factor, bool isSigned, bool negative) {
    const Signal term = factor.empty()
                            ? resized(value, width(), isSigned)
                            : apply(OpKind::Multiply, {value, factor}, width(), isSigned);
    total_ = apply(negative ? OpKind::Subtract : OpKind::Add, {total_, term}, width());
  }

  Signal take(std::string_view name, size_t& next, size_t bits) const {
    if (next + bits > pin(name).size())
      fail(Code::WrongWidth, cell_.loc, "pin ", quote(name), " of ", quote(cell_.type),
           " is too narrow");
    return slice(pin(name), std::exchange(next, next + bits), bits);
  }

  void addPackedTerms() {
    const Signal config = cell_.parameter("CONFIG");
    const size_t sizeBits = numberOf(slice(config, 0, 4));
    size_t next = 0;
    for (size_t at = 4; at + 2 + 2 * sizeBits <= config.size(); at += 2 + 2 * sizeBits) {
      const Signal value = take("A", next, numberOf(slice(config, at + 2, sizeBits)));
      const Signal factor = take("A", next, numberOf(slice(config, at + 2 + sizeBits, sizeBits)));
      addTerm(value.empty() ? factor : value, value.empty() ? value : factor, config[at] == kOne,
              config[at + 1] == kOne);
    }
    for (const Bit bit : pin("B")) addTerm({bit}, {}, false, false);
  }

  void addListedTerms() {
    constexpr size_t kSizeBits = 16;
    const auto item = [&](std::string_view list, size_t index, size_t bits) {
      return numberOf(slice(cell_.parameter(list), index * bits, bits));
    };
    const auto count = [&](std::string_view number, std::string_view sizes) {
      return std::min<size_t>(cell_.number(number), cell_.parameter(sizes).size() / kSizeBits);
    };
    std::array<size_t, 3> next{};
    for (size_t i = 0; i < count("NPRODUCTS", "A_WIDTHS"); ++i) {
      const Signal value = take("A", next[0], item("A_WIDTHS", i, kSizeBits));
      const Signal factor = take("B", next[1], item("B_WIDTHS", i, kSizeBits));
      if (!factor.empty())
        addTerm(value, factor, item("A_SIGNED", i, 1) != 0, item("PRODUCT_NEGATED", i, 1) != 0);
    }
    for (size_t i = 0; i < count("NADDENDS", "C_WIDTHS"); ++i) {
      addTerm(take("C", next[2], item("C_WIDTHS", i, kSizeBits)), {}, item("C_SIGNED", i, 1) != 0,
              item("ADDEND_NEGATED", i, 1) != 0);
    }
  }

  const WordCell& cell_;
  Body& body_;
  Signal total_;  // of a multiply-accumulate cell's terms so far
};

}  // namespace

void translateCell(const WordCell& cell, Module& module) {
  CellTranslator(cell, module.body).run();
}

}  // namespace fabc::rtl
