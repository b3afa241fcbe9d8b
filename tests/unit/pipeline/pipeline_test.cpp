#include "compiler/pipeline/pipeline.h"

#include "compiler/driver/builtins.h"
#include "compiler/frontend/load_design.h"
#include "compiler/ir/check/legality.h"
#include "compiler/support/diagnostics.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class Checkers : public Sandbox {
 protected:
  Design routed() { return compile(write("in.blif", multiplierBlif(4)), "k4_n4"); }

  static RouteTree& longestTree(Design& design) {
    auto& trees = design.routing->trees;
    return *std::max_element(trees.begin(), trees.end(),
                             [](auto& a, auto& b) { return a.size() < b.size(); });
  }

  void expectFault(const std::function<void(Design&)>& breakIt, const std::string& fault) {
    Design design = routed();
    breakIt(design);
    const auto check = [&] {
      checkPacking(*design.packing, *design.floorplan);
      checkPlacement(*design.packing, *design.placement, *design.floorplan);
      checkRouting(design.packing->graph, *design.placement, *design.routing, *design.device);
    };
    EXPECT_THAT(check, ::testing::ThrowsMessage<Diagnostic>(HasSubstr(fault)));
  }
};

TEST_F(Checkers, CatchEachKindOfFault) {
  expectFault([](Design& d) { d.floorplan->cluster.inputs = 4; }, "inputs");
  expectFault([](Design& d) { d.floorplan->cluster.luts = 2; }, "elements");
  expectFault([](Design& d) { d.floorplan->globalNetworks = 0; }, "clocks");
  expectFault([](Design& d) { d.packing->clusters = {}; }, "packed once");
  expectFault(
      [](Design& d) {
        const auto pads = d.packing->graph.pads();
        d.placement->siteOf[pads[0]] = d.placement->siteOf[pads[1]];
      },
      "used twice");
  expectFault([](Design& d) { longestTree(d).pop_back(); }, "a route");
  expectFault([](Design& d) { longestTree(d).clear(); }, "does not enter");
  expectFault([](Design& d) { longestTree(d).back().parent = 0; }, "does not exist");
  expectFault([](Design& d) { longestTree(d).push_back(longestTree(d).back()); }, "shared");
  expectFault([](Design& d) { d.routing->lutPins.assign(d.routing->lutPins.size(), 0); },
              "LUT pin");
}

void runWith(Design& design, Stage provides, const std::function<void(Design&)>& body,
             const std::vector<PassCall>& calls) {
  Registry registry = builtinRegistry();
  registry.add(PassBuilder<NoOptions>({.name = "vandal", .provides = provides})
                   .run([&](Design& d, auto&, auto&, auto&) { body(d); }));
  ThreadPool pool(1);
  Pipeline(registry, calls, design).run(design, {.pool = pool, .readFabric = readFrozenFabric});
}

TEST_F(Checkers, NameThePassThatBrokeTheDesign) {
  Design design = routed();
  const auto attempt = [&] {
    runWith(design, Stage::Placed, [](Design& d) { d.placement.emplace(); }, {{"vandal"}});
  };
  EXPECT_THAT(attempt,
              ::testing::ThrowsMessage<Diagnostic>(HasSubstr("`vandal` broke the design")));
}

TEST_F(Checkers, TheProofIsAgainstTheNetlistAsItWasRead) {
  Design design = routed();
  const auto invertLastLut = [](Design& d) {
    Netlist changed = *d.netlist;
    Cell& last = changed.cells[CellId(changed.cells.size() - 1)];
    last.initial = InitialValue::One;
    last.function = ~last.function;
    d.netlist = std::make_shared<const Netlist>(changed);
  };
  try {
    runWith(design, Stage::Mapped, invertLastLut,
            {{"vandal"}, {"pack"}, {"place"}, {"route"}, {"verify"}});
    ADD_FAILURE() << "a wrong bitstream was proved";
  } catch (const Diagnostic& error) {
    EXPECT_EQ(error.code, Code::ProofFailed);
    EXPECT_EQ(outcomeOf(error.code), Outcome::InternalFault);
  }
}

TEST_F(Checkers, AnUndecidedProofIsAFault) {
  Design design = compile(write("in.blif", multiplierBlif(8)), "k6_n10", "map");
  Netlist unguided = *design.netlist;
  unguided.derivation = nullptr;
  design.netlist = std::make_shared<const Netlist>(unguided);
  try {
    runWith(design, Stage::Mapped, {},
            {{"verify", {}, {{"conflicts", {}, Value::ofInteger(0, {})}}}});
    ADD_FAILURE() << "it was proved";
  } catch (const Diagnostic& error) {
    EXPECT_EQ(error.code, Code::ProofUndecided);
  }
}

TEST(Registry, RefusesANameTwice) {
  Registry registry = builtinRegistry();
  EXPECT_THROW(registry.add(PassInfo{.name = "route"}), Diagnostic);
  EXPECT_THROW(registry.add(BackendInfo{.name = "map"}), Diagnostic);
}

class Passes : public Sandbox {
 protected:
  Result with(const std::string& passes) {
    return build(sourcePath("examples/lfsr.blif"), {"--passes", passes});
  }
};

TEST_F(Passes, FaultsAreReportedBeforeAnythingRuns) {
  for (const auto& [passes, says] :
       {std::pair{"map, pack, route", "`route` needs a placement; add `place`"},
        {"map, plase", "did you mean `place`?"},
        {"pack, place(efort = 2)", "did you mean `effort`?"},
        {"pack, place(effort = 2 ns)", "must be a number with no unit"},
        {"map(mode = 3)", "`auto`, `keep` or `fresh`"},
        {"map(fresh)", "expected `name = value`"},
        {"pack, place, map, route", "add `pack, place`"},
        {"map,, pack", "[syntax]"}}) {
    const Result result = with(passes);
    EXPECT_EQ(result.status, 2) << passes;
    EXPECT_THAT(result.err, HasSubstr(says));
    EXPECT_FALSE(exists(path("out")));
  }
}

TEST_F(Passes, ExactlyThoseNamedRun) {
  const Result result = with("map, pack, place, route");
  EXPECT_THAT(result.out, HasSubstr("not run; add `verify`"));
  EXPECT_TRUE(exists(path("out/design.bit")));
  EXPECT_EQ(figureText("verify"), "");
  EXPECT_EQ(figureText("runtime.passes.3.name"), "\"route\"");
  EXPECT_EQ(figureText("runtime.passes.4"), "");
}

TEST_F(Passes, RedoingAStageDropsWhatRestedOnIt) {
  ASSERT_EQ(with("map, pack, place, route, timing, verify, place").status, 0);
  for (const char* stale : {"route", "timing", "verify"}) EXPECT_EQ(figureText(stale), "");
  EXPECT_FALSE(exists(path("out/design.bit")));
  EXPECT_GT(figure("pack.clusters"), 0);
}

}  // namespace
}  // namespace fabc::test
