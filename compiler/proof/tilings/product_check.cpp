// Proves by algebra that multipliers and their glue are a product. The weighted sum of the outputs
// is rewritten one cell at a time, from the last, until it is a polynomial in the inputs.
#include "compiler/ir/netlist/plain_logic.h"
#include "compiler/proof/sat_oracle.h"
#include "compiler/proof/tilings/claims.h"
#include "compiler/proof/tilings/polynomial.h"

namespace fabc {
namespace {

/// Nets as a number, the lowest first.
struct NetNumber {
  std::span<const CellId> nets;
  bool isSigned = false;

  /// `weight` times the weight of a bit.
  llvm::APInt weigh(size_t bit, const llvm::APInt& weight) const {
    const llvm::APInt size = weight.shl(std::min<unsigned>(bit, weight.getBitWidth()));
    return isSigned && bit + 1 == nets.size() ? -size : size;
  }
};

class ProductCheck {
 public:
  explicit ProductCheck(const TilingClaim& claim)
      : claim_(claim),
        product_(*claim.replaced.as<Product>()),
        by_(withoutAdders(claim.by)),
        outputs_(hardOutputsOf(by_)),
        isRewritten_(by_.cells.size(), false) {}

  std::string findFault() {
    if (!llvm::all_of(by_.cells, [](const Cell& cell) {
          return cell.primitive ? cell.primitive->as<Product>() != nullptr
                                : cell.isLut() || cell.isSource();
        }))
      return "they have a cell of the wrong kind";
    if (!isGuided()) return "the guide does not fit them";
    const uint32_t bits = claim_.guide[0];
    const std::span<const uint32_t> rows = claim_.guide.subspan(1);
    if (!rows.empty() && !addsRows(rows)) return "their last adder does not add";
    for (uint32_t bit = 0; bit < bits; ++bit) {
      const llvm::APInt weight = llvm::APInt::getOneBitSet(bits, bit);
      if (rows.empty()) sum_.add({by_.outputs[bit].driver}, weight);
      for (size_t i = 0; !rows.empty() && i < 2; ++i)
        sum_.add({CellId(rows[size_t{2} * bit + i])}, weight);
    }
    if (!rewriteToInputs()) return "they are no sum of products";
    CellList inputs;
    for (const CellId id : IdRange<CellId>(0, claim_.replaced.inputs)) inputs.push_back(id);
    addProduct({std::span(inputs).first(product_.widthA), product_.signedA},
               {std::span(inputs).last(product_.widthB), product_.signedB}, -llvm::APInt(bits, 1));
    return sum_.size() == 0 ? "" : "they make another product";
  }

  size_t satCalls() const { return satCalls_; }

 private:
  bool isGuided() const {
    const std::span<const uint32_t> guide = claim_.guide;
    if (guide.empty() || guide[0] == 0 || guide[0] > by_.outputs.size()) return false;
    if (llvm::is_contained(llvm::drop_begin(claim_.isRead, guide[0]), true)) return false;
    return guide.size() == 1 || (guide.size() == 1 + size_t{2} * guide[0] &&
                                 std::ranges::max(guide.subspan(1)) < by_.cells.size());
  }

  bool isConstant(CellId net) const {
    return by_.cells[net].isLut() && by_.cells[net].inputs.empty();
  }
  bool isZero(CellId net) const { return isConstant(net) && by_.cells[net].function.is(false); }

  /// A fast adder is too much for rewriting, and little for SAT, with any values in the rows.
  bool addsRows(std::span<const uint32_t> rows) {
    Netlist cut = by_;
    for (const uint32_t net : rows) {
      if (!isConstant(CellId(net))) cut.cells[CellId(net)] = {.kind = CellKind::Input};
    }
    Aig aig;
    IdVector<CellId, Literal> nets;
    for (const Cell& cell : cut.cells) nets.add(cell.isLut() ? Literal() : aig.addInput());
    buildLuts(aig, cut, nets);
    SatOracle oracle(aig);
    Literal carry;
    for (size_t bit = 0; 2 * bit < rows.size(); ++bit) {
      const Literal a = nets[CellId(rows[2 * bit])];
      const Literal b = nets[CellId(rows[2 * bit + 1])];
      const Literal differ = aig.makeXor(a, b);
      ++satCalls_;
      if (oracle.compare(nets[by_.outputs[bit].driver], aig.makeXor(differ, carry),
                         claim_.conflictLimit) != Verdict::Equivalent)
        return false;
      const Literal passed = aig.makeAnd(differ, carry);
      carry = aig.makeOr(aig.makeAnd(a, b), passed);
    }
    return true;
  }

