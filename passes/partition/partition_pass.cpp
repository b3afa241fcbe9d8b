// From the pass's options to a partitioning problem.
#include "compiler/partitioning/cell_graph.h"
#include "compiler/partitioning/vertex_options.h"
#include "compiler/support/diagnostics.h"
#include "passes/partition/partition.h"
#include "passes/partition/rebalance.h"

namespace fabc::partition {
namespace {

constexpr int kMostParts = 1'000'000;

/// The locations are for errors that only the design can reveal.
struct PartitionOptions {
  int parts = 2;
  SourceLoc partsLoc;
  double imbalance = 2;
  SourceLoc imbalanceLoc;
  PartitionObjective objective = PartitionObjective::Cut;
  PartitionEffort effort = PartitionEffort::Normal;
  std::optional<Value> fixed;
  NetWeights weights = NetWeights::Unit;
  bool inputNets = false;
  SourceLoc netlistOptionLoc;
};

void setParts(PartitionOptions& options, const Value& value) {
  options.parts = static_cast<int>(value.asInteger("parts", 2, kMostParts));
  options.partsLoc = value.loc;
}

void setImbalance(PartitionOptions& options, const Value& value) {
  options.imbalance = value.asQuantity("imbalance", Dimension::Percent, 0, kMostImbalance);
  options.imbalanceLoc = value.loc;
}

void setFixed(PartitionOptions& options, const Value& value) {
  if (value.kind != Value::Kind::String && value.kind != Value::Kind::List)
    value.reject("fixed", "a file's name, or a list of `(vertex, block)`");
  for (const Value& item : value.items) {
    if (item.kind != Value::Kind::Tuple || item.items.size() != 2)
      item.reject("fixed", "a list of `(vertex, block)`");
  }
  options.fixed = value;
}

void setWeights(PartitionOptions& options, const Value& value) {
  const std::vector<std::string> words{"unit", "criticality", "activity"};
  options.weights = static_cast<NetWeights>(value.asChoice("weights", words));
  if (options.weights != NetWeights::Unit) options.netlistOptionLoc = value.loc;
}

void setInputNets(PartitionOptions& options, const Value& value) {
  options.inputNets = value.asBoolean("input_nets");
  if (options.inputNets) options.netlistOptionLoc = value.loc;
}

VertexParts fixedParts(const Hypergraph& graph, const Netlist* netlist, const Value& fixed,
                       int parts, Sources& sources) {
  if (fixed.kind == Value::Kind::String)
    return readPartsFile(fixed, sources, graph.vertexCount(), kAnyPart, parts - 1);
  VertexParts partOf(graph.vertexCount(), kAnyPart);
  const VertexFinder finder(graph, netlist);
  for (const Value& pair : fixed.items) {
    const auto part = static_cast<int32_t>(pair.items[1].asInteger("block", 0, parts - 1));
    finder.assign(pair.items[0], part, partOf);
  }
  return partOf;
}

std::shared_ptr<const Partition> solve(std::shared_ptr<const Hypergraph> hypergraph,
                                       const Netlist* netlist, const PartitionOptions& options,
                                       const Context& context) {
  PartitionProblem problem{.hypergraph = std::move(hypergraph),
                           .objective = options.objective,
                           .effort = options.effort};
  const Hypergraph& graph = *problem.hypergraph;
  const SourceLoc partsLoc = options.partsLoc.valid() ? options.partsLoc : graph.loc;
  if (options.parts > std::ssize(graph.vertexWeights)) {
    fail(Code::DoesNotFit, partsLoc, "there are more parts than vertices: ", options.parts,
         " against ", graph.vertexCount());
  }
  const int64_t total = graph.totalWeight();
  if (total == 0)
    fail(Code::CannotObey, graph.loc, "every vertex weighs 0, so there is nothing to balance");
  problem.loc = options.imbalanceLoc.valid() ? options.imbalanceLoc : partsLoc;
  problem.bounds.assign(options.parts,
                        evenBounds(total, options.parts, options.imbalance, problem.loc));
  if (options.fixed)
    problem.fixed = fixedParts(graph, netlist, *options.fixed, options.parts, *context.sources);
  return std::make_shared<const Partition>(partitionHypergraph(problem, context));
}

void runPartition(Design& design, const PartitionOptions& options, Context& context,
                  ReportNode& figures) {
  if (design.hypergraph) {
    if (options.weights != NetWeights::Unit || options.inputNets) {
      fail(Code::CannotObey, options.netlistOptionLoc,
           "this option needs a netlist, and the design is a hypergraph");
    }
    design.partition = solve(design.hypergraph, nullptr, options, context);
    figures.set("shared_inputs", 0);
    return;
  }
  const CellGraph cells(*design.netlist);
  Hypergraph graph = cells.hypergraph(options.weights, options.inputNets, context.seed);
  design.partition = solve(std::make_shared<const Hypergraph>(std::move(graph)),
                           design.netlist.get(), options, context);
  figures.set("shared_inputs", cells.countSharedInputs(design.partition->partOf));
}

}  // namespace

PassInfo partitionPass() {
  return PassBuilder<PartitionOptions>(
             {.name = "partition",
              .summary = "split a netlist or a hypergraph into balanced blocks, cutting few nets",
              .details = "Bisects recursively. Each bisection breeds the results of many "
                         "multilevel cycles, refined by Fiduccia-Mattheyses and by minimum cuts. "
                         "A netlist's vertices are its gates or LUTs, and its flip-flops.",
              .needs = Stage::Read | Stage::Hypergraph,
              .provides = Stage::Partitioned,
              .figures = {"shared_inputs"}})
      .custom({"parts", concat("2 to ", kMostParts), "2", "the number of blocks"}, setParts)
      .custom({"imbalance", concat("0% to ", kMostImbalance, '%'), "2%",
               "2% lets each of two blocks hold 48 to 52% of the weight, and each of more be "
               "within 4% of the average"},
              setImbalance)
      .choice("objective", &PartitionOptions::objective, {"cut", "connectivity"},
              "count a cut net once, or once for each block after its first")
      .choice("effort", &PartitionOptions::effort, {"low", "normal", "high", "top"},
              "how long to search")
      .custom({"fixed", "a file, or a list of (vertex, block)", "[]",
               "vertices whose block is given; the file has a line for each vertex, with -1 for "
               "a free one"},
              setFixed)
      .custom({"weights", "unit, criticality, activity", "unit",
               "what a netlist's nets weigh: 1 each, or more on long paths, or more if they "
               "switch often"},
              setWeights)
      .custom(
          {"input_nets", "true, false", "false", "whether the nets of a netlist's inputs count"},
          setInputNets)
      .run(runPartition);
}

}  // namespace fabc::partition
