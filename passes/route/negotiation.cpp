#include <array>
#include <cmath>

#include "compiler/analysis/routed_delays.h"
#include "compiler/support/random.h"
#include "compiler/support/simd.h"
#include "passes/route/net_router.h"
#include "passes/route/route.h"

namespace fabc {
namespace {

/// The price of sharing a node, and of each round in which it was shared, in wires.
constexpr float kFirstSharing = 0.5F;
constexpr float kSharingGrowth = 1.3F;
constexpr float kDearestSharing = 10;
constexpr float kFirstHistory = 0.3F;
constexpr float kHistoryGrowth = 0.1F;
constexpr float kMostHistoryGrowth = 4;
/// Delay counts e times less for each eighth of the critical path that a connection has to spare.
constexpr float kCriticalitySharpness = 8;
constexpr float kMostCritical = 0.97F;
/// For some rounds, a slow connection this critical is routed again though it is legal.
constexpr float kRedoCriticality = 0.95F;
constexpr int kRedoRounds = 12;
/// At first the largest nets go first.
constexpr size_t kRoundsInOrder = 4;
constexpr int kMargin = 3;
constexpr int kRoundsPerMargin = 5;
constexpr size_t kFewestNetsToSplit = 32;
constexpr size_t kBatches = 16;
/// Overuse must fall to `kRequiredFall` within a window of `kPatience` over its size, in rounds.
constexpr size_t kPatience = 700;
constexpr size_t kShortestWindow = 6;
constexpr size_t kLongestWindow = 80;
constexpr size_t kGraceRounds = 4;
constexpr double kRequiredFall = 0.75;

class Negotiation {
 public:
  Negotiation(const RoutingProblem& problem, const RouteOptions& options, const Context& context)
      : problem_(problem),
        graph_(problem.graph),
        options_(options),
        context_(context),
        lookahead_(problem.device),
        lanes_{NetRouter(problem.device, lookahead_), NetRouter(problem.device, lookahead_)},
        timer_(problem.netlist, graph_, problem.device.floorplan),
        sinkOf_(graph_.connections().size(), nullptr),
        trees_(graph_.size()) {
    collectNets();
  }

  RouteResult run() {
    RouteResult result;
    Prices prices{.sharing = kFirstSharing, .margin = kMargin};
    weighSinks(problem_.expected, 0);
    for (result.iterations = 1;; ++result.iterations) {
      result.unreachable = routeRound(prices, result.iterations == 1);
      if (result.unreachable.valid()) break;
      result.overused = chargeOveruse();
      context_.progress(concat(problem_.device.channelWidth, " tracks, round ", result.iterations,
                               ", ", result.overused.size(), " overused"));
      weighSinks(routedDelays(graph_, problem_.placement, trees_, problem_.device),
                 result.iterations);
      overuse_.push_back(result.overused.size());
      if (result.overused.empty() || result.iterations >= options_.iterations || isHopeless())
        break;
      prices.sharing = std::min(prices.sharing * kSharingGrowth, kDearestSharing);
      prices.margin = kMargin + result.iterations / kRoundsPerMargin;
    }
    result.routing = {std::move(trees_), timer_.lutPins()};
    return result;
  }

 private:
  void collectNets() {
    const Floorplan& plan = problem_.device.floorplan;
    const auto& siteOf = problem_.placement.siteOf;
    IdVector<SiteId, std::pair<BlockId, size_t>> listed(plan.sites.size());
    for (const BlockId driver : graph_.blocks()) {
      const Point source = plan.sites[siteOf[driver]].tile;
      RouteNet net{.driver = driver, .source = siteOf[driver], .low = source, .high = source};
      for (const ConnectionId connection : graph_.fanout(driver)) {
        const SiteId site = siteOf[graph_[connection].sink];
        if (site == net.source || listed[site].first == driver) continue;
        listed[site] = {driver, net.sinks.size()};
        const Point tile = plan.sites[site].tile;
        net.sinks.push_back({site, tile});
        net.low = {std::min(net.low.x, tile.x), std::min(net.low.y, tile.y)};
        net.high = {std::max(net.high.x, tile.x), std::max(net.high.y, tile.y)};
      }
      for (const ConnectionId connection : graph_.fanout(driver)) {
        const SiteId site = siteOf[graph_[connection].sink];
        if (site != net.source) sinkOf_[connection] = &net.sinks[listed[site].second];
      }
      if (!net.sinks.empty()) nets_.push_back(std::move(net));
    }
    // Moving a net leaves its sinks where they are.
    std::stable_sort(nets_.begin(), nets_.end(), [](const RouteNet& a, const RouteNet& b) {
      return a.sinks.size() > b.sinks.size();
    });
  }

  void weighSinks(const ConnectionDelays& delays, int round) {
    timer_.analyze(delays);
    if (options_.timing == 0) return;
    constexpr float kMemory = 0.9F;
    for (RouteNet& net : nets_) {
      for (RouteSink& sink : net.sinks) {
        sink.criticality *= kMemory;
        sink.redo = false;
      }
    }
    for (const ConnectionId connection : graph_.connections()) {
      RouteSink* sink = sinkOf_[connection];
      if (sink == nullptr) continue;
      const float criticality = timer_.criticality(connection);
      const float weight = exponential((criticality - 1) * kCriticalitySharpness);
      sink->criticality = std::max(
          sink->criticality, std::min(weight * static_cast<float>(options_.timing), kMostCritical));
      if (round > 0 && round < kRedoRounds && criticality > kRedoCriticality &&
          delays[connection] > problem_.expected[connection] + lookahead_.delayPerTile())
        sink->redo = true;
    }
  }

