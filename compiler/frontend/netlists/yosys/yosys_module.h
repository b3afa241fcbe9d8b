// One module of Yosys's JSON, as it stands in the file.
#pragma once

#include <map>

#include "compiler/support/source.h"

namespace fabc::parsed {

struct YosysModule {
  /// A net's number, or one of the constants below.
  using Bit = int64_t;
  static constexpr Bit kZero = -1;
  static constexpr Bit kOne = -2;
  static constexpr Bit kX = -3;
  static constexpr Bit kZ = -4;

  /// A port, a named net, a cell or a cell's pin.
  struct Item {
    std::string name;
    SourceLoc loc;
    std::vector<Bit> bits;
    /// Its scalar members, attributes and parameters. The keys of attributes start with `@`, and
    /// those of parameters with `#`.
    std::map<std::string, std::string> fields;
    std::vector<Item> pins;

    const std::string& field(const std::string& key) const;
    /// Whether a number, in binary or not, is other than 0.
    bool flag(const std::string& key) const {
      return field(key).find_first_not_of("0 ") != std::string::npos;
    }
    /// What HDL calls element `index` of `bits`.
    std::string bitName(size_t index) const;
  };

  Item self;
  std::vector<Item> ports;
  std::vector<Item> nets;
  std::vector<Item> cells;
  std::vector<Item> memories;
};

std::vector<YosysModule> readYosysModules(const SourceFile& file);

}  // namespace fabc::parsed
