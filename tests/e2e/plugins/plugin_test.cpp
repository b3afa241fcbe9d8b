#include "fabc/plugin.h"

#include <algorithm>
#include <map>
#include <set>

#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using api::Provides;

class Plugins : public Sandbox {
 protected:
  using Body = std::function<void(api::Design&)>;

  /// Builds with one more pass, called `mine`.
  Result buildWith(api::Stage needs, Provides provides, const Body& body, const std::string& passes,
                   const std::string& fabric = "k4_n4(tracks = 60)") const {
    return fabc({"build", input, "-o", path("out"), "--passes", passes, "--fabric", fabric},
                [&](api::Registry& registry) {
                  registry.addPass(
                      {.name = "mine",
                       .summary = "a test",
                       .needs = needs,
                       .provides = provides,
                       .run = [&](api::Design& design, const api::Options&) { body(design); }});
                });
  }

  const std::string input = write("in.blif", multiplierBlif(3));
  const std::string example = buildPath("tests/example.so");
  const std::string twins =
      write("twins.blif",
            ".model m\n.inputs a b c\n.outputs y\n.names a b p\n11 1\n.names a b q\n11 1\n"
            ".names p c r\n10 1\n.names q r a y\n1-- 1\n-11 1\n.end\n");
};

TEST_F(Plugins, TheExampleIsAPassAndABackEndLikeAnyOther) {
  const std::string design = write("d.fab", R"(design d {
    netlist = load("twins.blif");
    pipeline = [map(mode = keep), merge_twins(min_inputs = 2), pack, place, route, verify];
    require merged == 1;
  })");
  EXPECT_TRUE(
      abcFindsEqual(twins, buildAndDecode(design, {"--load-plugin", example, "--emit", "dot"})));
  EXPECT_EQ(figure("merge_twins.merged"), 1);
  EXPECT_EQ(figure("netlist.luts"), 3);
  EXPECT_THAT(readFile(path("out/design.dot")), HasSubstr("digraph \"m\""));
  EXPECT_THAT(fabc({"help", "--load-plugin", example}).out, HasSubstr("merge_twins"));
  EXPECT_THAT(fabc({"help", "merge_twins", "--load-plugin", example}).out,
              HasSubstr("0 to 10; default: 1"));
  expectFailure(
      build(twins, {"--load-plugin", example, "--passes", "merge_twins(min_inputs = 11)"}), 2,
      {"[out-of-range]"});
  expectFailure(build(design), 1, {"no pass `merge_twins`"});
}

TEST_F(Plugins, AreRefusedByNameOnWhatTheyCannotSee) {
  int runs = 0;
  const auto count = [&](api::Design&) { ++runs; };
  expectFailure(
      buildWith(api::Stage::Packed, Provides::Nothing, count, "map, pack, mine", "k6_n10_soc"), 1,
      {"pass `mine` of the plugin", "the block `ram32k` of `k6_n10_soc`"});
  EXPECT_EQ(buildWith(api::Stage::Mapped, Provides::Nothing, count, "map, mine", "k6_n10_soc").err,
            "");
  EXPECT_EQ(runs, 1);
  const std::string source =
      write("p.v", "module p(input [17:0] a, b, output [35:0] y); assign y = a * b; endmodule");
  const Words soc{"--fabric", "k6_n10_soc", "--load-plugin", example, "--passes"};
  for (const auto& [rest, who] : {std::pair{Words{"map, merge_twins"}, "pass `merge_twins`"},
                                  {Words{"map, pack", "--emit", "dot"}, "back end `dot`"}}) {
    Words options = soc;
    options.insert(options.end(), rest.begin(), rest.end());
    expectFailure(build(source, options), 1, {who, "a product of 18 x 18 bits", "p.v:1"});
  }
}