  bool rewriteToInputs() {
    // A true tiling never has more than a term for each cell and for each pair of operand bits.
    const size_t mostTerms = 8 * (by_.cells.size() + size_t{1} * product_.widthA * product_.widthB);
    for (CellId net = sum_.latest(); net.valid() && !by_.cells[net].isSource();
         net = sum_.latest()) {
      const Cell& cell = by_.cells[net];
      if (!(cell.isLut() ? rewriteLut(cell, mostTerms)
                         : cell.isHardOutput() && rewriteTile(cell.inputs[0])))
        return false;
    }
    return true;
  }

  /// Constants go at once, since the terms that they would cancel later could multiply until then.
  bool rewriteLut(const Cell& lut, size_t mostTerms) {
    TruthTable function = lut.function;
    for (int i = 0; i < function.inputs(); ++i) {
      if (isConstant(lut.inputs[i])) function = function.cofactor(i, !isZero(lut.inputs[i]));
    }
    return sum_.substituteLatest(function, lut.inputs, mostTerms);
  }

  /// Drops the zeros at both ends of an operand, and adds the number of low ones to `shift`.
  NetNumber trimmed(NetNumber number, size_t& shift) const {
    for (; number.nets.size() > 1 && isZero(number.nets.front()); ++shift)
      number.nets = number.nets.subspan(1);
    while (number.nets.size() > 1 && isZero(number.nets.back()))
      number = {number.nets.first(number.nets.size() - 1), false};
    return number;
  }

  /// The product of the trimmed operands is exactly the outputs that are as wide as both, above the
  /// shift. Any multiple of the difference may thus be added, and the right one removes the
  /// outputs.
  bool rewriteTile(CellId hard) {
    if (isRewritten_[hard]) return false;
    isRewritten_[hard] = true;
    const Cell& cell = by_.cells[hard];
    const Product& tile = *cell.primitive->as<Product>();
    size_t shift = 0;
    const NetNumber a = trimmed({cell.netsOn(Product::kA), tile.signedA}, shift);
    const NetNumber b = trimmed({cell.netsOn(Product::kB), tile.signedB}, shift);
    CellList outputs(cell.primitive->outputs);
    for (const CellId id : outputs_[hard]) outputs[by_.cells[id].bit] = id;
    const NetNumber result{std::span(outputs).subspan(shift, a.nets.size() + b.nets.size()),
                           a.isSigned || b.isSigned};
    const llvm::APInt* found = sum_.coefficientOf(result.nets[0]);
    if (found == nullptr || llvm::is_contained(result.nets, CellId())) return false;
    const llvm::APInt weight = *found;
    for (size_t bit = 0; bit < result.nets.size(); ++bit)
      sum_.add({result.nets[bit]}, -result.weigh(bit, weight));
    addProduct(a, b, weight);
    return true;
  }

  void addProduct(const NetNumber& a, const NetNumber& b, const llvm::APInt& weight) {
    for (size_t i = 0; i < a.nets.size(); ++i) {
      const llvm::APInt row = a.weigh(i, weight);
      for (size_t j = 0; j < b.nets.size(); ++j) sum_.add({a.nets[i], b.nets[j]}, b.weigh(j, row));
    }
  }

  const TilingClaim& claim_;
  const Product& product_;
  const Netlist by_;
  const IdLists<CellId, CellId> outputs_;
  IdVector<CellId, bool> isRewritten_;
  Polynomial sum_;
  size_t satCalls_ = 0;
};

}  // namespace

std::string findProductFault(const TilingClaim& claim, size_t& satCalls) {
  ProductCheck check(claim);
  std::string fault = check.findFault();
  satCalls += check.satCalls();
  return fault;
}

}  // namespace fabc
