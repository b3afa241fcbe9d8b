#include "compiler/ir/check/tree_legality.h"

#include "compiler/support/diagnostics.h"
#include "tests/support/harness.h"
#include "tests/support/layouts.h"

namespace fabc::test {
namespace {

/// What the checker says, or nothing.
std::string faultOf(const Layout& layout, std::vector<NetTree> trees) {
  try {
    checkTrees(layout, {std::move(trees)});
    return {};
  } catch (const Diagnostic& error) {
    EXPECT_EQ(error.code, Code::Internal);
    return error.what();
  }
}

class TreeLegality : public ::testing::Test {
 protected:
  std::string fault(std::vector<TreeSegment> pieces, std::vector<TreeVia> vias = {}) const {
    return faultOf(layout, {NetTree::of(std::move(pieces), std::move(vias))});
  }

  Layout layout{.size = {9, 9}, .nets = {netOf({{0, 0}, {8, 0}, {4, 4}})}};
  const TreeSegment trunk{{0, 0}, {8, 0}};
  const TreeSegment branch{{4, 0}, {4, 4}};
};

TEST_F(TreeLegality, FindsWhatIsNoTree) {
  EXPECT_EQ(fault({trunk, branch}), "");
  EXPECT_THAT(fault({trunk}), HasSubstr("not connected"));
  EXPECT_THAT(fault({trunk, {{4, 1}, {4, 4}}}), HasSubstr("not connected"));
  EXPECT_THAT(fault({trunk, branch, {{4, 4}, {8, 4}}, {{8, 0}, {8, 4}}}), HasSubstr("cycle"));
  EXPECT_THAT(fault({trunk, branch, {{2, 0}, {5, 0}}}), HasSubstr("overlap"));
  EXPECT_THAT(fault({trunk, {{4, 0}, {4, 6}}}), HasSubstr("loose end"));
  EXPECT_THAT(fault({trunk, {{0, 0}, {4, 4}}}), HasSubstr("slanted"));
  EXPECT_THAT(faultOf(layout, {}), HasSubstr("one tree for each net"));
  layout.nets[0].origins.push_back({{2, 0}});
  EXPECT_THAT(fault({trunk, branch}), HasSubstr("cycle"));
}

TEST_F(TreeLegality, FindsWrongFigures) {
  EXPECT_THAT(faultOf(layout, {{.segments = {trunk, branch}, .length = 11}}), HasSubstr("12 long"));
  EXPECT_THAT(faultOf(layout, {{.segments = {trunk, branch}, .length = 12, .bends = 1}}),
              HasSubstr("0 bends"));
}

TEST_F(TreeLegality, AnEdgeIsFreeOnAPlaneAndBlockedOnAGrid) {
  layout.obstacles = {Shape::rectangle({2, 1}, {4, 3}), Shape::rectangle({4, 1}, {6, 3})};
  EXPECT_EQ(fault({trunk, branch}), "");
  layout.kind = Layout::Kind::Grid;
  EXPECT_THAT(fault({trunk, branch}), HasSubstr("enters obstacle"));
  layout.kind = Layout::Kind::Plane;
  layout.obstacles = {letter('U', {2, 1}, 4)};
  EXPECT_THAT(fault({trunk, branch}), HasSubstr("enters obstacle"));
}

TEST_F(TreeLegality, FindsFaultsOfGrids) {
  layout.kind = Layout::Kind::Grid;
  EXPECT_THAT(fault({trunk, branch}, {{{4, 4}, 0}}), HasSubstr("via to no layer"));
  layout.layers = 2;
  layout.nets[0].targets[1].layer = 1;
  EXPECT_THAT(fault({trunk, branch}), HasSubstr("not connected"));
  const NetTree tree = NetTree::of({trunk, branch}, {{{4, 4}, 0}});
  EXPECT_EQ(faultOf(layout, {tree}), "");
  layout.nets.push_back(netOf({{3, 2}, {5, 2}}));
  EXPECT_THAT(faultOf(layout, {tree, NetTree::of({{{3, 2}, {5, 2}}})}), HasSubstr("shares a cell"));
  layout.nets = {netOf({{0, 0}, {9, 0}})};
  EXPECT_THAT(fault({{{0, 0}, {9, 0}}}), HasSubstr("leaves the grid"));
}

}  // namespace
}  // namespace fabc::test
