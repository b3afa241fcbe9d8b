#pragma once

#include <map>
#include <string>

#include "compiler/support/source.h"

namespace fabc {

/// The delays and loads that a fabric takes where it gives none.
class Technology {
 public:
  explicit Technology(const SourceFile& toml);

  /// By table and key: "cluster.setup_ps".
  double get(const std::string& key) const;

 private:
  SourceLoc loc_;
  std::map<std::string, double> numbers_;
};

}  // namespace fabc
