#include <filesystem>
#include <set>

#include "compiler/fabric/generate/generate.h"
#include "compiler/fabric/generate/generated_fabric.h"
#include "compiler/frontend/language/syntax/ast.h"
#include "compiler/frontend/load_design.h"
#include "compiler/ir/problems/layout.h"
#include "compiler/timing/detours.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class DesignLanguage : public Sandbox {
 protected:
  static std::string text(const std::string& members, const std::string& fabric) {
    return R"(import std.fabrics; import std.netlists;
fabric Walled extends k4_n4(size = (12, 12)) { obstacle wall = polygon((4, 1), (8, 1), (8, 9), (7, 9), (7, 3), (5, 3), (5, 9), (4, 9)); }
netlist Top {
  clock fast, slow;
  input a[6], b[6], spare;
  output y[12], n[4];
  wire p[12];
  mul: Multiplier(bits = 6, a = a, b = b, product = p);
  reg r[12] on slow = 0;
  r <= p;
  y = r;
  count: Counter(bits = 4, clk = fast, enable = 1, clear = 0, count = n);
}
design d { netlist = Top; fabric = )" +
           fabric + ";\n" + members + "\n}\n";
  }

  std::string file(const std::string& members,
                   const std::string& fabric = "k4_n4(size = (10, 10))") {
    return write("in.fab", text(members, fabric));
  }
  void refuses(const std::string& member, const std::string& code,
               const std::string& mentions = "") {
    expectRefusal("in.fab", text(member + " // HERE", "k4_n4(size = (10, 10))"), code, mentions);
  }
  double criticalPath(const std::string& members) {
    EXPECT_EQ(build(file(members)).err, "");
    return figure("timing.critical_path_ns");
  }
};

TEST_F(DesignLanguage, TheSpecsParse) {
  for (const std::string& name : filesIn(sourcePath("tests/specs"))) {
    Sources sources;
    Diagnostics diagnostics;
    EXPECT_EQ(ast::parseFile(sources.open(sourcePath("tests/specs/" + name)), diagnostics)
                  .declarations.back()
                  .kind,
              "design");
  }
  EXPECT_TRUE(
      abcFindsEqual(sourcePath("tests/data/netlists/latch_re.ref.blif"),
                    buildAndDecode(sourcePath("tests/specs/efpga.fab"), {"--design", "plain"})));
  EXPECT_EQ(figure("device.clusters"), 100 - 12);
  EXPECT_EQ(build(sourcePath("tests/specs/counter.fab")).err, "");
  EXPECT_EQ(figure("netlist.ffs"), 16);
  EXPECT_TRUE(
      abcFindsEqual(sourcePath("tests/data/netlists/latch_re.ref.blif"),
                    buildAndDecode(sourcePath("tests/specs/efpga.fab"), {"--design", "frugal"})));
  for (const std::string& name : filesIn(sourcePath("tests/specs")))
    EXPECT_EQ(fabc({"check", sourcePath("tests/specs/" + name)}).err, "") << name;
}

