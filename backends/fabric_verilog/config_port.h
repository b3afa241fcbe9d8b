// How bits get into the fabric, and where each tile keeps its share of them.
#pragma once

#include <string>
#include <vector>

#include "compiler/bitstream/features.h"

namespace fabc {

enum class LoadingStyle : uint8_t { Frames, Scan };

/// The tiles that the module and the configuration memory at `tile` serve. A tall block's all
/// belong to its middle one, which leaves none for the others.
std::vector<Point> tilesOfModule(const Floorplan& plan, Point tile);

/// The bits of one tile: runs of `design.bit`, in its order, laid end to end.
struct TileBits {
  Point tile;
  std::vector<BitField> runs;
  uint32_t count = 0;
  size_t turn = 0;  // among the tiles that have bits, in the order of loading

  /// `bits[12:9]`, for a field of this tile.
  std::string slice(BitField field) const;
};

/// The parts of the Verilog that differ between a scan chain and frames.
class ConfigPort {
 public:
  static constexpr uint32_t kFrameBits = 32;

  ConfigPort(const Features& features, LoadingStyle style);

  bool isScan() const { return style_ == LoadingStyle::Scan; }
  const TileBits& bitsAt(Point tile) const { return tiles_[plan_.tileIndex(tile)]; }
  /// The global networks count as a tile, in a row of its own above the rest.
  const TileBits& globalBits() const { return tiles_.back(); }
  int xBits() const;
  int yBits() const;
  int frameBits() const { return frameBits_; }

  /// The module that stores bits.
  std::string storeModule() const;

  /// A tile's module takes these ports, and these statements define its `bits`.
  std::vector<std::string> tilePorts() const;
  std::string tileStore(const TileBits& bits) const;
  static std::string parameters(uint64_t bitCount);

  /// The top module takes these ports, declares these nets, and connects each tile as below.
  std::vector<std::string> topPorts() const;
  std::string topNets() const;
  std::vector<std::string> tileConnections(const TileBits& bits) const;
  static std::string tileArguments(const TileBits& bits);
  /// Ties off the top module's ports. The end of a scan chain goes to `sink`.
  std::vector<std::string> idleConnections(std::string_view sink) const;
  /// The text for the top module's comment that says how to load the bits.
  std::string instructions() const;

  /// `fabric.map`: which bits of `design.bit` go into which tile, in the order of loading.
  std::string mapText() const;

 private:
  const Floorplan& plan_;
  LoadingStyle style_;
  uint64_t bitCount_;
  std::vector<TileBits> tiles_;
  std::vector<size_t> loadingOrder_;  // into `tiles_`
  int frameBits_ = 1;
};

}  // namespace fabc
