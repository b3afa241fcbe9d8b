#include "passes/cdctree/cdctree.h"

#include "compiler/pipeline/figures/layout_figures.h"
#include "compiler/support/diagnostics.h"
#include "passes/cdctree/track_growth.h"
#include "passes/steiner/steiner.h"

namespace fabc::cdctree {
namespace {

/// Enough for 1,000 rectangles and 200 terminals, or 2,200 terminals, wherever they lie.
constexpr size_t kMostJunctions = 5'000'000;

LineSet escapeLinesOf(const LayoutNet& net, const ObstacleIndex& obstacles) {
  const std::vector<Vertex> terminals = planeNetOf(net).terminals();
  PlaneBox box = obstacles.bounds();
  for (const Vertex terminal : terminals) box.add(terminal);
  return escapeLines(obstacles, terminals, box);
}

void requireSmallEnough(const LayoutNet& net, const ObstacleIndex& obstacles) {
  if (meetAtMost(escapeLinesOf(net, obstacles), kMostJunctions)) return;
  Diagnostic(Code::LimitExceeded, net.loc, "net ", quote(net.name),
             " is too large for `cdctree`: its escape graph has more than ", kMostJunctions,
             " junctions")
      .note({}, "`steiner` takes far larger nets, and finds shorter trees")
      .raise();
}

void runCdcTree(Design& design, const CdcTreeOptions& options, Context& context,
                ReportNode& figures) {
  CdcTreeResult result = cdcTrees(*design.layout, options, context);
  setLength(figures, "grown_length", result.grownLength);
  setLength(figures, "spanning_length", result.spanningLength);
  figures.set("junctions", result.junctions);
  figures.text =
      concat("grown to ", result.grownLength, " on ", counted(result.junctions, "junction"),
             "; spanning trees would take ", result.spanningLength);
  design.trees = std::make_shared<const LayoutTrees>(std::move(result.trees));
}

}  // namespace

CdcTreeResult cdcTrees(const Layout& plane, const CdcTreeOptions& options, const Context& context) {
  const ObstacleIndex obstacles(plane.obstacles);
  for (const LayoutNet& net : plane.nets) requireSmallEnough(net, obstacles);
  std::vector<int64_t> spanningLengths;
  for (const LayoutNet& net : plane.nets)
    spanningLengths.push_back(spanningTree(plane, net, obstacles).length);
  CdcTreeResult result{.spanningLength = totalLength(plane, spanningLengths)};
  std::vector<int64_t> grownLengths;
  // One net at a time, since each may take a gigabyte.
  for (const LayoutNet& declared : plane.nets) {
    context.progress(concat("net ", quote(declared.name)));
    const PlaneNet net = planeNetOf(declared);
    const WireGraph graph = arrangementOf(escapeLinesOf(declared, obstacles));
    result.junctions = std::max(result.junctions, graph.size());
    WireTree tree(graph, net);
    if (!net.targets.empty()) growTracks(ResistorNetwork(graph, net, plane.obstacles), tree);
    KeyPaths paths = tree.keyPaths();
    grownLengths.push_back(lengthOf(paths));
    if (options.cleanup) {
      // Tracks wander, so their ends are first joined by shortest paths.
      tree.span(tree.keys());
      paths = tree.keyPaths();
      steiner::tidyTree(paths, net, obstacles, context.seed);
      straighten(paths, obstacles);
    }
    result.trees.nets.push_back(finishedTree(net, paths));
  }
  result.grownLength = totalLength(plane, grownLengths);
  return result;
}

std::vector<EdgeCurrent> edgeCurrents(const Layout& plane, const LayoutNet& net) {
  const ObstacleIndex obstacles(plane.obstacles);
  requireSmallEnough(net, obstacles);
  const WireGraph graph = arrangementOf(escapeLinesOf(net, obstacles));
  const ResistorNetwork network(graph, planeNetOf(net), plane.obstacles);
  std::vector<EdgeCurrent> currents;
  for (const Junction junction : graph.points.ids()) {
    const std::span<const Junction> around = graph.neighbours[junction];
    for (size_t i = 0; i < around.size(); ++i) {
      if (junction < around[i])
        currents.push_back(
            {graph.points[junction], graph.points[around[i]], network.current(junction, i)});
    }
  }
  return currents;
}

PassInfo cdctreePass() {
  return PassBuilder<CdcTreeOptions>(
             {.name = "cdctree",
              .summary = "grow a tree for each net of a plane along the least current",
              .details = "The current-driven method of Shi, Mesa, Yu and He. The escape graph is a "
                         "network of resistors that every terminal feeds. Their currents push "
                         "against each other, so the ways between them carry the least. `steiner` "
                         "finds shorter trees, and takes larger nets.",
              .needs = Stage::Plane,
              .provides = Stage::Trees,
              .figures = {"grown_length", "spanning_length", "junctions"}})
      .flag("cleanup", &CdcTreeOptions::cleanup,
            "shorten the grown tree by local search, which the published method does not")
      .run(runCdcTree);
}

}  // namespace fabc::cdctree