TEST_F(Plugins, WhatCannotBeLoadedIsRefused) {
  const auto load = [&](const std::string& file) { return build(input, {"--load-plugin", file}); };
  expectFailure(load(path("missing.so")), 1, {"[cannot-read]", "missing.so"});
  expectFailure(load(input), 1, {"[bad-plugin]"});
  expectFailure(load(write("cut.so", readFile(example).substr(0, 9000))), 1, {"cut off"});
  expectFailure(load(buildPath("tests/no_plugin.so")), 1, {"is no plugin"});
  expectFailure(load(buildPath("tests/future_plugin.so")), 1, {"version 2 of the plugin API"});
  expectFailure(load(buildPath("tests/throwing_plugin.so")), 4, {"[plugin-failed]", "no licence"});
  expectFailure(build(input, {"--load-plugin", example, "--load-plugin",
                              write("copy.so", readFile(example))}),
                1, {"[duplicate]", "copy.so", "`merge_twins`"});
  EXPECT_FALSE(exists(path("out")));
}

TEST_F(Plugins, OneInAFoundProjectNeedsConsent) {
  write("mine.so", readFile(example));
  const std::string project =
      write("fabc.toml", "plugins = [\"mine.so\"]\npasses = \"map, merge_twins\"");
  expectFailure(build(twins), 2, {"fabc.toml:1:", "[untrusted-plugin]", "--trust-plugins"});
  expectFailure(run({programPath(), "help"}), 2, {"[untrusted-plugin]"});
  EXPECT_EQ(run({programPath(), "--help"}).status, 0);
  EXPECT_EQ(build(twins, {"--trust-plugins"}).err, "");
  EXPECT_EQ(build(twins, {"--config", project}).err, "");
  EXPECT_EQ(build(twins, {"--load-plugin", path("mine.so")}).err, "");
  EXPECT_EQ(build(twins, {"--no-config"}).err, "");
}

TEST_F(Plugins, FaultsNameThePass) {
  const auto netlistPass = [&](const Body& body) {
    return buildWith(api::Stage::Mapped, Provides::Mapped, body, "map, mine, verify");
  };
  const auto lastLut = [](api::Design& design) {
    api::CellId id = design.cellCount() - 1;
    while (design.cell(id).kind != api::Cell::Kind::Lut) --id;
    return id;
  };
  expectFailure(netlistPass([](api::Design&) { throw 3; }), 4, {"pass `mine`", "[plugin-failed]"});
  expectFailure(netlistPass([](api::Design& d) { d.cell(99999); }), 4, {"there is no cell 99999"});
  expectFailure(netlistPass([](api::Design& d) { d.moveBlock(0, 0); }), 4,
                {"must provide `Placed`"});
  expectFailure(netlistPass([&](api::Design& d) { d.setInput(lastLut(d), 0, lastLut(d)); }), 4,
                {"`mine` broke the design", "loop"});
  expectFailure(netlistPass([&](api::Design& d) { d.setLut(lastLut(d), {}, {true}); }), 4,
                {"[proof-failed]"});
  const auto heapUp = [](api::Design& design) {
    for (api::BlockId block = 0; block < design.blockCount(); ++block)
      design.moveBlock(block, design.siteOf(0));
  };
  expectFailure(buildWith(api::Stage::Placed, Provides::Placed, heapUp, "map, pack, place, mine"),
                4, {"`mine` broke the design"});
  expectFailure(
      buildWith(
          api::Stage::Placed, Provides::Routed, [](api::Design&) {}, "map, pack, place, mine"),
      4, {"`mine` broke the design"});
  expectFailure(buildWith(
                    api::Stage::Mapped, Provides::Mapped, [](api::Design&) {},
                    "map, pack, place, mine, route"),
                2, {"`route` needs a placement"});
}

void placeInOrder(api::Design& design) {
  std::array<std::vector<api::SiteId>, 2> free;
  for (api::SiteId id = 0; const api::Site& site : design.sites())
    free[site.isPad ? 1 : 0].push_back(id++);
  for (api::BlockId id = 0, pads = 0; id < design.blockCount(); ++id) {
    const api::Block block = design.block(id);
    design.moveBlock(
        id, block.kind == api::Block::Kind::Element ? free[0][block.cluster] : free[1][pads++]);
  }
}

