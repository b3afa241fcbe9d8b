#include "compiler/ir/report.h"

#include "compiler/support/text.h"

namespace fabc {

ReportNode& ReportNode::operator[](std::string_view key) {
  if (ReportNode* child = findNamed(children, key)) return *child;
  return children.emplace_back(ReportNode{.name = std::string(key)});
}

const ReportNode* ReportNode::find(std::string_view key) const { return findNamed(children, key); }

void ReportNode::erase(std::string_view key) {
  std::erase_if(children, [&](const ReportNode& child) { return child.name == key; });
}

ReportNode& ReportNode::list(std::string_view key) {
  return (*this)[key] = {.name = std::string(key), .kind = Kind::List};
}

ReportNode& ReportNode::set(std::string_view key, std::string value) {
  (*this)[key] = {.name = std::string(key), .kind = Kind::Text, .text = std::move(value)};
  return *this;
}

ReportNode& ReportNode::setNumber(std::string_view key, Kind numberKind, double value) {
  (*this)[key] = {.name = std::string(key), .kind = numberKind, .number = value};
  return *this;
}

ReportNode& ReportNode::set(std::string_view key, std::vector<int64_t> values) {
  (*this)[key] = {.name = std::string(key), .kind = Kind::Integers, .integers = std::move(values)};
  return *this;
}

}  // namespace fabc
