// Typed integer ids, and the flat arrays that they index.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace fabc {

template <class Tag>
class Id {
 public:
  constexpr Id() = default;
  constexpr explicit Id(size_t index) : index_(static_cast<uint32_t>(index)) {}

  constexpr uint32_t index() const { return index_; }
  constexpr bool valid() const { return index_ != kNone; }
  constexpr bool operator==(const Id&) const = default;
  constexpr bool operator<(const Id& other) const { return index_ < other.index_; }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;
  uint32_t index_ = kNone;
};

/// Consecutive ids, for a range-based `for`.
template <class IdType>
class IdRange {
 public:
  struct Iterator {
    uint32_t index;
    IdType operator*() const { return IdType(index); }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };

  IdRange(size_t first, size_t end)
      : first_(static_cast<uint32_t>(first)), end_(static_cast<uint32_t>(end)) {}
  Iterator begin() const { return {first_}; }
  Iterator end() const { return {end_}; }
  size_t size() const { return end_ - first_; }
  IdType operator[](size_t position) const { return IdType(first_ + position); }

 private:
  uint32_t first_;
  uint32_t end_;
};

template <class IdType, class T>
class IdVector {
 public:
  IdVector() = default;
  explicit IdVector(size_t size, const T& value = T()) : items_(size, value) {}

  decltype(auto) operator[](IdType id) { return items_[id.index()]; }
  decltype(auto) operator[](IdType id) const { return items_[id.index()]; }

  IdType add(T item) {
    items_.push_back(std::move(item));
    return IdType(items_.size() - 1);
  }
  void assign(size_t size, const T& value) { items_.assign(size, value); }
  void reserve(size_t size) { items_.reserve(size); }

  size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  IdRange<IdType> ids() const { return {0, items_.size()}; }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }
  bool operator==(const IdVector&) const = default;

 private:
  std::vector<T> items_;
};

/// A list of items for each id, all in one array.
template <class IdType, class T>
class IdLists {
 public:
  /// Builds the lists from pairs in any order. `visit(emit)` is called twice, and must call
  /// `emit(id, item)` for the same pairs each time.
  template <class Visit>
  static IdLists gather(size_t size, Visit visit) {
    IdLists lists;
    std::vector<uint32_t>& starts = lists.starts_;
    starts.assign(size + 2, 0);
    visit([&](IdType id, const T&) { ++starts[id.index() + 2]; });
    for (size_t i = 2; i < starts.size(); ++i) starts[i] += starts[i - 1];
    lists.items_.resize(starts.back());
    visit([&](IdType id, const T& item) { lists.items_[starts[id.index() + 1]++] = item; });
    starts.pop_back();
    return lists;
  }

  /// Adds an item to the list that the next `endList` closes.
  void push(const T& item) { items_.push_back(item); }
  IdType endList() {
    starts_.push_back(static_cast<uint32_t>(items_.size()));
    return IdType(starts_.size() - 2);
  }

  std::span<const T> operator[](IdType id) const {
    return {items_.data() + starts_[id.index()], items_.data() + starts_[id.index() + 1]};
  }
  size_t size() const { return starts_.size() - 1; }
  IdRange<IdType> ids() const { return {0, size()}; }
  /// Where the list of `id` starts in `items()`.
  uint32_t start(IdType id) const { return starts_[id.index()]; }
  std::span<const T> items() const { return items_; }

 private:
  std::vector<uint32_t> starts_{0};
  std::vector<T> items_;
};

}  // namespace fabc
