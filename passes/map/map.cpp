#include "passes/map/map.h"

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

void requireNarrowLuts(const Netlist& netlist, int lutSize) {
  if (netlist.mappedWidth <= lutSize) return;
  fail(Code::DoesNotFit, netlist.widestLoc, "this needs a LUT with ", netlist.mappedWidth,
       " inputs, and the fabric's have ", lutSize, "; `map(mode = keep)` cannot keep it");
}

void runMap(Design& design, const MapOptions& options, Context& /*context*/, Figure& figures) {
  const Netlist& before = *design.netlist;
  const int lutSize = design.fabric.cluster.lutSize;
  const std::shared_ptr<const Netlist> from =
      design.netlist != design.source ? design.netlist : nullptr;
  bool keep = options.mode == MapMode::Keep ||
              (options.mode == MapMode::Auto && before.mappedWidth == lutSize);
  if (keep) requireNarrowLuts(before, lutSize);
  Netlist mapped =
      keep ? keepStructure(before, lutSize) : mapAfresh(before, lutSize, options.area, from);
  if (keep && options.mode == MapMode::Auto && options.area > 0) {
    Netlist fresh = mapAfresh(before, lutSize, options.area, from);
    keep = mapped.count(CellKind::Lut) <= fresh.count(CellKind::Lut);
    if (!keep) mapped = std::move(fresh);
  }
  mapped.mappedWidth = lutSize;
  figures.set("kept_structure", keep)
      .set("removed_ffs", before.count(CellKind::FlipFlop) - mapped.count(CellKind::FlipFlop));
  design.netlist = std::make_shared<const Netlist>(std::move(mapped));
}

}  // namespace

PassInfo mapPass() {
  return PassBuilder<MapOptions>({.name = "map",
                                  .summary = "cover the logic with the fabric's LUTs",
                                  .details = "A netlist whose widest LUT has just the fabric's "
                                             "size is taken as mapped: it keeps its structure, "
                                             "less buffers, constants and dead logic. Any other is "
                                             "mapped afresh with priority cuts, for depth "
                                             "first and then for area.",
                                  .provides = Stage::Mapped,
                                  .figures = {"kept_structure", "removed_ffs"}})
      .choice("mode", &MapOptions::mode, {"auto", "keep", "fresh"},
              "whether to keep the netlist's LUTs or map afresh")
      .real("area", &MapOptions::area, 0, 1,
            "how much depth to give up for fewer LUTs; above 0, a mapped netlist is kept only if "
            "it is the smaller")
      .run(runMap);
}

}  // namespace fabc