/// Breadth first over free nodes, from the tree so far, or from any free output pin.
void routeGreedily(api::Design& design) {
  std::vector<bool> taken(design.nodeCount(), false);
  for (api::BlockId net = 0; net < design.blockCount(); ++net) {
    std::set<api::SiteId> sinks;
    for (const api::BlockId reader : design.block(net).readers) sinks.insert(design.siteOf(reader));
    sinks.erase(design.siteOf(net));
    std::vector<api::RouteStep> tree;
    for (api::NodeId id = 0; tree.empty() && !sinks.empty(); ++id) {
      const api::Node node = design.node(id);
      if (node.kind == api::Node::Kind::OutputPin && node.site == design.siteOf(net) && !taken[id])
        tree.push_back({id});
    }
    for (const api::SiteId sink : sinks) {
      std::vector<api::RouteStep> reached = tree;
      std::vector<bool> seen = taken;
      size_t at = 0;
      for (api::Node node; (node = design.node(reached.at(at).node)).site != sink; ++at) {
        for (const api::NodeId next : node.fanout) {
          if (!seen[next]) reached.push_back({next, static_cast<uint32_t>(at)});
          seen[next] = true;
        }
      }
      std::vector<api::NodeId> way;
      for (const size_t known = tree.size(); at >= known; at = reached[at].parent)
        way.push_back(reached[at].node);
      for (auto node = way.rbegin(); node != way.rend(); ++node)
        tree.push_back({*node, static_cast<uint32_t>(std::exchange(at, tree.size()))});
      for (const api::RouteStep& step : tree) taken[step.node] = true;
    }
    design.setRoute(net, tree);
  }
}

TEST_F(Plugins, MaySupplyAPlacementOrARouting) {
  EXPECT_EQ(buildWith(api::Stage::Packed, Provides::Placed, placeInOrder,
                      "map, pack, mine, route, verify")
                .err,
            "");
  EXPECT_EQ(figureText("verify.subject"), "\"bitstream\"");
  EXPECT_EQ(buildWith(api::Stage::Placed, Provides::Routed, routeGreedily,
                      "map, pack, place, mine, timing, verify", "k6_n10(tracks = 120)")
                .err,
            "");
  EXPECT_EQ(figureText("verify.subject"), "\"bitstream\"");
  EXPECT_GT(figure("route.wirelength"), 0);
}

TEST_F(Plugins, SeeTheSameTimingAndPowerAsTheReport) {
  const auto ask = [](api::Design& design) {
    const api::Timing timing = design.timing();
    design.report("path", timing.criticalPathNs);
    design.report("worst", *std::max_element(timing.criticality.begin(), timing.criticality.end()));
    design.report("dynamic", design.power().dynamicMw);
    design.report("toggles", design.activity()[1].toggles);
  };
  ASSERT_EQ(buildWith(api::Stage::Routed, Provides::Nothing, ask,
                      "map, pack, place, route, mine, timing, power")
                .err,
            "");
  EXPECT_EQ(figure("mine.path"), figure("timing.critical_path_ns"));
  EXPECT_EQ(figure("mine.dynamic"), figure("power.dynamic_mw"));
  EXPECT_NEAR(figure("mine.worst"), 1, 1e-4);
  EXPECT_NEAR(figure("mine.toggles"), 0.5, 0.03);
}

TEST_F(Plugins, ANetlistThatAPassLeavesMustBeMappedAgain) {
  const Body nothing = [](api::Design&) {};
  expectFailure(buildWith(api::Stage::Mapped, Provides::Netlist, nothing, "map, mine, pack"), 2,
                {"add `map`"});
  EXPECT_EQ(buildWith(api::Stage::Mapped, Provides::Netlist, nothing, "map, mine, map, pack").err,
            "");
}

TEST_F(Plugins, ARequirementIsNotMetByText) {
  const std::string source =
      write("d.fab", "design d { netlist = load(\"in.blif\"); require x < 5; }");
  const auto declare = [](api::Registry& registry) {
    registry.addPass(
        {.name = "mine",
         .summary = "a test",
         .needs = api::Stage::Mapped,
         .figures = {"x"},
         .run = [](api::Design& design, const api::Options&) { design.report("x", "many"); }});
  };
  expectFailure(fabc({"build", source, "-o", path("out"), "--passes", "map, mine"}, declare), 1,
                {"has no number"});
}

}  // namespace
}  // namespace fabc::test
