#include "compiler/frontend/language/fabric/technology.h"

#include "compiler/support/diagnostics.h"
#include "compiler/support/formats/toml_file.h"

namespace fabc {
namespace {

std::vector<std::string> knownKeys() {
  std::vector<std::string> keys{
      "lut.pins_ps",        "lut.first_pin_ps",       "lut.step_ps",           "io.input_delay_ps",
      "io.output_delay_ps", "segment.resistance_ohm", "segment.capacitance_ff"};
  for (const char* key : {"input_delay", "feedback_delay", "lut_output_delay", "ff_output_delay",
                          "setup", "clock_to_q", "gate_lead"})
    keys.push_back(concat("cluster.", key, "_ps"));
  for (const char* table : {"wire_switch.", "pin_switch."}) {
    for (const char* key : {"delay_ps", "resistance_ohm", "c_in_ff", "c_out_ff"})
      keys.push_back(concat(table, key));
  }
  for (const ProcessField& field : kProcessFields) keys.push_back(concat("process.", field.name));
  return keys;
}

}  // namespace

Technology::Technology(const SourceFile& toml) {
  const std::vector<NamedValue> entries = readToml(toml);
  const std::vector<std::string> keys = knownKeys();
  for (const NamedValue& entry : entries) {
    requireKnownKey(entry, keys);
    const auto add = [&](const std::string& key, const Value& value) {
      tables_[key] = value.asQuantity(entry.name, Dimension::None, 0, kLargestQuantity);
    };
    if (entry.name == "lut.pins_ps") {
      if (entry.value.kind != Value::Kind::List) entry.value.reject(entry.name, "a list");
      for (size_t pin = 0; const Value& item : entry.value.items)
        add(concat(entry.name, '.', pin++), item);
    } else if (!entry.name.starts_with("process.")) {
      add(entry.name, entry.value);
    }
  }
  for (const ProcessField& field : kProcessFields) {
    const NamedValue* entry = findNamed(entries, concat("process.", field.name));
    if (entry == nullptr)
      fail(Code::Missing, toml.start(), "the table `[process]` needs ", quote(field.name));
    process_.*field.member =
        entry->value.asQuantity(field.name, Dimension::None, field.low, field.high);
  }
}

std::optional<double> Technology::find(const std::string& key) const {
  const auto found = tables_.find(key);
  return found != tables_.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace fabc
