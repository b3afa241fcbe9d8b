// From the pass's options to starts, and from the best result to a partition.
#include <algorithm>

#include "compiler/partitioning/cell_graph.h"
#include "compiler/partitioning/vertex_options.h"
#include "compiler/support/diagnostics.h"
#include "compiler/support/random.h"
#include "passes/kl/kl.h"
#include "passes/kl/trace.h"

namespace fabc::kl {
namespace {

using VertexId = Hypergraph::VertexId;
using NetId = Hypergraph::NetId;

constexpr int kMostRestarts = 100'000;

struct KlOptions {
  std::optional<Value> sizes;
  std::optional<Value> start;
  int restarts = 0;
  bool trace = false;
};

void setSizes(KlOptions& options, const Value& value) {
  if (value.kind != Value::Kind::Tuple || value.items.size() != 2)
    value.reject("sizes", "two numbers, such as `(3, 5)`");
  for (const Value& size : value.items) size.asInteger("sizes", 1, INT32_MAX);
  options.sizes = value;
}

void setStart(KlOptions& options, const Value& value) {
  if (value.kind != Value::Kind::String && value.kind != Value::Kind::List)
    value.reject("start", "a file's name, or a list of the vertices of block 0");
  options.start = value;
}

/// Swaps keep the number of vertices in each part, and nothing else.
Hypergraph withUnitVertices(Hypergraph graph, Diagnostics& diagnostics) {
  if (std::ranges::any_of(graph.vertexWeights, [](int64_t weight) { return weight != 1; })) {
    diagnostics.report({Code::NoEffect, graph.loc,
                        "`kl` balances the number of vertices and not their weights; `partition` "
                        "balances weights"});
  }
  graph.vertexWeights.assign(graph.vertexCount(), 1);
  return graph;
}

/// An edge from each net's first pin, its driver, to each of the others.
Hypergraph edgesOf(const Hypergraph& nets) {
  Hypergraph edges{.vertexWeights = nets.vertexWeights};
  for (const NetId net : nets.pins.ids()) {
    for (const VertexId reader : nets.pins[net].subspan(1)) {
      edges.pins.push(nets.pins[net][0]);
      edges.pins.push(reader);
      edges.pins.endList();
      edges.netWeights.add(nets.netWeights[net]);
    }
  }
  return edges;
}

int64_t cutOf(const Hypergraph& graph, const VertexParts& partOf) {
  int64_t cut = 0;
  for (const NetId net : graph.pins.ids()) {
    const auto apart = [&](VertexId pin) { return partOf[pin] != partOf[graph.pins[net][0]]; };
    if (std::ranges::any_of(graph.pins[net], apart)) cut += graph.netWeights[net];
  }
  return cut;
}

VertexParts givenStart(const Hypergraph& graph, const Netlist* netlist, const Value& start,
                       Sources& sources) {
  if (start.kind == Value::Kind::String)
    return readPartsFile(start, sources, graph.vertexCount(), 0, 1);
  VertexParts partOf(graph.vertexCount(), kAnyPart);
  const VertexFinder finder(graph, netlist);
  for (const Value& vertex : start.items) finder.assign(vertex, 0, partOf);
  std::replace(partOf.begin(), partOf.end(), kAnyPart, 1);
  return partOf;
}

VertexParts randomStart(size_t vertices, size_t inFirst, uint64_t seed) {
  std::vector<int32_t> dealt(vertices, 1);
  std::fill_n(dealt.begin(), inFirst, 0);
  Random(seed).shuffle(dealt);
  VertexParts partOf;
  for (const int32_t part : dealt) partOf.add(part);
  return partOf;
}

/// `start` is empty unless the options give one.
int64_t sizeOfFirstPart(const KlOptions& options, int64_t vertices, const VertexParts& start) {
  int64_t size = vertices / 2;
  if (options.sizes) {
    size = options.sizes->items[0].integer;
    if (const int64_t sum = size + options.sizes->items[1].integer; sum != vertices) {
      fail(Code::OutOfRange, options.sizes->loc, "the sizes must add up to the ", vertices,
           " vertices, not to ", sum);
    }
  }
  if (!options.start) return size;
  const int64_t given = std::count(start.begin(), start.end(), 0);
  if (given == 0 || given == vertices)
    fail(Code::OutOfRange, options.start->loc, "the start leaves a block empty");
  if (options.sizes && given != size) {
    fail(Code::OutOfRange, options.start->loc, "the start puts ", given,
         " in block 0, and `sizes` asks for ", size);
  }
  return given;
}

/// The first of the best. Starts run a batch at a time, which bounds the memory for their traces.
KlResult bestOfStarts(const Hypergraph& graph, const Hypergraph& named, const KlOptions& options,
                      llvm::function_ref<VertexParts(size_t)> startOf, const Context& context) {
  constexpr size_t kBatch = 16;
  const size_t starts = options.restarts + 1;
  KlResult best{.cut = INT64_MAX};
  for (size_t first = 0; first < starts; first += kBatch) {
    std::vector<std::pair<KlResult, std::string>> runs(std::min(kBatch, starts - first));
    context.pool.forEach(runs.size(), [&](size_t i) {
      int number = 0;
      runs[i].first = kernighanLin(graph, startOf(first + i), [&](const KlRound& round) {
        if (options.trace) runs[i].second += traceText(named, round, ++number);
      });
    });
    for (size_t number = first; auto& [result, trace] : runs) {
      if (options.trace && starts > 1) context.print(concat("start ", ++number, '\n'));
      if (options.trace) context.print(trace);
      if (result.cut < best.cut) best = std::move(result);
    }
  }
  return best;
}

void runKl(Design& design, const KlOptions& options, Context& context, ReportNode& figures) {
  std::optional<CellGraph> cells;
  if (design.netlist) cells.emplace(*design.netlist);
  const auto nets = std::make_shared<const Hypergraph>(
      cells ? cells->hypergraph() : withUnitVertices(*design.hypergraph, *context.diagnostics));
  const auto vertices = static_cast<int64_t>(nets->vertexCount());
  if (vertices < 2)
    fail(Code::DoesNotFit, nets->loc, "there are more parts than vertices: 2 against ", vertices);
  VertexParts given;
  if (options.start)
    given = givenStart(*nets, design.netlist.get(), *options.start, *context.sources);
  const int64_t size = sizeOfFirstPart(options, vertices, given);
  const uint64_t seed = Random(context.seed).next();
  const auto startOf = [&](size_t start) {
    return start == 0 && options.start ? given : randomStart(vertices, size, seed + start);
  };

  // A netlist's drivers are known, so it is a graph. A hypergraph's nets are taken as they are.
  const Hypergraph edges = edgesOf(*nets);
  const KlResult best = bestOfStarts(cells ? edges : *nets, *nets, options, startOf, context);
  const int64_t cutEdges = cells ? best.cut : cutOf(edges, best.partOf);
  const int64_t cutNets = cells ? cutOf(*nets, best.partOf) : best.cut;
  design.partition = std::make_shared<const Partition>(Partition{
      nets, {{size, size}, {vertices - size, vertices - size}}, {}, best.partOf, cutNets, cutNets});

  const int64_t shared = cells ? cells->countSharedInputs(best.partOf) : 0;
  figures.set("cut_edges", cutEdges)
      .set("cut_nets", cutNets)
      .set("shared_inputs", shared)
      .set("start_cut", best.firstCut)
      .set("rounds", best.rounds);
  figures.text = concat("cuts ", counted(cutEdges, "edge"), " or ", counted(cutNets, "net"),
                        shared > 0 ? concat(" (", cutNets + shared, " with the inputs' nets)") : "",
                        ", after ", counted(best.rounds, "round"));
}

}  // namespace

PassInfo klPass() {
  return PassBuilder<KlOptions>(
             {.name = "kl",
              .summary = "split a netlist or a graph in two by Kernighan and Lin's swaps",
              .details = "Each round swaps the best unlocked pair, even at a loss, until none is "
                         "left, and keeps the prefix that gains most. On a netlist, an edge joins "
                         "each cell to each cell that reads it. For the smallest cuts, use "
                         "`partition`.",
              .needs = Stage::Read | Stage::Hypergraph,
              .provides = Stage::Partitioned,
              .figures = {"cut_edges", "cut_nets", "shared_inputs", "start_cut", "rounds"}})
      .custom({"sizes", "two numbers", "halves", "the vertices in each block, as in `(3, 5)`"},
              setSizes)
      .custom({"start", "a file, or a list of vertices", "random",
               "the first bisection: a partition file, or the vertices of block 0"},
              setStart)
      .integer("restarts", &KlOptions::restarts, 0, kMostRestarts,
               "further random starts; the best result is kept")
      .flag("trace", &KlOptions::trace, "print each round's D values, swaps, gains and kept prefix")
      .run(runKl);
}

}  // namespace fabc::kl
