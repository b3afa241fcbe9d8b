#include "passes/guard/neighbourhood.h"

#include <llvm/ADT/STLExtras.h>

#include <bit>

namespace fabc::guard {
namespace {

using Role = Window::Role;

/// Nets from further off would need long wires, and mostly fit the patterns by chance.
constexpr size_t kMostSiblings = 60;
constexpr size_t kReadersTried = 40;
constexpr size_t kMostVisits = 1000;

}  // namespace

Neighbourhood::Neighbourhood(Workspace& workspace, uint64_t seed)
    : workspace_(workspace),
      network_(workspace.network()),
      window_(network_),
      random_(seed),
      marks_(network_.size(), Mark::None) {}

void Neighbourhood::focus(CellId lut, size_t reach) {
  window_.focus(lut, reach);
  for (const CellId cell : members_) marks_[cell] = Mark::None;
  members_.clear();
  collectWindow();
  collectSiblings();
  rankCandidates();
  findCare(Wave::kFirstScratch);
}

void Neighbourhood::rankCandidates() {
  llvm::SmallVector<uint64_t, 512> byToggles;
  for (const CellId cell : members_) {
    if (isCandidate(cell))
      byToggles.push_back(uint64_t{std::bit_cast<uint32_t>(workspace_.toggles(cell))} << 32 |
                          cell.index());
  }
  std::sort(byToggles.begin(), byToggles.end());
  candidates_.clear();
  for (const uint64_t key : byToggles) candidates_.emplace_back(key & UINT32_MAX);
}

void Neighbourhood::findCare(size_t words) {
  const std::vector<CellId>& fanout = window_.fanout();
  if (flipped_.size() < fanout.size()) flipped_.resize(fanout.size());
  for (size_t w = 0; w < Wave::kWords; ++w) flipped_[0].words[w] = ~workspace_.wave(lut()).words[w];
  care_ = {};
  for (size_t i = 0; i < fanout.size(); ++i) {
    if (i > 0) simulateLut(network_[fanout[i]].covers(), flippedInputs(fanout[i]), flipped_[i]);
    if (window_.role(fanout[i]) != Role::Root) continue;
    const Wave& wave = workspace_.wave(fanout[i]);
    for (size_t w = 0; w < words; ++w) care_.words[w] |= flipped_[i].words[w] ^ wave.words[w];
  }
}

bool Neighbourhood::isCandidate(CellId cell) const {
  return marks_[cell] == Mark::Upstream && workspace_.mayRead(lut(), cell);
}

void Neighbourhood::addMember(CellId cell, Mark mark) {
  marks_[cell] = mark;
  members_.push_back(cell);
}

void Neighbourhood::collectWindow() {
  members_ = window_.fanin();
  llvm::append_range(members_, window_.fanout());
  network_.sortByLevel(members_);
  const auto isUpstream = [&](CellId cell) { return marks_[cell] == Mark::Upstream; };
  for (const CellId cell : members_) {
    const bool upstream =
        cell != lut() &&
        (network_[cell].level <= network_[lut()].level ||
         (window_.role(cell) == Role::Cone && llvm::all_of(network_[cell].inputs, isUpstream)));
    marks_[cell] = upstream ? Mark::Upstream : Mark::Member;
  }
}

/// Siblings are LUTs outside the window that are functions of it, and of inputs and flip-flops.
void Neighbourhood::collectSiblings() {
  const size_t windowSize = members_.size();
  const int latest = workspace_.latestInput(lut());
  const auto isKnown = [&](CellId cell) {
    return marks_[cell] == Mark::Upstream || !network_[cell].isLut;
  };
  size_t visits = 0;
  const auto visitReaders = [&](CellId cell) {
    const std::vector<CellId>& readers = network_[cell].readers;
    if (marks_[cell] != Mark::Upstream || network_[cell].level >= latest) return;
    const size_t tried = std::min(readers.size(), kReadersTried);
    const size_t first = random_.below(readers.size() - tried + 1);
    visits += tried;
    for (const CellId reader : std::span(readers).subspan(first, tried)) {
      const LutNetwork::Node& node = network_[reader];
      if (marks_[reader] != Mark::None || node.level > latest || node.fanout() == 0 ||
          !llvm::all_of(node.inputs, isKnown))
        continue;
      for (const CellId input : node.inputs) {
        if (marks_[input] == Mark::None) addMember(input, Mark::Upstream);
      }
      addMember(reader, Mark::Upstream);
    }
  };
  const auto hasRoom = [&] {
    return members_.size() < windowSize + kMostSiblings && visits < kMostVisits;
  };
  for (size_t i = 0; i < window_.fanin().size() && hasRoom(); ++i) visitReaders(window_.fanin()[i]);
  for (size_t i = windowSize; i < members_.size() && hasRoom(); ++i) visitReaders(members_[i]);
}

WavePins Neighbourhood::flippedInputs(CellId lut) const {
  const std::vector<CellId>& fanout = window_.fanout();
  WavePins pins;
  for (const CellId input : network_[lut].inputs) {
    pins.push_back(window_.role(input) == Role::Open
                       ? &flipped_[llvm::find(fanout, input) - fanout.begin()]
                       : &workspace_.wave(input));
  }
  return pins;
}

float Neighbourhood::fanoutCost(const Wave& wave) const {
  const Wave& old = workspace_.wave(lut());
  float cost = workspace_.costChange(lut(), togglesOf(wave));
  Wave after;
  for (size_t i = 1; i < window_.fanout().size(); ++i) {
    const CellId cell = window_.fanout()[i];
    if (window_.role(cell) != Role::Open) continue;
    const Wave& before = workspace_.wave(cell);
    for (size_t w = 0; w < Wave::kUsageWords; ++w) {
      const uint64_t flips = wave.words[w] ^ old.words[w];
      after.words[w] = (before.words[w] & ~flips) | (flipped_[i].words[w] & flips);
    }
    cost += workspace_.costChange(cell, togglesOf(after));
  }
  return cost;
}

/// Any values of the leaves are a pattern of this window, so the words that its neighbours left
/// count too, once they are simulated here.
void Neighbourhood::learn(const WindowProver& prover) {
  const size_t word = Wave::kFirstScratch + counterexamples_++ % Wave::kScratchWords;
  for (const CellId cell : members_) {
    const LutNetwork::Node& node = network_[cell];
    Wave& wave = workspace_.scratch(cell);
    if (node.isLut && window_.role(cell) != Role::Leaf) {
      simulateScratch(node.covers(), workspace_.wavesOf(node.inputs), wave);
    } else if (const std::optional<bool> shown = prover.witness(cell)) {
      // The patterns that a rare one must be told from are mostly a few flips away.
      wave.words[word] = allBits(*shown) ^ (random_.next() & random_.next() & random_.next()) << 1;
    } else {
      wave.words[word] = random_.next();
    }
  }
  findCare(Wave::kWords);
}

}  // namespace fabc::guard
