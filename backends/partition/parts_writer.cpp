// A partitioned netlist, as a BLIF model for each part and a top that joins them.
#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringSet.h>

#include "backends/blif/blif_writer.h"
#include "backends/partition/partition_writer.h"
#include "compiler/ir/netlist/net_names.h"
#include "compiler/partitioning/cell_graph.h"
#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

class PartsWriter {
 public:
  PartsWriter(const CellGraph& graph, const Partition& partition)
      : netlist_(graph.gates()),
        ports_(nameNets(netlist_, [](std::string_view name) { return percentCoded(name, "#"); })),
        partAt_(netlist_.cells.size(), kAnyPart),
        leaves_(netlist_.cells.size(), false),
        members_(partition.bounds.size()) {
    for (const Hypergraph::VertexId vertex : partition.partOf.ids())
      partAt_[graph.cells()[vertex]] = partition.partOf[vertex];
    for (const CellId id : netlist_.cells.ids()) {
      if (partAt_[id] != kAnyPart) members_[partAt_[id]].push_back(id);
      for (const CellId input : netlist_.cells[id].inputs) {
        if (partAt_[input] != partAt_[id]) leaves_[input] = true;
      }
    }
    for (const OutputPort& port : netlist_.outputs) leaves_[port.driver] = true;
    nameWires();
  }

  std::vector<OutputFile> run() const {
    std::vector<OutputFile> files;
    // ABC takes signals that pass to and fro between two models for a loop, unless told not to
    // check.
    std::string top = "# In ABC, read this with `read_blif -c`.\n" + topPorts();
    std::string models;
    for (size_t part = 0; part < members_.size(); ++part) {
      const Netlist piece = netlistOf(part);
      top += instanceOf(piece);
      files.push_back({concat("part", part, ".blif"), blifText(piece)});
      models += '\n' + files.back().bytes;
    }
    // BLIF's readers agree on no way to include a file, so the top repeats the parts.
    files.push_back({"top.blif", concat(top, ".end\n", models)});
    return files;
  }

 private:
  /// A pin of a `.subckt` has fewer characters to choose from than a port.
  void nameWires() {
    llvm::StringSet<> taken;
    for (const std::string& name : ports_.nets) taken.insert(name);
    for (const std::string& name : ports_.outputs) taken.insert(name);
    for (const std::string& name : ports_.nets) {
      std::string wire = percentCoded(name, "=\\");
      while (wire != name && !taken.insert(wire).second) wire += '_';
      wires_.add(std::move(wire));
    }
  }

  std::string topPorts() const {
    std::string text = blifLine(".model " + percentCoded(netlist_.name, "#"));
    std::string buffers;
    const auto connect = [&](const std::string& from, const std::string& to) {
      if (from != to) buffers += blifLine(concat(".names ", from, ' ', to)) + "1 1\n";
    };
    for (const CellId id : netlist_.cells.ids()) {
      if (netlist_.cells[id].kind != CellKind::Input) continue;
      text += blifLine(".inputs " + ports_.nets[id]);
      connect(ports_.nets[id], wires_[id]);
    }
    for (size_t i = 0; i < ports_.outputs.size(); ++i) {
      const CellId driver = netlist_.outputs[i].driver;
      text += blifLine(".outputs " + ports_.outputs[i]);
      connect(netlist_.cells[driver].isSource() ? ports_.nets[driver] : wires_[driver],
              ports_.outputs[i]);
    }
    return text + buffers;
  }

  /// Its inputs are the nets that it reads from elsewhere, and its outputs those that others read.
  Netlist netlistOf(size_t part) const {
    Netlist piece{.name = concat(percentCoded(netlist_.name, "#="), "_part", part)};
    llvm::DenseMap<uint32_t, CellId> local;
    for (const CellId id : members_[part]) {
      for (const CellId input : netlist_.cells[id].inputs) {
        if (partAt_[input] == partAt_[id] || local.count(input.index()) != 0) continue;
        const bool implicit = netlist_.cells[input].kind == CellKind::ImplicitClock;
        local[input.index()] =
            piece.cells.add(implicit ? netlist_.cells[input]
                                     : Cell{.kind = CellKind::Input, .name = wires_[input]});
      }
    }
    for (const CellId id : members_[part]) {
      const CellId copy = local[id.index()] = piece.cells.add(netlist_.cells[id]);
      piece.cells[copy].name = wires_[id];
      if (leaves_[id]) piece.outputs.push_back({.name = wires_[id], .driver = copy});
    }
    for (Cell& cell : piece.cells) {
      for (CellId& input : cell.inputs) input = local[input.index()];
    }
    return piece;
  }

  static std::string instanceOf(const Netlist& piece) {
    std::string text = ".subckt " + piece.name;
    const auto bind = [&](const std::string& pin) { text += concat(" \\\n  ", pin, '=', pin); };
    for (const Cell& cell : piece.cells) {
      if (cell.kind == CellKind::Input) bind(cell.name);
    }
    for (const OutputPort& port : piece.outputs) bind(port.name);
    return text + '\n';
  }

  const Netlist& netlist_;
  NetNames ports_;
  IdVector<CellId, std::string> wires_;
  IdVector<CellId, int32_t> partAt_;
  IdVector<CellId, bool> leaves_;  // its part
  std::vector<std::vector<CellId>> members_;
};

}  // namespace

BackendInfo partsBackend() {
  return BackendBuilder({.name = "parts",
                         .summary = "a partitioned netlist, as BLIF for each block and a top",
                         .details = "Each part is flat, with a port for every net that crosses its "
                                    "boundary. The top has the source's ports, and holds a copy of "
                                    "each part, so it can be read alone.",
                         .needs = Stage::Partitioned,
                         .files = {"top.blif", "part*.blif"}})
      .emit([](const Design& design, const NoOptions& /*options*/) {
        if (!design.netlist)
          fail(Code::Usage, {}, "`--emit parts` needs a netlist, and the design is a hypergraph");
        const CellGraph graph(*design.netlist);
        if (graph.gates().usesHardware()) {
          fail(Code::Usage, {}, "`--emit parts` cannot write hard blocks or tri-state ports; ",
               "choose a fabric without blocks, such as `k6_n10`");
        }
        return PartsWriter(graph, *design.partition).run();
      });
}

}  // namespace fabc