TEST_F(DesignLanguage, PlanesAndGridsAreReadAndChecked) {
  Sources sources;
  Diagnostics diagnostics;
  const Layout grid =
      *loadDesign({.inputs = {sourcePath("tests/specs/grid.fab")}}, sources, diagnostics)
           .design.layout;
  const Layout plane =
      *loadDesign({.inputs = {sourcePath("tests/specs/plane.fab")}}, sources, diagnostics)
           .design.layout;
  EXPECT_EQ(grid.size, (Vertex{16, 16}));
  EXPECT_EQ(grid.nets[1].targets.size(), 2);
  EXPECT_EQ(grid.nets[2].origins[1].at, (Vertex{13, 12}));
  EXPECT_EQ(plane.obstacles[1].sideOf({60, 60}), Shape::Side::Outside);
  EXPECT_EQ(plane.obstacles[1].sideOf({80, 45}), Shape::Side::Inside);
  const std::string box = "obstacle o = rect((1, 1), (3, 3));\n";
  EXPECT_EQ(
      fabc({"check", write("in.fab", "plane P { " + box + "net n = [(1, 2), (-5, 0)]; }")}).err,
      "");
  expectRefusal("in.fab", "plane P { " + box + "net n = [(2, 2)]; } // HERE", "out-of-range",
                "inside obstacle `o`");
  expectRefusal("in.fab", "grid G { size = (5, 5); " + box + "net n = [(1, 2)]; } // HERE",
                "out-of-range", "inside");
  expectRefusal("in.fab", "grid G { size = (5, 5); net n = [(5, 0)]; } // HERE", "out-of-range",
                "off the grid");
  expectRefusal("in.fab",
                "plane P { obstacle o = polygon((0, 0), (4, 0), (4, 4), (1, 3)); } // HERE",
                "bad-shape", "slanted");
  expectRefusal(
      "in.fab",
      "plane P { obstacle o = polygon((0, 0), (2, 0), (2, 4), (4, 4), (4, 2), (0, 2)); } // HERE",
      "bad-shape", "crosses");
}

TEST_F(DesignLanguage, ObstaclesTakeOutLogicAndWires) {
  const std::string source = file(
      "pin a = [(0, 1), (0, 2), (0, 3), (0, 4), (0, 5), (0, 6)]; pin y[5] = (13, 2);", "Walled");
  const Design design = compile(source, "Walled", "map, pack, place, route, verify");
  const Shape& wall = dynamic_cast<const GeneratedFabric&>(*design.fabric).spec().obstacles[0];
  const auto blocked = [&](int x, int y) { return wall.sideOf({x, y}) != Shape::Side::Outside; };
  EXPECT_EQ(design.floorplan->count(kClusterSites), 144 - 39);
  for (const Site& site : design.floorplan->sites) ASSERT_FALSE(blocked(site.tile.x, site.tile.y));
  for (const Node& node : design.device->nodes) {
    const int up = node.wireClass % 2 == 0 ? 1 : 0;
    ASSERT_FALSE(node.kind == NodeKind::Wire && blocked(node.from.x, node.from.y) &&
                 blocked(node.from.x + 1 - up, node.from.y + up));
  }
  const Detours detours(*design.floorplan);
  EXPECT_EQ(detours.between({2, 5}, {10, 5}), 8);
  EXPECT_EQ(detours.between({2, 5}, {3, 9}), 0);
  const std::string decoded = buildAndDecode(source, {"--emit", "blif"});
  EXPECT_TRUE(abcFindsEqual(decoded, path("out/design.blif")));
}

TEST_F(DesignLanguage, FabricsWithDeadPinsAreCaughtBeforeAnyPass) {
  const auto fabric = [&](const std::string& body, const std::string& code) {
    expectRefusal(
        "in.fab",
        "import std.fabrics; fabric F extends k6_n10(size = (9, 9)) { " + body + " } // HERE",
        code);
  };
  fabric("routing island { channel_width = 2; }", "dead-pin");
  fabric(
      "obstacle a = polygon((2, 2), (6, 2), (6, 5), (5, 5), (5, 3), (3, 3), (3, 5), (2, 5)); "
      "obstacle b = rect((2, 6), (6, 6));",
      "dead-pin");
  fabric("obstacle a = rect((8, 8), (10, 9));", "out-of-range");
  fabric("size = (1000, 1000); routing island { channel_width = 500; }", "limit-exceeded");
}

