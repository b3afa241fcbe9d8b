#include "compiler/logic/arithmetic/bit_heap.h"

#include <algorithm>

namespace fabc::arithmetic {
namespace {

constexpr int kAnyTime = INT32_MAX;
/// Bits that arrive earlier than this before the last are of no more use.
constexpr int kMostLead = 8;

/// Carries between the weights until each is 0 or 1.
std::vector<int64_t> inBinary(std::vector<int64_t> weights) {
  int64_t carry = 0;
  for (int64_t& weight : weights) {
    carry += weight;
    weight = carry & 1;
    carry >>= 1;
  }
  return weights;
}

}  // namespace

void BitHeap::add(Literal bit, size_t column, bool negative) {
  if (column >= width()) return;
  if (negative) --constant_[column];  // since -x is !x - 1
  bit = bit ^ negative;
  if (bit.node() != 0)
    columns_[column].push_back({bit, gates_.arrival(bit)});
  else if (bit.inverted())
    ++constant_[column];
}

void BitHeap::addProduct(Literal a, Literal b, size_t column, bool negative) {
  if (column >= width()) return;
  if (a.node() == 0 || b.node() == 0 || a.node() == b.node())
    return add(gates_.both(a, b), column, negative);
  if (negative) --constant_[column];
  products_[column].push_back({{a, b}, negative});
}

/// Adds up both lists in full adders. The bits of the result go to the columns of `out`.
void BitHeap::count(LiteralList low, const LiteralList& high, std::span<Column> out, int time) {
  for (size_t weight = 0; !low.empty() && weight < out.size(); ++weight) {
    LiteralList carries = weight == 0 ? high : LiteralList();
    for (size_t i = 0; i + 1 < low.size(); i += 3) {
      const Literal third = i + 2 < low.size() ? low[i + 2] : Literal();
      const bool isLast = i + 3 >= low.size();
      const Literal half = gates_.differ(low[i], low[i + 1]);
      const Literal generate = gates_.both(low[i], low[i + 1]);
      carries.push_back(gates_.either(generate, gates_.both(half, third)));
      low.push_back(gates_.differ(half, third));
      if (isLast) break;
    }
    gates_.settle(low.back(), time);
    if (low.back() != Literal()) out[weight].push_back({low.back(), time});
    low = std::move(carries);
  }
}

/// Takes from the last few of a column's products those that fit the LUT, or none if under `least`.
LiteralList BitHeap::takeProducts(size_t column, size_t least, size_t most, LiteralList& pins) {
  constexpr size_t kNearby = 6;
  if (column >= width()) return {};
  std::vector<Product>& products = products_[column];
  llvm::SmallVector<size_t, 3> chosen;
  LiteralList wider = pins;
  const auto isNew = [&](Literal pin) { return !llvm::is_contained(wider, pin); };
  const size_t first = products.size() - std::min(products.size(), kNearby);
  for (size_t i = products.size(); i-- > first && chosen.size() < most;) {
    if (wider.size() + llvm::count_if(products[i].operands, isNew) > kPins) continue;
    llvm::copy_if(products[i].operands, std::back_inserter(wider), isNew);
    chosen.push_back(i);
  }
  if (chosen.size() < least) return {};
  pins = wider;
  LiteralList taken;
  for (const size_t i : chosen) {
    const auto [a, b] = products[i].operands;
    taken.push_back(gates_.both(a, b) ^ products[i].inverted);
    products.erase(products.begin() + i);
  }
  return taken;
}

/// Three products fill a LUT's pins, and two in the column above may need no further pin.
void BitHeap::countProducts(size_t column) {
  while (!products_[column].empty()) {
    LiteralList pins;
    const LiteralList low = takeProducts(column, 1, 3, pins);
    const LiteralList high = low.size() > 1 ? takeProducts(column + 1, 2, 2, pins) : LiteralList();
    int time = 0;
    for (const Literal pin : pins) time = std::max(time, gates_.arrival(pin) + 1);
    if (low.size() + high.size() > 2) {
      count(low, high, std::span(columns_).subspan(column), time);
    } else {
      for (const Literal bit : low) add(bit, column, false);
    }
  }
}

/// A bit that is there twice moves up a column, and with its complement it makes a constant.
void BitHeap::mergeEqualBits() {
  for (size_t column = 0; column < width(); ++column) {
    Column bits = std::exchange(columns_[column], {});
    llvm::stable_sort(bits, [](const Bit& a, const Bit& b) { return a.signal < b.signal; });
    Column& kept = columns_[column];
    for (const Bit& bit : bits) {
      if (kept.empty() || kept.back().signal.node() != bit.signal.node()) {
        kept.push_back(bit);
        continue;
      }
      if (kept.back().signal == bit.signal)
        add(bit.signal, column + 1, false);
      else
        ++constant_[column];
      kept.pop_back();
    }
  }
}

/// The lowest column that is not finished may have one bit more, which is the adder's carry.
size_t BitHeap::tallest(std::span<const size_t> heights) const {
  size_t most = 0;
  bool isLowest = true;
  for (size_t column = 0; column < width(); ++column) {
    if (heights[column] < 2) {
      isLowest = isLowest && columns_[column].size() < 2;
      continue;
    }
    most = std::max(most, heights[column] - (std::exchange(isLowest, false) ? 1 : 0));
  }
  return most;
}

/// Counts the bits that have arrived, with those of the constant that are not yet in the columns.
std::vector<size_t> BitHeap::heightsAt(int time) const {
  const std::vector<int64_t> constant = inBinary(constant_);
  std::vector<size_t> heights(constant.begin(), constant.end());
  for (size_t column = 0; column < width(); ++column)
    heights[column] += llvm::count_if(columns_[column], [&](Bit bit) { return bit.time <= time; });
  return heights;
}

/// The complement of a sum is a sum of complements, whose constant may be simpler: `a - b - c` is
/// `~(~a + b + c)`.
bool BitHeap::complementIfLower() {
  const size_t before = tallest(heightsAt(kAnyTime));
  const auto complement = [&] {
    for (size_t column = 0; column < width(); ++column) {
      constant_[column] = -constant_[column] - std::ssize(columns_[column]) - (column == 0 ? 1 : 0);
      for (Bit& bit : columns_[column]) bit.signal = !bit.signal;
    }
  };
  complement();
  if (tallest(heightsAt(kAnyTime)) < before) return true;
  complement();
  return false;
}

/// The first two counters remove a bit for each LUT, so they are always worth while. The others are
/// for a column that would be `excess` too tall.
BitHeap::Counter BitHeap::chooseCounter(size_t here, size_t above, size_t excess,
                                        bool hasConstant) {
  if (here >= 6) return {here > 6 && hasConstant ? 7U : 6U, 0};
  if (here == 5 && above > 0) return {5, 1};
  if (excess == 0 || here < 2) return {};
  if (excess > 2 && here > 3) return {here, std::min<size_t>(above, 1)};
  return {std::min<size_t>(here, 3), above >= 2 ? 2U : 0U};
}

/// One level of counters, which leaves at most `target` of the bits that have arrived in a column.
void BitHeap::addLevel(int time, size_t target) {
  std::vector<size_t> ready = heightsAt(time);
  ready.push_back(0);
  for (Column& column : columns_)
    llvm::stable_sort(column, [](const Bit& a, const Bit& b) { return a.time > b.time; });
  const auto take = [&](size_t column, size_t count) {
    LiteralList bits;
    for (ready[column] -= count; bits.size() < count; columns_[column].pop_back())
      bits.push_back(columns_[column].back().signal);
    return bits;
  };
  std::vector<Column> made(width());
  bool isLowest = true;
  for (size_t column = 0; column < width(); ++column) {
    while (ready[column] > 1) {
      const size_t height = ready[column] + made[column].size();
      const size_t allowed = target + (isLowest ? 1 : 0);
      const Counter counter =
          chooseCounter(ready[column], ready[column + 1], height - std::min(height, allowed),
                        columns_[column].back().signal.node() == 0);
      if (counter.low == 0) break;
      const LiteralList high = take(column + 1, counter.high);
      count(take(column, counter.low), high, std::span(made).subspan(column), time + 1);
    }
    llvm::append_range(columns_[column], made[column]);
    isLowest = isLowest && columns_[column].size() < 2;
  }
}

void BitHeap::compress() {
  int time = 0;
  for (const Column& column : columns_) {
    for (const Bit& bit : column) time = std::max(time, bit.time - kMostLead);
  }
  for (; tallest(heightsAt(kAnyTime)) > 2; ++time) {
    const size_t height = tallest(heightsAt(time));
    if (height <= 2) continue;
    // As in Dadda's tree, each level does what the later ones need: 2 rows come from 3, 6, 12...
    size_t target = height == 3 ? 2 : 3;
    while (2 * target < height) target *= 2;
    addLevel(time, target);
  }
}

std::vector<Literal> BitHeap::total() {
  if (width() == 0) return {};
  for (size_t column = 0; column < width(); ++column) countProducts(column);
  if (tallest(heightsAt(kAnyTime)) > 2) mergeEqualBits();
  const bool complemented = complementIfLower();
  const std::vector<int64_t> constant = inBinary(constant_);
  constant_.assign(width(), 0);
  for (size_t column = 0; column < width(); ++column) {
    if (constant[column] != 0) columns_[column].push_back({Literal::constant(true), -1});
  }
  compress();

  std::vector<Literal> sums;
  std::vector<BitPair> rows;
  Literal carry;
  for (Column& column : columns_) {
    const bool isFinished = rows.empty() && column.size() < 2;
    column.resize(3);
    if (rows.empty()) carry = column[2].signal;
    if (isFinished)
      sums.push_back(column[0].signal);
    else
      rows.push_back({column[0].signal, column[1].signal});
  }
  llvm::append_range(sums, addRows(gates_, rows, carry));
  for (Literal& sum : sums) sum = sum ^ complemented;
  return sums;
}

}  // namespace fabc::arithmetic
