#include "compiler/frontend/problems/hgr.h"

#include "compiler/support/formats/number_lines.h"

namespace fabc {
namespace {

using VertexId = Hypergraph::VertexId;
using NetId = Hypergraph::NetId;

/// Vertices need no lines of their own, so a short file could ask for any amount of memory.
constexpr int64_t kMostVertices = 50'000'000;
constexpr int64_t kMostPins = 500'000'000;
constexpr int64_t kHeaviest = 1'000'000'000'000;

class HgrParser {
 public:
  HgrParser(const SourceFile& file, Diagnostics& diagnostics)
      : file_(file), lines_(file), diagnostics_(diagnostics) {}

  Hypergraph run() {
    readHeader();
    for (int64_t net = 0; net < netCount_; ++net) {
      if (!lines_.nextLine()) endsEarly(netCountLoc_, counted(netCount_, "net"), net);
      diagnostics_.attempt([&] { readNet(); });
      graph_.pins.endList();
    }
    if (hasVertexWeights_) readVertexWeights();
    if (lines_.nextLine()) goesOn();
    diagnostics_.stopIfErrors();
    checkSums();
    return std::move(graph_);
  }

 private:
  void readHeader() {
    if (!lines_.nextLine()) fail(Code::Missing, file_.start(), "the file holds no hypergraph");
    graph_.loc = netCountLoc_ = lines_.loc();
    netCount_ = lines_.take("the number of nets", 0, kMostPins);
    vertexCountLoc_ = lines_.loc();
    const int64_t vertices = lines_.take("the number of vertices", 1, kMostVertices);
    if (!lines_.atEndOfLine()) readFormat();
    graph_.vertexWeights.assign(vertices, 1);
    lastNet_.assign(vertices, {});
  }

  void readFormat() {
    const SourceLoc loc = lines_.loc();
    const int64_t format = lines_.take("the format", INT64_MIN, INT64_MAX);
    hasNetWeights_ = format == 1 || format == 11;
    hasVertexWeights_ = format == 10 || format == 11;
    if (format != 0 && !hasNetWeights_ && !hasVertexWeights_) {
      fail(Code::OutOfRange, loc,
           "the format must be 0, 1 (net weights), 10 (vertex weights) or 11 (both), not ", format);
    }
    lines_.endLine("the format");
  }

  void readNet() {
    const NetId net =
        graph_.netWeights.add(hasNetWeights_ ? lines_.take("a net's weight", 0, kHeaviest) : 1);
    do {
      const VertexId pin(lines_.take("a vertex", 1, std::ssize(lastNet_)) - 1);
      if (std::exchange(lastNet_[pin], net) != net) graph_.pins.push(pin);
    } while (!lines_.atEndOfLine());
    if (std::ssize(graph_.pins.items()) > kMostPins)
      fail(Code::LimitExceeded, lines_.loc(), "the nets have more than ", kMostPins, " pins");
  }

  void readVertexWeights() {
    for (const VertexId vertex : graph_.vertexWeights.ids()) {
      if (!lines_.nextLine()) {
        endsEarly(vertexCountLoc_, counted(graph_.vertexCount(), "vertex weight"), vertex.index());
      }
      diagnostics_.attempt([&] {
        graph_.vertexWeights[vertex] = lines_.take("a vertex's weight", 0, kHeaviest);
        lines_.endLine(concat("the weight of vertex ", vertex.index() + 1));
      });
    }
  }

  [[noreturn]] static void endsEarly(SourceLoc loc, const std::string& promised, int64_t found) {
    fail(Code::Missing, loc, "the header promises ", promised, ", and the file ends after ", found);
  }

  [[noreturn]] void goesOn() const {
    Diagnostic(Code::Syntax, lines_.loc(), "the file goes on after the ", counted(netCount_, "net"),
               hasVertexWeights_ ? " and " + counted(graph_.vertexCount(), "vertex weight") : "",
               " that its header promises")
        .note(netCountLoc_,
              "the header counts nets, then vertices; a format of 10 or 11 adds "
              "vertex weights")
        .raise();
  }

  void checkSums() const {
    double vertices = 0;
    double pins = 0;
    for (const int64_t weight : graph_.vertexWeights) vertices += static_cast<double>(weight);
    for (const NetId net : graph_.pins.ids())
      pins += static_cast<double>(graph_.netWeights[net]) * graph_.pins[net].size();
    if (std::max(vertices, pins) >= static_cast<double>(kLargestSum))
      fail(Code::LimitExceeded, graph_.loc, "the weights add up to 2^53 or more; scale them down");
  }

  const SourceFile& file_;
  NumberLines lines_;
  Diagnostics& diagnostics_;
  Hypergraph graph_;
  int64_t netCount_ = 0;
  SourceLoc netCountLoc_;
  SourceLoc vertexCountLoc_;
  bool hasNetWeights_ = false;
  bool hasVertexWeights_ = false;
  IdVector<VertexId, NetId> lastNet_;  // that listed the vertex
};

}  // namespace

Hypergraph parseHgr(const SourceFile& file, Diagnostics& diagnostics) {
  return HgrParser(file, diagnostics).run();
}

}  // namespace fabc