TEST_F(DesignLanguage, ABusIsPinnedFromItsLowestBit) {
  write("in.blif", ".model m\n.inputs a[10] a[2]\n.outputs y\n.names a[2] a[10] y\n11 1\n.end\n");
  ASSERT_EQ(build(write("in.fab", R"(import std.fabrics;
design d { netlist = load("in.blif"); fabric = k4_n4(size = (2, 2)); pin a = [(1, 0), (2, 0)]; })"))
                .err,
            "");
  EXPECT_THAT(readFile(path("out/design.sym")), HasSubstr("input a[2] 1 0 "));
}

TEST_F(DesignLanguage, PortsGoToTheirPads) {
  ASSERT_EQ(build(file("pin a[0] = (0, 3, 2); pin \"y[1]\" = (0, 3); pin spare = (5, 11, 0); pin n "
                       "= [(11, 1), (11, 1), (11, 1), (1, 0, 1)];"))
                .err,
            "");
  const std::string symbols = readFile(path("out/design.sym"));
  for (const char* line : {"input a[0] 0 3 2\n", "output y[1] 0 3 ", "input spare 5 11 0\n",
                           "output n[2] 11 1 ", "output n[3] 1 0 1\n"}) {
    EXPECT_THAT(symbols, HasSubstr(line));
  }
}

TEST_F(DesignLanguage, CellsKeepToTheirRegions) {
  const Design design = compile(file("keep_in \"count.*\" = rect((10, 9), (10, 10)); keep_out "
                                     "[\"mul.*\", r] = rect((3, 3), (8, 8));"),
                                "k4_n4(size = (10, 10))");
  const BlockGraph& graph = design.packing->graph;
  size_t counterFlipFlops = 0;
  for (const BlockId element : graph.elements()) {
    const Point tile = design.floorplan->sites[design.placement->siteOf[element]].tile;
    if (blockName(*design.netlist, graph[element]).starts_with("count.")) {
      EXPECT_TRUE(tile.x == 10 && tile.y >= 9);
      counterFlipFlops += graph[element].isRegistered() ? 1 : 0;
    } else {
      EXPECT_FALSE(tile.x >= 3 && tile.x <= 8 && tile.y >= 3 && tile.y <= 8)
          << blockName(*design.netlist, graph[element]);
    }
  }
  EXPECT_EQ(counterFlipFlops, 4);
  // A port of an instance stands for the cells behind it.
  ASSERT_EQ(build(file("keep_in count.count = rect((1, 10), (1, 10));")).err, "");
  EXPECT_THAT(readFile(path("out/design.sym")), HasSubstr("ff count.value[3] 1 10 "));
  const Result crowded = build(file("keep_in \"mul.*\" = rect((1, 1), (2, 2));"));
  EXPECT_EQ(crowded.status, 3);
  EXPECT_THAT(crowded.err, HasSubstr("in.fab:15:"));
}

TEST_F(DesignLanguage, RegionsThatOverlapShareTheirTiles) {
  const auto buildIn = [&](const std::string& first, const std::string& second) {
    return build(write("in.fab", concat(R"(import std.fabrics; import std.netlists;
netlist Top {
  clock c; input a[8], b[8]; output z[16]; wire p[16]; reg r[16] on c = 0;
  u: Multiplier(bits = 8, a = a, b = b, product = p);
  r <= p;
  v: Multiplier(bits = 8, a = r[7:0], b = r[15:8], product = z);
}
design d { netlist = Top; fabric = k4_n4(size = (14, 14)); keep_in "u.*" = )",
                                        first, "; keep_in \"v.*\" = ", second, "; }")));
  };
  // Whichever is seated first must leave room in the middle for the other.
  EXPECT_EQ(buildIn("rect((1, 1), (12, 10))", "rect((4, 3), (10, 9))").err, "");
  EXPECT_EQ(buildIn("rect((4, 3), (10, 9))", "rect((1, 1), (12, 10))").err, "");
  // Each would fit alone, so the room that is lacking is that of both.
  expectFailure(buildIn("rect((2, 1), (8, 7))", "rect((1, 1), (7, 7))"), 3, {"room for 56"});
}

TEST_F(DesignLanguage, TimingConstraintsAreObeyed) {
  const double plain = criticalPath("");
  EXPECT_NEAR(criticalPath("input_delay [a, b] = 20 ns;"), plain + 20, 1);
  EXPECT_NEAR(criticalPath("output_delay n = 50 ns;"), 50.5, 0.5);
  EXPECT_LT(criticalPath("false_path from [a, b] to r;"), plain / 2);
  EXPECT_GT(criticalPath("false_path to y;"), plain / 2);
  criticalPath("period slow = 30 ns; period fast = 1.5 ns;");
  EXPECT_THAT(figure("timing.slack_ns"), ::testing::AllOf(::testing::Gt(0), ::testing::Lt(1.5)));
  const Result missed = build(file("period slow = 1 ns;"));
  EXPECT_EQ(missed.status, 3);
  EXPECT_THAT(missed.err, HasSubstr("[requirement-missed]"));
}

TEST_F(DesignLanguage, DerivedClocksTakeThePeriodOfTheirSource) {
  const auto status = [&](const std::string& members) {
    return build(write("in.fab",
                       "netlist T { clock c; input a; output y; reg h on !c = 0; h <= !h; reg p on "
                       "h = 0; p <= a; y = p; }"
                       "design d { netlist = T; output_delay y = 8 ns; period c = 5 ns; " +
                           members + " }"))
        .status;
  };
  EXPECT_EQ(status(""), 3);
  EXPECT_EQ(status("period h = 10 ns;"), 0);
  EXPECT_EQ(status("false_path from h;"), 0);
}

TEST_F(DesignLanguage, EqualLogicInRegionsApartIsRefused) {
  const Result result = build(write("in.fab", R"(import std.fabrics;
netlist S { input a, b; output y = a ^ b; }
netlist T { input a, b; output y, z; u: S(a = a, b = b, y = y); v: S(a = a, b = b, y = z); }
design d { netlist = T; fabric = k4_n4(size = (6, 6)); keep_in "u.*" = rect((1, 1), (1, 1)); keep_in "v.*" = rect((6, 6), (6, 6)); })"));
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.err, HasSubstr("merged"));
}

TEST_F(DesignLanguage, RequirementsAreChecked) {
  EXPECT_THAT(build(file("require frequency >= 10 MHz; require ffs == 16; require route.wirelength "
                         "< 100000; require delay < 1 us;"))
                  .out,
              HasSubstr("ffs == 16"));
  const Result missed = build(file("require frequency >= 5 GHz;\nrequire luts <= 3;"));
  EXPECT_EQ(missed.status, 3);
  EXPECT_THAT(missed.err, ::testing::ContainsRegex("in.fab:15:.* MHz.*in.fab:16:"));
}

TEST_F(DesignLanguage, WhatCannotBeObeyedIsRefused) {
  refuses("pin c = (0, 1);", "no-match");
  refuses("keep_in \"mull.*\" = rect((1, 1), (2, 2));", "no-match");
  refuses("period a = 5 ns;", "no-match", "no clock");
  refuses("input_delay y = 1 ns;", "no-match");
  refuses("false_path from spar;", "no-match", "did you mean `spare`?");
  refuses("pin spare = (3, 3);", "out-of-range", "no pads");
  refuses("pin a = (0, 1);", "cannot-obey", "only 3 pads");
  refuses("pin spare = (0, 1, 0); pin fast = (0, 1, 0);", "cannot-obey");
  refuses("period fast = 5 MHz;", "wrong-unit");
  refuses("period fast = 5 ns; pipeline = [map, pack, place, route];", "cannot-obey",
          "add `timing`");
  refuses("require frequency >= 5 ns;", "wrong-unit");
  refuses("require wirelenght < 5;", "cannot-obey", "did you mean `wirelength`?");
  refuses("require wirelength < 5; pipeline = [map];", "cannot-obey");
  refuses("require clusters < 5;", "duplicate", "`pack.clusters`");
  refuses("minimize speed;", "unknown-name");
  expectRefusal("in.fab", text("pin spare = (0, 1); // HERE", "k4_n4"), "cannot-obey", "`size`");
}

TEST_F(DesignLanguage, EachGoalWinsOnItsOwnMetric) {
  const std::string source =
      write("in.fab", "import std.netlists; design d { netlist = Multiplier(bits = 14); }");
  const std::array goals{"delay", "wirelength", "area"};
  std::array<std::array<double, 3>, 3> results{};
  for (size_t goal = 0; goal < 3; ++goal) {
    ASSERT_EQ(build(source, {"--minimize", goals[goal]}).status, 0);
    results[goal] = {figure("timing.critical_path_ns"), figure("route.wirelength"),
                     figure("device.config_bits")};
  }
  for (size_t goal = 0; goal < 3; ++goal) {
    for (const size_t other : {(goal + 1) % 3, (goal + 2) % 3})
      EXPECT_LT(results[goal][goal], results[other][goal]) << goals[goal];
  }
  ASSERT_EQ(build(source, {"--minimize", "delay + 50% * wirelength"}).status, 0);
  EXPECT_LT(figure("timing.critical_path_ns"), results[1][0]);
}

TEST_F(DesignLanguage, ImportsFollowTheSearchPath) {
  write("lib/parts.fab", "netlist Inverter { input a; output y = !a; }");
  const std::string source = write("src/in.fab", "import parts; design d { netlist = Inverter; }");
  EXPECT_EQ(build(source).status, 1);
  EXPECT_EQ(build(source, {"-I", path("lib")}).status, 0);
}

TEST_F(DesignLanguage, DiagnosticsComeAsJsonOnRequest) {
  const Result result = fabc({"check", write("in.fab", "netlist N { output y;\ny = 0;\n y = 1; }"),
                              "--diagnostics", "json"});
  write("errors.json", result.err);
  EXPECT_EQ(run({"python3", "-c",
                 "import json; e = json.load(open('errors.json')); print(e['code'], e['line'], "
                 "e['column'], e['notes'][0]['line'])"})
                .out,
            "two-drivers 3 2 2\n");
}

TEST_F(DesignLanguage, EveryCodeIsInTheManualAndInATest) {
  std::string tests;
  for (const char* folder : {"tests/e2e/", "tests/unit/"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(sourcePath(folder)))
      tests += entry.is_regular_file() ? readFile(entry.path()) : "";
  }
  const std::string manual = readFile(sourcePath("docs/reference/diagnostics.md"));
  const auto check = [&](const std::string& enumerator, const std::string& name) {
    EXPECT_THAT(manual, HasSubstr('`' + name + '`'));
    const std::array forms{'"' + name + '"', '[' + name + ']', "Code::" + enumerator};
    EXPECT_TRUE(std::any_of(forms.begin(), forms.end(), [&](const std::string& form) {
      return tests.find(form) != std::string::npos;
    })) << name;
  };
#define DIAGNOSTIC(enumerator, name, outcome) check(#enumerator, name);
#include "compiler/support/diagnostic_codes.def"
#undef DIAGNOSTIC
}

TEST_F(DesignLanguage, TheManualsExamplesCompile) {
  write("lfsr.blif", readFile(sourcePath("examples/lfsr.blif")));
  int examples = 0;
  for (const char* page : {"README.md", "docs/reference/language.md", "docs/reference/fabrics.md",
                           "docs/reference/power.md", "docs/guide/tutorial.md"}) {
    for (const std::string& example : fencedBlocks(page, "fab")) {
      ++examples;
      const std::string source = write("example.fab", example);
      EXPECT_EQ(
          (example.find("\ndesign") != std::string::npos ? build(source) : fabc({"check", source}))
              .err,
          "")
          << example;
    }
  }
  EXPECT_GE(examples, 8);
}

}  // namespace
}  // namespace fabc::test
