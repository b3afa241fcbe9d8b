#include "compiler/bitstream/decode.h"
#include "compiler/support/diagnostics.h"
#include "passes/verify/verify.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using namespace fabc::verify;

class BitFlips : public Sandbox {
 protected:
  BitFlips()
      : design(compile(write("in.blif", R"(.inputs c d a b
.outputs x y z
.names a b p t
100 1
011 1
.names t a q x
1-0 1
01- 1
.names t q u
01 1
10 1
.latch u p re c 1
.latch x q fe d 0
.latch b y re q 0
.names p y a b z
1001 1
0110 1
.end
)"),
                       "k4_n4(tracks = 12, size = (2, 2))")),
        encoded(encode(design)),
        positions(*design.device) {}

  Verdict verdictWithFlip(uint64_t bit) const {
    return verifyBitstream(*design.source, *design.device, flipped(bit)).verdict;
  }

  EncodedDesign flipped(uint64_t bit) const {
    EncodedDesign changed = encoded;
    changed.bitstream.setBit(bit, !changed.bitstream.bit(bit));
    return changed;
  }

  void expectEveryFlipCaught(BitField field) const {
    for (uint32_t i = 0; i < field.width; ++i)
      EXPECT_EQ(verdictWithFlip(field.offset + i), Verdict::Different) << field.offset + i;
  }

  Design design;
  EncodedDesign encoded;
  BitPositions positions;
};

TEST_F(BitFlips, VerifyCatchesJustThoseThatChangeTheFunction) {
  ASSERT_EQ(verifyBitstream(*design.source, *design.device, encoded).verdict, Verdict::Equivalent);
  int changed = 0;
  for (uint64_t bit = 0; bit < positions.bitCount(); ++bit) {
    bool same = false;
    try {
      same = exhaustivelyEqual(*design.source,
                               decode(*design.device, flipped(bit).bitstream, encoded.symbols));
    } catch (const Diagnostic& refusal) {
      ASSERT_EQ(refusal.code, Code::BadConfiguration);
    }
    ASSERT_EQ(verdictWithFlip(bit), same ? Verdict::Equivalent : Verdict::Different)
        << "bit " << bit;
    changed += same ? 0 : 1;
  }
  EXPECT_GT(changed, 150);
}

// The test above trusts the decoder. This one names bits that must matter, whatever it says.
TEST_F(BitFlips, NoBitInUseIsOverlooked) {
  const Device& device = *design.device;
  for (const RouteTree& tree : design.routing->trees) {
    for (size_t i = 1; i < tree.size(); ++i) {
      const BitField select = positions.muxSelect(tree[i].node);
      for (uint32_t bit = 0; bit < select.width; ++bit) {
        const size_t input = (encoded.bitstream.read(select) ^ (1U << bit)) - size_t{1};
        const std::span<const NodeId> fanin = device.fanin[tree[i].node];
        const auto isInput = [&](RouteStep step) {
          return input < fanin.size() && step.node == fanin[input];
        };
        if (std::none_of(tree.begin(), tree.end(), isInput))
          expectEveryFlipCaught({select.offset + bit, 1});
      }
    }
  }
  for (const Symbol& symbol : encoded.symbols.entries) {
    const IdRange<SiteId> sites = device.floorplan.sitesAt(symbol.place->tile);
    if (symbol.kind != Symbol::Kind::FlipFlop) {
      expectEveryFlipCaught(positions.padIsOutput(sites[symbol.place->slot]));
      continue;
    }
    const auto element = positions.element(sites[0], symbol.place->slot);
    for (const BitField field :
         {element.registered, element.fallingEdge, element.initialValue, element.clear,
          element.preset, positions.controlSelect(sites[0], kClock)}) {
      expectEveryFlipCaught(field);
    }
  }
  for (int network = 0; network < 3; ++network)
    expectEveryFlipCaught(positions.globalSelect(network));
}

class Decode : public Sandbox {
 protected:
  Decode() {
    EXPECT_EQ(build(sourcePath("examples/lfsr.blif"), {"--fabric", "k4_n4(tracks = 12)"}).status,
              0);
  }

  void expectRefused(const std::string& file, const std::string& text, const std::string& code) {
    const std::string original = readFile(path(file));
    write(file, text);
    const Result result = fabc({"decode", path("out"), "-o", path("decoded.blif")});
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, HasSubstr(code));
    EXPECT_FALSE(exists(path("decoded.blif")));
    write(file, original);
  }
};

TEST_F(Decode, RefusesAnyDamagedOrShortenedBitstream) {
  const std::string bits = readFile(path("out/design.bit"));
  for (size_t byte = 0; byte < bits.size(); ++byte) {
    std::string damaged = bits;
    damaged[byte] ^= 0x10;
    expectRefused("out/design.bit", damaged, "[damaged-bitstream]");
    expectRefused("out/design.bit", bits.substr(0, byte), "[damaged-bitstream]");
  }
  expectRefused("out/design.bit", bits + "x", "[damaged-bitstream]");
}

TEST_F(Decode, RefusesAnotherFabric) {
  const std::string fabric = readFile(path("out/fabric.fab"));
  for (const auto& [from, to] : {std::pair{"channel_width = 12", "channel_width = 14"},
                                 {"wilton", "universal"},
                                 {"channel_width = 12", "channel_width = min"}}) {
    std::string other = fabric;
    expectRefused("out/fabric.fab", other.replace(other.find(from), std::strlen(from), to),
                  "[wrong-fabric]");
  }
}

TEST_F(Decode, RefusesDamagedSymbols) {
  const std::string symbols = readFile(path("out/design.sym"));
  const std::string body = symbols.substr(0, symbols.rfind("end"));
  expectRefused("out/design.sym", body, "[syntax]");
  expectRefused("out/design.sym", body + "ff extra 99 1 0\nend\n", "[wrong-fabric]");
  expectRefused("out/design.sym", body + "input clk\nend\n", "[duplicate]");
  expectRefused("out/design.sym", body.substr(0, body.rfind("ff ")) + "end\n",
                "[bad-configuration]");
  expectRefused("out/design.sym", "fabc-symbols 3\n", "[newer-format]");
}

class Stored : public Sandbox {};

// These files are never rewritten: they stand for what users keep.
TEST_F(Stored, BitstreamsOfFormat1StillDecode) {
  for (const std::string& name : filesIn(sourcePath("tests/data/format1"))) {
    const std::string folder = sourcePath("tests/data/format1/" + name);
    const Result result = fabc({"decode", folder, "-o", path("decoded.blif")});
    ASSERT_EQ(result.status, 0) << result.err;
    EXPECT_TRUE(exhaustivelyEqual(parseBlif(readFile(folder + "/source.blif")),
                                  parseBlif(readFile(path("decoded.blif")))))
        << name;
  }
}

}  // namespace
}  // namespace fabc::test
