// The figures of a compilation, as an ordered tree that `report.json` mirrors.
#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace fabc {

struct ReportNode {
  enum class Kind : uint8_t { Object, List, Integer, Real, Boolean, Text, Integers };

  std::string name;
  Kind kind = Kind::Object;
  double number = 0;
  /// The value of a `Text` node. A section of the report keeps its summary for the terminal here.
  std::string text;
  std::vector<int64_t> integers;
  std::vector<ReportNode> children;

  /// The child called `key`, added if need be. Adding a child moves its siblings.
  ReportNode& operator[](std::string_view key);
  const ReportNode* find(std::string_view key) const;
  void erase(std::string_view key);
  /// The child called `key`, as an empty list.
  ReportNode& list(std::string_view key);
  ReportNode& append() { return children.emplace_back(); }
  void appendText(std::string item) { append() = {.kind = Kind::Text, .text = std::move(item)}; }

  template <std::integral T>
  ReportNode& set(std::string_view key, T value) {
    return setNumber(key, std::same_as<T, bool> ? Kind::Boolean : Kind::Integer,
                     static_cast<double>(value));
  }
  ReportNode& set(std::string_view key, double value) { return setNumber(key, Kind::Real, value); }
  ReportNode& set(std::string_view key, std::string value);
  ReportNode& set(std::string_view key, std::vector<int64_t> values);

 private:
  ReportNode& setNumber(std::string_view key, Kind numberKind, double value);
};

}  // namespace fabc
