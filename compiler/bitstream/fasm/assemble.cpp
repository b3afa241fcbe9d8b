#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringRef.h>

#include "compiler/bitstream/fabric_hash.h"
#include "compiler/bitstream/fasm/fasm.h"
#include "compiler/bitstream/fasm/syntax.h"
#include "compiler/bitstream/features.h"

namespace fabc {
namespace {

/// The tile that `name` spells, on the device or not.
std::optional<Point> tileCalled(llvm::StringRef name) {
  Point tile;
  llvm::StringRef rest = name;
  if (!rest.consume_front("X") || rest.consumeInteger(10, tile.x) || !rest.consume_front("Y") ||
      rest.getAsInteger(10, tile.y) || tileName(tile) != name)
    return std::nullopt;
  return tile;
}

class Assembler {
 public:
  explicit Assembler(const Device& device)
      : plan_(device.floorplan),
        features_(device),
        bits_(fabricHash(device), features_.positions().bitCount()),
        inScope_(features_.global()) {}

  void apply(const FasmAssignment& line) {
    enterScopeOf(line);
    const std::string_view name = line.feature.substr(prefix_.size());
    if (const Feature* feature = findNamed(inScope_, name)) return setBits(*feature, line);
    const auto [selectName, choice] = llvm::StringRef(name).rsplit('.');
    const Feature* select = findNamed(inScope_, selectName);
    if (select == nullptr || !select->isSelect()) refuseName(line, name, selectName);
    choose(*select, choice, line);
  }

  Bitstream finish() && { return std::move(bits_); }

 private:
  /// Only one tile's settings are held at a time. Sorted lines come tile by tile.
  void enterScopeOf(const FasmAssignment& line) {
    const auto [first, rest] = llvm::StringRef(line.feature).split('.');
    const std::optional<Point> tile = rest.empty() ? std::nullopt : tileCalled(first);
    if (tile && !plan_.contains(*tile)) {
      fail(Code::UnknownName, line.loc, "the fabric has no tile ", quote(first), "; it ends at ",
           quote(tileName(Point::at(plan_.width - 1, plan_.height - 1))));
    }
    std::string prefix = tile ? tileName(*tile) + '.' : "";
    if (prefix == prefix_) return;
    prefix_ = std::move(prefix);
    inScope_ = tile ? features_.at(*tile) : features_.global();
  }

  [[noreturn]] void refuseName(const FasmAssignment& line, std::string_view name,
                               std::string_view selectName) const {
    std::vector<std::string> candidates;
    for (const Feature& feature : inScope_) {
      candidates.push_back(feature.isSelect() ? concat(feature.name, name.substr(selectName.size()))
                                              : feature.name);
    }
    std::string hint = didYouMean(name, candidates);
    if (hint.empty() && prefix_.empty())
      hint = "; a feature starts with a tile, as in `X1Y1.`, or a network, as in `GLOBAL0.`";
    fail(Code::UnknownName, line.loc, "the fabric has no feature ", quote(line.feature), hint);
  }

  static void requireWithin(uint32_t width, const FasmAssignment& line) {
    if (line.high >= width) {
      fail(Code::OutOfRange, line.addressLoc, quote(line.feature), " has ", counted(width, "bit"),
           ", and no address ", line.high);
    }
  }

  static std::vector<std::string> choicesOf(const Feature& select) {
    std::vector<std::string> choices;
    for (size_t i = 0; i < select.choiceCount; ++i) choices.push_back(select.choice(i));
    return choices;
  }

  static std::string listChoices(const Feature& select, std::string_view given) {
    constexpr size_t kMostListed = 24;
    const std::vector<std::string> choices = choicesOf(select);
    if (choices.size() <= kMostListed) return "; expected " + alternatives(choices);
    const std::string near = didYouMean(given, choices);
    return !near.empty() ? near : concat("; expected one such as ", quote(choices[0]));
  }

  /// A 0 clears nothing, so that the order of lines cannot matter.
  void setBits(const Feature& feature, const FasmAssignment& line) {
    if (feature.isSelect()) {
      fail(Code::UnknownName, line.loc, quote(line.feature), " needs `.` and a choice after it",
           listChoices(feature, ""));
    }
    requireWithin(feature.field.width, line);
    for (uint32_t bit = 0; bit < line.value.getActiveBits(); ++bit) {
      if (line.value[bit]) bits_.setBit(feature.field.offset + line.low + bit, true);
    }
  }

  void choose(const Feature& select, std::string_view choice, const FasmAssignment& line) {
    size_t index = 0;
    while (index < select.choiceCount && select.choice(index) != choice) ++index;
    if (index == select.choiceCount) {
      fail(Code::UnknownName, line.loc, quote(prefix_ + select.name), " cannot select ",
           quote(choice), listChoices(select, choice));
    }
    requireWithin(1, line);
    if (line.value.isZero()) return;
    const auto [first, isNew] = chosenAt_.try_emplace(select.field.offset, line.loc);
    if (const uint32_t earlier = bits_.read(select.field); !isNew && earlier != index + 1) {
      Diagnostic(Code::TwoDrivers, line.loc, quote(prefix_ + select.name), " has two drivers, ",
                 quote(select.choice(earlier - 1)), " and ", quote(choice))
          .note(first->second, "the first is here")
          .raise();
    }
    bits_.write(select.field, index + 1);
  }

  const Floorplan& plan_;
  Features features_;
  Bitstream bits_;
  std::string prefix_;  // `X3Y4.`, or nothing for the global networks
  std::vector<Feature> inScope_;
  llvm::DenseMap<uint64_t, SourceLoc> chosenAt_;  // by a select's offset
};

}  // namespace

Bitstream assemble(const Device& device, const SourceFile& fasm, Diagnostics& diagnostics) {
  Assembler assembler(device);
  llvm::StringRef rest = fasm.text;
  for (size_t number = 1; !rest.empty(); ++number) {
    llvm::StringRef text;
    std::tie(text, rest) = rest.split('\n');
    diagnostics.attempt([&] {
      if (const auto line = parseFasmLine(fasm, number, text.rtrim('\r'))) assembler.apply(*line);
    });
  }
  diagnostics.stopIfErrors();
  return std::move(assembler).finish();
}

}  // namespace fabc