  bool needsWork(const RouteNet& net, const NetRouter& lane) const {
    return lane.isCongested(trees_[net.driver]) ||
           std::any_of(net.sinks.begin(), net.sinks.end(),
                       [](const RouteSink& sink) { return sink.redo; });
  }

  /// Nets go in batches. The lanes route their shares of a batch side by side, each blind to the
  /// other until it ends; a clash between them is congestion like any other.
  ConnectionId routeRound(const Prices& prices, bool afresh) {
    std::vector<const RouteNet*> due;
    size_t sinks = 0;
    for (const RouteNet& net : nets_) {
      if (!afresh && !needsWork(net, lanes_[0])) continue;
      due.push_back(&net);
      sinks += net.sinks.size();
    }
    // Of two rivals, the first to go makes way. It must not always be the same one, which may have
    // nowhere else to go.
    if (!afresh && overuse_.size() >= kRoundsInOrder) random_.shuffle(due);
    const bool worthSplitting = due.size() >= kFewestNetsToSplit;
    const size_t batchSinks = worthSplitting ? sinks / kBatches + 1 : SIZE_MAX;
    for (auto next = due.begin(); next != due.end();) {
      std::array<std::vector<const RouteNet*>, 2> shares;
      std::array<size_t, 2> loads{};
      ++batch_;
      for (; next != due.end() && loads[0] + loads[1] < batchSinks; ++next) {
        const size_t lane =
            worthSplitting ? chooseLane(**next, loads[1] < loads[0] ? 1 : 0, afresh) : 0;
        shares[lane].push_back(*next);
        loads[lane] += (*next)->sinks.size();
      }
      std::array<ConnectionId, 2> unreachable;
      context_.pool.forEach(worthSplitting ? 2 : 1, [&](size_t lane) {
        unreachable[lane] = routeShare(shares[lane], lanes_[lane], prices, afresh);
      });
      for (const ConnectionId connection : unreachable) {
        if (connection.valid()) return connection;
      }
      context_.pool.forEach(2, [&](size_t lane) { lanes_[lane].learnFrom(lanes_[1 - lane]); });
      for (NetRouter& lane : lanes_) lane.forgetChanges();
    }
    return {};
  }

  /// Rivals for a node go to the same lane. Blind to each other, both would move, to the same
  /// place.
  size_t chooseLane(const RouteNet& net, size_t lighter, bool afresh) {
    if (afresh) return lighter;
    std::array<int, 2> rivals{};
    for (const RouteStep& step : trees_[net.driver]) {
      if (contestedIn_[step.node] / 2 == batch_) ++rivals[contestedIn_[step.node] % 2];
    }
    const size_t lane = rivals[1 - lighter] > rivals[lighter] ? 1 - lighter : lighter;
    for (const RouteStep& step : trees_[net.driver])
      contestedIn_[step.node] = 2 * batch_ + static_cast<uint32_t>(lane);
    return lane;
  }

  ConnectionId routeShare(std::span<const RouteNet* const> nets, NetRouter& lane,
                          const Prices& prices, bool afresh) {
    for (const RouteNet* net : nets) {
      // An earlier net may have made way since the round began.
      if (!afresh && !needsWork(*net, lane)) continue;
      const SiteId stuck = lane.reroute(*net, trees_[net->driver], prices, afresh);
      if (!stuck.valid()) continue;
      for (const ConnectionId connection : graph_.fanout(net->driver)) {
        if (problem_.placement.siteOf[graph_[connection].sink] == stuck) return connection;
      }
    }
    return {};
  }

  std::vector<NodeId> chargeOveruse() {
    std::vector<NodeId> overused;
    for (const RouteTree& tree : trees_) {
      for (const RouteStep& step : tree) {
        if (lanes_[0].occupancy(step.node) > 1) overused.push_back(step.node);
      }
    }
    std::sort(overused.begin(), overused.end());
    overused.erase(std::unique(overused.begin(), overused.end()), overused.end());
    // What is still shared after many rounds needs a harder push.
    const float charge =
        kFirstHistory *
        std::min(1 + kHistoryGrowth * static_cast<float>(overuse_.size()), kMostHistoryGrowth);
    for (const NodeId node : overused) {
      for (NetRouter& lane : lanes_)
        lane.addHistory(node, charge * static_cast<float>(lane.occupancy(node) - 1));
    }
    return overused;
  }

  /// Whether overuse is falling too slowly ever to end. A few stubborn nodes get much patience,
  /// since rounds are then cheap; many get little.
  bool isHopeless() const {
    const size_t rounds = overuse_.size();
    const size_t best = *std::min_element(overuse_.begin(), overuse_.end());
    const size_t window = std::clamp<size_t>(kPatience / best, kShortestWindow, kLongestWindow);
    if (rounds <= window + kGraceRounds) return false;
    const size_t before =
        *std::min_element(overuse_.begin(), overuse_.end() - static_cast<ptrdiff_t>(window));
    return static_cast<double>(best) > kRequiredFall * static_cast<double>(before);
  }

  const RoutingProblem& problem_;
  const BlockGraph& graph_;
  const RouteOptions& options_;
  const Context& context_;
  Lookahead lookahead_;
  std::array<NetRouter, 2> lanes_;
  Timer timer_;
  std::vector<RouteNet> nets_;
  IdVector<ConnectionId, RouteSink*> sinkOf_;
  IdVector<BlockId, RouteTree> trees_;
  Random random_{context_.seed};
  uint32_t batch_ = 0;
  IdVector<NodeId, uint32_t> contestedIn_{problem_.device.nodes.size(), 0};  // a batch and a lane
  std::vector<size_t> overuse_;                                              // after each round
};

}  // namespace

RouteResult route(const RoutingProblem& problem, const RouteOptions& options,
                  const Context& context) {
  return Negotiation(problem, options, context).run();
}

}  // namespace fabc
