#include "compiler/bitstream/features.h"

#include "compiler/support/text.h"

namespace fabc {
namespace {

constexpr std::array<std::string_view, kControls.size()> kControlNames{"CLOCK", "CLEAR", "PRESET"};

std::string networkName(size_t network) { return concat("GLOBAL", network); }
std::string triggerName(size_t index) { return index == 0 ? "ACTIVE_HIGH" : "ACTIVE_LOW"; }

}  // namespace

std::vector<Setting> Settings::global() const {
  std::vector<Setting> settings;
  for (int network = 0; network < device_.floorplan.globalNetworks; ++network) {
    settings.push_back({networkName(network), positions_.globalSelect(network),
                        positions_.globalSources().size(),
                        [this](size_t i) { return names_.full(positions_.globalSources()[i]); }});
  }
  return settings;
}

std::vector<Setting> Settings::at(Point tile) const {
  const Floorplan& plan = device_.floorplan;
  std::vector<Setting> settings;
  for (int slot = 0; const SiteId site : plan.sitesAt(tile)) {
    if (plan.sites[site].kind == SiteKind::Pad)
      settings.push_back({concat("PAD", slot++, ".OUTPUT"), positions_.padIsOutput(site)});
    else
      addCluster(site, settings);
  }
  for (const NodeId node : names_.nodesAt(tile)) {
    settings.push_back({names_.local(node), positions_.muxSelect(node), device_.fanin[node].size(),
                        [this, node](size_t i) { return names_.full(device_.fanin[node][i]); }});
  }
  std::erase_if(settings, [](const Setting& setting) { return setting.field.width == 0; });
  return settings;
}

void Settings::addCluster(SiteId site, std::vector<Setting>& settings) const {
  const Floorplan& plan = device_.floorplan;
  for (const Control which : kControls) {
    settings.push_back({std::string(kControlNames[which]), positions_.controlSelect(site, which),
                        static_cast<size_t>(plan.globalNetworks), networkName});
  }
  settings.push_back(crossbarSelect("GATE.ENABLE", positions_.gateSelect(site), site));
  settings.push_back({"GATE.FALLING_EDGE", positions_.gateFalling(site)});
  for (int slot = 0; slot < plan.cluster.luts; ++slot) addElement(site, slot, settings);
}

void Settings::addElement(SiteId site, int slot, std::vector<Setting>& settings) const {
  const BitPositions::ElementFields fields = positions_.element(site, slot);
  const std::string element = concat("LE", slot, '.');
  settings.push_back({element + "LUT", fields.table});
  settings.push_back({element + "REGISTERED", fields.registered});
  settings.push_back({element + "FALLING_EDGE", fields.fallingEdge});
  settings.push_back({element + "STARTS_HIGH", fields.initialValue});
  settings.push_back({element + "CLEAR", fields.clear, 2, triggerName});
  settings.push_back({element + "PRESET", fields.preset, 2, triggerName});

  for (int pin = 0; pin < device_.floorplan.cluster.lutSize; ++pin) {
    settings.push_back(crossbarSelect(concat(element, "PIN", pin), fields.pinSelect(pin), site));
    settings.push_back({concat(element, "DELAY", pin), fields.delayTap(pin)});
  }
}

Setting Settings::crossbarSelect(std::string name, BitField field, SiteId site) const {
  const SitePins& pins = device_.pins[site];
  return {std::move(name), field, pins.inputs.size() + pins.outputs.size(), [this, pins](size_t i) {
            return names_.local(i < pins.inputs.size() ? pins.inputs[i]
                                                       : pins.outputs[i - pins.inputs.size()]);
          }};
}

}  // namespace fabc
