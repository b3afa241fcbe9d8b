#include "backends/svg/canvas.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class Svg : public Sandbox {
 protected:
  /// Draws, and has Python's XML parser give the text of each element that `query` finds.
  std::string find(const std::string& input, const std::string& emit, const std::string& query,
                   const std::string& what = "e.text") const {
    EXPECT_EQ(build(input, {"--emit", emit}).err, "");
    const Result parsed =
        run({"python3", "-c",
             concat("import sys, xml.etree.ElementTree as T\n"
                    "for e in T.parse('out/layout.svg').iterfind(sys.argv[1]): print(",
                    what, ", end=';')"),
             query});
    EXPECT_EQ(parsed.status, 0) << parsed.err;
    return parsed.out;
  }

  const std::string grid = sourcePath("tests/specs/grid.fab");
  const std::string plane = sourcePath("tests/specs/plane.fab");
};

TEST_F(Svg, ShowsObstaclesTerminalsAndTrees) {
  EXPECT_EQ(find(plane, "svg", ".//*[@class='obstacles']/*/*"), "ram;dsp;");
  EXPECT_EQ(find(plane, "svg", ".//*[@class='target']/*"), "(60, 10);(60, 60);(100, 90);(30, 80);");
  const std::string corner = write("in.stp", "DD 1 -50 0\nDD 2 50 0\nDD 3 50 10\n");
  EXPECT_EQ(find(corner, "svg", ".//*[@class='tree']", "e.get('d')"),
            "M24 120L984 120M984 120L984 24;");
}

TEST_F(Svg, AThinObstacleFillsItsCells) {
  const std::string wall = write("in.fab",
                                 "grid G { size = (3, 3); obstacle o = rect((1, 0), (1, 1)); }"
                                 "design d { layout = G; }");
  EXPECT_EQ(find(wall, "svg", ".//*[@class='obstacles']/*", "e.get('d')"), "M72 168H120V72H72Z;");
}

TEST_F(Svg, ShowsTheWaveOfOneNet) {
  const std::string row =
      write("in.fab",
            "grid G { size = (6, 1); net a = [(0, 0)]; net b = [(2, 0), (4, 0)]; }"
            "design d { layout = G; }");
  EXPECT_EQ(find(row, "svg(labels = true, net = b)", ".//*[@class='labels']/*"), "1;0;1;2;");
  EXPECT_EQ(find(row, "svg", ".//*[@class='labels']/*"), "");
}

TEST_F(Svg, ShowsCurrentsFromPaleToDark) {
  const std::string colours =
      find(plane, "svg(currents = true)", ".//*[@class='currents']/*", "e.get('stroke')");
  EXPECT_THAT(colours, ::testing::StartsWith("#ffffcc;"));
  EXPECT_THAT(colours, ::testing::EndsWith("#800026;"));
}

TEST_F(Svg, ShowsAFabricWithItsCellsAndItsCriticalPath) {
  const std::string counter = sourcePath("examples/counter.fab");
  const std::string cells = find(counter, "svg", ".//*[@class='cells']/*/*");
  EXPECT_THAT(cells, HasSubstr("value[15];"));
  EXPECT_EQ(std::count(cells.begin(), cells.end(), ';'),
            figure("pack.elements") + figure("pack.pads"));
  const std::string critical = find(counter, "svg", ".//*[@class='critical']/*/*");
  EXPECT_EQ('"' + critical.substr(0, critical.find(';')) + '"', figureText("timing.path.0.name"));
  EXPECT_EQ(find(counter, "svg(net = \"count[3]\")", ".//*[@class='marked']/*/*"), "value[3];");
  EXPECT_THAT(build(counter, {"--emit", "svg(net = enble)"}).err, HasSubstr("`enable`?"));
  EXPECT_THAT(build(counter, {"--emit", "svg(labels = true)"}).err, HasSubstr("[cannot-obey]"));
}

TEST_F(Svg, AFabricNeedsAPlacementButNoRouting) {
  const std::string lfsr = sourcePath("examples/lfsr.blif");
  EXPECT_EQ(build(lfsr, {"--emit", "svg", "--passes", "map, pack, place"}).err, "");
  EXPECT_THAT(readFile(path("out/layout.svg")), HasSubstr("class='cells'"));
  EXPECT_THAT(readFile(path("out/layout.svg")), Not(HasSubstr("critical")));
  expectFailure(build(lfsr, {"--emit", "svg", "--passes", "map"}), 2, {"add `pack, place`"});
}

TEST_F(Svg, RefusesWhatItCannotShow) {
  EXPECT_THAT(build(plane, {"--emit", "svg(labels = true)"}).err, HasSubstr("[cannot-obey]"));
  EXPECT_THAT(build(grid, {"--emit", "svg(currents = true)"}).err, HasSubstr("[cannot-obey]"));
  EXPECT_THAT(build(grid, {"--emit", "svg(labels = true, net = z)"}).err, HasSubstr("no net `z`"));
}

TEST_F(Svg, NamesStayText) {
  const std::string name = "<b>R&D's</b> ]]>";
  const std::string file = write("in.stp", "SECTION Comment\nName " + name + "\nEND\nDD 1 0 0\n");
  EXPECT_EQ(find(file, "svg", "{*}title"), name + ';');
  EXPECT_EQ(xmlText("caf\xc3\xa9 \xe9\""), "caf\xc3\xa9 &#233;&#34;");
  EXPECT_THAT(xmlText("a\x01z"), Not(HasSubstr("\x01")));
}

}  // namespace
}  // namespace fabc::test
